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
use crate::sets::{Member, Metadata, PdfSet};

/// What the keys of the chosen members say, where the request does not.
pub(super) struct MemberTheories {
    pub theories: Vec<Theory>,
    pub pdf_types: Vec<Option<String>>,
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
        let settled = |keys: &Metadata| settle(&found.choices(first, keys)?, Some(keys));
        let first_original = found.original_theory(first, &first.metadata);
        let first_theory = settled(&first.metadata)?;
        let kept = found.kept(&first_theory, first_original.as_ref());
        // The coupling does not depend on how the distributions are solved for.
        let exact = |theory: &Theory| theory.clone().with_solution(Solution::Exact);
        let exact_original = first_original.as_ref().map(exact);
        let shared_up_to = match found.kept(&exact(&first_theory), exact_original.as_ref()) {
            Kept::ValuesUpTo(end) => Some(end),
            Kept::Input | Kept::Nothing => None,
        };
        if let Some(original) = &first_original {
            notes.extend(coupling::other_flavours(given, &first_theory, original));
        }
        let loses_variation = |keys: &Metadata, theory: &Theory| match (
            &first_original,
            found.original_theory(first, keys),
        ) {
            (Some(a), Some(b)) => labels::is_variation_lost([a, &b], [&first_theory, theory]),
            _ => {
                *theory == first_theory && keys.reference().ok() != first.metadata.reference().ok()
            }
        };

        let (mut theories, mut pdf_types) = (Vec::new(), Vec::new());
        let (mut mismatches, mut overrides_variation) = (Vec::new(), false);
        for &index in chosen {
            let keys = set.member_metadata(index)?;
            let theory = settled(&keys)?;
            let has_coupling =
                ["AlphaS_Type", "AlphaS_Vals"].iter().any(|key| keys.own(key).is_some());
            if given.reference.is_none() && (has_coupling || theories.first() != Some(&theory)) {
                let mismatch = coupling::mismatch(&keys, &theory, shared_up_to);
                mismatches.extend(mismatch.map(|text| (index, text)));
            }
            pdf_types.push(keys.own("PdfType").map(Value::to_string));
            overrides_variation |= *given != Choices::default() && loses_variation(&keys, &theory);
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
        Ok(Self { theories, pdf_types, labels, kept })
    }
}
