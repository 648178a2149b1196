# The Les Houches input with four-loop kernels and coupling, and three-loop matching.
name: LesHouchesN3LO
description: The Les Houches benchmark input, evolved at approximate N3LO
theory:
  order: n3lo
  alphas: {value: 0.35, q2: 2}
  masses: {charm: 1.4142135623730951, bottom: 4.5, top: 175}
  # n3lo_variation: {gg: 1}       # 1 and 2 are the edges of a kernel's uncertainty
input:
  q2: 2
  formulas:
    g: 1.7 * x^-0.1 * (1-x)^5
    dbar: 0.1939875 * x^-0.1 * (1-x)^6
    ubar: (1-x) * dbar
    u: 5.1072 * x^0.8 * (1-x)^3 + ubar
    d: 3.06432 * x^0.8 * (1-x)^4 + dbar
    s: 0.2 * (ubar + dbar)
    sbar: s
