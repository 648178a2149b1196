# Written by scripts/reference/hoppet_orders.py: HOPPET 2.3.0, dy = 0.0125, dlnlnQ = 0.005. A coarser grid differs by 1e-07.
name: n3lo_backward
theory:
  order: n3lo
  alphas: {value: 0.118, q: 100.0}
  fixed_flavours: 5
input:
  q: 100.0
  formulas:
    g: 1.5 * x^-0.36 * (1-x)^7.0
    u: 2.5 * x^0.62 * (1-x)^4.0 + 0.11 * x^-0.33 * (1-x)^8.0
    d: 1.4 * x^0.62 * (1-x)^5.1 + 0.12 * x^-0.33 * (1-x)^7.5
    ubar: 0.11 * x^-0.33 * (1-x)^8.0
    dbar: 0.12 * x^-0.33 * (1-x)^7.5
    s: 0.08 * x^-0.34 * (1-x)^7.8
    sbar: 0.08 * x^-0.34 * (1-x)^8.3
    c: 0.055 * x^-0.35 * (1-x)^8.0
    cbar: 0.055 * x^-0.35 * (1-x)^8.5
    b: 0.03 * x^-0.36 * (1-x)^8.4
    bbar: 0.03 * x^-0.36 * (1-x)^8.4
