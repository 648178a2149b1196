# Fragmentation functions at NNLO, on few knots.
name: Pion
particle: 211
theory:
  kind: fragmentation
  order: nnlo
  alphas: {value: 0.118, q: 91.1876}
  masses: {charm: 1.5, bottom: 4.5}
input:
  q: 2
  formulas:
    u: 0.9 * x^0.2 * (1-x)^1.3
    dbar: u
    ubar: 0.8 * x^0.2 * (1-x)^4
    d: ubar
    s: ubar
    sbar: s
    g: 3.5 * x^1.2 * (1-x)^3.5
    c: 1.1 * x^0.1 * (1-x)^4
    cbar: c
    b: 0.9 * x^-0.1 * (1-x)^5.5
    bbar: b
mesh:
  x: {min: 0.01, points: 28}
  q: {knots: [2, 2.5, 3.3, 4.5, 6.5, 10, 18, 40, 100]}
  tolerance: 0.3
