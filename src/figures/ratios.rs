//! Two sets with their bands, as ratios to the baseline's central member.

use super::bands::{BandBuilder, Curves};
use super::luminosity::{covered_masses, luminosity_caption};
use super::observable::{Family, Observable};
use crate::analysis::Content;
use crate::base::members::Progress;
use crate::base::text::short;
use crate::numerics::interpolation::between;
use crate::qcd::Flavour;
use crate::report::{Chart, Section, Series};
use crate::sets::{Loaded, OpenSet};

/// The scale in GeV of the LHC's main processes, at which papers compare sets.
const SCALE: f64 = 100.0;
/// Past these the bands of any fit fill the frame.
const X_RANGE: (f64, f64) = (1e-5, 0.9);

/// The part of two sets that is compared.
pub(crate) struct Selection<'a> {
    /// The lowest and the highest x, where they are limited.
    pub x: [Option<f64>; 2],
    /// The lowest and the highest Q in GeV, where they are limited.
    pub q: [Option<f64>; 2],
    /// PDG codes; all if there are none.
    pub flavours: &'a [i32],
}

impl Selection<'_> {
    pub fn includes(&self, code: i32) -> bool {
        self.flavours.is_empty() || self.flavours.contains(&code)
    }
}

/// Each array holds the set, then the baseline.
pub(crate) struct Ratios<'a> {
    builders: [BandBuilder<'a>; 2],
    names: [&'a str; 2],
    content: Content,
}

impl<'a> Ratios<'a> {
    pub fn new(
        sources: &'a [OpenSet<'a>; 2],
        central: [&Loaded; 2],
        content: Content,
        selection: &Selection,
    ) -> Self {
        let builder = |i: usize| {
            BandBuilder::new(&sources[i], central[i], observables(central, content, selection))
        };
        let names = sources.each_ref().map(|source| source.set.name());
        Self { builders: [0, 1].map(builder), names, content }
    }

    /// Takes each pair of members once, from any thread.
    pub fn see(&self, index: usize, members: [&Loaded; 2]) {
        self.builders.iter().zip(members).for_each(|(builder, member)| builder.see(index, member));
    }

    pub fn sections(self, progress: &(dyn Fn(Progress) + Sync)) -> Vec<Section> {
        let Self { builders, names, content } = self;
        let labels = match names {
            [set, baseline] if set == baseline => [set.into(), format!("{baseline} (baseline)")],
            _ => names.map(String::from),
        };
        let [ours, theirs] = builders.map(|builder| builder.finish(progress));
        let bands = [band_caption(&labels[0], &ours), band_caption(&labels[1], &theirs)].join(" ");
        let mut sections = Vec::new();
        for ((observable, ours), (_, theirs)) in ours.curves.into_iter().zip(theirs.curves) {
            let pairs = theirs.iter().filter_map(|baseline: &Series| {
                let partner = ours.iter().find(|series| series.label == baseline.label)?;
                // The baseline goes underneath.
                let both = [(1, baseline), (0, partner)].map(|(i, series)| Series {
                    label: labels[i].clone(),
                    colour: Some(1 - i),
                    ..series.clone()
                });
                Some((baseline, both))
            });
            let ratio = |x_label| {
                move |(baseline, both): (&Series, [Series; 2])| {
                    ratio_chart(&baseline.label, x_label, both.map(|series| (series, baseline)))
                }
            };
            sections.push(match observable.family {
                Family::Distributions { q, .. } if content.is_signed() => {
                    let why = "They change sign, so they are drawn as they are and not as ratios.";
                    let caption =
                        format!("Lines are member 0 at Q = {} GeV. {why} {bands}", short(q));
                    let charts = pairs.map(|(baseline, both)| {
                        Chart::new(&baseline.label, "x", content.function(), both.into())
                    });
                    Section::of_charts("Distributions", caption, charts)
                }
                Family::Distributions { q, .. } | Family::Structure { q, .. } => {
                    let (baseline, q) = (&labels[1], short(q));
                    let caption = format!("To member 0 of {baseline} at Q = {q} GeV. {bands}");
                    Section::of_charts("Ratios", caption, pairs.map(ratio(content.variable())))
                }
                _ => {
                    let charts = pairs.map(ratio("M / GeV"));
                    Section::of_charts("Ratios of luminosities", luminosity_caption(), charts)
                }
            });
        }
        sections.retain(|section| !section.figures.is_empty());
        sections
    }
}

