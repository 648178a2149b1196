# Written by scripts/reference/hoppet_kinds.py: HOPPET 2.3.0, dy = 0.03, dlnlnQ = 0.008. A coarser grid differs by 4e-07.
name: fragmentation_nlo
theory:
  order: nlo
  alphas: {value: 0.21, q: 5.0}
  fixed_flavours: 5
  kind: fragmentation
input:
  q: 5.0
  formulas:
    g: 1.2 * x^0.6 * (1-x)^4.0
    u: 0.5 * x^0.1 * (1-x)^2.0
    dbar: 0.45 * x^0.1 * (1-x)^2.2
    d: 0.4 * x^0.05 * (1-x)^4.0
    ubar: 0.4 * x^0.05 * (1-x)^4.0
    s: 0.35 * x^0.05 * (1-x)^4.5
    sbar: 0.3 * x^0.05 * (1-x)^4.2
    c: 0.6 * x^0.2 * (1-x)^5.0
    cbar: 0.6 * x^0.2 * (1-x)^5.0
    b: 0.7 * x^0.1 * (1-x)^7.0
    bbar: 0.7 * x^0.1 * (1-x)^7.0
