# Written by scripts/reference/hoppet_kinds.py: HOPPET 2.3.0, dy = 0.03, dlnlnQ = 0.008. A coarser grid differs by 2e-07.
name: polarised_nlo
theory:
  order: nlo
  alphas: {value: 0.406, q: 1.2}
  masses: {charm: 1.502, bottom: 4.92, top: 172.5}
  kind: polarised
input:
  q: 1.2
  formulas:
    g: 1.5 * x^0.5 * (1-x)^5.0
    u: 1.3 * x^0.7 * (1-x)^3.0 + 3.9 * x^1.7 * (1-x)^3.0 - 0.03 * x^0.3 * (1-x)^7.0
    d: -0.5 * x^0.7 * (1-x)^4.0 - 2.0 * x^1.7 * (1-x)^4.0 - 0.05 * x^0.3 * (1-x)^7.0
    ubar: -0.03 * x^0.3 * (1-x)^7.0
    dbar: -0.05 * x^0.3 * (1-x)^7.0
    s: -0.025 * x^0.3 * (1-x)^7.0
    sbar: -0.02 * x^0.35 * (1-x)^8.0
