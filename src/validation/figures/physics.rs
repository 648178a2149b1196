//! The figures that papers show of a set, with its uncertainties.

use super::content::{Content, colour};
use super::luminosity::{SQRT_S, covered_masses};
use super::observable::{Family, Observable};
use super::quadrature::reaches_one;
use super::ratios::ratio_chart;
use super::survey::Survey;
use super::views;
use crate::base::members::Progress;
use crate::base::text::short;
use crate::plan::Nature;
use crate::qcd::Flavour;
use crate::report::{Chart, Scale, Section, Series};
use crate::sets::{Loaded, Source};

/// In GeV: the grid's lowest, and the Q² of about 10 and 10⁴ GeV² that reviews choose.
const SCALES: [f64; 3] = [0.0, 3.2, 100.0];

/// `Physics::new(..).sections(..)` is all that a command needs to call. One that loads the members
/// anyway shows them to [`see`](Self::see) in between, and so spares a second pass.
pub(crate) struct Physics<'a> {
    survey: Survey<'a>,
    content: Content,
    lacks_luminosities: bool,
}

impl<'a> Physics<'a> {
    /// `nature` is what a set that does not say so seems to hold.
    pub fn new(source: &'a Source<'a>, central: &Loaded, nature: Option<Nature>) -> Self {
        let (member, grid) = (&central.member, &central.member.grid);
        let content = Content::of(member, nature);
        let (x_range, q_range) = ((grid.x.min(), member.max_x()), (grid.q.min(), grid.q.max()));
        let mut qs: Vec<_> = SCALES.map(|q| q.clamp(q_range.0, q_range.1)).into();
        qs.dedup();
        let distributions = |q| Family::Distributions { q, of: content.distributions(member) };
        let mut observables: Vec<_> =
            qs.into_iter().map(|q| Observable::over_x(distributions(q), x_range)).collect();

        let masses = content.is_beam(member).then(|| covered_masses(member));
        let luminosities = |masses| Observable::over_scales(Family::Luminosities, masses);
        observables.extend(masses.flatten().map(luminosities));

        let moments = |n, of| Family::Moments { n, lowest_x: x_range.0, of };
        let moments = match content {
            _ if !reaches_one(member) => None,
            Content::Unpolarised => Some(moments(2, content.sums())),
            Content::Polarised => {
                Some(moments(1, [vec![content.singlet()], content.sums()].concat()))
            }
            _ => None,
        };
        let over_q = moments.into_iter().chain([Family::Coupling]);
        observables.extend(over_q.map(|family| Observable::over_scales(family, q_range)));
        let survey = Survey::new(source, central, observables);
        Self { survey, content, lacks_luminosities: masses == Some(None) }
    }

    /// Takes each member once, from any thread.
    pub fn see(&self, index: usize, member: &Loaded) {
        self.survey.see(index, member);
    }

    pub fn sections(self, progress: &(dyn Fn(Progress) + Sync)) -> Vec<Section> {
        let surveyed = self.survey.finish(progress);
        let (mut distributions, mut luminosities, mut over_q) = (Vec::new(), None, Vec::new());
        for (observable, series) in surveyed.curves.into_iter().filter(|it| !it.1.is_empty()) {
            match observable.family {
                Family::Distributions { q, .. } => distributions.push((q, series)),
                Family::Luminosities => luminosities = Some(luminosity_section(series)),
                Family::Moments { n, lowest_x, .. } => over_q.push(moments(n, lowest_x, series)),
                Family::Coupling => over_q.push(coupling(series)),
            }
        }
        let bands = match surveyed.bands {
            Ok(bands) => format!("Lines are member 0. Bands are one sigma (68 %): {bands}."),
            Err(why) => format!("Lines are member 0. There are no bands, because {why}."),
        };
        let mut sections = views::sections(self.content, &distributions, &bands);
        sections.extend(luminosities);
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

pub(super) fn luminosity_caption() -> String {
    format!(
        "L = (1/s) ∫ dx/x f(x, M) f(M²/sx, M) for two like beams at √s = {} TeV, per nucleon for a \
         nucleus. qqbar and qg sum over all quarks and antiquarks, from either beam. Only masses \
         that the grid covers are shown, and bands come from the luminosity of each member.",
        SQRT_S / 1e3
    )
}

fn luminosity_section(series: Vec<Series>) -> Section {
    let has_bands = series.iter().any(|series| !series.band.is_empty());
    // The photon's is in a class of its own, and would hide the others.
    let partons = series.iter().filter(|series| series.colour != Some(colour(Flavour::Photon)));
    let relative = partons.map(|series| (series.clone(), series));
    let relative = has_bands.then(|| ratio_chart("Relative uncertainty", "M / GeV", relative));
    let absolute = Chart::new("Luminosities", "M / GeV", "L / GeV⁻²", series);
    // Eight decades below the gluons' at the highest mass, which leaves room for any photon.
    let absolute = Chart { y_scale: Scale::Log, ..absolute }.down_to(1e-20);
    Section::of_charts("Luminosities", luminosity_caption(), [absolute].into_iter().chain(relative))
}

fn moments(n: i32, lowest_x: f64, series: Vec<Series>) -> (String, Chart) {
    let (title, y_label) =
        if n == 1 { ("First moments", "∫ Δf dx") } else { ("Momentum fractions", "∫ x f dx") };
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
