//! The couplings that a set may have been evolved with. Its table settles that without any evolution.

use super::hypothesis::{FlavourScheme, Hypothesis, StatedTheory};
use crate::base::text::rounded;
use crate::qcd::{
    Alphas, Coupling, Heavy, Kind, MZ, Order, Reference, Running, Solution, Word, is_clear_of,
};
use crate::sets::{Member, Metadata};

/// A coupling is smooth between thresholds, so more knots would show nothing new.
const MAX_KNOTS: usize = 32;
/// Forms whose misfits lie within this factor are alike: a fit through one rounded knot is up to
/// twice as far from the others as the truth is.
const ALIKE: f64 = 2.0;
/// Below this, a misfit says nothing: no table is used to as many digits.
const NEGLIGIBLE: f64 = 1e-8;
/// The most that rounding a fitted number may add to the misfit: a tenth of the default tolerance.
const ROUNDING: f64 = 1e-4;
/// Where NNPDF fixes its coupling, in GeV, whatever `MZ` says.
const NNPDF_SCALE: f64 = 91.2;

/// A coupling, which always names its order.
#[derive(Clone, Debug)]
pub(super) struct CouplingFit {
    pub alphas: Alphas,
    /// The largest relative difference from the table.
    pub misfit: Option<f64>,
    /// Alternative ways to run that fit the table as well, in the words of a config.
    pub rivals: Vec<String>,
}

/// The likeliest comes first. With a table that is the best fit to it, and the keys' own follows.
pub(super) fn candidates(
    stated_theory: &StatedTheory,
    keys: &Metadata,
    first: &Member,
    flavours: FlavourScheme,
) -> Vec<CouplingFit> {
    let stated = stated_theory.theory.alphas.with_order(stated_theory.theory.coupling_order());
    let unfitted = |alphas| CouplingFit { alphas, misfit: None, rivals: Vec::new() };
    let Some(table) = AlphasKnots::new(stated_theory, keys, first, flavours) else {
        let lambda = [5, 4].into_iter().find_map(|nf| {
            let lambda = keys.number(&format!("AlphaS_Lambda{nf}")).ok()??;
            Some(Alphas::from_lambda(lambda, nf).with_running(Running::Expanded))
        });
        let runnings =
            [Running::Exact, Running::Expanded].map(|running| stated.with_running(running));
        let runnings = runnings.into_iter().filter(|_| stated.order > Some(Order::Lo));
        let forms = runnings.chain(lambda.map(|form| Alphas { order: stated.order, ..form }));
        let orders = Order::ALL.map(|order| stated.with_order(order));
        let others = forms.chain(orders).filter(|other| *other != stated);
        return [stated].into_iter().chain(others).map(unfitted).collect();
    };
    let stated = CouplingFit { misfit: Some(table.misfit(stated)), ..unfitted(stated) };
    match table.best(keys, stated.alphas) {
        Some(best) if stated.misfit > best.misfit.map(|misfit| misfit + ROUNDING) => {
            vec![best, stated]
        }
        Some(best) => vec![best],
        None => vec![stated],
    }
}

struct AlphasKnots<'a> {
    stated_theory: &'a StatedTheory,
    /// Only its flavours matter.
    hypothesis: Hypothesis,
    /// Q and alpha_s, where the grid has values, and off the thresholds.
    knots: Vec<(f64, f64)>,
}

impl<'a> AlphasKnots<'a> {
    fn new(
        stated_theory: &'a StatedTheory,
        keys: &Metadata,
        first: &Member,
        flavours: FlavourScheme,
    ) -> Option<Self> {
        let table = keys.alphas_table().ok()??;
        let (ratio, masses) = (flavours.mur2_over_muf2.sqrt(), stated_theory.masses_in(&flavours));
        let thresholds = masses.iter().chain(flavours.thresholds.iter().flatten());
        let thresholds: Vec<_> = thresholds.map(|q| ratio * q).collect();
        let inside = table.axis().knots().iter().copied().filter(|&q| first.grid.q.contains(q));
        let qs: Vec<_> = inside.filter(|&q| is_clear_of(&thresholds, q)).collect();
        let chosen = qs.iter().step_by(qs.len().div_ceil(MAX_KNOTS).max(1));
        let knots: Vec<_> = chosen.map(|&q| (q, table.at(q))).collect();
        let hypothesis = Hypothesis {
            kind: Kind::default(),
            order: Order::Nnlo,
            solution: Solution::Exact,
            qed: None,
            flavours,
            heavy: [Heavy::Generated; 3],
            ..stated_theory.hypothesis(0.0)
        };
        // One knot fixes a coupling, and it takes more to judge it.
        (knots.len() > 2).then_some(Self { stated_theory, hypothesis, knots })
    }

    fn coupling(&self, alphas: Alphas) -> Option<Coupling> {
        Coupling::new(&self.stated_theory.theory_of(&self.hypothesis, alphas)?).ok()
    }

    fn misfit(&self, alphas: Alphas) -> f64 {
        let misfit = self.coupling(alphas).and_then(|coupling| coupling.misfit(self.knots.clone()));
        misfit.unwrap_or(f64::INFINITY)
    }

