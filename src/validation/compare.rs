//! Two sets against each other, as a regression check.

use super::coupling::stated_coupling;
use super::figures::{self, ErrorMaps};
use super::points;
use super::structure::Structure;
use super::worst::{self, Worst, WorstByFlavour};
use crate::base::error::{Result, check_range};
use crate::base::members::{self, Progress};
use crate::base::text::rectangle;
use crate::mesh::DEFAULT_TOLERANCE;
use crate::mesh::measure::{MAX_CHECKED_X, floor};
use crate::numerics::interpolation::between;
use crate::report::{Check, Measurement, Report, Section, Status, Subject};
use crate::sets::{Grid, Loaded, PdfSet, Reader};

/// Options for [`compare`].
#[derive(Clone)]
#[non_exhaustive]
pub struct CompareOptions<'a> {
    /// What evaluates the sets.
    pub reader: Reader,
    /// The largest difference allowed, in the distributions and in alpha_s; 1e-3 by default.
    pub tolerance: f64,
    /// Called from any thread as members finish.
    pub progress: Option<&'a (dyn Fn(Progress) + Sync)>,
}

impl Default for CompareOptions<'_> {
    fn default() -> Self {
        Self { reader: Reader::default(), tolerance: DEFAULT_TOLERANCE, progress: None }
    }
}

/// Compares all members and alpha_s of `set` with those of `baseline`, on the knots of both and
/// halfway between, wherever both are defined. Differences are relative to `baseline`.
pub fn compare(set: &PdfSet, baseline: &PdfSet, options: &CompareOptions) -> Result<Report> {
    let tolerance = check_range("tolerance", options.tolerance, 0.0, 1e3)?;
    let progress = options.progress.unwrap_or(&|_| {});
    let mut obstacles = Vec::new();
    let mut open = |set| -> Result<_> {
        let (structure, source) = Structure::open(set, &options.reader, progress)?;
        obstacles
            .extend(structure.obstacle().map(|why| format!("LHAPDF cannot read a set: {why}")));
        Ok(source)
    };
    let sources = [open(set)?, open(baseline)?];
    let count = set.members().min(baseline.members());
    let found = members::fold(
        count,
        "comparing",
        progress,
        Differences::default,
        Differences::merge,
        |index| {
            Ok(Differences::of(
                index,
                &sources[0].load(index)?,
                &sources[1].load(index)?,
                tolerance,
            ))
        },
    )?;

    let (first, second) = (sources[0].load(0)?, sources[1].load(0)?);
    let remark = worst::large_x_remark(&found.values);
    let checks = vec![
        coverage(
            [set, baseline],
            [&first, &second],
            found.values.iter().any(|worst| worst.limit.is_some()),
        )
        .with_warnings(obstacles),
        Check::measured("values", found.values).with_details(remark),
        Check::measured("alphas", found.alphas),
    ];
    let mut report = Report::new("compare", sources.iter().map(Subject::of).collect(), checks);
    report.sections = vec![figures::against_reference(&first, &second, baseline.name())];
    report.sections.extend(found.map);
    Ok(report)
}

/// Whether the sets have the same members and ranges.
fn coverage(sets: [&PdfSet; 2], central: [&Loaded; 2], overlap: bool) -> Check {
    let [ours, theirs] = sets.map(PdfSet::members);
    let has_alphas = central.map(|loaded| alphas(loaded)(loaded.member.grid.q.min()).is_some());
    let check = if ours != theirs {
        Check::new("coverage", Status::Fail, format!("the sets have {ours} and {theirs} members"))
    } else if !overlap {
        Check::new("coverage", Status::Fail, "the sets have no range of x and Q in common")
    } else if has_alphas == [false, true] && sets[0].directory().is_some() {
        Check::new("coverage", Status::Fail, "the set has no alpha_s, but the baseline has")
    } else {
        Check::new(
            "coverage",
            Status::Pass,
            format!("{ours} member{} in each", if ours == 1 { "" } else { "s" }),
        )
    };
    let range = |grid: &Grid| rectangle([grid.x.min(), grid.x.max()], [grid.q.min(), grid.q.max()]);
    let ranges = central.map(|loaded| range(&loaded.member.grid));
    let mut warnings = Vec::new();
    if ranges[0] != ranges[1] {
        warnings.push(format!(
            "only the overlap is compared: the sets cover {} and {}",
            ranges[0], ranges[1]
        ));
    }
    if has_alphas.contains(&false) {
        warnings.push("a set has no alpha_s, so the couplings are not compared".into());
    }
    check.with_warnings(warnings)
}

