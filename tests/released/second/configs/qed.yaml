# A proton with a photon: the Les Houches input, evolved with NNLO QCD and with QED.
name: PhotonToy
description: The Les Houches input with a photon, at NNLO with QED
theory:
  order: nnlo
  alphas: {value: 0.35, q2: 2}
  masses: {charm: 1.4142135623730951, bottom: 4.5, top: 175}
  qed: true                       # or {alpha: {value: 0.00782, q: 91.1876}, leptons: absent}
input:
  q2: 2
  sum_rules: {momentum: Ag}       # the photon counts
  formulas:
    photon: 0.008 * x^-0.05 * (1-x)^3.5
    g: Ag * x^-0.1 * (1-x)^5
    dbar: 0.1939875 * x^-0.1 * (1-x)^6
    ubar: (1-x) * dbar
    u: 5.1072 * x^0.8 * (1-x)^3 + ubar
    d: 3.06432 * x^0.8 * (1-x)^4 + dbar
    s: 0.2 * (ubar + dbar)
    sbar: s
