//! LHAPDF's key `ErrorType`, which says what the members after the central one are.

/// The members that carry a fit's own uncertainty. Any that vary parameters follow them.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Core {
    #[default]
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
/// set's end that vary parameters.
pub(crate) fn split_error_type(error_type: &str) -> (&str, usize) {
    let mut parts = error_type.split('+');
    let core = parts.next().unwrap_or_default();
    (core, parts.flat_map(|part| part.split('*')).map(members_of_variation).sum())
}

/// A variation such as `as` has a pair of members, but `#as` has one and `$as` a mirrored one.
pub(super) fn members_of_variation(name: &str) -> usize {
    if name.starts_with(['#', '$']) { 1 } else { 2 }
}

/// Why `error_type` cannot describe a set with this many members.
pub(crate) fn error_type_misfit(error_type: &str, members: usize) -> Option<String> {
    let (core, trailing) = split_error_type(error_type);
    match members.checked_sub(1 + trailing) {
        None => Some(format!(
            "`{error_type}` needs {trailing} members after the central one, but there are {}",
            members - 1
        )),
        Some(count) if Core::of(core) == Some(Core::Hessian) && count % 2 == 1 => {
            Some(format!("`{error_type}` needs error members in pairs, but there are {count}"))
        }
        Some(_) => None,
    }
}
