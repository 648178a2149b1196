//! The report as one self-contained page.

use plotters::style::RGBColor;

use super::plot::{self, Plot};
use super::text::TextTable;
use super::{Check, Report, Section, escape};

pub(super) fn render(report: &Report) -> String {
    let names: Vec<_> = report.sets.iter().map(|set| escape(&set.name)).collect();
    let title = names.join(" against ");
    let subjects = report
        .sets
        .iter()
        .map(|set| format!("{} (reader: {})<br>", escape(&set.path), escape(&set.reader_name())));
    let subjects: String = subjects.collect();
    let checks: String = report.checks.iter().map(check_row).collect();
    let tables: String = report.tables().iter().map(table).collect();
    let sections: String = report.sections.iter().map(section).collect();
    let config = report
        .config
        .as_ref()
        .map_or(String::new(), |text| format!("<h2>Config</h2>\n<pre>{}</pre>", escape(text)));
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
<p class="verdict {outcome}">Verdict: {verdict}</p>
<table>
<tr><th>Check</th><th>Result</th><th>Worst case</th></tr>
{checks}</table>
{tables}{sections}{config}
</body>
</html>
"#,
        style = include_str!("style.css"),
        program = crate::base::PROGRAM,
        outcome = if report.passed() { "pass" } else { "fail" },
        verdict = report.verdict(),
    )
}

fn check_row(check: &Check) -> String {
    let details: String = check
        .details
        .iter()
        .map(|detail| format!("<br><small>{}</small>", escape(detail)))
        .collect();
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
        "<div class=\"scroll\"><table class=\"numbers\">\n<caption>{}</caption>\n{rows}</table></div>\n",
        escape(&table.title)
    )
}

fn section(section: &Section) -> String {
    let figures: String = section.figures.iter().filter_map(plot::draw).map(figure).collect();
    if figures.is_empty() {
        return figures;
    }
    format!(
        "<h2>{}</h2>\n<p>{}</p>\n<div class=\"figures\">\n{figures}</div>\n",
        section.title,
        escape(&section.caption)
    )
}

fn figure(plot: Plot) -> String {
    let entry = |(RGBColor(red, green, blue), label): &(RGBColor, String)| {
        format!(
            "<span><i style=\"background: rgb({red}, {green}, {blue})\"></i>{}</span>",
            escape(label)
        )
    };
    let legend: String = plot.legend.iter().map(entry).collect();
    // Inside HTML the namespace is implied, and without it the page names no address at all.
    let svg = plot.svg.replace(" xmlns=\"http://www.w3.org/2000/svg\"", "");
    format!(
        "<figure><figcaption>{}</figcaption>\n{svg}<div class=\"legend\">{legend}</div></figure>\n",
        escape(&plot.title)
    )
}
