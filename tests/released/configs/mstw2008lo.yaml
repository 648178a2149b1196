# The MSTW 2008 LO input, evolved exactly and compared with the published grid.
# Scales are Q in GeV. Every key is described in docs/config.md.

name: MSTW2008lo_exact
description: The MSTW 2008 LO input at 1 GeV, evolved by partongrid
authors: Input by A. D. Martin, W. J. Stirling, R. S. Thorne and G. Watt
reference: arXiv:0901.0002
# set_index: 90000000               # lets LHAPDF load the set by number

theory:
  order: lo                         # lo, nlo or nnlo
  alphas: {value: 0.68183, q: 1.0}
  masses: {charm: 1.4, bottom: 4.75}  # pole masses; a quark left out never becomes active

input:
  q: 1.0
  # Each formula is x f(x). The names g, u, ubar, d, dbar, s, sbar, c, ... are flavours, and
  # one that is left out is zero. Any other name is a helper.
  formulas:
    uv: 1.4335 * x^0.45232 * (1-x)^3.0409 * (1 - 2.3737*sqrt(x) + 8.9924*x)
    dv: 5.0903 * x^0.71978 * (1-x)^5.1244 * (1 - 4.3654*sqrt(x) + 7.4730*x)
    sea: 0.59964 * x^-0.16276 * (1-x)^8.8801 * (1 - 2.9012*sqrt(x) + 16.865*x)
    delta: 8.9413 * x^1.8760 * (1-x)^10.8801 * (1 + 8.4703*x - 36.507*x^2)
    splus: 0.10302 * x^-0.16276 * (1-x)^13.242 * (1 - 2.9012*sqrt(x) + 16.865*x)
    sminus: -0.011523 * x^0.2 * (1-x)^10.285 * (1 - x/0.017414)

    g: 0.0012216 * x^-0.83657 * (1-x)^2.3882 * (1 - 38.997*sqrt(x) + 1445.5*x)
    ubar: (sea - splus)/4 - delta/2
    dbar: (sea - splus)/4 + delta/2
    u: uv + ubar
    d: dv + dbar
    s: (splus + sminus)/2
    sbar: (splus - sminus)/2

# These are the defaults: the knots are chosen so that LHAPDF's interpolation meets the tolerance.
# mesh:
#   x: {min: 1.0e-9}                # or with points: N, or knots: [...]
#   q: {min: 1.0, max: 1.0e+5}
#   tolerance: 1.0e-3

validation:
  reference: mstw2008lo             # built in; remove this section if you change the input or theory
