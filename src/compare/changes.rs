//! Why two sets that this program wrote may differ: their configs, their knots and its version.

use std::collections::HashMap;

use crate::base::text::rough;
use crate::sets::{Member, keys};

/// The most lines that are shown of each config, so that a rewritten one does not bury the report.
const MAX_LINES: usize = 20;
const MAX_LINE_CHARS: usize = 300;

/// Lines for a report, given member 0 of the set and of the baseline. None unless both are ours.
pub(super) fn between(members: [&Member; 2], do_values_agree: bool) -> Vec<String> {
    if !members.iter().all(|member| member.metadata.is_generated()) {
        return Vec::new();
    }
    let recorded = |key| members.map(|member| member.metadata.text(key));
    let mut changes = Vec::new();
    if let [Some(ours), Some(theirs)] = recorded(keys::CONFIG) {
        changes = in_config(&ours, &theirs);
        if changes.is_empty() && !do_values_agree {
            changes.push(
                "the configs are the same, so look at the files that they name, an input from a \
                 program, and later edits of the sets"
                    .into(),
            );
        }
    }
    if let [Some(ours), Some(theirs)] = recorded(keys::GENERATOR)
        && ours != theirs
    {
        changes.push(format!("the set was written by {ours}, and the baseline by {theirs}"));
    }
    changes.extend(in_knots(members));
    changes
}

fn in_config(ours: &str, theirs: &str) -> Vec<String> {
    let [ours, theirs] = [ours, theirs].map(settings);
    let [added, removed] = [only_in(&ours, &theirs, '+'), only_in(&theirs, &ours, '-')];
    let heading = match added.len() + removed.len() {
        _ if ours == theirs => return Vec::new(),
        0 => "the configs have the same lines, in another order",
        _ => "the configs differ; - marks a line of the baseline's, and + one of the set's:",
    };
    [vec![heading.into()], removed, added].concat()
}

/// The lines of a config that are not comments, each after the key of the section that it is in.
fn settings(config: &str) -> Vec<String> {
    let (mut sections, mut settings) = (Vec::<(usize, &str)>::new(), Vec::new());
    for line in config.lines() {
        let (text, indent) = (line.trim(), line.len() - line.trim_start().len());
        if text.is_empty() || text.starts_with('#') {
            continue;
        }
        // The items of a list may be indented as little as its key.
        let depth = indent + usize::from(text.starts_with('-'));
        sections.retain(|&(outer, _)| outer < depth);
        let uncommented = text.split(" #").next().unwrap_or(text).trim_end();
        if let Some(key) = uncommented.strip_suffix(':') {
            sections.push((depth, key));
            continue;
        }
        let path = sections.iter().flat_map(|(_, key)| key.chars().chain(['.']));
        let path: String = path.take(MAX_LINE_CHARS).collect();
        settings.push(match path.strip_suffix('.') {
            Some(list) if text.starts_with('-') => format!("{list}: {text}"),
            _ => path + text,
        });
    }
    settings
}

/// The `lines` that `others` lacks, each after a `mark`.
fn only_in(lines: &[String], others: &[String], mark: char) -> Vec<String> {
    let mut unmatched = HashMap::<_, isize>::new();
    others.iter().for_each(|line| *unmatched.entry(line).or_default() += 1);
    let mut missing = lines.iter().filter(|line| {
        let count = unmatched.entry(line).or_default();
        *count -= 1;
        *count < 0
    });
    let show = |line: &String| match line.char_indices().nth(MAX_LINE_CHARS) {
        Some((end, _)) => format!("{mark} {} ...", &line[..end]),
        None => format!("{mark} {line}"),
    };
    let mut shown: Vec<_> = missing.by_ref().take(MAX_LINES).map(show).collect();
    let more = missing.count();
    shown.extend((more > 0).then(|| format!("{mark} and {more} more")));
    shown
}

fn in_knots(members: [&Member; 2]) -> Option<String> {
    let [ours, theirs] = members.map(|member| [member.grid.x.knots(), member.grid.q.knots()]);
    let axes = match [0, 1].map(|axis| ours[axis] != theirs[axis]) {
        [false, false] => return None,
        [true, false] => "x",
        [false, true] => "Q",
        [true, true] => "x and Q",
    };
    let [ours, theirs] = [ours, theirs].map(|[x, q]| format!("{} by {}", x.len(), q.len()));
    let bound = |member: &&Member| member.metadata.number(keys::ERROR_BOUND).ok()?;
    let effect = match members.iter().map(bound).sum::<Option<f64>>() {
        Some(sum) => format!("may differ by up to {}", rough(sum)),
        None => "differs".into(),
    };
    Some(format!(
        "the knots moved in {axes}, from {theirs} to {ours}, so interpolation alone {effect}"
    ))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_is_known_by_its_section_and_comments_do_not_count() {
        let config = "theory:\n  masses: # GeV\n    charm: 1.5\n  thresholds:\n    charm: 2\n\
                      list:\n- a\n- b\n";
        assert!(in_config(config, &format!("# A title\n\n{config}")).is_empty());
        let swapped = config.replace("1.5", "x").replace('2', "1.5").replace('x', "2");
        assert_eq!(
            in_config(&swapped, config)[1..],
            [
                "- theory.masses.charm: 1.5",
                "- theory.thresholds.charm: 2",
                "+ theory.masses.charm: 2",
                "+ theory.thresholds.charm: 1.5"
            ]
        );
        assert_eq!(in_config(&format!("{config}- a\n"), config)[1..], ["+ list: - a"]);
        assert!(in_config("- a\n- b", "- b\n- a")[0].contains("another order"));
        assert_eq!(in_config(&"a: 1\n".repeat(25), "").last().unwrap(), "+ and 5 more");
    }
}
