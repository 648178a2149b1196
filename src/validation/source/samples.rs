//! Measuring one member of the result against its member of the source.

use std::sync::OnceLock;

use super::shift::{SUMS, Shift, Sums};
use crate::analysis::{BULK, knots_in_bulk, nearest_each};
use crate::mesh::measure;
use crate::plan::{InputSet, Kept, Plan};
use crate::qcd::{Flavour, Heavy, Partons, Quantity, Scheme};
use crate::report::Measurement;
use crate::sets::Member;

/// In GeV: one between each two thresholds, and two above the top's.
const SCALES: [f64; 5] = [3.0, 10.0, 100.0, 1e3, 1e4];
/// A quark or gluon that is less than this share of the largest counts against that share.
const PARTON_FLOOR: f64 = 1e-2;

/// Where the sets are compared: on knots of the source, inside the result.
pub(super) struct Points {
    pub xs: Vec<f64>,
    pub qs: Vec<f64>,
    /// Those that the config did not choose.
    edges: Vec<Edge>,
    /// Those of the central member, once it has been sampled.
    central: OnceLock<Sums>,
}

/// One side of the result's grid.
struct Edge {
    name: &'static str,
    /// x and Q along it.
    points: Vec<(f64, f64)>,
    /// The factors on those that lead as far outside as a generator may ask.
    outward: (f64, f64),
}

/// What one member showed. Each measurement is a median over x.
pub(super) struct Samples {
    /// For the worst flavour, at the worst scale.
    pub partons: Option<Measurement>,
    pub photon: Option<Measurement>,
    /// In the central member, on each edge of the grid and just outside it.
    pub edges: Vec<(&'static str, [Measurement; 2])>,
    /// For each of [`SUMS`]. None if the central member was not sampled at the same points before.
    pub shifts: Vec<Shift>,
    /// Of the result and of the source, by Q and then by x.
    pub gluon_and_singlet: [Vec<[f32; 2]>; 2],
}

/// The values of the result and of the source at one point.
struct Pair {
    x: f64,
    q: f64,
    values: [Partons; 2],
}

impl Points {
    pub fn new(plan: &Plan, input_set: &InputSet) -> Self {
        let (x, q) = (&plan.mesh.x, &plan.mesh.q);
        let (source_xs, source_qs) = (&input_set.mesh.xs, input_set.mesh.qs());
        let xs = knots_in_bulk(source_xs, BULK.0.max(x.min));

        let end = match input_set.kept {
            Kept::ValuesUpTo(end) => end,
            Kept::Input | Kept::Nothing => f64::INFINITY,
        };
        // Just above its threshold a quark is too small to be tabulated well.
        let thresholds = plan.theory(0).scheme.thresholds();
        let is_clear = |knot: f64| thresholds.iter().all(|at| !(0.99..1.3).contains(&(knot / at)));
        let is_shared = |knot: f64| (q.min..=q.max).contains(&knot) && knot < 0.99 * end;
        let usable: Vec<_> =
            source_qs.iter().copied().filter(|&knot| is_shared(knot) && is_clear(knot)).collect();
        let qs = nearest_each(&usable, SCALES);

        let at_q = |q: f64| xs.iter().filter(|_| q < end).map(|&x| (x, q)).collect();
        let at_lowest_x = qs.iter().map(|&q| (x.min, q)).collect();
        let edges = [
            Edge { name: "lowest Q", points: at_q(q.min), outward: (1.0, 0.8) },
            Edge { name: "lowest x", points: at_lowest_x, outward: (0.3, 1.0) },
            Edge { name: "highest Q", points: at_q(q.max), outward: (1.0, 2.0) },
        ];
        // Where the result reaches further than the source, the source itself only extrapolates.
        let narrowings =
            [q.min / source_qs[0], x.min / source_xs[0], source_qs[source_qs.len() - 1] / q.max];
        let is_compared = |side: usize| {
            narrowings[side] > 0.95 && (narrowings[side] < 1.05 || !input_set.chosen_edges[side])
        };
        let edges = (0..).zip(edges).filter(|(side, _)| is_compared(*side));
        Self { edges: edges.map(|(_, edge)| edge).collect(), xs, qs, central: OnceLock::new() }
    }

