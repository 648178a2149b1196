//! Whether a set follows the equations of a theory.
//!
//! A set holds its own dependence on Q. So its values at one scale are evolved to another, and
//! compared with its values there, in the bulk of x and on its own knots.

use std::fmt;

use super::points::{BULK, knots_in_bulk, nearest};
use crate::base::text::{rough, rounded, short};
use crate::evolution::{Evolution, Input};
use crate::input::Slice;
use crate::mesh::measure;
use crate::qcd::{Flavour, Heavy, Partons, Theory};
use crate::sets::Member;

/// In GeV: above the bottom threshold and below the top's, so that no matching enters.
const SCALES: (f64, f64) = (10.0, 100.0);
/// About the lowest x that the LHC reaches. Solutions differ most there.
pub(super) const SMALL_X: f64 = 1e-7;
/// A median over fewer points says nothing.
const MIN_POINTS: usize = 3;

/// Between `SCALES`, published sets drift by at most 8e-3 under the right equations and by at
/// least 0.6 under wrong ones. These are twice the first, and the geometric mean of the two.
pub(super) const USUAL_DRIFT: f64 = 0.016;
const FOREIGN: f64 = 0.07;
/// Over a shorter stretch than this share of `SCALES`, wrong equations drift by less than `FOREIGN`.
const MIN_STRETCH: f64 = 0.12;

/// Two theories whose drifts lie within this factor cannot be told apart. Then the set's keys,
/// or the default, stand.
pub(crate) const MARGIN: f64 = 1.25;

/// Why a drift cannot be measured.
pub(crate) type Obstacle = String;

/// A member's values at one scale, in the bulk of x.
#[derive(Clone)]
pub(super) struct Tabulated {
    pub q: f64,
    pub xs: Vec<f64>,
    tabulated: Vec<Partons>,
    /// Some sets evolve with the top quark and have no column for it.
    has_top: bool,
}

impl Tabulated {
    /// With x reaching down to `min_x`, if the member does.
    pub fn new(member: &Member, q: f64, min_x: f64) -> Result<Self, Obstacle> {
        let xs = knots_from(member, min_x)?;
        let tabulated = xs.iter().map(|&x| member.at(x, q).map_err(|error| error.to_string()));
        let has_top = member.grid.codes.contains(&Flavour::Top.pdg());
        Ok(Self { q, has_top, tabulated: tabulated.collect::<Result<_, _>>()?, xs })
    }

    /// How far `evolution`, from wherever it starts, ends up from each of `targets`, which share their x.
    /// The `dropped` quarks count only where they are active.
    pub fn drifts(
        targets: &[Self],
        evolution: &Evolution,
        dropped: &[u8],
    ) -> Result<Vec<Drift>, Obstacle> {
        let qs: Vec<_> = targets.iter().map(|target| target.q).collect();
        let table = evolution.table(&targets[0].xs, &qs).map_err(|error| error.to_string())?;
        let drift =
            |(j, target): (usize, &Self)| target.drift(evolution, dropped, |i| table[(i, j)]);
        Ok(targets.iter().enumerate().map(drift).collect())
    }

    pub fn drift_of(&self, evolution: &Evolution) -> Result<Drift, Obstacle> {
        Ok(Self::drifts(std::slice::from_ref(self), evolution, &[])?[0])
    }