/// alpha_s from the reader or, where that has none, as the member's keys describe it.
fn alphas(loaded: &Loaded) -> impl Fn(f64) -> Option<f64> {
    let stated = stated_coupling(&loaded.member.metadata);
    move |q| loaded.alphas(q).or_else(|| stated.as_ref()?.alphas(q).ok())
}

#[derive(Default)]
struct Differences {
    values: Vec<Measurement>,
    alphas: Vec<Measurement>,
    map: Option<Section>,
}

impl Differences {
    fn merge(self, other: Self) -> Self {
        Self {
            values: worst::merge(self.values.into_iter().chain(other.values)),
            alphas: worst::merge(self.alphas.into_iter().chain(other.alphas)),
            map: self.map.or(other.map),
        }
    }

    fn of(index: usize, ours: &Loaded, theirs: &Loaded, tolerance: f64) -> Self {
        let grids = [&ours.member.grid, &theirs.member.grid];
        let mut xs = shared_points(grids.map(|grid| grid.x.knots().to_vec()));
        xs.retain(|&x| x < 1.0);
        let qs = shared_points(grids.map(|grid| points::on_knots(&grid.mesh)));
        let (Some(&min_x), Some(&min_q), Some(&max_q)) = (xs.first(), qs.first(), qs.last()) else {
            return Self::default();
        };

        let mut maps = (index == 0).then(|| ErrorMaps::new(min_x, (min_q, max_q), tolerance));
        let mut partons = WorstByFlavour::default();
        let mut codes: Vec<_> = [ours, theirs]
            .iter()
            .flat_map(|set| set.member.other_columns())
            .map(|(_, code)| code)
            .collect();
        codes.sort_unstable();
        codes.dedup();
        let mut others = vec![Worst::default(); codes.len()];
        let [mut found, mut expected] = grids.map(|grid| vec![0.0; grid.codes.len()]);
        for (x, q) in xs.iter().flat_map(|&x| qs.iter().map(move |&q| (x, q))) {
            ours.columns(x, q, &mut found);
            theirs.columns(x, q, &mut expected);
            let truth = theirs.member.partons(&expected);
            let error = partons.see(x, q, &ours.member.partons(&found), &truth);
            maps.iter_mut().for_each(|maps| maps.record(x, q, error));
            for (worst, code) in others.iter_mut().zip(&codes).filter(|_| x <= MAX_CHECKED_X) {
                let column = |grid: &Grid, values: &[f64]| {
                    grid.codes.iter().position(|c| c == code).map_or(0.0, |i| values[i])
                };
                worst.see(
                    (Some(x), q),
                    column(grids[0], &found),
                    column(grids[1], &expected),
                    floor(&truth),
                );
            }
        }
        let mut values = partons.finish(index, tolerance, None);
        values.extend(others.into_iter().zip(codes).filter_map(|(worst, code)| {
            worst.finish(format!("pdg {code}"), index, Some(tolerance))
        }));

        let tables = [ours, theirs].into_iter().filter_map(|set| set.member.alphas.as_ref());
        let table_knots =
            tables.flat_map(|table| table.axis().knots()).filter(|q| (min_q..max_q).contains(*q));
        let ([our_alphas, their_alphas], mut alphas) =
            ([ours, theirs].map(alphas), Worst::default());
        for &q in qs.iter().chain(table_knots) {
            if let Some((found, expected)) = our_alphas(q).zip(their_alphas(q)) {
                alphas.see((None, q), found, expected, 0.0);
            }
        }
        let alphas = alphas.finish("alpha_s", index, Some(tolerance)).into_iter().collect();
        Self { values, alphas, map: maps.map(|maps| maps.section("Differences", "the second set")) }
    }
}

/// The knots of both lists where their ranges overlap, and the midpoints between those.
fn shared_points(lists: [Vec<f64>; 2]) -> Vec<f64> {
    let covered =
        |point: &f64| lists.iter().all(|list| (list[0]..=list[list.len() - 1]).contains(point));
    let mut points: Vec<_> = lists.iter().flatten().copied().filter(covered).collect();
    points.sort_by(f64::total_cmp);
    points.dedup();
    let midpoints: Vec<_> = points.windows(2).map(|pair| between(pair[0], pair[1], 0.5)).collect();
    points.extend(midpoints);
    points.sort_by(f64::total_cmp);
    points
}
