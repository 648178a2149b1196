# Written by scripts/reference/mpmath_lo.py: Talbot degree 88.
name: beside_knots
theory:
  order: lo
  alphas: {value: 0.13, q: 91.1876}
  masses: {charm: 1.5, bottom: 4.75}
input:
  set: tabulated.dat
