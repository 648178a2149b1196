# Written by scripts/reference/mpmath_lo.py: Talbot degree 88.
name: valence_like
theory:
  order: lo
  alphas: {value: 0.9, q: 0.55}
  masses: {charm: 1.4, bottom: 4.5, top: 175.0}
input:
  q: 0.55
  formulas:
    g: 17.47 * x^1.6 * (1-x)^3.8
    u: 1.24 * x^0.48 * (1-x)^2.72 + 9.5 * x^1.48 * (1-x)^2.72 + 0.65 * x^1.1 * (1-x)^9.1
    d: 0.76 * x^0.48 * (1-x)^3.62 + 5.2 * x^1.48 * (1-x)^3.62 + 1.1 * x^1.1 * (1-x)^8.6
    ubar: 0.65 * x^1.1 * (1-x)^9.1
    dbar: 1.1 * x^1.1 * (1-x)^8.6
