# Written by scripts/reference/laplace_values.py, with Python ekore's kernels and an exact g3. Another contour differs by 2e-13.
name: benchmark_nnlo
theory:
  order: nnlo
  alphas: {value: 0.35, q: 1.4142135623730951}
  masses: {charm: 1.4142135623730951, bottom: 4.5, top: 175.0}
input:
  q: 1.4142135623730951
  formulas:
    g: 1.7 * x^-0.1 * (1-x)^5
    u: 5.1072 * x^0.8 * (1-x)^3 + 0.1939875 * x^-0.1 * (1-x)^7
    d: 3.06432 * x^0.8 * (1-x)^4 + 0.1939875 * x^-0.1 * (1-x)^6
    ubar: 0.1939875 * x^-0.1 * (1-x)^7
    dbar: 0.1939875 * x^-0.1 * (1-x)^6
    s: 0.0387975 * x^-0.1 * (1-x)^6 + 0.0387975 * x^-0.1 * (1-x)^7
    sbar: 0.0387975 * x^-0.1 * (1-x)^6 + 0.0387975 * x^-0.1 * (1-x)^7
