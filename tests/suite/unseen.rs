//! A set against the exact solution at 100,000 random points, with the measure written out again
//! and the slopes taken from the solution, so that nothing is shared with the search or the checks.

use std::path::Path;

use partongrid::{Config, Evolution, Flavour, Partons, PdfSet};

use crate::support::all_flavours;

/// The worst errors of any flavour for x <= 0.9.
#[derive(Debug, Default)]
pub struct Errors {
    pub standard: f64,
    pub pointwise: f64,
    by_uncertainty: f64,
    /// Pointwise, where the flavour keeps its sign within 10 % in Q and in x / (1 - x).
    pub away_from_crossings: f64,
}

/// The worst errors of a set with errors.
#[derive(Debug, Default)]
pub struct SetErrors {
    /// Of any flavour and member, in these two measures.
    pub standard: f64,
    pub by_uncertainty: f64,
    /// The relative error of the uncertainty itself, for x from 1e-4 to 0.5 and Q above 10 GeV.
    pub of_uncertainty: f64,
}

/// Random points inside a set, and what its keys say.
struct Points<'a> {
    set: &'a Path,
    name: &'a str,
    xs: Vec<f64>,
    qs: Vec<f64>,
    min_x: f64,
    min_q: f64,
    /// What `ForcePositive` raises values to.
    least: f64,
}

impl<'a> Points<'a> {
    fn new(set: &'a Path, x_count: usize, q_count: usize) -> Self {
        let name = set.file_name().unwrap().to_str().unwrap();
        let info = std::fs::read_to_string(set.join(format!("{name}.info"))).unwrap();
        let info: serde_yaml::Value = serde_yaml::from_str(&info).unwrap();
        let [min_x, min_q, max_q] = ["XMin", "QMin", "QMax"].map(|key| info[key].as_f64().unwrap());
        let least = [f64::MIN, 0.0, 1e-10][info["ForcePositive"].as_u64().unwrap() as usize];

        // Half the x are even in ln x and half in x; the Q crowd toward the input scale.
        let mut random = fastrand::Rng::with_seed(271_828);
        let x = |i: usize| match i % 2 {
            0 => min_x * (0.9 / min_x).powf(random.f64()),
            _ => min_x + (0.9 - min_x) * random.f64(),
        };
        let xs = (0..x_count).map(x).collect();
        let qs = (0..q_count).map(|_| min_q * (max_q / min_q).powf(random.f64().powi(3))).collect();
        Self { set, name, xs, qs, min_x, min_q, least }
    }

    fn read(&self, member: usize) -> Vec<Partons> {
        read(self.set, self.name, member, &self.xs, &self.qs)
    }
}

/// `set` is a directory that was generated from the config at `config`.
pub fn errors(config: &Path, set: &Path, member: usize) -> Errors {
    let evolution = Config::load(config).unwrap().evolution(member).unwrap();
    let points = Points::new(set, 500, 200);
    member_errors(&evolution, &points, &points.read(member), |_, _| 0.0)
}

/// At 6,000 points. The uncertainty is that of all members, and every `step`th is held to it.
pub fn set_errors(config: &Path, set: &Path, step: usize) -> SetErrors {
    let (config, points) = (Config::load(config).unwrap(), Points::new(set, 150, 40));
    let (Points { xs, qs, .. }, members) = (&points, 0..config.members());
    let exact = |member| config.evolution(member).unwrap().table(xs, qs).unwrap();
    let exact = Vec::from_iter(members.clone().map(exact));
    let found = Vec::from_iter(members.clone().map(|member| points.read(member)));
    let model = PdfSet::open(set).unwrap().error_model().unwrap();
    let sigma = |values: Vec<f64>| model.uncertainty(&values).unwrap().errsymm;

    let (mut errors, mut sigmas) = (SetErrors::default(), Vec::new());
    for index in 0..xs.len() * qs.len() {
        let at = (index / qs.len(), index % qs.len());
        let exact = Partons::from_fn(|f| {
            sigma(exact.iter().map(|own| own[at][f].max(points.least)).collect())
        });
        if (1e-4..=0.5).contains(&xs[at.0]) && qs[at.1] > 10.0 {
            for f in all_flavours().filter(|&f| exact[f] > 1e-20) {
                let found = sigma(found.iter().map(|own| own[index][f]).collect());
                errors.of_uncertainty = errors.of_uncertainty.max((found / exact[f] - 1.0).abs());
            }
        }
        sigmas.push(exact);
    }
    for member in members.rev().step_by(step) {
        let evolution = config.evolution(member).unwrap();
        let own = member_errors(&evolution, &points, &found[member], |index, f| sigmas[index][f]);
        errors.standard = errors.standard.max(own.standard);
        errors.by_uncertainty = errors.by_uncertainty.max(own.by_uncertainty);
    }
    errors
}

