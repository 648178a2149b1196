//! The curves of a set of structure functions.

use super::views::{DASHES, logarithmic};
use crate::base::text::short;
use crate::qcd::StructureFunction;
use crate::report::{Chart, Section, Series};
use crate::sets::Member;

/// The member's F2, its FL and its F3, each of all currents.
pub(super) fn families(member: &Member) -> impl Iterator<Item = Vec<StructureFunction>> {
    let all = member.structure_functions();
    let named = move |symbol| {
        Vec::from_iter(all.iter().copied().filter(|function| function.symbol() == symbol))
    };
    ["F2", "FL", "F3"].into_iter().map(named).filter(|family| !family.is_empty())
}

/// The label, and a colour that is the same for a current in every figure.
pub(super) fn legend(function: StructureFunction) -> (String, usize) {
    (format!("{}{function}", if function.is_f3() { "x " } else { "" }), function.current())
}

pub(super) fn chart(q: f64, function: StructureFunction, series: Vec<Series>) -> Chart {
    let name = if function.is_f3() { "x F3" } else { function.symbol() };
    logarithmic(Chart::new(format!("{name} at Q = {} GeV", short(q)), "x", name, series), 1e-4)
}

/// `bands` is the sentence that says what lines and bands are.
pub(super) fn section(charts: Vec<Chart>, bands: &str) -> Option<Section> {
    let caption = format!("{bands} {DASHES}");
    (!charts.is_empty()).then(|| Section::of_charts("Structure functions", caption, charts))
}
