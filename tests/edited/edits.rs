//! The good set and its edits.

use fastrand::Rng;

#[derive(Clone)]
pub struct Files {
    pub info: String,
    pub member: String,
}

const INFO: &str = "\
SetDesc: \"Made up\"
Format: lhagrid1
DataVersion: 1
NumMembers: 1
ErrorType: replicas
Flavors: [-2, 21, 2]
ForcePositive: 1
Interpolator: logcubic
Extrapolator: continuation
XMin: 1.0e-3
XMax: 1.0
QMin: 1.0
QMax: 100.0
OrderQCD: 1
FlavorScheme: variable
NumFlavors: 5
MZ: 91.1876
MCharm: 0.9
MBottom: 4.5
MTop: 173.0
AlphaS_MZ: 0.118
AlphaS_OrderQCD: 1
AlphaS_Type: ipol
AlphaS_Qs: [1.0, 2.0, 4.5, 4.5, 10.0, 30.0, 100.0]
AlphaS_Vals: [0.45, 0.3, 0.21, 0.22, 1.8e-1, 0.14, 0.116]
";
const TABLE: &str = "ipol\nAlphaS_Qs: [1.0, 2.0, 4.5, 4.5, 10.0, 30.0, 100.0]\nAlphaS_Vals";

/// Each edit replaces the first occurrence of a text, in the `.info` if it is there.
const HARMLESS: &[(&str, &str)] = &[
    ("Made up", "Made up"),
    ("SetDesc", "# a comment\n\nSetDesc"),
    ("SetDesc", "--- \nSetDesc"),
    ("SetDesc", "\u{feff}SetDesc"),
    ("SetDesc: \"Made up\"", "SetDesc: |\n  ForcePositive: 1D0\n  more"),
    ("0.116]\n", "0.116]\n---\nForcePositive: 0\n"),
    ("0.116]\n", "0.116,]  # the end"),
    ("0.3, ", "0.3,  # charm\n  "),
    ("Vals: [", "Vals:\n  ["),
    ("0.3, ", "'0.3', "),
    ("0.3, ", "+.3, "),
    ("ipol\n", "\"IPOL\"\r\n"),
    ("Positive: 1", "Positive:\t1.0"),
    ("Positive: 1", "Positive: 1D0\nForcePositive: 2"),
    ("[-2, 21, 2]", "[2, -2,\n21]"),
    ("[-2, 21, 2]", "-2,21,2"),
    ("continuation", "Nearest"),
    ("DataVersion: 1", "MinLHAPDFVersion: 60505\nSetIndex:"),
    ("4.5, 4.5, 10.0", "4.5, 4.5, 4.5"),
    ("[0.45", "[3.0"),
    ("30.0, 100.0]", "30.0, 30.0]"),
    (TABLE, "analytic\nAlphaS_Lambda4: 0.3\nUnused"),
    (TABLE, "ode\nAlphaS_MassReference: 91.0\nAlphaS_Reference: 0.12\nUnused"),
    ("logcubic", "Linear"),
    ("logcubic", "log"),
    ("logcubic", "cubic"),
    // Labels.
    ("XMin: 1.0e-3", "XMin: 0.01"),
    ("XMin: 1.0e-3", "XMin: 1.0e-9"),
    ("XMax: 1.0", "XMax: one"),
    ("QMin: 1.0\n", ""),
    ("QMax: 100.0", "QMax: 1.0e+5"),
    ("QMax: 100.0", "QMax: large"),
    ("OrderQCD: 1\n", ""),
    ("AlphaS_OrderQCD: 1\n", ""),
    ("Format: lhagrid1\nData", "Data"),
    ("NumMembers: 1\n", ""),
    ("replicas", "hessian+as"),
    ("NumFlavors: 5", "NumFlavors: 9"),
    ("MBottom: 4.5", "MBottom: 4.75"),
    ("MZ: 91.1876", "MZ: unknown"),
    ("AlphaS_MZ: 0.118", "AlphaS_MZ: unknown"),
    ("DataVersion: 1", "Particle: proton\nDataVersion: one"),
    ("PdfType: central\n", ""),
    // The member.
    ("PdfType", "\u{feff}PdfType"),
    ("PdfType", "ForcePositive: 0\nPdfType"),
    ("lhagrid1\n---", "lhagrid1\n--- "),
    (
        "\n---\n0.001 0.01 0.1 0.5 1\n4.5",
        "\n\n  ---  \n  # a comment\n0.001\t0.01 0.1 0.5 1\r\n4.5",
    ),
    ("PdfType: central\nFormat: lhagrid1\n---", " PdfType: central\n Format: lhagrid1\n ---"),
    ("\n -0.5", "\n-0.5"),
    ("e+00 0.", "e+000."),
];

