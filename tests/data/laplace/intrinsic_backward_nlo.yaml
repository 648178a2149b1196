# Written by scripts/reference/laplace_values.py, with Python ekore's kernels and an exact g3. Another contour differs by 3e-13.
name: intrinsic_backward_nlo
theory:
  order: nlo
  alphas: {value: 0.406, q: 1.2}
  masses: {charm: 1.502, bottom: 4.92, top: 172.5}
  intrinsic: [charm, bottom]
input:
  q: 20.0
  formulas:
    g: 1.5 * x^-0.36 * (1-x)^7.0
    u: 2.5 * x^0.62 * (1-x)^4.0 + 0.11 * x^-0.33 * (1-x)^8.0
    d: 1.4 * x^0.62 * (1-x)^5.1 + 0.12 * x^-0.33 * (1-x)^7.5
    ubar: 0.11 * x^-0.33 * (1-x)^8.0
    dbar: 0.12 * x^-0.33 * (1-x)^7.5
    s: 0.08 * x^-0.34 * (1-x)^7.8
    sbar: 0.08 * x^-0.34 * (1-x)^8.3
    c: 0.055 * x^-0.35 * (1-x)^8.0
    cbar: 0.055 * x^-0.35 * (1-x)^8.5
    b: 0.03 * x^-0.36 * (1-x)^8.4
    bbar: 0.03 * x^-0.36 * (1-x)^8.4
