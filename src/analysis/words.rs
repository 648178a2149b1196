//! A theory in the words of a config.

use crate::base::text::rounded;
use crate::qcd::{Choices, HEAVY_QUARKS, Heavy, Qed, Running, Theory, Word};

/// The parts of `theory` that `given` does not settle, each as `key: value`. Defaults are left
/// out, so with nothing given these lines are the whole `theory` section.
pub(crate) fn in_words(theory: &Theory, given: &Choices) -> Vec<String> {
    let scheme = &theory.scheme;
    let (mut masses, mut apart, mut intrinsic) = (Vec::new(), Vec::new(), Vec::new());
    for (index, threshold) in scheme.all_thresholds().iter().enumerate() {
        let quark = HEAVY_QUARKS[index];
        masses.push((quark, open(&given.masses, Some(threshold.mass))));
        let q = Some(threshold.q).filter(|&q| q != threshold.mass);
        apart.push((quark, open(&given.thresholds[index], q)));
        intrinsic.extend((threshold.heavy == Heavy::Intrinsic).then_some(quark));
    }
    let intrinsic = (!intrinsic.is_empty()).then(|| format!("[{}]", intrinsic.join(", ")));
    let edges = theory.n3lo_variation.named();
    let edges = edges.map(|(kernel, edge)| (kernel, unless_default(edge)));
    let (nf, ratio) = (scheme.max_nf(), theory.mur2_over_muf2);
    let is_limited = !scheme.is_fixed() && scheme.threshold_for(nf + 1).is_some();

    lines([
        ("kind", open(&given.kind, unless_default(theory.kind))),
        ("order", open(&given.order, Some(theory.order.word()))),
        ("solution", open(&given.solution, unless_default(theory.solution))),
        ("kernels", open(&given.exact_kernels, theory.exact_kernels.then_some("exact"))),
        ("n3lo_variation", open(&given.n3lo_variation, mapping(edges))),
        ("timelike_kernel", open(&given.timelike_kernel, unless_default(theory.timelike_kernel))),
        (
            "timelike_matching",
            open(&given.timelike_matching, unless_default(theory.timelike_matching)),
        ),
        ("alphas", alphas_in_words(theory, given)),
        ("masses", mapping(masses)),
        ("mass_scheme", open(&given.mass_scheme, unless_default(scheme.mass_scheme()))),
        ("thresholds", mapping(apart)),
        ("fixed_flavours", (scheme.is_fixed() && !given.has_scheme()).then(|| nf.to_string())),
        ("max_flavours", open(&given.max_flavours, is_limited.then_some(nf))),
        ("intrinsic", open(&given.heavy, intrinsic)),
        ("mur2_over_muf2", open(&given.mur2_over_muf2, (ratio != 1.0).then_some(ratio))),
        ("qed", open(&given.qed, theory.qed.map(qed))),
    ])
}

/// The value of the key `alphas`, as far as `given` does not settle it.
pub(super) fn alphas_in_words(theory: &Theory, given: &Choices) -> Option<String> {
    let alphas = theory.alphas;
    let (value, q) = alphas.value().unzip();
    mapping([
        ("value", open(&given.reference, value.map(|value| rounded(value, 12)))),
        ("q", open(&given.reference, q)),
        ("lambda", open(&given.reference, alphas.lambda().map(|lambda| rounded(lambda, 12)))),
        ("nf", open(&given.reference, alphas.nf)),
        ("running", open(&given.running, unless_default(alphas.running))),
        ("order", open(&given.coupling_order, alphas.order.map(Word::word))),
        ("max_flavours", open(&given.coupling_max_flavours, alphas.max_flavours)),
    ])
}

fn qed(qed: Qed) -> String {
    let alpha = qed.alpha().map(|(value, q)| format!("{{value: {value}, q: {q}}}"));
    let leptons = unless_default(qed.leptons());
    mapping([("alpha", alpha), ("leptons", leptons)]).unwrap_or("true".into())
}

/// The `value` as text, if its choice is not `given` already.
fn open<T>(given: &Option<T>, value: Option<impl ToString>) -> Option<String> {
    value.filter(|_| given.is_none()).map(|value| value.to_string())
}

fn unless_default<T: Word + Default + PartialEq>(choice: T) -> Option<String> {
    (choice != T::default()).then(|| choice.word().into())
}

/// `key: value` for each of the `entries` that has a value.
fn lines(entries: impl IntoIterator<Item = (&'static str, Option<String>)>) -> Vec<String> {
    entries.into_iter().filter_map(|(key, value)| Some(format!("{key}: {}", value?))).collect()
}

/// `{key: value, ...}` of the `entries` that have a value, if any has.
fn mapping(entries: impl IntoIterator<Item = (&'static str, Option<String>)>) -> Option<String> {
    let lines = lines(entries);
    (!lines.is_empty()).then(|| format!("{{{}}}", lines.join(", ")))
}

/// The lines of `theory`, with those of its defaults that a set's `stated_theory` would overrule.
pub(super) fn overruling(theory: &Theory, stated_theory: Option<&Theory>) -> Vec<String> {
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
        // The mapping is opened again at its closing brace.
        line.pop();
        let (new, old) = (theory.alphas, stated_theory.alphas);
        if new.running == Running::Exact && old.running != Running::Exact {
            *line += ", running: exact";
        }
        if new.order.is_none() && old.order.is_some() {
            *line += &format!(", order: {}", theory.order.word());
        }
        line.push('}');
    }
    lines
}
