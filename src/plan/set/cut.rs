//! The input that a set's member gives.

use super::heavy::at_threshold;
use super::slice::{Extrapolation, Slice};
use crate::base::error::{Error, Result};
use crate::base::text::{rounded, short};
use crate::evolution::Input;
use crate::plan::Note;
use crate::qcd::{Flavour, HEAVY_QUARKS, Heavy, Theory};
use crate::sets::Member;

/// A heavy quark with less momentum than this is the numerical noise that real sets have below
/// their thresholds.
pub(in crate::plan) const NOISE: f64 = 1e-6;

/// Where and how the input is cut out of each member.
#[derive(Clone)]
pub(super) struct Cut {
    pub q: f64,
    pub nf: Option<u8>,
    pub extrapolation: Option<Extrapolation>,
    /// The numbers of the quarks to remove.
    pub drop: Vec<u8>,
    /// The flavours that formulas will give, and that the set may therefore lack.
    pub supplied: Vec<Flavour>,
}

impl Cut {
    pub fn input(&self, member: &Member, theory: &Theory, notes: &mut Vec<Note>) -> Result<Input> {
        let mut slice = Slice::new(member, self.q)?;
        let is_present = |slice: &Slice, quark: u8| {
            !self.drop.contains(&quark) && slice.quark_momentum(quark) > NOISE
        };

        // On a threshold LHAPDF returns the values above it, which at NNLO are already matched.
        let above = theory.scheme.above(self.q).nf;
        let nf = self.nf.or(is_present(&slice, above).then_some(above));
        let start = theory.scheme.boundary("input", self.q, nf)?;

        let mut inactive = Vec::new();
        for (quark, name) in (4..).zip(HEAVY_QUARKS) {
            if self.drop.contains(&quark) {
                let momentum = short(rounded(slice.quark_momentum(quark), 2));
                notes.push(Note::info(format!(
                    "{name} is dropped; its momentum fraction at input.q is {momentum}"
                )));
            }
            match (is_present(&slice, quark), quark <= start.nf) {
                _ if self.drop.contains(&quark) => slice.clear(quark),
                (_, false) if theory.scheme.heavy(quark) == Heavy::OwnInput => {
                    if let Some(own) = at_threshold(member, theory, quark)? {
                        slice.take(quark, &own);
                    }
                }
                (false, false) => slice.clear(quark),
                (false, true) if self.supplied.contains(&Flavour::pair(quark).0) => {}
                (false, true) => notes.push(Note::warning(format!(
                    "{name} is active at input.q but the set has none there, so it starts from zero"
                ))),
                (true, false) if theory.scheme.heavy(quark) != Heavy::Generated => {}
                (true, false) => inactive.push((quark, name)),
                (true, true) => {}
            }
        }
        if !inactive.is_empty() {
            return Err(below_threshold(&inactive, self.q));
        }
        let mut warn = |message: String| notes.push(Note::warning(message));
        let photon = Flavour::Photon.pdg();
        match (member.grid.codes.contains(&photon), theory.qed.is_some()) {
            (true, false) => warn(Note::dropped_photon(slice.momentum(photon))),
            (false, true) if !self.supplied.contains(&Flavour::Photon) => {
                warn("the set has no photon, so that starts from zero at input.q".into())
            }
            _ => {}
        }
        for (_, code) in member.other_columns() {
            warn(format!(
                "the column with PDG code {code} is dropped; its momentum fraction at input.q is {}",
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

impl Member {
    /// Its values at `q` GeV as an input, exactly as LHAPDF interpolates them in x.
    ///
    /// Where its keys give the thresholds, it is treated as `input.set` is: the input has its
    /// flavour number, and a heavy quark below its threshold is removed if it is only noise.
    /// Quarks that start from inputs of their own above `q`, as in fragmentation, are not in it.
    pub fn input(&self, q: f64) -> Result<Input> {
        let mut slice = Slice::new(self, q).map_err(|error| error.for_key("q"))?;
        let Some(scheme) = self.scheme()? else { return Ok(slice.into_input(None)) };
        let is_present = |slice: &Slice, quark| slice.quark_momentum(quark) > NOISE;
        let above = scheme.above(q).nf;
        let nf = if is_present(&slice, above) { above } else { scheme.below(q).nf };
        for quark in nf + 1..=6 {
            if !is_present(&slice, quark) {
                slice.clear(quark);
            }
        }
        Ok(slice.into_input(None).with_nf(nf))
    }
}

/// For heavy quarks, by number and name, that the set holds although they are not active at `q`.
fn below_threshold(quarks: &[(u8, &str)], q: f64) -> Error {
    let names: Vec<_> = quarks.iter().map(|(_, name)| *name).collect();
    let problem = format!(
        "at {q} GeV the set holds {0} below threshold; say what is to happen: `theory.intrinsic: [{1}]` \
         keeps that, `input.drop: [{1}]` removes it, and a higher input.q, a lower mass or \
         `input.nf: {2}` makes it active",
        names.join(" and "),
        names.join(", "),
        quarks[quarks.len() - 1].0
    );
    Error::setting("input.set", problem)
}
