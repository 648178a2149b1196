# Written by scripts/reference/mpmath_lo.py: Talbot degree 88.
name: pion
theory:
  order: lo
  alphas: {value: 0.35, q: 2.0}
  fixed_flavours: 4
input:
  q: 2.0
  formulas:
    g: 0.9 * x^0.0 * (1-x)^1.3
    u: 0.75 * x^0.6 * (1-x)^0.4 + 0.11 * x^-0.05 * (1-x)^5.0
    dbar: 0.75 * x^0.6 * (1-x)^0.4 + 0.11 * x^-0.05 * (1-x)^5.0
    ubar: 0.11 * x^-0.05 * (1-x)^5.0
    d: 0.11 * x^-0.05 * (1-x)^5.0
    s: 0.06 * x^-0.05 * (1-x)^5.0
    sbar: 0.06 * x^-0.05 * (1-x)^5.0
    c: 0.05 * x^1.2 * (1-x)^1.3
    cbar: 0.03 * x^0.7 * (1-x)^2.5
