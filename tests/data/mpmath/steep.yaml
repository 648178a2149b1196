# Written by scripts/reference/mpmath_lo.py: Talbot degree 88.
name: steep
theory:
  order: lo
  alphas: {value: 0.135, q: 91.1876}
  masses: {charm: 1.3, bottom: 4.75}
input:
  q: 1.0
  formulas:
    g: 0.004 * x^-0.95 * (1-x)^6.0 + 2.5 * x^0.1 * (1-x)^5.5 - 1.2 * x^-0.3 * (1-x)^25.0
    u: 4.4 * x^0.7 * (1-x)^3.3 + 0.12 * x^-0.25 * (1-x)^9.0
    d: 2.9 * x^0.75 * (1-x)^4.9 + 0.13 * x^-0.25 * (1-x)^12.0
    ubar: 0.12 * x^-0.25 * (1-x)^9.0
    dbar: 0.13 * x^-0.25 * (1-x)^12.0
    s: 0.05 * x^-0.25 * (1-x)^14.0 + 0.4 * x^1.2 * (1-x)^10.0
    sbar: 0.05 * x^-0.25 * (1-x)^14.0 + 0.07 * x^0.4 * (1-x)^25.0
