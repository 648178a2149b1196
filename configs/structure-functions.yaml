# F2, FL and F3 at NNLO for massless quarks, from the input of the Les Houches benchmark.
name: LesHouches_NNLO_SF

structure_functions: true    # or a map: order, mur2_over_q2, muf2_over_q2, mz, mw, sin2_theta_w

mesh: {x: {min: 1.0e-6}, q: {max: 1000}}

theory:
  order: nnlo
  alphas: {value: 0.35, q: 1.4142135623730951}
  masses: {charm: 1.4142135623730951, bottom: 4.5, top: 175}

input:
  q: 1.4142135623730951
  formulas:
    uv: 5.1072 * x^0.8 * (1-x)^3
    dv: 3.06432 * x^0.8 * (1-x)^4
    g: 1.7 * x^-0.1 * (1-x)^5
    dbar: 0.1939875 * x^-0.1 * (1-x)^6
    ubar: (1-x) * dbar
    u: uv + ubar
    d: dv + dbar
    s: 0.2 * (ubar + dbar)
    sbar: s
