//! Departures from the `lhagrid1` format that the parser forgives.

use std::path::Path;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Quirk {
    Utf16,
    ByteOrderMark,
    CarriageReturn,
    ImpureSeparator,
    IndentedSeparator,
    BlankLine,
    BlankBeforeSeparator,
    GluonZero,
    UnusedZero,
    DecimalCodes,
    FortranExponent,
    Unterminated,
    GluedNumbers,
    GluedDigits,
    RepeatedKnot,
}

impl Quirk {
    /// Whether LHAPDF 6.5 refuses or misreads such a file.
    pub fn breaks_lhapdf(self) -> bool {
        !matches!(
            self,
            Self::ByteOrderMark
                | Self::BlankBeforeSeparator
                | Self::UnusedZero
                | Self::GluedNumbers
        )
    }

    /// A sentence on the file at `path`, which has this quirk.
    pub fn in_file(self, path: &Path) -> String {
        let effect = if self.breaks_lhapdf() { ", so LHAPDF refuses or misreads it" } else { "" };
        format!("{} {}{effect}", path.display(), self.describe())
    }

    fn describe(self) -> &'static str {
        match self {
            Self::Utf16 => "is UTF-16",
            Self::ByteOrderMark => "starts with a byte-order mark",
            Self::CarriageReturn => "has CRLF line ends",
            Self::ImpureSeparator => "has a tab or other text beside a `---`",
            Self::IndentedSeparator => "indents the `---` after its header",
            Self::BlankLine => "has blank lines, or comments behind a tab, after the header",
            Self::BlankBeforeSeparator => "has a blank line before a `---`",
            Self::GluonZero => "gives the gluon the code 0, not 21",
            Self::UnusedZero => "has a column 0 beside the gluon's 21, which LHAPDF ignores",
            Self::DecimalCodes => "writes PDG codes with a point or an exponent",
            Self::FortranExponent => "writes exponents with D",
            Self::Unterminated => "does not end with a `---` line",
            Self::GluedNumbers => "has numbers with no blank between them",
            Self::GluedDigits => "has an exponent that runs into the next number",
            Self::RepeatedKnot => "repeats its first x knot",
        }
    }
}
