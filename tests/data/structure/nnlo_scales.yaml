# Written by scripts/reference/hoppet_structure.py: HOPPET 2.3.0, dy = 0.03, dlnlnQ = 0.008. A coarser grid differs by 1e-08.
name: nnlo_scales
theory:
  order: nnlo
  alphas: {value: 0.406, q: 1.2}
  masses: {charm: 1.502, bottom: 4.92}
input:
  q: 1.2
  formulas:
    g: 3.1 * x^0.05 * (1-x)^5.4 - 0.15 * x^-0.18 * (1-x)^12.0
    u: 4.3 * x^0.72 * (1-x)^3.2 + 0.14 * x^-0.14 * (1-x)^8.0
    d: 2.8 * x^0.75 * (1-x)^4.6 + 0.15 * x^-0.14 * (1-x)^6.8
    ubar: 0.14 * x^-0.14 * (1-x)^8.0
    dbar: 0.15 * x^-0.14 * (1-x)^6.8
    s: 0.06 * x^-0.14 * (1-x)^9.0 + 0.25 * x^1.1 * (1-x)^6.0
    sbar: 0.06 * x^-0.14 * (1-x)^9.0 + 0.07 * x^0.5 * (1-x)^11.0
structure_functions: {mur2_over_q2: 2.0, muf2_over_q2: 2.0, sin2_theta_w: 0.2228972225239183}
