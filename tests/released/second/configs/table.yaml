# A table, with variations from a file, and a coupling from Lambda.
name: FromTable
theory:
  order: lo
  alphas: {lambda: 0.226, nf: 5, running: expanded, order: nlo, max_flavours: 5}
  masses: {charm: 1.5, bottom: 4.5, top: 173}
  max_flavours: 4
input: {q: 1.3, table: proton.csv, drop: [charm], variations: variations.csv}
mesh: {x: {points: 30}, q: {max: 100, points: 14}, tolerance: 1, measure: pointwise}