    fn drift(
        &self,
        evolution: &Evolution,
        dropped: &[u8],
        evolved: impl Fn(usize) -> Partons,
    ) -> Drift {
        let theory = evolution.theory();
        let is_compared = |quark: &u8| {
            let is_filler = dropped.contains(quark) && *quark > theory.scheme.above(self.q).nf;
            (*quark < 6 || self.has_top) && !is_filler
        };
        let pairs: Vec<_> = (1..=6).filter(is_compared).map(Flavour::pair).collect();
        // Each quantity is a sum of flavours, and goes by the name of the first.
        let point = |i: usize, flavours: &Vec<Flavour>| {
            let sum = |partons: &Partons| flavours.iter().map(|&flavour| partons[flavour]).sum();
            let (evolved, tabulated) = (sum(&evolved(i)), sum(&self.tabulated[i]));
            let error = measure::error(evolved, tabulated, measure::floor(&self.tabulated[i]));
            Difference { x: self.xs[i], flavour: flavours[0], evolved, tabulated, error }
        };
        let median_and_worst = |boson: Flavour, mut quantities: Vec<Vec<Flavour>>| {
            quantities.push(vec![boson]);
            let by_error = |a: &Difference, b: &Difference| a.error.total_cmp(&b.error);
            let worst_at =
                |i| quantities.iter().map(|quantity| point(i, quantity)).max_by(by_error);
            let mut points: Vec<_> = (0..self.xs.len()).filter_map(worst_at).collect();
            points.sort_by(by_error);
            (points[points.len() / 2], points[points.len() - 1])
        };
        let apart = pairs.iter().flat_map(|&(quark, antiquark)| [vec![antiquark], vec![quark]]);
        let together = pairs.iter().map(|&(quark, antiquark)| vec![quark, antiquark]);
        let (median, worst) = median_and_worst(Flavour::Gluon, apart.collect());
        let has_photon = self.has_photon() && theory.qed.is_some();
        Drift {
            from: evolution.start().q,
            to: self.q,
            x_range: (self.xs[0], self.xs[self.xs.len() - 1]),
            median,
            worst,
            median_of_sums: median_and_worst(Flavour::Gluon, together.collect()).0.error,
            photon: has_photon.then(|| median_and_worst(Flavour::Photon, Vec::new()).0),
        }
    }

    pub fn has_photon(&self) -> bool {
        self.tabulated.iter().any(|partons| partons[Flavour::Photon] != 0.0)
    }
}

/// A member's values at two scales, ready to be held against any number of theories.
pub(super) struct DriftTest {
    input: Input,
    pub target: Tabulated,
}

impl DriftTest {
    pub fn new(member: &Member) -> Result<Self, Obstacle> {
        let (from, to) = scales(member)?;
        let target = Tabulated::new(member, to, BULK.0)?;
        let mut input = Slice::new(member, from)
            .and_then(|slice| slice.into_input(None))
            .map_err(|error| error.to_string())?;
        // Evolution draws only on larger x, so the rest need not be sampled.
        input.min_x = input.min_x.max(target.xs[0]);
        Ok(Self { input, target })
    }

    /// The drift under `theory`. A parton that it does not have at the lower scale is left out there.
    pub fn drift(&self, theory: &Theory) -> Result<Drift, Obstacle> {
        let nf = theory.scheme.above(self.input.q).nf;
        let absent: Vec<_> =
            (nf + 1..=6).filter(|&quark| theory.scheme.heavy(quark) != Heavy::Intrinsic).collect();
        let has_gluon = theory.kind.properties().has_gluon;
        let input = self
            .input
            .only(move |flavour| has_gluon || flavour != Flavour::Gluon)
            .map(move |partons| absent.iter().copied().fold(partons, Partons::without))
            .with_nf(nf);
        self.target.drift_of(&Evolution::new(theory, input).map_err(|error| error.to_string())?)
    }
}

/// How far `evolution`, which starts from `member`, ends up from it near 100 GeV. This shows what
/// the drift between two high scales cannot: the matching, and the low Q and small x where
/// solutions differ most.
pub(crate) fn departure_from(member: &Member, evolution: &Evolution) -> Option<Drift> {
    let target = Tabulated::new(member, scales(member).ok()?.1, SMALL_X).ok()?;
    target.drift_of(evolution).ok().filter(|drift| drift.from != drift.to)
}

