# The set that errors.yaml gave, with its theory inferred, edited into a nucleus.
name: FromErrors
theory: {infer: true}
input:
  set: ../sets/Errors
  members: [0-2]
  formulas: {R: 1 - 0.2*exp(-50*x), g: A * R * set.g}
  sum_rules: {momentum: A}
  nucleus: {z: 82, a: 208}
mesh: {q: {max: 100}, max_mb: 0.1}