const HARMFUL: &[(&str, &str)] = &[
    ("SetDesc", "---\nSetDesc"),
    ("SetDesc", "# a comment\n---\nSetDesc"),
    ("1.8e-1", "1.8D-1"),
    ("100.0]", "1.0d2]"),
    ("Positive: 1", "Positive: 0x1"),
    ("Positive: 1", "Positive: 0.1e1"),
    ("Positive: 1", "Positive: !!int 1"),
    ("[-2, 21, 2]", "\n# dashes\n- -2\n-\n  21\n- 2"),
    ("[-2, 21, 2]", "[-2, 2.1e1, 2]"),
    ("[-2, 21, 2]", "[-2, 0, 2]"),
    ("[-2, 21, 2]", "[-2, 21, 2, 22]"),
    ("Flavors: [-2, 21, 2]\n", ""),
    ("logcubic", ""),
    ("logcubic", "spline"),
    ("continuation", "freeze"),
    ("DataVersion: 1", "MinLHAPDFVersion: 70000"),
    ("DataVersion: 1\n", "DataVersion: 1\r"),
    ("variable\nNumFlavors: 5", "fixed\nNumFlavors: -1"),
    ("ipol", "table"),
    ("ipol", "|\n  ipol"),
    ("AlphaS_Type: ipol\n", ""),
    ("AlphaS_Type: ipol", "AlphaS_Lambda5: 0.2"),
    (TABLE, "ode\nUnused"),
    (TABLE, "analytic\nUnused"),
    (TABLE, "analytic\nAlphaS_Lambda4: 0.3\nAlphaS_FlavorScheme: fixed\nUnused"),
    (TABLE, "analytic\nAlphaS_Lambda4: 0.3\nAlphaS_NumFlavors: 3\nUnused"),
    ("PdfType", "ForcePositive:\nPdfType"),
    ("central\nFormat: lhagrid1", "central\nFormat: LHAgrid1"),
    ("central\nFormat: lhagrid1", "central"),
    ("lhagrid1\n---", "lhagrid1\n---\t"),
    ("lhagrid1\n---", "lhagrid1\n ---"),
    ("\n---\n0.001 0.01 0.1 0.5 1\n4.5", "\n---\t\n0.001 0.01 0.1 0.5 1\n4.5"),
    ("\n---\n0.001 0.01 0.1 0.5 1\n4.5", "\n----\n0.001 0.01 0.1 0.5 1\n4.5"),
    ("\n---\n0.001 0.01 0.1 0.5 1\n4.5", "\n---\r\n0.001 0.01 0.1 0.5 1\n4.5"),
    ("\n-2 21 2\n", "\n-2 21 2\n\n"),
    ("\n-2 21 2\n", "\n-2 21 2\n\t# a comment\n"),
    ("\n-2 21 2\n", "\n-2.0 21.0 2.0\n"),
    ("e+00 2.", "e+002."),
    ("e+00 2.", "D+00 2."),
];

const WORDS: &[&str] = &[
    "", " ", "\t", "\r", "\n", "\n\n", "\n---\n", "---", "#", " # ", "\n#\n", "\"", "'", ",", ":",
    "[", "]", "{", "}", "- ", "? ", "&a ", "*a", "!!str ", "|", ">", "~", "...", "%", "\\", "0",
    "1", "2", "-1", "21", "+", "-", ".", "e", "D", "e1", "0x", "_", "1e-400", "1e300", "nan",
    "\u{a0}", "\u{2212}", "\u{85}", "\u{feff}", "\0", "\x0c", "fixed", "ode", "analytic",
];