    /// `scheme` is that of the result's member.
    pub fn sample(&self, member: usize, scheme: &Scheme, sets: [&Member; 2]) -> Samples {
        let read = |(x, q): (f64, f64)| {
            let [result, source] = sets.map(|set| set.anywhere(x, q));
            let values = [result?, source?].map(|partons| without_fillers(partons, scheme, q));
            Some(Pair { x, q, values })
        };
        let at_scale = |&q: &f64| self.xs.iter().filter_map(|&x| read((x, q))).collect::<Vec<_>>();
        let rows: Vec<_> = self.qs.iter().map(at_scale).collect();
        let worst_median = |quantities: &[Quantity], floor: f64| {
            let medians = rows.iter().filter_map(|row| median(member, row, quantities, floor));
            medians.max_by(|a, b| a.error.total_cmp(&b.error))
        };
        let is_held = |flavour: &&Flavour| sets[1].flavours().contains(flavour);
        let partons: Vec<_> =
            Flavour::active(6).iter().filter(is_held).copied().map(Quantity::Flavour).collect();
        let has_photon = sets.iter().all(|set| set.flavours().contains(&Flavour::Photon));

        let edges = self.edges.iter().filter(|_| member == 0).filter_map(|edge| {
            let [on, outside] = [(1.0, 1.0), edge.outward].map(|(in_x, in_q)| {
                let row: Vec<_> =
                    edge.points.iter().filter_map(|(x, q)| read((in_x * x, in_q * q))).collect();
                median(member, &row, &[Quantity::GLUON, Quantity::Singlet], PARTON_FLOOR)
            });
            Some((edge.name, [on?, outside?]))
        });
        let sums = |side: usize| {
            let sums = |pair: &Pair| {
                let partons = &pair.values[side];
                let [c, b, t] = [4, 5, 6].map(|quark| partons.plus(quark));
                let photon = if has_photon { partons[Flavour::Photon] } else { 0.0 };
                [partons[Flavour::Gluon], partons.singlet(), c, b, t, photon]
                    .map(|value| value as f32)
            };
            Vec::from_iter(rows.iter().flatten().map(sums))
        };
        let sums: Sums = [0, 1].map(sums);
        if member == 0 {
            self.central.get_or_init(|| sums.clone());
        }
        let central = self.central.get().filter(|central| central[0].len() == sums[0].len());
        let shifts = |central| (0..SUMS.len()).map(|sum| Shift::of(&sums, central, sum)).collect();
        Samples {
            partons: worst_median(&partons, PARTON_FLOOR),
            photon: worst_median(&[Quantity::Flavour(Flavour::Photon)], 0.0).filter(|_| has_photon),
            edges: edges.collect(),
            shifts: central.map(shifts).unwrap_or_default(),
            gluon_and_singlet: sums
                .each_ref()
                .map(|side| side.iter().map(|all| [all[0], all[1]]).collect()),
        }
    }
}

/// Below its threshold a quark takes no part in the evolution, and some sets only fill its column.
fn without_fillers(partons: Partons, scheme: &Scheme, q: f64) -> Partons {
    let inactive = scheme.above(q).nf + 1..=scheme.max_nf();
    inactive
        .filter(|&quark| scheme.heavy(quark) != Heavy::Intrinsic)
        .fold(partons, Partons::without)
}

/// Of the points in `row`, the one whose worst quantity has the median error. `floor` is a share
/// of the largest flavour.
fn median(member: usize, row: &[Pair], quantities: &[Quantity], floor: f64) -> Option<Measurement> {
    let worst = |pair: &Pair| {
        let measured = |quantity: &Quantity| {
            let [found, expected] = pair.values.each_ref().map(|partons| quantity.of(partons));
            let error = measure::error(found, expected, floor * pair.values[1].largest());
            (error, *quantity, found, expected)
        };
        Some((quantities.iter().map(measured).max_by(|a, b| a.0.total_cmp(&b.0))?, pair.x, pair.q))
    };
    let mut points: Vec<_> = row.iter().filter_map(worst).collect();
    points.sort_by(|a, b| a.0.0.total_cmp(&b.0.0));
    let &((error, quantity, found, expected), x, q) = points.get(points.len() / 2)?;
    let (quantity, x) = (quantity.to_string(), Some(x));
    Some(Measurement { quantity, error, member, x, q, found, expected, ..Measurement::default() })
}
