# Transversity: quarks with their spin across the proton's direction of flight. There is no gluon.
name: TransversityToy
description: A toy transversity of the proton, evolved at NLO
theory:
  kind: transversity
  order: nlo                      # lo or nlo
  alphas: {value: 0.35, q: 1.3}
  masses: {charm: 1.5, bottom: 4.9}
input:
  q: 1.3
  formulas:                       # x times h1
    u: 2.2 * x * (1-x)^3
    d: -0.9 * x * (1-x)^4
    ubar: -0.06 * x^0.7 * (1-x)^7
    dbar: 0.09 * x^0.6 * (1-x)^6
