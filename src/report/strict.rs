//! Strict checking, in which a warning fails the set.

use super::{Report, Status};
use crate::base::error::{Error, Result};
use crate::base::text::did_you_mean;

/// Every check that `run`, `validate`, `convert` and `combine` make.
const CHECKS: [&str; 12] = [
    "structure",
    "knots",
    "between_knots",
    "sum_rules",
    "alphas",
    "negative",
    "evolution",
    "reference",
    "input",
    "source",
    "mesh",
    "conversion",
];

/// Makes a warning fail a set, unless its check is allowed to warn.
///
/// ```
/// let mut options = partongrid::ValidateOptions::default();
/// options.strict = Some(partongrid::Strict::allowing(["negative"])?);
/// # Ok::<(), partongrid::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Strict {
    allowed: Vec<&'static str>,
}

impl Strict {
    /// Lets the checks with these names warn. An unknown name is refused.
    pub fn allowing(checks: impl IntoIterator<Item = impl AsRef<str>>) -> Result<Self> {
        let known = |name: &str| {
            CHECKS.into_iter().find(|known| known.eq_ignore_ascii_case(name)).ok_or_else(|| {
                let hint = did_you_mean(name, CHECKS.into_iter())
                    .unwrap_or_else(|| format!("the checks are {}", CHECKS.join(", ")));
                Error::setting("allow", format!("there is no check `{name}`; {hint}"))
            })
        };
        let allowed = checks.into_iter().map(|name| known(name.as_ref().trim()));
        Ok(Self { allowed: allowed.collect::<Result<_>>()? })
    }

    /// Fails each check of `report` that warns and is not allowed to.
    pub(crate) fn apply(&self, report: &mut Report) {
        for check in &mut report.checks {
            if check.status == Status::Warn && !self.allowed.contains(&check.name) {
                check.status = Status::Fail;
                check.details.push(format!(
                    "this warning fails a strict check; allow `{}` to accept it",
                    check.name
                ));
            }
        }
    }
}
