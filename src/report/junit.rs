//! The report as JUnit XML.

use super::escape::escape;
use super::{Check, Report, Status};

impl Report {
    /// The report as JUnit XML, with one test case for each check.
    pub fn to_junit(&self) -> String {
        render(self)
    }
}

fn render(report: &Report) -> String {
    let suite = escape(&format!("partongrid.{}.{}", report.command, report.sets[0].name));
    let counts = format!(
        r#"tests="{}" failures="{}" errors="0" skipped="{}""#,
        report.checks.len(),
        report.count(Status::Fail),
        report.count(Status::Skip)
    );
    let properties = report.sets.iter().map(|set| {
        format!(
            "      <property name=\"reader of {}\" value=\"{}\"/>\n",
            escape(&set.path),
            escape(&set.reader_name())
        )
    });
    let properties: String = properties.collect();
    let cases: String = report.checks.iter().map(|check| case(&suite, check)).collect();
    format!(
        r#"<?xml version="1.0" encoding="UTF-8"?>
<testsuites name="partongrid" {counts}>
  <testsuite name="{suite}" {counts}>
    <properties>
{properties}    </properties>
{cases}  </testsuite>
</testsuites>
"#
    )
}

fn case(suite: &str, check: &Check) -> String {
    let summary = escape(&check.summary);
    let failed = check
        .measurements
        .iter()
        .filter(|measurement| !measurement.passed())
        .map(ToString::to_string);
    let lines: Vec<_> = [check.summary.clone()]
        .into_iter()
        .chain(check.details.iter().cloned())
        .chain(failed)
        .collect();
    let text = escape(&lines.join("\n"));
    let outcome = match check.status {
        Status::Fail => format!("<failure message=\"{summary}\">{text}</failure>"),
        Status::Skip => format!("<skipped message=\"{summary}\"/>"),
        Status::Warn => format!("<system-out>warning: {text}</system-out>"),
        Status::Pass => format!("<system-out>{text}</system-out>"),
    };
    format!(
        "    <testcase classname=\"{suite}\" name=\"{}\">\n      {outcome}\n    </testcase>\n",
        check.name
    )
}
