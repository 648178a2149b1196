# The keys for heavy quarks, and the exact kernels.
name: Heavy
theory:
  order: nnlo
  solution: exact
  kernels: exact
  alphas: {value: 0.118, q: 91.1876, running: exact}
  masses: {charm: 1.3, bottom: 4.2}
  mass_scheme: msbar
  thresholds: {charm: 1.8, bottom: 9}
  intrinsic: [charm]
  qed: false
  infer: false
input:
  q: 1.3
  table: proton.csv
  formulas: {c: 2 * table.c, cbar: c}
  variations: [{masses: {bottom: 4.3}, thresholds: {bottom: 8}, mur2_over_muf2: 2}]
