//! Members by number, for a message.

/// Such as "members 3, 4 and 7 to 9". There must be some.
pub(super) fn listed(members: &[usize]) -> String {
    const MAX_LISTED: usize = 8;
    let run = |run: &[usize]| match run {
        [first, _, .., last] => vec![format!("{first} to {last}")],
        _ => run.iter().map(usize::to_string).collect(),
    };
    let mut parts: Vec<_> = members.chunk_by(|a, b| a + 1 == *b).flat_map(run).collect();
    if parts.len() > MAX_LISTED {
        parts.splice(MAX_LISTED - 1.., [format!("others ({} in all)", members.len())]);
    }
    let last = parts.pop().unwrap_or_default();
    match (members.len(), parts.is_empty()) {
        (1, _) => format!("member {last}"),
        (_, true) => format!("members {last}"),
        (_, false) => format!("members {} and {last}", parts.join(", ")),
    }
}