fn subgrid(xs: &str, qs: &str, codes: &str) -> String {
    let count = |line: &str| line.split(' ').count();
    let row = |row: usize| {
        let wave = (row as f64).sin();
        let values = [wave - 0.5, 2.5 + 0.4 * wave, 0.5 + 0.4 * wave, 7.0];
        let values = values[..count(codes)].iter().map(|value| format!("{value:.3}e+00"));
        format!(" {}\n", values.collect::<Vec<_>>().join(" "))
    };
    let rows: String = (0..count(xs) * count(qs)).map(row).collect();
    format!("{xs}\n{qs}\n{codes}\n{rows}---\n")
}

fn set(xs: &str, upper_qs: &str, codes: &str) -> Files {
    let subgrids = ["1 2 3 4.5", upper_qs].map(|qs| subgrid(xs, qs, codes)).concat();
    Files {
        info: INFO.replace("-2, 21, 2", &codes.replace(' ', ", ")),
        member: format!("PdfType: central\nFormat: lhagrid1\n---\n{subgrids}"),
    }
}

fn good() -> Files {
    set("0.001 0.01 0.1 0.5 1", "4.5 10 30 100", "-2 21 2")
}

fn edited(&(old, new): &(&str, &str)) -> (String, Files) {
    let mut files = good();
    let text = if files.info.contains(old) { &mut files.info } else { &mut files.member };
    assert!(text.contains(old), "{old}");
    *text = text.replacen(old, new, 1);
    (format!("{old:?} to {new:?}"), files)
}

pub fn harmless() -> Vec<(String, Files)> {
    let xfitter = set("0.001 0.01 0.1 0.5 1 1.02", "4.5 4.5 10 30 100", "-2 0 2 21");
    let info =
        |change: fn(&str) -> String| Files { info: INFO.lines().map(change).collect(), ..good() };
    let whole = [
        ("as xFitter writes", xfitter),
        ("CRLF in the .info", info(|line| format!("{line}\r\n"))),
        ("an indented .info", info(|line| format!("  {line}\n"))),
    ];
    HARMLESS.iter().map(edited).chain(whole.map(|(name, files)| (name.into(), files))).collect()
}

/// Couplings that LHAPDF computes. A later key overrides an earlier one.
pub fn couplings() -> Vec<(String, Files)> {
    let of_quarks = |prefix: &str, scales: [f64; 6]| -> String {
        let quarks = ["Down", "Up", "Strange", "Charm", "Bottom", "Top"].into_iter().zip(scales);
        quarks.map(|(quark, scale)| format!("{prefix}{quark}: {scale}\n")).collect()
    };
    let thresholds = of_quarks("Threshold", [0.0, 0.0, 0.0, 2.1, 7.3, 250.0]);
    let own_masses = of_quarks("AlphaS_M", [0.0, 0.0, 0.1, 1.5, 4.75, 172.0]);
    let lambdas = "analytic\nAlphaS_Lambda3: 0.34\nAlphaS_Lambda4: 0.3\nAlphaS_Lambda5: 0.21";
    let ode = |value, q| format!("ode\nAlphaS_Reference: {value}\nAlphaS_MassReference: {q}");
    let at_mz = ode(0.118, 91.1876);
    let scales = "AlphaS_Qs: [1, 1.2, 1.4, 1.4, 2, 3, 4.5, 4.5, 8, 20, 50]\nMCharm: 1.4\n";
    let mut cases: Vec<_> = (0..=5).map(|loops| (lambdas.into(), loops, "")).collect();
    cases.extend([
        (lambdas.into(), 3, thresholds.as_str()),
        (lambdas.into(), 2, &own_masses),
        (lambdas.into(), 2, "ThresholdBottom: 9\nNumFlavors: 4\n"),
        (lambdas.into(), 2, "AlphaS_FlavorScheme: Fixed\nAlphaS_NumFlavors: 4\n"),
        (lambdas.into(), 2, "FlavorScheme: other\nNumFlavors: 3\n"),
        ("analytic\nAlphaS_Lambda3: 0.3\nAlphaS_Lambda5: 0.2".into(), 2, "NumFlavors: 6\n"),
        (at_mz.clone(), 1, ""),
        (at_mz.clone(), 3, &own_masses),
        (at_mz.clone(), 5, scales),
        (ode(0.35, 1.5), 2, "FlavorScheme: fixed\nNumFlavors: 4\n"),
        (ode(0.48, 1.0), 2, "MCharm: 1.4\n"),
    ]);
    let shifted = format!("{thresholds}MCharm: 1.3\nNumFlavors: 6\n");
    cases.push((ode(0.2, 5.0), 4, &shifted));
    let without_table = &INFO[..INFO.find("ipol").unwrap()];
    let files = |(kind, loops, more): (String, u8, &str)| {
        let keys = format!("{kind}\nAlphaS_OrderQCD: {loops}\n{more}");
        (keys.clone(), Files { info: format!("{without_table}{keys}"), ..good() })
    };
    cases.into_iter().map(files).collect()
}

