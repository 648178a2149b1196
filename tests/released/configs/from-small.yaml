# The remaining keys, with the set that small.yaml gave as the input.
name: FromSmall
input: {set: ../sets/Small, q: 2, nf: 4, members: [0, 1-2], extrapolation: freeze}
mesh:
  x: {min: 1e-6, points: 40}
  q: {min: 1.8, max: 1000, points: 16}
  tolerance: 1
