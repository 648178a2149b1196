# An input at a high scale, with charm and bottom, evolved downward as well as upward.
# Whatever is left of a heavy quark at its threshold is dropped there.

name: ToyBackward

theory:
  order: lo
  alphas: {value: 0.13, q: 91.1876}
  masses: {charm: 1.5, bottom: 4.75}

input:
  q: 10
  sum_rules: {momentum: Ag, u_valence: Au, d_valence: Ad}
  formulas:
    sea: 0.13 * x^-0.3 * (1-x)^8
    g: Ag * x^-0.35 * (1-x)^6
    u: Au * x^0.7 * (1-x)^3.8 + sea
    d: Ad * x^0.7 * (1-x)^4.8 + sea
    ubar: sea
    dbar: sea
    s: 0.7 * sea
    sbar: s
    c: 0.45 * sea
    cbar: c
    b: 0.15 * sea
    bbar: b

mesh:
  x: {min: 1.0e-6}
  q: {min: 2, max: 1.0e+4}
