# The regression baseline that CI compares with. The mesh is fixed and far too coarse for use.
# After a deliberate change of results: partongrid generate tests/data/baseline/baseline.yaml -o tests/data/baseline

name: Baseline

theory:
  order: nnlo
  alphas: {value: 0.118, q: 91.1876}
  masses: {charm: 1.5, bottom: 4.75}

input:
  q: 1.3
  formulas:
    g: 1.7 * x^-0.1 * (1-x)^5
    dbar: 0.1939875 * x^-0.1 * (1-x)^6
    ubar: (1-x) * dbar
    u: 5.1072 * x^0.8 * (1-x)^3 + ubar
    d: 3.06432 * x^0.8 * (1-x)^4 + dbar
    s: 0.2 * (ubar + dbar)
    sbar: s

mesh:
  x: {knots: [1e-7, 1e-6, 1e-5, 1e-4, 1e-3, 0.01, 0.03, 0.1, 0.2, 0.3, 0.45, 0.6, 0.75, 0.9, 1]}
  q: {knots: [1.3, 1.36, 1.43, 2, 3, 10, 100, 1e4]}
  tolerance: 1
