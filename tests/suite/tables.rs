//! Inputs from tables: their accuracy, the forms that people save, and what is refused.

use partongrid::{Config, Evolution, Flavour, Input, Partons};

use crate::support::{Sandbox, TOY, assert_keeps, error, evolution, with};

const HEADER: &str = "x,g,u,ubar,d,dbar,s,sbar";
const CODES: [i32; 7] = [21, 2, -2, 1, -1, 3, -3];

/// The toy's formulas, in the order of the header.
fn toy(x: f64) -> [f64; 7] {
    let shape = |a: f64, b: i32| x.powf(a) * (1.0 - x).powi(b);
    let (ubar, dbar) = (0.1939875 * shape(-0.1, 7), 0.1939875 * shape(-0.1, 6));
    let (u, d) = (5.1072 * shape(0.8, 3) + ubar, 3.06432 * shape(0.8, 4) + dbar);
    [1.7 * shape(-0.1, 5), u, ubar, d, dbar, 0.2 * (ubar + dbar), 0.2 * (ubar + dbar)]
}

/// With a gluon and a strangeness that change sign, and powers of 1 - x that are not whole.
fn modern(x: f64) -> [f64; 7] {
    let (shape, y) = (|a: f64, b: f64| x.powf(a) * (1.0 - x).powf(b), 1.0 - 2.0 * x.sqrt());
    let sea = shape(-0.03, 9.7) * (0.55 - 1.1 * y + 0.9 * y * y);
    let g = 2.0 * shape(-0.06, 3.5) * (1.2 - 0.3 * y - 0.4 * y * y) - 0.45 * shape(-0.22, 35.0);
    let u = 1.2 * shape(0.34, 2.7) * (0.6 - 1.27 * y + 0.96 * y * y) + sea;
    let minus = 0.01 * shape(0.2, 7.0) * (1.0 - x / 0.02);
    [g, u, sea, 3.0 * shape(0.9, 3.9) + sea, sea, 0.5 * sea + minus, 0.5 * sea - minus]
}

/// 115 rows: even in ln x up to 0.1, and then in x up to `last`.
fn rows(lowest: f64, logarithmic: i32, last: f64) -> Vec<f64> {
    let small = (0..logarithmic)
        .map(|i| lowest * (0.1 / lowest).powf(f64::from(i) / f64::from(logarithmic)));
    let steps = 114 - logarithmic;
    let large = (0..=steps).rev().map(|i| last - (last - 0.1) * f64::from(i) / f64::from(steps));
    small.chain(large).collect()
}

fn table(xs: &[f64], function: impl Fn(f64) -> [f64; 7]) -> String {
    let row = |&x: &f64| {
        format!("{x:e},{}\n", function(x).map(|value| format!("{value:.11e}")).join(","))
    };
    format!("{HEADER}\n{}", xs.iter().map(row).collect::<String>())
}

fn toy_table() -> String {
    table(&rows(1e-6, 70, 1.0), toy)
}

fn yaml(more: &str) -> String {
    format!("{}  table: fit.csv\n{more}", TOY.split_once("  formulas").unwrap().0)
}

fn load(table: impl AsRef<[u8]>, yaml: &str) -> Result<Config, String> {
    let sandbox = Sandbox::new();
    sandbox.write("fit.csv", table);
    Config::from_yaml(yaml, sandbox.path("toy.yaml")).map_err(|error| error.to_string())
}

fn evolved(table: impl AsRef<[u8]>, yaml: &str) -> Evolution {
    load(table, yaml).unwrap().evolution(0).unwrap()
}

fn warnings(table: &str, yaml: &str) -> String {
    let config = load(table, yaml).unwrap();
    config.notes().iter().filter(|note| note.is_warning()).map(ToString::to_string).collect()
}

