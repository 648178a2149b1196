//! The figures that papers show of a set, with its uncertainties.

use super::bands::BandBuilder;
use super::flavour_sum::colour;
use super::luminosity::{SQRT_S, covered_masses, luminosity_caption, reaches_one};
use super::observable::{Family, Observable};
use super::ratios::ratio_chart;
use super::{structure, views};
use crate::analysis::Content;
use crate::base::members::Progress;
use crate::base::text::short;
use crate::qcd::{Conserved, Flavour};
use crate::report::{Chart, Section, Series};
use crate::sets::{Loaded, OpenSet};

/// The Q that are drawn, in GeV: the grid's lowest, and those of about 10 and 10⁴ GeV² in reviews.
const SCALES: [f64; 3] = [0.0, 3.2, 100.0];

/// The figures of one set. A command that loads the members anyway shows them to
/// [`see`](Self::see) before it asks for the [`sections`](Self::sections), and so spares a pass.
pub(crate) struct Physics<'a> {
    builder: BandBuilder<'a>,
    content: Content,
    lacks_luminosities: bool,
}

impl<'a> Physics<'a> {
    pub fn new(source: &'a OpenSet<'a>, central: &Loaded, content: Content) -> Self {
        let (member, grid) = (&central.member, &central.member.grid);
        let (x_range, q_range) = ((grid.x.min(), member.max_x()), (grid.q.min(), grid.q.max()));
        let mut qs: Vec<_> = SCALES.map(|q| q.clamp(q_range.0, q_range.1)).into();
        qs.dedup();
        let distributions = |q| Family::Distributions { q, of: content.distributions(member) };
        let functions = |q| structure::families(member).map(move |of| Family::Structure { q, of });
        let over_x =
            qs.into_iter().flat_map(|q| [distributions(q)].into_iter().chain(functions(q)));
        let mut observables: Vec<_> =
            over_x.map(|family| Observable::over_x(family, x_range)).collect();

        let masses = content.is_beam(member).then(|| covered_masses(member));
        let luminosities = |masses| Observable::over_scales(Family::Luminosities, masses);
        observables.extend(masses.flatten().map(luminosities));

        let moments = |n, of| Family::Moments { n, lowest_x: x_range.0, of };
        let moments = match content.kind().map(|kind| kind.properties().conserved) {
            _ if !reaches_one(member) => None,
            _ if content.is_density() => Some(moments(2, content.sums())),
            Some(Conserved::AxialCharges) => {
                Some(moments(1, [vec![content.singlet()], content.sums()].concat()))
            }
            Some(Conserved::TensorCharges) => Some(moments(1, content.differences())),
            Some(Conserved::MomentumAndValence | Conserved::Valence) | None => None,
        };
        let over_q = moments.into_iter().chain([Family::Coupling]);
        observables.extend(over_q.map(|family| Observable::over_scales(family, q_range)));
        let builder = BandBuilder::new(source, central, observables);
        Self { builder, content, lacks_luminosities: masses == Some(None) }
    }

    /// Takes each member once, from any thread.
    pub fn see(&self, index: usize, member: &Loaded) {
        self.builder.see(index, member);
    }

    pub fn sections(self, progress: &(dyn Fn(Progress) + Sync)) -> Vec<Section> {
        let finished = self.builder.finish(progress);
        let (mut distributions, mut luminosities, mut over_q) = (Vec::new(), None, Vec::new());
        let mut functions = Vec::new();
        for (observable, series) in finished.curves {
            if series.is_empty() {
                continue;
            }
            match observable.family {
                Family::Distributions { q, .. } => distributions.push((q, series)),
                Family::Structure { q, of } => functions.push(structure::chart(q, of[0], series)),
                Family::Luminosities => luminosities = Some(luminosity_section(series)),
                Family::Moments { n, lowest_x, .. } => {
                    over_q.push(moments(self.content, n, lowest_x, series))
                }
                Family::Coupling => over_q.push(coupling(series)),
            }
        }
        let bands = match finished.bands {
            Ok(bands) => format!("Lines are member 0. Bands are one sigma (68 %): {bands}."),
            Err(why) => format!("Lines are member 0. There are no bands, because {why}."),
        };
        let mut sections = views::sections(self.content, &distributions, &bands);
        sections.extend(structure::section(functions, &bands).into_iter().chain(luminosities));
        if self.lacks_luminosities {
            let why = format!(
                "There are none, because the grid covers no mass M at {} TeV: that needs Q = M and \
                 all x from M²/s to 1.",
                SQRT_S / 1e3
            );
            sections.push(Section::of_charts("Luminosities", why, []));
        }
        if !over_q.is_empty() {
            let (captions, charts): (Vec<_>, Vec<_>) = over_q.into_iter().unzip();
            sections.push(Section::of_charts("Dependence on Q", captions.join(" "), charts));
        }
        sections
    }
}

fn luminosity_section(series: Vec<Series>) -> Section {
    let has_bands = series.iter().any(|series| !series.band.is_empty());
    // The photon's is in a class of its own, and would hide the others.
    let partons = series.iter().filter(|series| series.colour != Some(colour(Flavour::Photon)));
    let relative = partons.map(|series| (series.clone(), series));
    let relative = has_bands.then(|| ratio_chart("Relative uncertainty", "M / GeV", relative));
    let absolute = Chart::new("Luminosities", "M / GeV", "L / GeV⁻²", series);
    // Eight decades below the gluons' at the highest mass, which leaves room for any photon.
    let absolute = absolute.logarithmic_from(1e-20);
    Section::of_charts("Luminosities", luminosity_caption(), [absolute].into_iter().chain(relative))
}

fn moments(content: Content, n: i32, lowest_x: f64, series: Vec<Series>) -> (String, Chart) {
    let (title, weight) = if n == 1 { ("First moments", "") } else { ("Momentum fractions", "x ") };
    let y_label = format!("∫ {weight}{} dx", content.name_of("f"));
    let caption = format!(
        "{title} are integrals over the grid, from x = {} to 1, taken for each member.",
        short(lowest_x)
    );
    (caption, Chart::new(title, "Q / GeV", y_label, series))
}

fn coupling(series: Vec<Series>) -> (String, Chart) {
    let caption = "The coupling is the set's own, and has a band if members vary it.";
    (caption.into(), Chart::new("Strong coupling", "Q / GeV", "alpha_s", series))
}
