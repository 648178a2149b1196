# The set that pion.yaml gave, as the input.
name: FromPion
input: {set: ../sets/Pion}
mesh:
  x: {points: 28}
  q: {max: 100, points: 9}
  tolerance: 0.3
