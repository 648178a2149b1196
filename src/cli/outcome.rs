//! How a command ends.

/// Any error here ends the program with status 2.
pub type Outcome<T = Verdict> = Result<T, Box<dyn std::error::Error>>;

pub enum Verdict {
    Passed,
    Failed,
}

impl From<bool> for Verdict {
    fn from(passed: bool) -> Self {
        if passed { Self::Passed } else { Self::Failed }
    }
}