/// The member's knots that stand for `SCALES`.
pub(super) fn scales(member: &Member) -> Result<(f64, f64), Obstacle> {
    let (qs, ratio) = (&member.grid.q, SCALES.1 / SCALES.0);
    let to = nearest(qs.knots(), SCALES.1.max(ratio * qs.min()));
    let from = nearest(qs.knots(), to / ratio);
    // Of a few knots far apart, one can be nearest to both.
    let (from, to) = if from < to { (from, to) } else { (qs.min(), qs.max()) };
    if stretch(from, to) < MIN_STRETCH {
        let (min, max) = (short(qs.min()), short(qs.max()));
        return Err(format!("from Q = {min} to {max} GeV there is too little evolution to judge"));
    }
    Ok((from, to))
}

/// The flavour that differs most at one x.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Difference {
    pub x: f64,
    pub flavour: Flavour,
    pub evolved: f64,
    pub tabulated: f64,
    pub error: f64,
}

/// How far a set's values at `from` GeV, evolved to `to` GeV, lie from its values there.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Drift {
    pub from: f64,
    pub to: f64,
    pub x_range: (f64, f64),
    /// Over x. These two leave out the photon, so that theories with and without QED compare.
    pub median: Difference,
    pub worst: Difference,
    /// The median for the gluon and each q + qbar, which do not depend on any q - qbar.
    pub median_of_sums: f64,
    /// The photon's median, if both the set and the theory have one.
    pub photon: Option<Difference>,
}

impl Drift {
    /// The most that published sets show under the right equations, with room to spare.
    pub fn usual_limit(&self) -> f64 {
        USUAL_DRIFT * stretch(self.from, self.to).max(1.0)
    }

    pub fn is_usual(&self) -> bool {
        self.median.error <= self.usual_limit()
    }

    /// The photon's median, if that is past the usual limit.
    pub fn unusual_photon(&self) -> Option<Difference> {
        self.photon.filter(|photon| photon.error > self.usual_limit())
    }

    /// Whether all but q - qbar follows the equations. Under those of another kind it never does.
    pub fn is_usual_but_for_valence(&self) -> bool {
        self.median_of_sums <= self.usual_limit()
    }

    /// Whether the set plainly follows other equations.
    pub fn is_foreign(&self) -> bool {
        self.median.error > FOREIGN * stretch(self.from, self.to).max(1.0)
            && !self.is_usual_but_for_valence()
    }
}

impl fmt::Display for Drift {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [from, to] = [self.from, self.to].map(|q| short(rounded(q, 3)));
        let x = rough(self.worst.x);
        write!(
            formatter,
            "{:.1e} from {from} to {to} GeV (median in x; at most {:.1e}, for {} at x = {x})",
            self.median.error, self.worst.error, self.worst.flavour
        )?;
        self.photon.map_or(Ok(()), |photon| {
            write!(formatter, " with QED, and its photon by {:.1e}", photon.error)
        })
    }
}

/// The amount of evolution between two scales, as a share of that between `SCALES`. It goes as
/// ln ln(Q / Lambda), and a rough Lambda will do.
fn stretch(from: f64, to: f64) -> f64 {
    const LAMBDA: f64 = 0.2;
    let time = |q: f64| (q / LAMBDA).max(2.0).ln().ln();
    (time(to) - time(from)).abs() / (time(SCALES.1) - time(SCALES.0))
}

/// The member's x knots that stand for the bulk, or for what it has of larger x.
pub(super) fn bulk(member: &Member) -> Result<Vec<f64>, Obstacle> {
    knots_from(member, BULK.0)
}

fn knots_from(member: &Member, min_x: f64) -> Result<Vec<f64>, Obstacle> {
    let axis = &member.grid.x;
    if axis.max() < measure::MAX_CHECKED_X {
        let end = short(axis.max());
        return Err(format!("it ends at x = {end}, and evolution draws on all larger x"));
    }
    let xs = knots_in_bulk(axis.knots(), min_x);
    if xs.len() < MIN_POINTS {
        let (low, high) = (short(min_x), BULK.1);
        return Err(format!("it has fewer than {MIN_POINTS} knots from x = {low} to {high}"));
    }
    Ok(xs)
}
