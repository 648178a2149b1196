//! What the names of a table's columns mean.

use crate::qcd::Flavour;

/// What people call flavours, beside the names that formulas have.
const OTHER_NAMES: [(&str, &[&str]); 8] = [
    ("g", &["gluon", "glu", "gl"]),
    ("d", &["down", "dn"]),
    ("u", &["up"]),
    ("s", &["strange", "str"]),
    ("c", &["charm", "chm"]),
    ("b", &["bottom", "beauty", "bot"]),
    ("t", &["top"]),
    ("photon", &["gamma", "γ"]),
];
/// Names of a column that only counts the rows, beside pandas' `Unnamed: 0`.
const COUNTERS: [&str; 7] = ["index", "idx", "i", "ix", "n", "row", "level0"];
const SCALES: [&str; 5] = ["q", "q0", "mu", "muf", "μ"];

pub(super) const NOT_A_FLAVOUR: &str =
    "this is not a flavour; use g, u, ubar, uv and so on, or PDG codes, and remove other columns";
pub(super) const NO_FLAVOUR: &str = "give at least one flavour beside x";

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Column {
    X,
    /// In GeV.
    Q,
    /// In GeV^2.
    Q2,
    Alphas,
    Counter,
    Of(Flavour),
    /// The quark with this number plus its antiquark.
    Plus(u8),
    /// The quark with this number minus its antiquark.
    Valence(u8),
}

impl Column {
    /// Whether it must have a number in every row.
    pub fn is_needed(self) -> bool {
        !matches!(self, Self::Alphas | Self::Counter)
    }
    pub fn holds_partons(self) -> bool {
        matches!(self, Self::Of(_) | Self::Plus(_) | Self::Valence(_))
    }
}

/// The symbol before every flavour of a header, as in `x Delta u` or `z D_g`. It is a matter of
/// the whole header, since `Db` is a bottom quark beside `Dg` and a down antiquark beside `Ub`.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Symbol(&'static str);

impl Symbol {
    const ALL: [Self; 5] = [Self(""), Self("f"), Self("d"), Self("delta"), Self("δ")];

    /// The first under which most of `names` have a meaning, and the different meanings.
    pub fn of(names: &[String]) -> (Self, Vec<Column>) {
        let names: Vec<_> = names.iter().map(|name| plain(name)).collect();
        let read = |symbol: Self| {
            let mut columns = Vec::new();
            for column in names.iter().filter_map(|name| symbol.meaning(name)) {
                if !columns.contains(&column) {
                    columns.push(column);
                }
            }
            (symbol, columns)
        };
        let readings = Self::ALL.into_iter().rev().map(read);
        readings.max_by_key(|(_, columns)| columns.len()).expect("there are symbols")
    }

    /// Whether it is that of polarised distributions or of fragmentation functions.
    pub fn is_of_another_kind(self) -> bool {
        !["", "f"].contains(&self.0)
    }

    /// A PDG code, or a name such as `ubar`, `U_bar`, `anti-up`, `xuv` or `x ubar(x,Q)`.
    pub fn column(self, name: &str) -> Option<Column> {
        self.meaning(&plain(name))
    }

    /// Whether `name` spells out a function without the factor x, as `g(x)` and `D_u` do.
    pub fn lacks_x(self, name: &str) -> bool {
        let name = plain(name);
        let is_function = !self.0.is_empty() || without_argument(&name) != name;
        let holds_partons = self.meaning(&name).is_some_and(Column::holds_partons);
        holds_partons && is_function && !name.starts_with(['x', 'z'])
    }

    fn meaning(self, name: &str) -> Option<Column> {
        other_than_partons(name).or_else(|| {
            let name = without_argument(name.strip_prefix(['x', 'z']).unwrap_or(name));
            partons(name.strip_prefix(self.0)?.trim_matches(['(', ')']))
        })
    }
}

/// Whether a column of this name holds x.
pub(super) fn is_x(name: &str) -> bool {
    name.contains(['x', 'X', 'z', 'Z']) && other_than_partons(&plain(name)) == Some(Column::X)
}

/// In lower case, and without blanks and the marks of TeX.
fn plain(name: &str) -> String {
    // NumPy turns the second of `2` and `-2` into `2_1`, which is not the gluon.
    if name.starts_with(|mark: char| mark.is_ascii_digit()) {
        return name.into();
    }
    let name = name.to_lowercase().replace('\u{2212}', "-").replace('²', "2").replace('ū', "ubar");
    let name = name.replace('\u{304}', "bar").replace("anti-", "anti");
    name.replace([' ', '_', '*', '·', '^', '$', '\\', '{', '}'], "")
}

/// Without a final `(x)` or `(x,Q)`.
fn without_argument(name: &str) -> &str {
    let split = name.strip_suffix([')', ']']).and_then(|name| name.rsplit_once(['(', '[']));
    match split {
        Some((function, argument))
            if matches!(argument.split([',', ';']).next(), Some("x" | "z")) =>
        {
            function
        }
        _ => name,
    }
}

