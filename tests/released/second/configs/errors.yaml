# A set with errors: one pair of eigenvectors and two values of alpha_s.
name: Errors
set_index: 92000000
error_type: hessian+as
error_conf_level: 90
force_positive: 0
theory:
  order: nlo
  solution: truncated
  alphas: {value: 0.118, q: 91.2, running: expanded}
  fixed_flavours: 3
input:
  q: 2
  parameters: {eta: 5}
  sum_rules: {momentum: Ag}
  formulas:
    y: 1 - 2*sqrt(x)
    g: Ag * x^-0.1 * (1-x)^eta * (1 - 0.1*chebyshev(1, y) + 0.1*bernstein(1, 2, x))
    dbar: 0.19 * x^-0.1 * (1-x)^6 * [cosh(0) + sinh(0) + tan(0) + asin(0)] * gamma(1)
    ubar: (1-x) * dbar
    u: 2 * x^0.8 * (1-x)^3 / beta(0.8, 4) + ubar
    d: x^0.8 * (1-x)^4 / beta(0.8, 5) + dbar
    s: 0.2 * (ubar + dbar)
    sbar: s
  variations: [{eta: 5.3}, {eta: 4.7}, {alphas: 0.117}, {alphas: 0.119}]
mesh:
  x: {min: 1e-5, points: 24}
  q: {knots: [2, 3.5, 7, 14, 35, 100]}
  tolerance: 0.3
  measure: standard
