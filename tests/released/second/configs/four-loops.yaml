# The keys of N3LO and QED.
name: FourLoops
theory:
  kind: unpolarised
  order: n3lo
  n3lo_variation: {gg: 1, gq: 2, qg: 0, qq: 1, plus: 2, minus: 1, valence: 2}
  alphas: {value: 0.118, q: 91.1876}
  fixed_flavours: 4
  qed: {alpha: {value: 0.00782, q: 91.1876}, leptons: loops}
input:
  q: 2
  table: proton.csv
  variations: [{n3lo_variation: {gg: 2}}]
