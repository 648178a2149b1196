//! YAML as typed, then settings that the rest can trust.

mod formula_members;
mod mesh;
mod note;
mod raw;
mod reference;
mod set_members;
mod settings;
mod theory;

pub use note::Note;
pub(crate) use reference::{Reference, Region};
pub use settings::Config;

use std::sync::Arc;

use crate::base::error::Result;
use crate::evolution::Input;
use crate::qcd::Theory;

/// What is known of a member before its input is read.
#[derive(Clone, Debug)]
pub(crate) struct Plan {
    pub theory: Theory,
    /// LHAPDF's `PdfType`.
    pub kind: String,
}

/// The members that the `input` section describes.
#[derive(Clone)]
struct Members {
    plans: Vec<Plan>,
    /// Makes a member's input when it is needed.
    input: Arc<dyn Fn(usize) -> Result<Input> + Send + Sync>,
    /// What the input says of the set, for where the config says nothing.
    labels: Labels,
}

/// The keys of a set that do not affect its values.
#[derive(Clone, Debug, Default)]
pub(crate) struct Labels {
    pub description: Option<String>,
    pub authors: Option<String>,
    pub reference: Option<String>,
    pub set_index: Option<u32>,
    pub particle: Option<i32>,
    pub error_type: Option<String>,
    pub error_conf_level: Option<f64>,
}

impl Plan {
    /// Member `index` of `count`. Its type is the one that LHAPDF demands for `error_type`;
    /// where that leaves a choice, it is `own_kind`.
    fn new(
        (index, count): (usize, usize),
        theory: Theory,
        error_type: Option<&str>,
        own_kind: Option<&str>,
    ) -> Self {
        let (core, trailing) = split_error_type(error_type.unwrap_or_default());
        let kind = match core.to_lowercase().as_str() {
            _ if index == 0 => "central",
            _ if index + trailing >= count => {
                own_kind.filter(|&kind| kind == "variation").unwrap_or("central")
            }
            "replicas" => "replica",
            "hessian" | "symmhessian" => "error",
            _ => own_kind.unwrap_or("error"),
        };
        Self { theory, kind: kind.into() }
    }
}

/// Splits an `ErrorType` such as `replicas+as` into its core and the number of members at the
/// set's end that vary parameters: two for each `+name`, one for each `+#name` or `+$name`.
pub(crate) fn split_error_type(error_type: &str) -> (&str, usize) {
    let mut parts = error_type.split('+');
    let core = parts.next().unwrap_or_default();
    let variations = parts.flat_map(|part| part.split('*'));
    (core, variations.map(|part| if part.starts_with(['#', '$']) { 1 } else { 2 }).sum())
}

/// Why `error_type` cannot describe a set with this many members.
pub(crate) fn error_type_misfit(error_type: &str, members: usize) -> Option<String> {
    let (core, trailing) = split_error_type(error_type);
    match members.checked_sub(1 + trailing) {
        None => Some(format!(
            "`{error_type}` needs {trailing} members after the central one, but there are {}",
            members - 1
        )),
        Some(count) if core.eq_ignore_ascii_case("hessian") && count % 2 == 1 => {
            Some(format!("`{error_type}` needs error members in pairs, but there are {count}"))
        }
        Some(_) => None,
    }
}