/// `sigma` gives the set's uncertainty at each of the `points`, by x and then by Q.
fn member_errors(
    evolution: &Evolution,
    points: &Points,
    found: &[Partons],
    sigma: impl Fn(usize, Flavour) -> f64,
) -> Errors {
    let &Points { ref xs, ref qs, min_x, min_q, least, .. } = points;
    let shifted = |in_y: f64, in_ln_q: f64| {
        let x = |&x: &f64| (x / (x + (1.0 - x) * (-in_y).exp())).max(min_x);
        let qs: Vec<_> = qs.iter().map(|q| (q * in_ln_q.exp()).max(min_q)).collect();
        evolution.table(&xs.iter().map(x).collect::<Vec<_>>(), &qs).unwrap()
    };
    const STEP: f64 = 1e-5;
    let (exact, right) = (evolution.table(xs, qs).unwrap(), shifted(STEP, 0.0));
    let (up, further_up) = (shifted(0.0, STEP), shifted(0.0, 2.0 * STEP));
    let around = [shifted(0.1, 0.0), shifted(-0.1, 0.0), shifted(0.0, 0.1), shifted(0.0, -0.1)];

    let mut errors = Errors::default();
    for (index, found) in found.iter().enumerate() {
        let at = (index / qs.len(), index % qs.len());
        let largest = all_flavours().map(|f| exact[at][f].abs()).fold(0.0, f64::max);
        for f in all_flavours() {
            let (value, difference) = (exact[at][f], (found[f] - exact[at][f].max(least)).abs());
            // LHAPDF does not raise a flavour that the set lacks.
            let difference = if found[f] == value { 0.0 } else { difference };
            assert!(difference.is_finite());
            // At most one of two steps crosses a threshold.
            let in_q = (up[at][f] - value).abs().min((further_up[at][f] - up[at][f]).abs());
            let slope = in_q.max((right[at][f] - value).abs()) / STEP;
            let size = value.abs().max(1e-3 * largest);
            errors.standard = errors.standard.max(difference / size.max(0.1 * slope));
            let scale = size.max(0.1 * slope).max(10.0 * sigma(index, f));
            errors.by_uncertainty = errors.by_uncertainty.max(difference / scale);
            errors.pointwise = errors.pointwise.max(difference / size);
            if around.iter().all(|table| table[at][f] * value > 0.0) {
                errors.away_from_crossings = errors.away_from_crossings.max(difference / size);
            }
        }
    }
    errors
}

#[cfg(feature = "lhapdf")]
fn read(set: &Path, name: &str, member: usize, xs: &[f64], qs: &[f64]) -> Vec<Partons> {
    use std::sync::Mutex;

    // LHAPDF remembers a set by its name, so each gets a new one.
    static SETS_READ: Mutex<usize> = Mutex::new(0);
    let mut count = SETS_READ.lock().unwrap();
    *count += 1;
    let (data, alias) = (tempfile::tempdir().unwrap(), format!("Unseen{count}"));
    std::fs::create_dir(data.path().join(&alias)).unwrap();
    for ending in [".info".into(), format!("_{member:04}.dat")] {
        let copy = data.path().join(format!("{alias}/{alias}{ending}"));
        std::fs::copy(set.join(format!("{name}{ending}")), copy).unwrap();
    }
    std::fs::write(data.path().join("lhapdf.conf"), "Verbosity: 0\nExtrapolator: error\n").unwrap();
    std::fs::write(data.path().join("pdfsets.index"), "").unwrap();
    #[expect(unsafe_code, reason = "LHAPDF takes its search path from the environment")]
    // SAFETY: Rust's own reads of the environment are locked against this write, and the only
    // other reader in this process is LHAPDF, which runs under the lock above.
    unsafe {
        std::env::set_var("LHAPDF_DATA_PATH", data.path());
    }
    let pdf = lhapdf::Pdf::with_setname_and_member(&alias, member as i32).unwrap();
    let at = |x, q: f64| Partons::from_fn(|flavour| pdf.xfx_q2(flavour.pdg(), x, q * q));
    xs.iter().flat_map(|&x| qs.iter().map(move |&q| at(x, q))).collect()
}

#[cfg(not(feature = "lhapdf"))]
fn read(set: &Path, _: &str, member: usize, xs: &[f64], qs: &[f64]) -> Vec<Partons> {
    use std::io::Write;

    // Not `eprintln!`, whose output a passing test never shows.
    let test = std::thread::current().name().unwrap_or("a test").to_owned();
    let notice = "reads with the built-in reader, NOT LHAPDF; scripts/test has LHAPDF";
    std::io::stderr().write_all(format!("{test} {notice}\n").as_bytes()).unwrap();

    let member = &partongrid::PdfSet::open(set).unwrap().member(member).unwrap();
    xs.iter().flat_map(|&x| qs.iter().map(move |&q| member.at(x, q).unwrap())).collect()
}
