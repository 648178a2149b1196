//! The theory of each chosen member, from its keys and the request.

use super::evidence::Evidence;
use super::{coupling, labels, remarks};
use crate::base::error::Result;
use crate::base::yaml::Value;
use crate::plan::input_set::Kept;
use crate::plan::labels::Labels;
use crate::plan::note::Note;
use crate::plan::theory::settle;
use crate::qcd::{Choices, Solution, Theory};
use crate::sets::{Member, PdfSet};

/// What the keys of the chosen members say, where the request does not.
pub(super) struct MemberTheories {
    pub theories: Vec<Theory>,
    pub own_types: Vec<Option<String>>,
    pub labels: Labels,
    /// What the first member's theory keeps of the set, if its input is not edited.
    pub kept: Kept,
}

impl MemberTheories {
    /// `first` is the first chosen member.
    pub fn read(
        set: &PdfSet,
        chosen: &[usize],
        first: &Member,
        found: &Evidence,
        notes: &mut Vec<Note>,
    ) -> Result<Self> {
        let (request, given) = (&found.request, &found.request.theory);
        let (mut theories, mut own_types) = (Vec::new(), Vec::new());
        let (mut mismatches, mut overrides_variation) = (Vec::new(), false);
        let first_own = found.own_theory(first, &first.metadata);
        let first_theory = settle(&found.choices(first, &first.metadata)?, Some(&first.metadata))?;
        let kept = found.kept(&first_theory, first_own.as_ref());
        let shared_up_to = match found.kept(
            &first_theory.clone().with_solution(Solution::Exact),
            first_own.clone().map(|own| own.with_solution(Solution::Exact)).as_ref(),
        ) {
            Kept::ValuesUpTo(end) => Some(end),
            Kept::Input | Kept::Nothing => None,
        };
        notes.extend(
            first_own.as_ref().and_then(|own| coupling::other_flavours(given, &first_theory, own)),
        );
        for &index in chosen {
            let metadata = set.member_metadata(index)?;
            let theory = settle(&found.choices(first, &metadata)?, Some(&metadata))?;
            let has_own_coupling =
                ["AlphaS_Type", "AlphaS_Vals"].iter().any(|key| metadata.own(key).is_some());
            if given.reference.is_none() && (has_own_coupling || theories.first() != Some(&theory))
            {
                mismatches.extend(
                    coupling::mismatch(&metadata, &theory, shared_up_to).map(|text| (index, text)),
                );
            }
            own_types.push(metadata.own("PdfType").map(Value::to_string));
            if *given != Choices::default() {
                overrides_variation |=
                    match first_own.as_ref().zip(found.own_theory(first, &metadata)) {
                        Some((first_own, own)) => {
                            labels::is_variation_lost([first_own, &own], [&first_theory, &theory])
                        }
                        None => {
                            theory == first_theory
                                && metadata.reference().ok() != first.metadata.reference().ok()
                        }
                    };
            }
            theories.push(theory);
        }
        remarks::report_taken(set, given, chosen, &theories, notes);
        notes.extend(match given.has_scheme() {
            true => remarks::quark_left_out(set, first, given),
            false if request.infer => None,
            false => remarks::empty_quark(set, first, &theories[0]),
        });
        notes.extend(coupling::warning(&mismatches));
        let labels = labels::inherited(set, chosen, &request.labels, overrides_variation, notes)?;
        Ok(Self { theories, own_types, labels, kept })
    }
}