#[test]
fn a_table_of_115_rows_evolves_like_its_formula() {
    let xs: Vec<_> =
        (0..=150).map(|i| 1.0 / (1.0 + (13.8 - 0.1066 * f64::from(i)).exp())).collect();
    let qs = [1.3, 2.0, 100.0];
    let nnlo = with(&yaml(""), "order: lo", "order: nnlo");
    for (function, limit_in_log) in [(toy as fn(f64) -> _, 1e-5), (modern, 3e-4)] {
        let input = Input::new(1.3, move |x| {
            let column = |flavour: Flavour| CODES.iter().position(|&code| code == flavour.pdg());
            Partons::from_fn(|flavour| column(flavour).map_or(0.0, |place| function(x)[place]))
        });
        let formula = evolution(&with(TOY, "order: lo", "order: nnlo")).with_input(input).unwrap();
        let truth = formula.table(&xs, &qs).unwrap();
        let in_log = (0..115).rev().map(|i| 1e-6f64.powf(f64::from(i) / 114.0)).collect();
        let usual = [rows(1e-6, 70, 1.0), rows(1e-9, 80, 1.0), rows(1e-7, 60, 0.95)];
        for (knots, limit) in
            usual.map(|knots| (knots, 1e-6)).into_iter().chain([(in_log, limit_in_log)])
        {
            let found = evolved(table(&knots, function), &nnlo).table(&xs, &qs).unwrap();
            let errors = (0..xs.len()).flat_map(|i| found.row(i).iter().zip(truth.row(i)));
            let errors = errors.map(|(found, truth)| error(found, truth));
            assert_keeps(limit, errors, format!("{:e} to {}", knots[0], knots[114]));
        }
    }
}

#[test]
fn a_table_makes_a_set_that_passes() {
    let sandbox = Sandbox::new();
    sandbox.write("fit.csv", toy_table());
    sandbox.write(
        "toy.yaml",
        with(&yaml("  variations: [{alphas: 0.33}]\n"), "x: {min: 1.0e-6}, ", ""),
    );
    assert!(!sandbox.run("run toy.yaml").expect(0).stderr.contains("warning"));
    assert_eq!(sandbox.keys("grids/Toy/Toy.info")["XMin"], 1e-6);
    sandbox.run("run toy.yaml --json fit.csv").expect(2);
    assert_eq!(sandbox.read("fit.csv"), toy_table());
}

