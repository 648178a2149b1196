//! The input that a set's member gives.

use super::slice::Slice;
use super::threshold::at_threshold;
use crate::base::error::{Error, Result};
use crate::evolution::{Evolution, Input};
use crate::input::extrapolation::Extrapolation;
use crate::qcd::{Flavour, HEAVY_QUARKS, Heavy, Theory};
use crate::sets::Member;

/// Where and how the input is cut out of each member.
#[derive(Clone)]
pub(crate) struct Cut {
    pub q: f64,
    pub nf: Option<u8>,
    pub extrapolation: Option<Extrapolation>,
    /// The numbers of the quarks to remove.
    pub drop: Vec<u8>,
}

impl Cut {
    pub fn input(&self, member: &Member, theory: &Theory) -> Result<Input> {
        let mut slice = Slice::new(member, self.q)?;
        let is_present =
            |slice: &Slice, quark: u8| !self.drop.contains(&quark) && slice.holds(quark);

        // On a threshold LHAPDF returns the values above it, which at NNLO are already matched.
        let above = theory.scheme.above(self.q).nf;
        let nf = self.nf.or(is_present(&slice, above).then_some(above));
        let start = theory.scheme.boundary("input", self.q, nf)?;

        let mut inactive = Vec::new();
        for (quark, name) in (4..).zip(HEAVY_QUARKS) {
            match (is_present(&slice, quark), quark <= start.nf) {
                _ if self.drop.contains(&quark) => slice.clear(quark),
                (_, false) if theory.scheme.heavy(quark) == Heavy::OwnInput => {
                    if let Some(at_start) = at_threshold(member, theory, quark)? {
                        slice.take(quark, &at_start);
                    }
                }
                (false, false) => slice.clear(quark),
                (true, false) if theory.scheme.heavy(quark) != Heavy::Generated => {}
                (true, false) => inactive.push((quark, name)),
                (_, true) => {}
            }
        }
        if !inactive.is_empty() {
            let is_kept = self.is_kept(member, theory, &inactive);
            return Err(below_threshold(&inactive, self.q, is_kept));
        }
        let input = slice.into_input(self.extrapolation)?.with_nf(start.nf);
        // An empty column may hold the rounding of a rotation.
        let is_noise = !theory.kind.properties().has_gluon && !member.has_gluon();
        Ok(if is_noise { input.only(|flavour| flavour != Flavour::Gluon) } else { input })
    }

    /// Whether the member carries the lightest of its `inactive` quarks across the threshold, as it
    /// would an intrinsic one. Other sets only fill the grid below, and start the quark afresh.
    fn is_kept(&self, member: &Member, theory: &Theory, inactive: &[(u8, &str)]) -> Option<bool> {
        let (number, mut without) = (inactive[0].0, self.clone());
        without.drop.extend(inactive.iter().map(|(number, _)| number));
        let threshold = theory.scheme.all_thresholds().get(usize::from(number) - 4)?.q;
        let above = *member.grid.q.knots().iter().find(|&&knot| knot > threshold)?;
        let input = without.input(member, theory).ok()?;
        let xs = [0.1, 0.3, 0.5].map(|x: f64| x.max(input.min_x));
        let afresh = Evolution::new(theory, input).ok()?.table(&xs, &[above]).ok()?;
        let (quark, _) = Flavour::pair(number);
        let (mut if_kept, mut if_afresh) = (0.0, 0.0);
        for (i, &x) in xs.iter().enumerate() {
            let excess = member.at(x, above).ok()?[quark] - afresh[(i, 0)][quark];
            if_kept += (excess - member.at(x, self.q).ok()?[quark]).abs();
            if_afresh += excess.abs();
        }
        Some(if_kept < if_afresh)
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
        let Some(scheme) = self.scheme()? else { return slice.into_input(None) };
        let above = scheme.above(q).nf;
        let nf = if slice.holds(above) { above } else { scheme.below(q).nf };
        for quark in nf + 1..=6 {
            if !slice.holds(quark) {
                slice.clear(quark);
            }
        }
        Ok(slice.into_input(None)?.with_nf(nf))
    }
}

/// For heavy quarks, by number and name, that the set holds although they are not active at `q`.
/// The remedy that gives the set back comes first.
fn below_threshold(quarks: &[(u8, &str)], q: f64, is_kept: Option<bool>) -> Error {
    let names: Vec<_> = quarks.iter().map(|(_, name)| *name).collect();
    let keep = format!("`theory.intrinsic: [{}]` keeps that", names.join(", "));
    let drop = format!("`input.drop: [{}]` removes that", names.join(", "));
    let remedies = match is_kept {
        Some(true) => format!("{keep}, as the set does at the threshold, {drop}"),
        Some(false) => format!("{drop}, as the set does at the threshold, {keep}"),
        None => format!("{drop}, {keep}"),
    };
    let problem = format!(
        "at {q} GeV the set holds {} below threshold; say what is to happen: {remedies}, and a \
         higher input.q, a lower mass or `input.nf: {}` makes it active",
        names.join(" and "),
        quarks[quarks.len() - 1].0
    );
    Error::setting("input.set", problem)
}
