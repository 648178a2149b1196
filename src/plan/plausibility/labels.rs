//! Labels with which LHAPDF would compute a wrong uncertainty or none, and nuclei that isospin
//! does not give.

use crate::plan::job::Plan;
use crate::sets::split_error_type;

/// In percent. Sets are published at 68, 90 and 95.
const LOWEST_LEVEL: f64 = 50.0;

pub(super) fn warnings(plan: &Plan) -> Vec<String> {
    let (request, mut warnings) = (&plan.request, Vec::new());
    match request.labels.error_conf_level {
        Some(level) if level < LOWEST_LEVEL => warnings.push(format!(
            "error_conf_level is {level} %, so LHAPDF scales the errors up from that level; \
             it is in percent, and one standard deviation is 68.27"
        )),
        Some(100.0) => warnings.push(
            "error_conf_level is 100 %, for which LHAPDF computes no uncertainty; give the level \
             of the error members, such as 68.27 or 90"
                .into(),
        ),
        _ => {}
    }
    if let Some(error_type) = &plan.labels.error_type {
        let (core, trailing) = split_error_type(error_type);
        if trailing > 0 && plan.members() == 1 + trailing {
            warnings.push(format!(
                "in `{error_type}` the suffix claims all members after the central one, and with \
                 no `{core}` members LHAPDF computes no uncertainty; remove the suffix from \
                 error_type"
            ));
        }
    }

    let theory = plan.theory(0);
    if let Some(nucleus) = request.input.nucleus.filter(|nucleus| nucleus.protons() < 1.0) {
        if theory.kind.is_spin_dependent() && nucleus.nucleons() > 1 {
            warnings.push(
                "input.nucleus averages the nucleons by isospin, which does not hold for spins: \
                 most of them pair off in a nucleus; weight proton and neutron in input.formulas \
                 instead"
                    .into(),
            );
        }
        if theory.qed.is_some() {
            warnings.push(
                "input.nucleus uses isospin, which does not hold for the photon: it stays the \
                 proton's, although a neutron has far less; correct it in input.formulas"
                    .into(),
            );
        }
    }
    warnings
}