    /// Of the forms that fit about as well as any, the plainest, and then the one with the fewest
    /// digits. The coupling that the keys have `stated` counts as having none.
    fn best(&self, keys: &Metadata, stated: Alphas) -> Option<CouplingFit> {
        let fits = self.forms(keys, stated).into_iter().filter_map(|form| self.fitted(form));
        let fits: Vec<_> = fits.map(|alphas| (alphas, self.misfit(alphas))).collect();
        let least =
            fits.iter().map(|fit| fit.1).filter(|misfit| misfit.is_finite()).reduce(f64::min)?;
        let is_alike = |misfit: f64| misfit <= ALIKE * least + NEGLIGIBLE;
        let alike = fits.into_iter().filter(|fit| is_alike(fit.1));
        let mut alike: Vec<_> =
            alike.map(|(alphas, misfit)| self.shortened(alphas, misfit)).collect();
        alike.extend(is_alike(self.misfit(stated)).then_some((stated, 0)));
        let &(best, _) = alike.iter().min_by_key(|(alphas, digits)| {
            let is_expanded = alphas.running == Running::Expanded;
            (alphas.order != stated.order, alphas.max_flavours.is_some(), is_expanded, *digits)
        })?;
        let difference = |(other, _): &(Alphas, usize)| match other.order {
            Some(order) if other.order != best.order => Some(format!("order: {}", order.word())),
            _ => (other.running != best.running)
                .then(|| format!("running: {}", other.running.word())),
        };
        let mut rivals: Vec<_> =
            alike.iter().filter_map(difference).map(|part| format!("alphas: {{{part}}}")).collect();
        rivals.sort();
        rivals.dedup();
        Some(CouplingFit { alphas: best, misfit: Some(self.misfit(best)), rivals })
    }

    /// Every way to run, each with a first guess at its number.
    fn forms(&self, keys: &Metadata, stated: Alphas) -> Vec<Alphas> {
        let FlavourScheme { nf, is_fixed, .. } = self.hypothesis.flavours;
        let at = |q: f64| Alphas::new(self.nearest(q).1, q);
        // An expanded coupling depends on where it is fixed.
        let scales = [keys.number("MZ").ok().flatten(), Some(MZ), Some(NNPDF_SCALE)];
        let as_stated =
            stated.value().map(|(value, q)| Alphas { nf: stated.nf, ..Alphas::new(value, q) });
        let limits = (3..=6).filter(|&limit| is_fixed || limit != nf).map(Some);
        let mut starts: Vec<_> = as_stated.into_iter().collect();
        for q in scales.into_iter().flatten() {
            if starts.iter().all(|known| known.value().is_none_or(|(_, at)| at != q)) {
                starts.push(at(q));
            }
        }
        let mut forms = Vec::new();
        for max_flavours in [None].into_iter().chain(limits) {
            // Lambda is quoted for five flavours, if the coupling ever has them.
            let most = max_flavours.unwrap_or(nf);
            let is_constant = is_fixed && max_flavours.is_none();
            let lambda = Alphas::from_lambda(0.2, if is_constant { most } else { most.min(5) });
            for order in Order::ALL {
                // At one loop there is nothing to expand.
                let expanded = starts.iter().chain([&lambda]).filter(|_| order > Order::Lo);
                let expanded = expanded.map(|form| form.with_running(Running::Expanded));
                let all = [starts[0]].into_iter().chain(expanded);
                forms.extend(all.map(|form| Alphas { max_flavours, ..form.with_order(order) }));
            }
        }
        forms
    }

    fn nearest(&self, q: f64) -> (f64, f64) {
        let distance = |knot: &(f64, f64)| (knot.0 / q).ln().abs();
        let nearest = self.knots.iter().copied().min_by(|a, b| distance(a).total_cmp(&distance(b)));
        nearest.unwrap_or_default()
    }

    /// The coupling of this form through the knot nearest to MZ, by the secant method in the
    /// logarithm of its number, in which 1 / alpha_s is nearly linear.
    fn fitted(&self, form: Alphas) -> Option<Alphas> {
        let (q, value) = self.nearest(MZ);
        let point = |log: f64| {
            let solved = self.coupling(with_number(form, log.exp()))?.alphas(q).ok()?;
            Some((log, value / solved - 1.0))
        };
        let start = number(form).ln();
        let (mut old, mut new) = (point(start - 0.01)?, point(start)?);
        for _ in 0..10 {
            if new.1.abs() < 1e-3 * NEGLIGIBLE {
                return Some(with_number(form, new.0.exp()));
            }
            (old, new) = (new, point(new.0 - new.1 * (new.0 - old.0) / (new.1 - old.1))?);
        }
        None
    }

    /// With the fewest digits that keep about this `misfit`, and their count.
    fn shortened(&self, alphas: Alphas, misfit: f64) -> (Alphas, usize) {
        let allowed = misfit + (0.5 * misfit).min(ROUNDING) + NEGLIGIBLE;
        let to_digits = |digits| (with_number(alphas, rounded(number(alphas), digits)), digits);
        let shortest = (2..12).map(to_digits).find(|(short, _)| self.misfit(*short) <= allowed);
        shortest.unwrap_or(to_digits(12))
    }
}

fn number(alphas: Alphas) -> f64 {
    let (Reference::Value { value: number, .. } | Reference::Lambda(number)) = alphas.reference;
    number
}

fn with_number(mut alphas: Alphas, new: f64) -> Alphas {
    let (Reference::Value { value: number, .. } | Reference::Lambda(number)) =
        &mut alphas.reference;
    *number = new;
    alphas
}
