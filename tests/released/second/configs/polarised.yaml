# Helicity distributions: the polarised Les Houches benchmark at NLO (hep-ph/0511119).
name: PolarisedToy
description: The polarised Les Houches benchmark input, evolved at NLO
theory:
  kind: polarised
  order: nlo                      # lo, nlo or nnlo
  alphas: {value: 0.35, q2: 2}
  masses: {charm: 1.4142135623730951, bottom: 4.5, top: 175}
input:
  q2: 2
  formulas:                       # x times the difference of the two helicities
    g: 1.5 * x^0.5 * (1-x)^5
    sea: x^0.3 * (1-x)^7
    ubar: -0.045 * sea
    dbar: -0.055 * sea
    u: 1.3 * x^0.7 * (1-x)^3 * (1 + 3*x) + ubar
    d: -0.5 * x^0.7 * (1-x)^4 * (1 + 4*x) + dbar
    s: -0.025 * sea
    sbar: s
