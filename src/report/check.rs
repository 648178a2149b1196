//! One check and what it measured.

use std::fmt;

use serde::Serialize;

use crate::base::text::short;

/// How a check came out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Status {
    /// It was made and found nothing.
    Pass,
    /// It found something worth knowing that does not fail the set.
    Warn,
    /// It fails the set.
    Fail,
    /// It could not be made.
    Skip,
}

impl fmt::Display for Status {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(["pass", "warn", "FAIL", "skip"][*self as usize])
    }
}

/// One line of a [`Report`](crate::Report).
#[derive(Clone, Debug, Serialize)]
pub struct Check {
    pub(crate) name: &'static str,
    pub(crate) status: Status,
    pub(crate) summary: String,
    pub(crate) details: Vec<String>,
    pub(crate) measurements: Vec<Measurement>,
    /// The details that are warnings.
    #[serde(skip)]
    pub(crate) warnings: Vec<String>,
}

impl Check {
    pub(crate) fn new(name: &'static str, status: Status, summary: impl Into<String>) -> Self {
        Self {
            name,
            status,
            summary: summary.into(),
            details: Vec::new(),
            measurements: Vec::new(),
            warnings: Vec::new(),
        }
    }

    pub(crate) fn pass(name: &'static str, summary: impl Into<String>) -> Self {
        Self::new(name, Status::Pass, summary)
    }

    pub(crate) fn fail(name: &'static str, why: impl Into<String>) -> Self {
        Self::new(name, Status::Fail, why)
    }

    pub(crate) fn skip(name: &'static str, why: impl Into<String>) -> Self {
        Self::new(name, Status::Skip, why)
    }

    /// Fails with the first of `faults`, and has the others as details. None if there are none.
    pub(crate) fn of_faults(name: &'static str, faults: &[String]) -> Option<Self> {
        let (first, others) = faults.split_first()?;
        Some(Self::fail(name, first).with_details(others.to_vec()))
    }

    /// Fails if a measurement is past its limit, and names the one that comes nearest to its own.
    pub(crate) fn measured(name: &'static str, measurements: Vec<Measurement>) -> Self {
        let limited = measurements.iter().filter(|measurement| measurement.limit.is_some());
        let check = match limited.max_by(|a, b| a.load().total_cmp(&b.load())) {
            Some(worst) if worst.passed() => Self::pass(name, worst.to_string()),
            Some(worst) => Self::fail(name, worst.to_string()),
            None => Self::skip(name, "there is nothing to compare"),
        };
        Self { measurements, ..check }
    }

    pub(crate) fn with_details(mut self, details: impl IntoIterator<Item = String>) -> Self {
        self.details.extend(details);
        self
    }

    /// Turns a pass into a warning if there are any `warnings`.
    pub(crate) fn with_warnings(mut self, warnings: impl IntoIterator<Item = String>) -> Self {
        warnings.into_iter().for_each(|warning| self.warn(warning));
        self
    }

    /// Adds a warning, in place of any detail that it quotes.
    pub(crate) fn warn(&mut self, warning: String) {
        if matches!(self.status, Status::Pass | Status::Skip) {
            self.status = Status::Warn;
        }
        for texts in [&mut self.details, &mut self.warnings] {
            texts.retain(|text| !warning.contains(text));
            texts.push(warning.clone());
        }
    }

    /// The name that the JSON and JUnit output use, such as `between_knots`.
    pub fn name(&self) -> &str {
        self.name
    }

    /// How it came out.
    pub fn status(&self) -> Status {
        self.status
    }

    /// What it found, for people to read.
    pub fn summary(&self) -> &str {
        &self.summary
    }

    /// Each thing that it warns of, even if it also failed.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// What it measured, as numbers.
    pub fn measurements(&self) -> &[Measurement] {
        &self.measurements
    }
}

/// The worst point of one quantity.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct Measurement {
    /// Such as a flavour, a sum rule or alpha_s.
    pub quantity: String,
    /// The range that was searched, if the check has several.
    pub region: Option<String>,
    /// How far `found` is from `expected`, in the check's measure.
    pub error: f64,
    /// The median error, where it was taken.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub typical: Option<f64>,
    /// The largest plain difference, which may lie at another point.
    #[serde(skip)]
    pub(crate) largest_difference: f64,
    /// None if the error is only reported.
    pub limit: Option<f64>,
    /// The member that has the worst point.
    pub member: usize,
    /// Its x, unless the quantity has none.
    pub x: Option<f64>,
    /// Its Q in GeV.
    pub q: f64,
    /// The set's value there.
    pub found: f64,
    /// What it should be.
    pub expected: f64,
}

impl Measurement {
    /// The error over its limit.
    pub(crate) fn load(&self) -> f64 {
        match self.limit {
            _ if self.error == 0.0 => 0.0,
            Some(limit) => self.error / limit,
            None => self.error,
        }
    }

    /// Whether the error is within its limit, or has none.
    pub fn passed(&self) -> bool {
        self.limit.is_none_or(|limit| self.error <= limit)
    }

    pub(crate) fn place(&self) -> String {
        let x = self.x.map_or(String::new(), |x| format!("x = {}, ", short(x)));
        let member =
            if self.member > 0 { format!(", member {}", self.member) } else { String::new() };
        format!("{x}Q = {} GeV{member}", short(self.q))
    }
}

impl fmt::Display for Measurement {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        // An error past its limit must not read the same as the limit.
        let reads_as_limit = |digits: usize| {
            self.limit.is_some_and(|limit| {
                format!("{limit:.digits$e}") == format!("{:.digits$e}", self.error)
            })
        };
        let digits = (1..16).find(|&digits| self.passed() || !reads_as_limit(digits)).unwrap_or(16);
        let limit = self.limit.map_or(String::new(), |limit| format!(" (limit {limit:.digits$e})"));
        let Self { error, quantity, .. } = self;
        write!(formatter, "{error:.digits$e}{limit} for {quantity} at {}", self.place())
    }
}
