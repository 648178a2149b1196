# Normalisations fixed by the sum rules, and members that vary parameters.

name: ToyVariations
error_type: hessian+as              # pairs of error members, then a pair that varies alpha_s
error_conf_level: 68

theory:
  order: nlo
  alphas: {value: 0.118, q: 91.1876}
  masses: {charm: 1.5, bottom: 4.75}

input:
  q: 1.3
  parameters: {gluon_power: 5, sea: 0.19}
  # Each rule fixes one parameter, anew for every member.
  sum_rules: {momentum: Ag, u_valence: Au, d_valence: Ad}
  formulas:
    g: Ag * x^-0.1 * (1-x)^gluon_power
    dbar: sea * x^-0.1 * (1-x)^6
    ubar: (1-x) * dbar
    u: Au * x^0.8 * (1-x)^3 + ubar
    d: Ad * x^0.8 * (1-x)^4 + dbar
    s: 0.2 * (ubar + dbar)
    sbar: s
  # Members 1, 2, ... Member 0 has the values above.
  variations:
    - {gluon_power: 5.5}
    - {gluon_power: 4.5}
    - {sea: 0.20}
    - {sea: 0.18}
    - {alphas: 0.117}
    - {alphas: 0.119}
