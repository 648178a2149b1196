# Every key of a config from formulas, and names that later versions may want for themselves.
name: Small
description: "A small set: three members at NNLO"
authors: The tests
reference: none
set_index: 91000000
particle: 2212
error_type: hessian
error_conf_level: 90
theory:
  order: nnlo
  alphas: {value: 0.118, q: 91.1876, nf: 5}
  masses: {charm: 1.5, bottom: 4.75}
  mur2_over_muf2: 1
input:
  q: 1.3
  nf: 3
  parameters: {beta: 5, gamma: -1.0d-1}
  sum_rules:
    momentum: Ag
    u_valence: Au
    d_valence: Ad
    s_valence: As
    values: {momentum: 1, u_valence: 2, d_valence: 1, s_valence: 0}
  formulas:
    photon: 0.19 * pow(x, gamma) * (1-x)**6
    set: sqrt(x) * exp(0.3 * ln(x)) * (1-x)^3
    one: min(1, max(1, abs(sin(pi / 2) * cos(0) + tanh(0) + atan(0) + acos(1) + log(1) + log10(1))))
    g: Ag * x^gamma * (1-x)^beta * one
    dbar: photon
    ubar: (1-x) * dbar
    u: Au * set + ubar
    d: Ad * set * (1-x) + dbar
    sbar: 0.2 * (ubar + dbar)
    s: sbar + set * (1-x)^4 * (As - 0.1 * x)
  variations: [{beta: 5.5}, {alphas: 0.119}]
mesh:
  x: {knots: [1e-7, 1e-6, 1e-5, 1e-4, 1e-3, 0.01, 0.03, 0.1, 0.2, 0.3, 0.45, 0.6, 0.7, 0.77, 0.82, 0.86, 0.89, 0.92, 1]}
  q: {knots: [1.3, 1.36, 1.43, 2, 3, 10, 100, 1e4]}
  tolerance: 1
validation:
  reference: mstw2008lo
  tolerances:
    - {x: {min: 1e-3, max: 0.1}, q: {min: 10, max: 100}, flavours: [g, singlet, uv, dv], tolerance: 1}