fn band_caption(name: &str, finished: &Curves) -> String {
    match &finished.bands {
        Ok(band) => format!("The band of {name} is one sigma (68 %): {band}."),
        Err(why) => format!("{name} has no band, because {why}."),
    }
}

/// What both sets cover, within the window and among the flavours of the `selection`.
fn observables(central: [&Loaded; 2], content: Content, selection: &Selection) -> Vec<Observable> {
    let members = central.map(|loaded| &loaded.member);
    let window = |[low, high]: [Option<f64>; 2]| (low.unwrap_or(0.0), high.unwrap_or(f64::MAX));
    let within = |ranges: [(f64, f64); 2], window| ranges.into_iter().fold(window, overlap);
    let x_ranges = members.map(|member| (member.grid.x.min(), member.max_x()));
    let mut xs = within(x_ranges, window(selection.x));
    let usual = overlap(xs, (selection.x[0].unwrap_or(X_RANGE.0), X_RANGE.1));
    if usual.0 < usual.1 {
        xs = usual;
    }
    let q_ranges = members.map(|member| (member.grid.q.min(), member.grid.q.max()));
    let qs = within(q_ranges, window(selection.q));
    if xs.0 >= xs.1 || qs.0 > qs.1 {
        return Vec::new();
    }

    let asked: Vec<_> = Flavour::ALL.into_iter().filter(|f| selection.includes(f.pdg())).collect();
    let of = content.flavours(if selection.flavours.is_empty() { None } else { Some(&asked) });
    let mut functions = members[1].structure_functions();
    functions.retain(|function| selection.includes(function.code()));
    let q = SCALE.clamp(qs.0, qs.1);
    let families = [Family::Distributions { q, of }, Family::Structure { q, of: functions }];
    let mut observables = Vec::from(families.map(|family| Observable::over_x(family, xs)));

    // A luminosity draws on all x and all flavours.
    let is_whole = selection.flavours.is_empty() && selection.x == [None; 2];
    let masses = members.map(|member| covered_masses(member).filter(|_| content.is_beam(member)));
    if let (true, [Some(ours), Some(theirs)]) = (is_whole, masses) {
        let masses = within([ours, theirs], qs);
        if masses.0 < masses.1 {
            observables.push(Observable::over_scales(Family::Luminosities, masses));
        }
    }
    observables
}

fn overlap(a: (f64, f64), b: (f64, f64)) -> (f64, f64) {
    (a.0.max(b.0), a.1.min(b.1))
}

/// Each series over the line of its partner, wherever that is positive.
pub(super) fn ratio_chart<'a>(
    title: &str,
    x_label: &'static str,
    pairs: impl IntoIterator<Item = (Series, &'a Series)>,
) -> Chart {
    let divide = |(mut series, unit): (Series, &Series)| {
        let units = || unit.line.iter().map(|&(_, unit)| if unit > 0.0 { unit } else { f64::NAN });
        series.line.iter_mut().zip(units()).for_each(|(point, unit)| point.1 /= unit);
        for (ends, unit) in series.band.iter_mut().zip(units()) {
            *ends = ends.map(|end| end / unit);
        }
        series
    };
    let series: Vec<_> = pairs.into_iter().map(divide).collect();
    let reach = series.iter().map(|series| 2.0 * usual_departure(series)).fold(0.01, f64::max);
    let y_limits = ((1.0 - reach).max(0.0), 1.0 + reach);
    Chart { y_limits, is_ratio: true, ..Chart::new(title, x_label, "ratio", series) }
}

/// How far nine tenths of a ratio lie from 1. Any ratio runs away toward x = 1, so the last fifth
/// of the axis is left out.
fn usual_departure(series: &Series) -> f64 {
    let (first, last) = (series.line[0].0, series.line[series.line.len() - 1].0);
    let count = series.line.partition_point(|point| point.0 <= between(first, last, 0.8));
    let ends = series.band.iter().take(count).flatten().copied();
    let ratios = series.line[..count].iter().map(|point| point.1).chain(ends);
    let mut sizes: Vec<_> = ratios.map(|ratio| (ratio - 1.0).abs()).collect();
    sizes.retain(|size| size.is_finite());
    sizes.sort_by(f64::total_cmp);
    sizes.get(sizes.len() * 9 / 10).copied().unwrap_or(0.0)
}
