//! A theory in the words of a config.

use crate::base::text::rounded;
use crate::qcd::{
    Choices, HEAVY_QUARKS, Heavy, Kind, Leptons, MassScheme, N3loVariation, Reference, Running,
    Solution, Theory, TimelikeKernel, TimelikeMatching, Variation, Word,
};

/// The parts of `theory` that `given` does not settle, each as `key: value`. Defaults are left
/// out, so with nothing given these lines are the whole `theory` section.
pub(crate) fn in_words(theory: &Theory, given: &Choices) -> Vec<String> {
    let scheme = &theory.scheme;
    let thresholds = || HEAVY_QUARKS.iter().zip(scheme.all_thresholds());
    let masses = thresholds().map(|(quark, own)| format!("{quark}: {}", own.mass));
    let apart = thresholds()
        .zip(given.thresholds)
        .filter(|((_, own), given)| own.q != own.mass && given.is_none());
    let apart = apart.map(|((quark, own), _)| format!("{quark}: {}", own.q));
    let intrinsic = thresholds()
        .filter(|(_, own)| own.heavy == Heavy::Intrinsic)
        .map(|(quark, _)| quark.to_string());
    let mut variation = theory.n3lo_variation;
    let varied = N3loVariation::NAMES
        .into_iter()
        .zip(variation.each_mut())
        .filter(|(_, own)| **own != Variation::Central);
    let varied = varied.map(|(name, own)| format!("{name}: {}", own.word()));
    let (nf, is_fixed) = (scheme.max_nf(), scheme.min_nf() == scheme.max_nf());
    let is_limited = !is_fixed && usize::from(nf) < 3 + scheme.all_thresholds().len();
    let ratio = theory.mur2_over_muf2;

    let parts = [
        ("kind", given.kind.is_some(), unless(theory.kind, Kind::default())),
        ("order", given.order.is_some(), Some(theory.order.word().into())),
        ("solution", given.solution.is_some(), unless(theory.solution, Solution::Exact)),
        ("kernels", given.exact_kernels.is_some(), theory.exact_kernels.then(|| "exact".into())),
        ("n3lo_variation", given.n3lo_variation.is_some(), map(varied)),
        (
            "timelike_kernel",
            given.timelike_kernel.is_some(),
            unless(theory.timelike_kernel, TimelikeKernel::Of2020),
        ),
        (
            "timelike_matching",
            given.timelike_matching.is_some(),
            unless(theory.timelike_matching, TimelikeMatching::Full),
        ),
        ("alphas", false, alphas(theory, given)),
        ("masses", given.masses.is_some(), map(masses)),
        (
            "mass_scheme",
            given.mass_scheme.is_some(),
            unless(scheme.mass_scheme(), MassScheme::Pole),
        ),
        ("thresholds", false, map(apart)),
        ("fixed_flavours", given.has_scheme(), is_fixed.then(|| nf.to_string())),
        ("max_flavours", given.max_flavours.is_some(), is_limited.then(|| nf.to_string())),
        ("intrinsic", given.heavy.is_some(), joined(intrinsic).map(|quarks| format!("[{quarks}]"))),
        (
            "mur2_over_muf2",
            given.mur2_over_muf2.is_some(),
            (ratio != 1.0).then(|| ratio.to_string()),
        ),
        ("qed", given.qed.is_some(), qed(theory)),
    ];
    let open = parts.into_iter().filter(|(_, is_given, _)| !is_given);
    open.filter_map(|(key, _, value)| Some(format!("{key}: {}", value?))).collect()
}

fn alphas(theory: &Theory, given: &Choices) -> Option<String> {
    let alphas = theory.alphas;
    let reference = match alphas.reference {
        Reference::Value { value, q } => format!("value: {}, q: {q}", rounded(value, 12)),
        Reference::Lambda(lambda) => format!("lambda: {}", rounded(lambda, 12)),
    };
    let parts = [
        (given.reference.is_some(), Some(reference)),
        (given.reference.is_some(), alphas.nf.map(|nf| format!("nf: {nf}"))),
        (
            given.running.is_some(),
            unless(alphas.running, Running::Exact).map(|own| format!("running: {own}")),
        ),
        (
            given.coupling_order.is_some(),
            alphas.order.map(|order| format!("order: {}", order.word())),
        ),
        (
            given.coupling_max_flavours.is_some(),
            alphas.max_flavours.map(|nf| format!("max_flavours: {nf}")),
        ),
    ];
    map(parts.into_iter().filter(|(is_given, _)| !is_given).filter_map(|(_, part)| part))
}

fn qed(theory: &Theory) -> Option<String> {
    let qed = theory.qed?;
    let alpha = qed.alpha().map(|(value, q)| format!("alpha: {{value: {value}, q: {q}}}"));
    let leptons = unless(qed.leptons(), Leptons::Partons).map(|own| format!("leptons: {own}"));
    map(alpha.into_iter().chain(leptons)).or(Some("true".into()))
}

fn unless<T: Word + PartialEq>(choice: T, default: T) -> Option<String> {
    (choice != default).then(|| choice.word().into())
}

fn joined(items: impl Iterator<Item = String>) -> Option<String> {
    items.reduce(|all, item| format!("{all}, {item}"))
}

fn map(entries: impl Iterator<Item = String>) -> Option<String> {
    joined(entries).map(|entries| format!("{{{entries}}}"))
}

/// The lines that turn `stated_theory` into `theory`: all of its own, or `only` those that differ.
pub(super) fn changes(theory: &Theory, stated_theory: Option<&Theory>, only: bool) -> Vec<String> {
    let words = |theory| in_words(theory, &Choices::default());
    let (mut lines, old) = (words(theory), stated_theory.map(words).unwrap_or_default());
    let has = |lines: &[String], default: &str| {
        lines.iter().any(|line| line.split(':').next() == default.split(':').next())
    };
    let defaults = [
        "solution: exact",
        "kernels: parametrised",
        "n3lo_variation: {}",
        "mur2_over_muf2: 1",
        "timelike_kernel: 2020",
        "timelike_matching: full",
        "mass_scheme: pole",
        "intrinsic: []",
        "qed: false",
    ];
    for default in defaults {
        if has(&old, default) && !has(&lines, default) {
            lines.push(default.into());
        }
    }
    if let Some(stated_theory) = stated_theory
        && let Some(line) = lines.iter_mut().find(|line| line.starts_with("alphas"))
    {
        let (own, old) = (theory.alphas, stated_theory.alphas);
        let running = (own.running == Running::Exact && old.running != Running::Exact)
            .then(|| ", running: exact".into());
        let order = (own.order.is_none() && old.order.is_some())
            .then(|| format!(", order: {}", theory.order.word()));
        line.insert_str(
            line.len() - 1,
            &[running, order].into_iter().flatten().collect::<String>(),
        );
    }
    lines.retain(|line| !only || !old.contains(line));
    lines
}
