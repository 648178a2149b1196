//! The input that a set's member gives.

use super::slice::{Extrapolation, Slice};
use crate::base::error::Result;
use crate::base::text::short;
use crate::evolution::Input;
use crate::plan::Note;
use crate::qcd::{HEAVY_QUARKS, Theory};
use crate::sets::Member;

/// A heavy quark with less momentum than this is the numerical noise that real sets have below
/// their thresholds.
const NOISE: f64 = 1e-6;

/// Where and how the input is cut out of each member.
#[derive(Clone, Copy)]
pub(super) struct Cut {
    pub q: f64,
    pub nf: Option<u8>,
    pub extrapolation: Option<Extrapolation>,
}

impl Cut {
    pub fn input(&self, member: &Member, theory: &Theory, notes: &mut Vec<Note>) -> Result<Input> {
        let mut slice = Slice::new(member, self.q)?;
        let is_present = |slice: &Slice, quark: u8| {
            slice.momentum(quark.into()) + slice.momentum(-i32::from(quark)) > NOISE
        };

        // On a threshold LHAPDF returns the values above it, which at NNLO are already matched.
        let above = theory.scheme.above(self.q).nf;
        let nf = self.nf.or(is_present(&slice, above).then_some(above));
        let start = theory.scheme.boundary("input", self.q, nf)?;

        let mut warn = |message: String| notes.push(Note::warning(message));
        for (quark, name) in (4..).zip(HEAVY_QUARKS) {
            match (is_present(&slice, quark), quark <= start.nf) {
                (false, false) => slice.clear(quark),
                (false, true) => warn(format!(
                    "{name} is active at input.q but the set has none there, so it starts from zero"
                )),
                // The evolution refuses a quark that is present but not active.
                (true, _) => {}
            }
        }
        for (_, code) in member.other_columns() {
            let name = if code == 22 {
                "the photon".into()
            } else {
                format!("the column with PDG code {code}")
            };
            warn(format!(
                "{name} is dropped; its momentum fraction at input.q is {}",
                short(slice.momentum(code))
            ));
        }
        if member.grid.x.max() < 1.0 {
            warn(format!(
                "the set ends at x = {}, and is taken to be zero above",
                member.grid.x.max()
            ));
        }
        Ok(slice.into_input(self.extrapolation).with_nf(start.nf))
    }
}
