//! Files as they are found in the wild read alike, and damaged ones are refused with their line.

use partongrid::{Flavour, Member, PdfSet};

use crate::support::{Sandbox, with};

/// A gluon of x + Q and an up quark of -2 x, in two subgrids.
fn plain() -> String {
    let subgrid = |qs: [f64; 4]| {
        let rows = [0.001, 0.01, 0.1, 1.0]
            .map(|x| qs.map(|q| format!("{:.3e} {:.3e}\n", x + q, -2.0 * x)).concat());
        format!(
            "0.001 0.01 0.1 1\n{} {} {} {}\n21 2\n{}---\n",
            qs[0],
            qs[1],
            qs[2],
            qs[3],
            rows.concat()
        )
    };
    format!(
        "PdfType: central\nFormat: lhagrid1\n---\n{}{}",
        subgrid([1.0, 2.0, 3.0, 4.0]),
        subgrid([4.0, 5.0, 6.0, 7.0])
    )
}

fn read(bytes: impl AsRef<[u8]>) -> partongrid::Result<Member> {
    let sandbox = Sandbox::new();
    sandbox.write("lone.dat", bytes);
    PdfSet::open(sandbox.path("lone.dat"))?.member(0)
}

fn map_rows(text: &str, change: impl Fn(&str, &str) -> String) -> String {
    let line = |line: &str| match line.split(' ').collect::<Vec<_>>()[..] {
        [gluon, up] if gluon.contains('e') && !gluon.ends_with(':') => change(gluon, up) + "\n",
        _ => format!("{line}\n"),
    };
    text.lines().map(line).collect()
}

#[test]
fn every_form_reads_alike() {
    let text = plain();
    let expected = read(&text).unwrap();
    assert_eq!(
        (
            expected.at(0.01, 5.0).unwrap()[Flavour::Gluon],
            expected.at(1.0, 2.0).unwrap()[Flavour::Up]
        ),
        (5.01, -2.0)
    );

    let padded = |number: &str| number.replace("e0", "e+00").replace("e-", "e-0");
    let (header, body) = text.split_once("---\n").unwrap();
    let repeated_knot = body.split_inclusive("---\n").map(|subgrid| {
        let lines: Vec<_> = subgrid.split_inclusive('\n').collect();
        format!("0.001 {}{}", lines[..7].concat(), lines[3..].concat())
    });
    let forms = [
        with(&map_rows(&text, |gluon, up| format!("{up} 7 {gluon} 0")), "21 2\n", "2 13 21 -11\n"),
        map_rows(&text, |gluon, up| format!("  {gluon}\t  {} ", up.to_uppercase())),
        map_rows(&text, |gluon, up| {
            format!("+{} {}", gluon.replace('e', "D"), up.replace('e', "d"))
        }),
        map_rows(&text, |gluon, up| padded(gluon) + &padded(up)),
        with(&map_rows(&text, |gluon, up| padded(up) + &padded(gluon)), "21 2\n", "2 21\n"),
        with(&text, "21 2\n", "0 2\n"),
        with(&text, "21 2\n", "21 2\n# a comment\n"),
        format!("\u{feff}{}", text.replace('\n', "\r\n")),
        format!("# made by hand\nFromMCReplica: 1\n{}\n\n", with(&text, "central", "replica")),
        text.strip_suffix("---\n").unwrap().into(),
        text.trim_end().into(),
        text.strip_suffix("\n---\n").unwrap().into(),
        format!("{header}---\n{}", repeated_knot.collect::<String>()),
        format!("{header}---\n0.001 0.01 0.1 1\n1\n21 2\n9 9\n9 9\n9 9\n9 9\n---\n{body}"),
    ];
    let utf16 = format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    for (index, form) in forms.map(String::into_bytes).into_iter().chain([utf16]).enumerate() {
        let member = read(form).unwrap_or_else(|error| panic!("form {index}: {error}"));
        for (x, q) in [(0.001, 1.0), (0.002, 3.9), (0.5, 4.0), (1.0, 7.0)] {
            assert_eq!(member.at(x, q).unwrap(), expected.at(x, q).unwrap(), "form {index}");
        }
    }
    let with_photon =
        with(&map_rows(&text, |gluon, up| format!("{up} 7 {gluon}")), "21 2\n", "2 22 21\n");
    let partons = read(with_photon).unwrap().at(0.01, 5.0).unwrap();
    assert_eq!((partons[Flavour::Photon], partons[Flavour::Gluon]), (7.0, 5.01));
}