#[test]
fn tables_as_people_save_them_give_the_same_numbers() {
    let clean = toy_table();
    let body = clean.split_once('\n').unwrap().1;
    let each = |change: &dyn Fn(usize, &str) -> String| -> String {
        clean.lines().enumerate().map(|(i, line)| change(i, line) + "\n").collect()
    };
    let blanks = body.replace(',', " ");
    let labelled = |label: &dyn Fn(usize) -> String, rows: &str| -> String {
        rows.lines().enumerate().map(|(i, row)| format!("{}{row}\n", label(i))).collect()
    };
    let quoted = format!("\"{}\"", HEADER.replace(',', "\",\""));
    let cells = |change: &dyn Fn(f64) -> String, separator: &str| -> String {
        let cell = |cell: &str| change(cell.parse().unwrap());
        body.lines()
            .map(|row| row.split(',').map(cell).collect::<Vec<_>>().join(separator) + "\n")
            .collect()
    };
    let wide_exponent = |value: f64| {
        let text = format!("{value:.16e}");
        let (mantissa, exponent) = text.split_once('e').unwrap();
        format!("{mantissa}{:+04}", exponent.parse::<i32>().unwrap())
    };
    let german = clean.replace(',', ";").replace('.', ",");
    let texts = [
        clean.replace(',', "\t"),
        clean.replace(',', "\t\t"),
        clean.replace(',', "   "),
        clean.replace(',', " , "),
        clean.replace('\n', "\r\n"),
        clean.replace('\n', "\r"),
        clean.replace('\n', ",,\n,,,\n\n"),
        clean.replace('\n', " # checked\n# x,g\n"),
        clean.to_uppercase(),
        german.replace(';', " "),
        format!("\u{feff}sep=;\n{german}"),
        format!("Our fit of x f(x), 2026\n\n# x,g\n{clean}"),
        format!("# Q = 1.3\n# {}", clean.replace(',', " ")),
        format!("{HEADER}\n{}", body.replace('e', "D")),
        format!("x,21,2,-2,1,-1,3,-3\n{body}"),
        format!("X,Gluon,x u(x),U_bar,down,anti-down,xs,xsbar\n{body}"),
        format!("{HEADER}\n{}", body.lines().rev().collect::<Vec<_>>().join("\n")),
        each(&|_, line| format!("\"{}\"", line.replace(',', "\",\"").replace('.', ","))),
        each(&|i, line| if i == 0 { format!(",{line}") } else { format!("{i},{line}") }),
        each(&|_, line| line.split(',').rev().collect::<Vec<_>>().join(",")),
        format!("{}{clean}", "# A line of the fit's log, with x = 0.1\n".repeat(1001)),
        each(&|i, line| format!("{},{line}", ["Remarks", "", "run 2"][i.min(1 + i % 2)])),
        format!("x,21.0,2.0,-2.0,1.0,-1.0,3.0,-3.0\n{body}"),
        // NumPy's savetxt.
        format!("# {HEADER}\n{blanks}"),
        format!("# {}\n{body}", HEADER.replace(',', " ")),
        format!("{}\n{}", HEADER.replace(',', "\t"), german.split_once('\n').unwrap().1),
        // Mathematica and Fortran.
        format!("{HEADER}\n{}", body.replace('e', "*^")),
        each(&|_, line| format!("{{{}}},", line.replace('e', "*10^"))),
        format!("{HEADER}\n{}", cells(&wide_exponent, " ")),
        // R's write.table.
        format!(
            "{}\n{}",
            quoted.replace(',', " "),
            labelled(&|i| format!("\"{}\" ", i + 7), &blanks)
        ),
        format!("{quoted}\n{}", labelled(&|i| format!("\"{}\",", i + 1), body)),
        format!("X,X21,X2,X.2,X1,X.1,X3,X.3\n{body}"),
        // pandas' to_string, reset_index, a second to_csv, and to_markdown.
        format!(
            "    {}\n{}",
            HEADER.replace(',', "  "),
            labelled(&|i| format!("{:<4}", i + 7), &blanks)
        ),
        format!("index,{HEADER}\n{}", labelled(&|i| format!("{i},"), body)),
        format!(",Unnamed: 0,{HEADER}\n{}", labelled(&|i| format!("{i},{i},"), body)),
        format!("|,{HEADER}|\n|--:|--:|\n{}", labelled(&|i| format!("|{i},"), body))
            .replace(',', " | "),
        format!("z,zg,zu,zub,zd,zdb,zs,zsb\n{body}"),
        format!("x,xg(x,Q),xu(x,Q),xub(x,Q),xd(x,Q),xdb(x,Q),xs(x,Q),xsb(x,Q)\n{body}"),
        format!("# x  x g(x, Q)  x u(x)  x ubar  x d  x dbar  x s  x sbar\n{blanks}"),
        format!(
            "Q [GeV] x xg(x, Q) u ubar d dbar s sbar\n{}",
            labelled(&|_| "1.3 ".into(), &blanks)
        ),
        format!("Q^2,alphas,{HEADER}\n{}", labelled(&|_| "1.69,NaN,".into(), body)),
    ];
    let utf16 = format!("\u{feff}{clean}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let latin = [b"Schr\xf6der\n", clean.as_bytes()].concat();
    let at = |bytes: &[u8]| evolved(bytes, &yaml("")).at(0.03, 1.3).unwrap();
    let expected = at(clean.as_bytes());
    for bytes in texts.map(String::into_bytes).into_iter().chain([utf16, latin]) {
        assert_eq!(at(&bytes), expected, "{}", String::from_utf8_lossy(&bytes[..200]));
    }
}

#[test]
fn touching_fortran_columns_are_told_apart() {
    let text = "x g u\n1.0E-06-4.0E+00-1.0E+00\n1.0E-02-3.0E+00 2.0E+00\n0.1-2.5-1.5\n0.5 1 1\n";
    let partons = evolved(text, &yaml("")).at(0.1, 1.3).unwrap();
    assert!((partons[Flavour::Gluon] + 2.5).abs().max((partons[Flavour::Up] + 1.5).abs()) < 1e-6);
}

#[test]
fn the_output_of_eval_is_a_table() {
    let sandbox = Sandbox::generated(TOY);
    let xs: Vec<_> = rows(1e-6, 70, 1.0).iter().map(f64::to_string).collect();
    let eval =
        |what: &str| sandbox.run(&format!("eval {what} --x {}", xs.join(","))).expect(0).stdout;
    let (several, expected) =
        (eval("toy.yaml --q 10,1.3,3"), evolution(TOY).at(0.02, 100.0).unwrap());
    let at_3 = with(&yaml(""), "  q: 1.3", "  q: 3");
    for (table, yaml, limit) in [
        (&several, &yaml(""), 1e-6),
        (&several, &at_3, 1e-6),
        (&eval("toy.yaml --q 10"), &with(&yaml(""), "  q: 1.3\n", ""), 1e-6),
        (&eval("grids/Toy --q 1.3"), &yaml(""), 1e-3),
    ] {
        assert_eq!(warnings(table, yaml), "");
        assert!(error(&evolved(table, yaml).at(0.02, 100.0).unwrap(), &expected) < limit);
    }
    let refusal = load(&several, &with(&at_3, "q: 3", "q: 9")).unwrap_err();
    assert!(
        refusal.contains("no row is at input.q = 9 GeV; the nearest are at 10 GeV"),
        "{refusal}"
    );
    let other_coupling = warnings(&several, &with(&yaml(""), "0.35", "0.3"));
    assert!(other_coupling.contains("alpha_s = 0.35 at 1.3 GeV, but theory.alphas gives 0.3"));
}

#[test]
fn sums_and_differences_give_quarks_and_antiquarks() {
    let xs = rows(1e-6, 70, 1.0);
    let headed = |header, function: fn([f64; 7]) -> [f64; 7]| {
        with(&table(&xs, |x| function(toy(x))), HEADER, header)
    };
    let expected = evolved(toy_table(), &yaml("")).at(0.02, 100.0).unwrap();
    let valence = |[g, u, ub, d, db, s, sb]: [f64; 7]| [g, u - ub, ub, d - db, db, s, sb];
    let sums = |[g, u, ub, d, db, s, sb]: [f64; 7]| [g, u + ub, u - ub, d, d - db, s + sb, db];
    for text in
        [headed("x,xg,xuv,xub,xdv,xdb,xs,xsb", valence), headed("x,g,u+,u-,d,dv,s+,dbar", sums)]
    {
        assert_eq!(warnings(&text, &yaml("")), "");
        assert!(error(&evolved(text, &yaml("")).at(0.02, 100.0).unwrap(), &expected) < 1e-8);
    }
    let contradictory = load(headed("x,g,u,ubar,d,dbar,s,uv", valence), &yaml("")).unwrap_err();
    assert!(contradictory.contains("fit.csv:2: u - ubar is "), "{contradictory}");

    let lone = headed("x,g,uv,c+,d+,photon,s,sbar", valence);
    let found = warnings(&lone, &yaml("  formulas: {ubar: table.s}\n  drop: [charm]\n"));
    assert!(found.contains("{u: table.u + ubar}") && found.contains("d and dbar each get half"));
}

#[test]
fn names_without_the_factor_x_warn_where_no_sum_rule_would() {
    let body = toy_table().split_once('\n').unwrap().1.replace(',', " ");
    let headed = |form: &str| {
        let names = HEADER.split(',').skip(1).map(|flavour| form.replace('?', flavour));
        format!("x {}\n{body}", names.collect::<Vec<_>>().join(" "))
    };
    for kind in ["polarised", "fragmentation"] {
        let of_kind = |more| with(&yaml(more), "  order", &format!("  kind: {kind}\n  order"));
        let warns =
            |form: &str, more| warnings(&headed(form), &of_kind(more)).contains("are named as f");
        for form in ["?(x)", "?(x,Q)", "Δ?", "D_?(z)"] {
            assert!(warns(form, "") && !warns(&format!("x{form}"), ""), "{form}");
        }
        let times_x = "  formulas: {g: x*table.g, u: x*table.u, ubar: x*table.ubar, d: x*table.d, \
                       dbar: x*table.dbar, s: x*table.s, sbar: x*table.sbar}\n";
        assert!(!warns("?", "") && !warns("?(x)", times_x));
    }
    assert_eq!(warnings(&headed("?(x)"), &yaml("")), "");
    assert!(warnings(&headed("xΔ?"), &yaml("")).contains("set theory.kind"));
}

#[test]
fn faults_are_refused_with_file_and_line() {
    let small = "x;g;u\n1e-6;4;1\n0.01;3;1\n0.1;2;1\n0.5;1;1\n1;0;0\n";
    let many: String = (1..=10_001).map(|i| format!("{i}e-5;1;1\n")).collect();
    for (table, place, phrase) in [
        (with(small, ";u", ";sea"), ":1", "column `sea`: this is not a flavour"),
        (with(small, ";u", ";Q"), ":6", "the scale must be positive"),
        (with(small, ";u", "").replace(';', " "), ":2", "the row has 3 values"),
        (with(small, ";u", ";21"), ":1", "an earlier column holds the same"),
        (with(small, "0.1;", "0.010;"), ":4", "on line 3 too"),
        (with(small, ";2;", ";;"), ":4", "column `g`: the value is missing"),
        (with(small, ";2;1", ";2"), ":4", "column `u`: the value is missing"),
        (with(small, ";2;", ";;").replace(';', "\t"), ":4", "the value is missing"),
        (with(small, ";2;", ";").replace(';', " "), ":4", "the row has 2 values"),
        (with(small, ";2;", ";2,5;").replace(';', ","), ":4", "decimal commas"),
        (with(small, ";2;", ";1,234;"), ":4", "`1,234` is ambiguous"),
        (with(small, ";2;", ";1.234,5;"), ":4", "is ambiguous"),
        ("x;g\n1e-6;1,234\n".into(), ":2", "`1,234` is ambiguous"),
        (with(small, ";4;", ";nan;"), ":2", "`nan` is not a finite number"),
        (with(small, "0.1;", "#N/A;"), ":4", "not a finite number"),
        (with(small, "1e-6", "0"), ":2", "above 0 and at most 1"),
        (with(small, "0.5;1;1\n", ""), "", "at least 4 rows"),
        (with(small, "x;g;u\n", ""), "", "there is no header"),
        ("x;g\n".into(), ":1", "no rows"),
        (String::new(), "", "there is no header"),
        (format!("x;g;u\n{many}"), ":10002", "limit of 10000 rows"),
        (" ".repeat(17 << 20), "", "limit of 16 MiB"),
    ] {
        let message = load(table, &yaml("")).unwrap_err();
        assert!(
            message.contains(&format!("fit.csv{place}: ")) && message.contains(phrase),
            "{message}"
        );
    }
}

#[test]
fn likely_mistakes_get_a_warning() {
    let (xs, plain) = (rows(1e-6, 70, 1.0), yaml(""));
    let densities = table(&xs, |x| toy(x).map(|value| value / x));
    assert!(warnings(&densities, &plain).contains("the input must be x f, not f"));
    assert!(warnings(&table(&xs[..90], toy), &plain).contains("the table ends at x = 0.48"));

    let photon = with(&toy_table(), "sbar", "22");
    let found = warnings(&photon, &plain);
    assert!(
        found.contains("the photon is dropped") && found.contains("are zero: sbar;"),
        "{found}"
    );
    let qed = with(&yaml("  formulas: {sbar: table.s}\n"), "  order", "  qed: true\n  order");
    assert!(!warnings(&photon, &qed).contains("photon"));
    let partons = evolved(&photon, &qed).at(0.2, 1.3).unwrap();
    for flavour in [Flavour::Photon, Flavour::AntiStrange] {
        assert!((partons[flavour] / toy(0.2)[6] - 1.0).abs() < 1e-7);
    }
}

#[test]
fn below_the_first_row_only_extrapolation_gives_values() {
    let table = table(&rows(1e-4, 70, 1.0), toy);
    assert!(load(&table, &yaml("")).unwrap_err().contains("input.extrapolation"));
    for (way, like) in [("continuation", 1e-6), ("freeze", 1e-4)] {
        let partons = evolved(&table, &yaml(&format!("  extrapolation: {way}\n"))).at(1e-6, 1.3);
        assert!((partons.unwrap()[Flavour::Gluon] / toy(like)[0] - 1.0).abs() < 3e-3, "{way}");
    }
}

#[test]
fn sum_rules_count_what_lies_below_the_first_row() {
    let rules = "  formulas: {g: A * table.g, u: B * (table.u - ubar) + ubar}\n  \
                 sum_rules: {momentum: A, u_valence: B}\n";
    let spoiled = |x| {
        let mut row = toy(x);
        (row[0], row[1]) = (3.0 * row[0], 0.5 * (row[1] + row[2]));
        row
    };
    // Below 1e-4 lie 2e-3 of the valence number and 8e-4 of the momentum.
    let yaml = with(&yaml(rules), "1.0e-6", "1.0e-4");
    let found = evolved(table(&rows(1e-4, 70, 1.0), spoiled), &yaml).at(0.1, 10.0).unwrap();
    assert!(error(&found, &evolution(TOY).at(0.1, 10.0).unwrap()) < 1e-5);

    let yaml = with(&yaml, "1.0e-4", "0.01");
    assert!(
        warnings(&table(&rows(1e-2, 70, 1.0), toy), &yaml).contains("an estimate for x below 0.01")
    );
}
