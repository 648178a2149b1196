//! Reading the numbers of a figure back from a report's page.

/// The rows of one curve: its x or Q, its value and, with a band, that band's two ends.
#[track_caller]
pub fn curve(page: &str, [section, figure, label]: [&str; 3]) -> Vec<Vec<f64>> {
    let between = |text: &str, start: &str, end: &str| {
        let (_, rest) = text.split_once(start).unwrap_or_else(|| panic!("there is no {start}"));
        rest.split(end).next().unwrap().to_owned()
    };
    let section = between(page, &format!("<h2>{section}</h2>"), "<h2>");
    let figure = between(&section, &format!("<figcaption>{figure}</figcaption>"), "</figure>");
    let numbers = |row: &str| row.split(',').map(|cell| cell.parse().unwrap_or(f64::NAN)).collect();
    let table = between(&figure, "<pre>", "</pre>");
    let rows: Vec<_> = table
        .lines()
        .filter_map(|row| row.strip_prefix(&format!("{label},")))
        .map(numbers)
        .collect();
    assert!(rows.len() > 5, "there is no curve {label}");
    rows
}

/// ∫ dx/x of `function` from `lowest` to 1, by a plain midpoint rule in ln x.
pub fn integral(lowest: f64, steps: usize, function: impl Fn(f64) -> f64) -> f64 {
    let width = -lowest.ln() / steps as f64;
    (0..steps).map(|step| width * function((-width * (step as f64 + 0.5)).exp())).sum()
}