#[test]
fn damage_is_refused_with_its_line() {
    let text = plain();
    for (damaged, expected) in [
        (text[..text.len() - 12].into(), "lone.dat:42: `-` is not a number; the file is truncated"),
        (
            text[..text.len() - 13].into(),
            "lone.dat:42: the row has 1 values, not 2; the file is truncated",
        ),
        (text[..text.len() - 7].into(), "lone.dat:42: the file ends in the middle of a line"),
        (
            text.split_inclusive('\n').take(30).collect(),
            "lone.dat:30: the file ends after 4 of 16 rows",
        ),
        (
            with(&text, "2.001e0 -2.000e-3\n", ""),
            "lone.dat:22: the subgrid has 15 rows but its knots call for 16",
        ),
        (with(&text, "2.001e0 -2.000e-3\n", "1 1\n1 1\n"), "lone.dat:23: expected `---`"),
        (with(&text, "2.001e0", "NaN"), "lone.dat:8: `NaN` is not a finite number"),
        (with(&text, "2.001e0", "2,001"), "lone.dat:8: `2,001` is not"),
        (with(&text, "2.001e0", "2.001-100"), "lone.dat:8: `2.001-100` is not"),
        (with(&text, "0.01 0.1", "0.1 0.01"), "lone.dat:4: x knots must ascend"),
        (with(&text, "4 5 6 7", "4 6 5 7"), "lone.dat:25: Q knots must ascend"),
        (with(&text, "4 5 6 7", "3 5 6 7"), "lone.dat:25: the subgrid starts at Q = 3"),
        (with(&text, "21 2\n", "21 21\n"), "lone.dat:6: expected up to 64 different PDG codes"),
        (
            "Format: lhagrid1\n---\n0.001 0.01 0.1 1\n2\n21\n1\n1\n1\n0\n---\n".into(),
            "lone.dat:10: the grid has the one Q knot 2, but interpolation needs two",
        ),
        (String::new(), "lone.dat:1: no `---`"),
        (format!("Interpolator: spline\n{text}"), "LHAPDF knows logcubic, log, cubic and linear"),
    ] {
        let message = read(damaged).unwrap_err().to_string();
        assert!(message.contains(expected), "{message}");
    }
}

#[test]
fn info_files_in_the_wild() {
    let sandbox = Sandbox::new();
    let info: &[u8] = b"# by hand\n---\nSetDesc: 'wild'\nAuthors: Schr\xf6der\nSetIndex:\nNumMembers: 1\nNumMembers: 2\nFlavors: [21,\n2,]\n\
        XMin: 1e-03\nQMax: 7.0001\nMTop: 1e+10\nForcePositive: 1\nAlphaS_Type: ipol\n\
        AlphaS_Qs: [1, 2,\n  4, 4, 5, 7,]\nAlphaS_Vals: [0.5, 0.4, 0.3, 0.31, 0.2, 1.0D-1]\n";
    sandbox.write("Wild/Wild.info", info);
    sandbox.write("Wild/Wild_0000.dat", plain());
    sandbox.write(
        "Wild/Wild_0001.dat",
        format!("ForcePositive: 0\nAlphaS_Vals: [1, 1, 1, 1, 1, 1]\n{}", plain()),
    );
    let set = PdfSet::open(sandbox.path("Wild")).unwrap();
    let [first, second] = [0, 1].map(|index| set.member(index).unwrap());
    assert_eq!([4.0, 7.0, 100.0].map(|q| first.alphas(q).unwrap()), [0.31, 0.1, 0.1]);
    assert_eq!(second.alphas(5.0).unwrap(), 1.0);
    assert_eq!(
        [&first, &second].map(|member| member.at(0.1, 2.0).unwrap()[Flavour::Up]),
        [0.0, -0.2]
    );
    assert!(first.at(1e-4, 2.0).is_err() && first.at(0.1, 8.0).is_err() && set.member(2).is_err());
}

/// Every row holds its own number, then 1 for each quark and 0.25 for each q - qbar.
pub fn native(order: u8, photon: bool) -> String {
    let header = format!(
        " # A date\n # A made-up grid\n # distance(t),tolerance(T) =   0.  0.\n # mCharm = 1.40\n # mBottom = 4.75\n \
         # alphaS(1GeV) = 0.45\n # alphaS(MZ) = 0.117\n # alphaSorder,alphaSnfmax = {order}, 5\n # nExtraFlavours = {}\n\n xg xd\n",
        u8::from(photon)
    );
    let rest = " 1.0".repeat(5)
        + &" 2.5E-01".repeat(if order == 2 { 5 } else { 3 })
        + if photon { " 9" } else { "" };
    header + &(0..3024).map(|row| format!(" {row}{rest}\n")).collect::<String>()
}

#[test]
fn native_mstw_grids() {
    for (order, photon, anticharm) in [(0, false, 1.0), (2, true, 0.75)] {
        let member = read(native(order, photon)).unwrap();
        // The second x node, and the Q node just above the bottom mass.
        let partons = member.at(2e-6, 4.75).unwrap();
        assert_eq!(
            [Flavour::Gluon, Flavour::AntiUp, Flavour::AntiCharm].map(|f| partons[f]),
            [48.0 + 14.0, 0.75, anticharm]
        );
        assert_eq!(member.at(0.975, 1e9f64.sqrt()).unwrap()[Flavour::Gluon], 3023.0);
        assert_eq!(member.alphas(1.0).unwrap(), 0.45);
    }
    let text = native(1, false);
    let short: String = text.split_inclusive('\n').take(3000).collect();
    assert!(read(short).unwrap_err().to_string().contains("lone.dat:3000: the file ends"));
    assert!(read(with(&text, "1.40", "2.0")).unwrap_err().to_string().contains("lone.dat:4:"));
}
