//! The report as JUnit XML.

use super::escape::escape;
use super::{Check, Report, Status};

impl Report {
    /// The report as JUnit XML, with one test case for each check.
    pub fn to_junit(&self) -> String {
        let suite = escape(&format!("partongrid.{}.{}", self.command, self.sets[0].name));
        let counts = format!(
            r#"tests="{}" failures="{}" errors="0" skipped="{}""#,
            self.checks.len(),
            self.count(Status::Fail),
            self.count(Status::Skip)
        );
        let properties = self.sets.iter().map(|set| {
            let (path, reader) = (escape(&set.path), escape(&set.reader_name()));
            format!("      <property name=\"reader of {path}\" value=\"{reader}\"/>\n")
        });
        let properties: String = properties.collect();
        let cases: String = self.checks.iter().map(|check| case(&suite, check)).collect();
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
}

fn case(suite: &str, check: &Check) -> String {
    let summary = escape(&check.summary);
    let failed = check.measurements.iter().filter(|measurement| !measurement.passed());
    let mut lines = vec![check.summary.clone()];
    lines.extend(check.details.iter().cloned().chain(failed.map(ToString::to_string)));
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
