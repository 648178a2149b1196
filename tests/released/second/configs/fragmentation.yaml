# Fragmentation into positive pions. The shapes are typical, but are not a fit.
name: PionToy
description: Toy fragmentation functions of the positive pion, evolved at NLO
particle: 211
theory:
  kind: fragmentation
  order: nlo                      # lo, nlo or nnlo
  alphas: {value: 0.118, q: 91.1876}
  masses: {charm: 1.43, bottom: 4.3}
input:
  q: 1
  formulas:                       # x is the hadron's share z of the momentum, and these are z D(z)
    u: 0.9 * x^0.2 * (1-x)^1.3
    dbar: u
    ubar: 0.8 * x^0.2 * (1-x)^4
    d: ubar
    s: ubar
    sbar: s
    g: 3.5 * x^1.2 * (1-x)^3.5
    c: 1.1 * x^0.1 * (1-x)^4      # a heavy quark's formula holds at its own threshold
    cbar: c
    b: 0.9 * x^-0.1 * (1-x)^5.5
    bbar: b
