# The Les Houches evolution benchmark of G. P. Salam and A. Vogt, at NLO with three to six flavours.

name: LesHouches_nlo_mur2_double
reference: hep-ph/0204316

theory:
  order: nlo
  alphas: {value: 0.35, q: 1.4142135623730951}
  masses: {charm: 1.4142135623730951, bottom: 4.5, top: 175}
  mur2_over_muf2: 2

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