pub fn harmful() -> Vec<(String, Files)> {
    let ending = |end: &str| Files {
        member: good().member.trim_end_matches(['-', '\n']).to_owned() + end,
        ..good()
    };
    let whole = [
        ("a repeated x knot", set("0.001 0.001 0.01 0.1 1", "4.5 10 30 100", "-2 21 2")),
        ("the gluon as 0", set("0.001 0.01 0.1 0.5 1", "4.5 10 30 100", "-2 0 2")),
        (
            "cubic on three Q knots",
            Files {
                info: INFO.replace("logcubic", "cubic").replace("QMax: 100.0", "QMax: 3.0"),
                member: format!(
                    "PdfType: central\nFormat: lhagrid1\n---\n{}",
                    subgrid("0.001 0.01 0.1 1", "1 2 3", "-2 21 2")
                ),
            },
        ),
        ("no last separator", ending("\n")),
        ("a last comment", ending("\n---\n# the end\n")),
        ("last blanks", ending("\n---\n  ")),
    ];
    HARMFUL.iter().map(edited).chain(whole.map(|(name, files)| (name.into(), files))).collect()
}

/// One or two changes each, on top of a harmless edit.
pub fn random(count: usize) -> Vec<(String, Files)> {
    let (mut random, starts) = (Rng::with_seed(2008), harmless());
    let mut next = || {
        let (mut name, mut files) = random.choice(&starts).unwrap().clone();
        for _ in 0..random.usize(1..=2) {
            let text = if random.bool() { &mut files.info } else { &mut files.member };
            name += &change_a_line(text, &mut random);
        }
        (name, files)
    };
    (0..count).map(|_| next()).collect()
}

fn change_a_line(text: &mut String, random: &mut Rng) -> String {
    let mut lines: Vec<_> = text.split('\n').map(String::from).collect();
    // Rows are many and all alike.
    let mut indices = std::iter::repeat_with(|| random.usize(..lines.len())).take(3);
    let index = indices.find(|&index| !lines[index].contains("e+00")).unwrap_or(lines.len() / 3);
    let old = lines[index].clone();
    let mut places: Vec<_> = old.char_indices().map(|(at, _)| at).collect();
    places.push(old.len());
    let at = [0, old.len(), places[random.usize(..places.len())]][random.usize(..5).min(2)];
    let word = WORDS[random.usize(..WORDS.len())];
    match random.u8(..10) {
        0 => lines[index].clear(),
        1 => drop(lines.remove(index)),
        2 => lines[index] = format!("{old}\n{old}"),
        3 => lines[index] = old.to_uppercase(),
        4 | 5 => {
            let start = old[..at].rfind([' ', '[']).map_or(0, |blank| blank + 1);
            let end = old[at..].find([' ', ',', ']']).map_or(old.len(), |blank| at + blank);
            lines[index].replace_range(start..end, word);
        }
        _ => lines[index].insert_str(at, word),
    }
    *text = lines.join("\n");
    format!(", line {index} from {old:?} to {:?}", lines.get(index))
}
