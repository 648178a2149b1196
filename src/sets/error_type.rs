//! LHAPDF's key `ErrorType`, which says what the members after the central one are.

/// The members that carry a fit's own uncertainty. Any that vary parameters follow them.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Core {
    Replicas,
    /// Members 2k - 1 and 2k lie on the two sides of eigenvector k.
    Hessian,
    /// One member for each eigenvector.
    SymmetricHessian,
}

impl Core {
    /// The core of an `ErrorType` such as `replicas+as`, if LHAPDF knows it.
    pub fn of(error_type: &str) -> Option<Self> {
        let is_named =
            |core: &Self| split_error_type(error_type).0.eq_ignore_ascii_case(core.word());
        [Self::Replicas, Self::Hessian, Self::SymmetricHessian].into_iter().find(is_named)
    }

    pub fn word(self) -> &'static str {
        match self {
            Self::Replicas => "replicas",
            Self::Hessian => "hessian",
            Self::SymmetricHessian => "symmhessian",
        }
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