fn other_than_partons(name: &str) -> Option<Column> {
    let (quantity, unit) = name.split_once(['[', '(', '/']).unwrap_or((name, ""));
    let is_scale = |quantity: &str| SCALES.contains(&quantity);
    match (quantity, unit.trim_end_matches([']', ')'])) {
        ("x" | "z", "") => Some(Column::X),
        ("alphas" | "αs", _) => Some(Column::Alphas),
        (_, "" | "gev") if is_scale(quantity) => Some(Column::Q),
        (_, "" | "gev2") if quantity.strip_suffix('2').is_some_and(is_scale) => Some(Column::Q2),
        _ => (COUNTERS.contains(&name) || name == "unnamed:0").then_some(Column::Counter),
    }
}

fn partons(name: &str) -> Option<Column> {
    // R turns the name -2 into `X.2`.
    let code = name.strip_prefix('.').map_or(name.into(), |digits| format!("-{digits}"));
    if let Some(code) = code.parse().ok().filter(|code: &f64| code.fract() == 0.0) {
        return Flavour::from_pdg(code as i32).map(Column::Of);
    }
    let before = |ends: &[&str]| ends.iter().find_map(|end| quark(name.strip_suffix(end)?));
    let with_antiquark = |sign: char| {
        let (first, second) = name.split_once(sign)?;
        quark(first).filter(|&number| antiquark(second) == Some(number))
    };
    let plus = || before(&["+", "plus"]).or_else(|| with_antiquark('+'));
    let valence = || before(&["v", "val", "valence", "-", "minus"]).or_else(|| with_antiquark('-'));
    (flavour(name).or_else(|| Some(Flavour::pair(antiquark(name)?).1)).map(Column::Of))
        .or_else(|| plus().map(Column::Plus))
        .or_else(|| valence().map(Column::Valence))
}

fn flavour(name: &str) -> Option<Flavour> {
    let other = OTHER_NAMES.iter().find(|(_, others)| others.contains(&name));
    let name = other.map_or(name, |(usual, _)| usual);
    Flavour::ALL.into_iter().find(|flavour| flavour.name() == name)
}

/// From 1 for down to 6 for top.
fn quark(name: &str) -> Option<u8> {
    u8::try_from(flavour(name)?.pdg()).ok().filter(|number| *number <= 6)
}

fn antiquark(name: &str) -> Option<u8> {
    let prefixed = ["anti", "bar", "overline"].map(|prefix| name.strip_prefix(prefix));
    let suffixed = ["bar", "-bar", "b", "~"].map(|suffix| name.strip_suffix(suffix));
    prefixed.into_iter().chain(suffixed).flatten().find_map(quark)
}

/// The light quark whose `lone` column is its sum with an antiquark that is seldom equal to it.
pub(crate) fn halved(lone: Column) -> Option<Flavour> {
    match lone {
        Column::Plus(number @ (1 | 2)) => Some(Flavour::pair(number).0),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(header: &str) -> Vec<Option<Column>> {
        let names: Vec<_> = header.split(';').map(String::from).collect();
        names.iter().map(|name| Symbol::of(&names).0.column(name)).collect()
    }

    #[test]
    fn each_column_has_many_spellings() {
        for (names, expected) in [
            ("x;Z;$x$", Column::X),
            ("Q;q [GeV];Q/GeV;mu_F;Q_0", Column::Q),
            ("Q2;Q^2 (GeV^2);Q²;q**2;mu2", Column::Q2),
            ("g;21;0;xg(x,Q);x*g(x, Q^2);zg[z];X21;gl;2.1E+01", Column::Of(Flavour::Gluon)),
            ("ub;u~;xū;$x\\bar{u}$;anti-up;u-bar;X.2;−2;-2.0", Column::Of(Flavour::AntiUp)),
            ("xuv;u_v;x u_val(x);u-ubar;x(u-ubar);u^-", Column::Valence(2)),
            ("s+;splus;x(s+sbar)(x)", Column::Plus(3)),
        ] {
            assert!(read(names).iter().all(|column| *column == Some(expected)), "{names}");
        }
        let unknown = "2_1;Q [MeV];g(0.1);g/x;gbar;gv;u-dbar;dbar-ubar;ubar-u;sea;7;0.2;x(1-x)";
        assert!(read(unknown).iter().all(Option::is_none), "{:?}", read(unknown));
    }

    #[test]
    fn the_whole_header_decides_what_a_d_is() {
        assert_eq!(read("Ub;Db")[1], Some(Column::Of(Flavour::AntiDown)));
        assert_eq!(read("zDg;zDb")[1], Some(Column::Of(Flavour::Bottom)));
        assert_eq!(read("xΔg;xΔdb")[1], Some(Column::Of(Flavour::AntiDown)));
        // A value and its error.
        assert_eq!(read("g;dg")[1], None);
    }
}
