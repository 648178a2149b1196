//! The report as one self-contained page.

use plotters::style::RGBColor;

use super::escape::escape;
use super::plot;
use super::text::TextTable;
use super::{Chart, Check, Figure, Report, Section, Status, Subject};
use crate::base::text::rounded;

impl Report {
    /// The report as one page with plots, which needs no other file and no network.
    pub fn to_html(&self) -> String {
        let names: Vec<_> = self.sets.iter().map(|set| escape(&set.name)).collect();
        let title = names.join(" against ");
        let subject = |set: &Subject| {
            format!("{} (reader: {})<br>", escape(&set.path), escape(&set.reader_name()))
        };
        let subjects: String = self.sets.iter().map(subject).collect();
        let findings = if self.facts.is_empty() { checks(self) } else { facts(&self.facts) };
        let tables: String = self.tables().iter().map(table).collect();
        let sections: String = self.sections.iter().map(section).collect();
        let config = |text: &String| format!("<h2>Config</h2>\n<pre>{}</pre>", escape(text));
        let config = self.config.as_ref().map(config).unwrap_or_default();
        format!(
            r#"<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title>
<style>
{style}</style>
</head>
<body>
<h1>{title}</h1>
<p>{subjects}Checked by {program}</p>
{findings}{tables}{sections}{config}
</body>
</html>
"#,
            style = include_str!("style.css"),
            program = crate::base::PROGRAM,
        )
    }
}

fn checks(report: &Report) -> String {
    let paragraph = |text: &String| format!("<p class=\"conclusion\">{}</p>\n", escape(text));
    format!(
        r#"<p class="verdict {outcome}">Verdict: {verdict}</p>
{conclusion}<table class="checks">
<tr><th>Check</th><th>Result</th><th>Worst case</th></tr>
{rows}</table>
"#,
        outcome = match (report.passed(), report.count(Status::Warn)) {
            (false, _) => "fail",
            (true, 0) => "pass",
            (true, _) => "warn",
        },
        verdict = report.verdict(),
        conclusion = report.conclusion.iter().map(paragraph).collect::<String>(),
        rows = report.checks.iter().map(check_row).collect::<String>(),
    )
}

fn facts(facts: &[(&str, String)]) -> String {
    let row = |(name, text): &(&str, String)| {
        format!("<tr><th>{name}</th><td>{}</td></tr>\n", escape(text))
    };
    format!("<table class=\"checks\">\n{}</table>\n", facts.iter().map(row).collect::<String>())
}

fn check_row(check: &Check) -> String {
    let small = |detail: &String| format!("<br><small>{}</small>", escape(detail));
    let details: String = check.details.iter().map(small).collect();
    let class = check.status.to_string().to_lowercase();
    format!(
        "<tr><td>{}</td><td class=\"{class}\">{}</td><td>{}{details}</td></tr>\n",
        check.name,
        check.status,
        escape(&check.summary)
    )
}

fn table(table: &TextTable) -> String {
    let row = |(index, cells): (usize, &Vec<String>)| {
        let cell = |(column, text): (usize, &String)| {
            let tag = if index == 0 || column == 0 { "th" } else { "td" };
            format!("<{tag}>{}</{tag}>", escape(text))
        };
        format!("<tr>{}</tr>\n", cells.iter().enumerate().map(cell).collect::<String>())
    };
    let rows: String = table.rows.iter().enumerate().map(row).collect();
    format!(
        "<div class=\"scroll\"><table class=\"numbers\">\n\
         <caption>{}</caption>\n{rows}</table></div>\n",
        escape(&table.title)
    )
}

fn section(section: &Section) -> String {
    let figures: String = section.figures.iter().filter_map(figure).collect();
    if figures.is_empty() && !section.figures.is_empty() {
        return figures;
    }
    format!(
        "<h2>{}</h2>\n<p>{}</p>\n<div class=\"figures\">\n{figures}</div>\n",
        section.title,
        escape(&section.caption)
    )
}

fn figure(figure: &Figure) -> Option<String> {
    let plot = plot::draw(figure)?;
    let entry = |(RGBColor(red, green, blue), label): &(RGBColor, String)| {
        format!(
            "<span><i style=\"background: rgb({red}, {green}, {blue})\"></i>{}</span>",
            escape(label)
        )
    };
    let legend: String = plot.legend.iter().map(entry).collect();
    // Inside HTML the namespace is implied, and without it the page names no address at all.
    let svg = plot.svg.replace(" xmlns=\"http://www.w3.org/2000/svg\"", "");
    let numbers = match figure {
        Figure::Chart(chart) if chart.series.iter().all(|series| series.dots.is_empty()) => {
            let numbers = escape(&csv(chart));
            format!("<details><summary>Numbers</summary><pre>{numbers}</pre></details>")
        }
        _ => String::new(),
    };
    Some(format!(
        "<figure><figcaption>{}</figcaption>\n{svg}\
         <div class=\"legend\">{legend}</div>{numbers}</figure>\n",
        escape(plot.title)
    ))
}

/// The points of the lines and the ends of the bands, for those who draw their own figures.
fn csv(chart: &Chart) -> String {
    let has_band = chart.series.iter().any(|series| !series.band.is_empty());
    let mut text =
        format!("curve,{},value{}\n", chart.x_label, if has_band { ",low,high" } else { "" });
    let cell = |value: f64| if value.is_finite() { format!("{value:.5e}") } else { String::new() };
    for series in &chart.series {
        let label = series.label.replace([',', '"', '\n', '\r'], " ");
        for (i, &(x, value)) in series.line.iter().enumerate() {
            let [low, high] = series.band.get(i).unwrap_or(&[f64::NAN; 2]).map(cell);
            let ends = if has_band { format!(",{low},{high}") } else { String::new() };
            text += &format!("{label},{:e},{}{ends}\n", rounded(x, 7), cell(value));
        }
    }
    text
}
