# Written by scripts/reference/mpmath_lo.py: Talbot degree 88.
name: backward
theory:
  order: lo
  alphas: {value: 0.13, q: 91.1876}
  masses: {charm: 1.5, bottom: 4.75}
input:
  q: 100.0
  formulas:
    g: 1.3 * x^-0.42 * (1-x)^7.2
    u: 2.3 * x^0.6 * (1-x)^4.1 + 0.09 * x^-0.38 * (1-x)^8.0
    d: 1.3 * x^0.6 * (1-x)^5.2 + 0.1 * x^-0.38 * (1-x)^7.6
    ubar: 0.09 * x^-0.38 * (1-x)^8.0
    dbar: 0.1 * x^-0.38 * (1-x)^7.6
    s: 0.07 * x^-0.39 * (1-x)^8.0
    sbar: 0.07 * x^-0.39 * (1-x)^8.4
    c: 0.05 * x^-0.4 * (1-x)^8.2
    cbar: 0.05 * x^-0.4 * (1-x)^8.6
    b: 0.03 * x^-0.41 * (1-x)^8.5
    bbar: 0.03 * x^-0.41 * (1-x)^8.5
