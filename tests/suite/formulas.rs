//! Formulas and numbers as papers print them.

use std::f64::consts::PI;
use std::path::PathBuf;
use std::{env, fs};

use partongrid::{Config, Flavour, arithmetic};

use crate::support::{BINARY, Output, Sandbox, TOY, error, evolution, refusal, with};

const GLUON: &str = "1.7 * x^-0.1 * (1-x)^5";

#[test]
fn functions_have_their_known_values() {
    let e = 1f64.exp();
    for (text, expected) in [
        ("sinh(1)", (e - 1.0 / e) / 2.0),
        ("COSH(1)", (e + 1.0 / e) / 2.0),
        ("tan(pi/3)", 3f64.sqrt()),
        ("asin(1/2)", PI / 6.0),
        ("Gamma(6)", 120.0),
        ("gamma(-0.5)", -2.0 * PI.sqrt()),
        ("Beta(1/2, 1/2)", PI),
        ("beta(-0.5, 2)", -4.0),
        ("beta(200, 2)", 1.0 / (200.0 * 201.0)),
        ("chebyshev(0, 0.3)", 1.0),
        ("Chebyshev(7, cos(0.4))", 2.8f64.cos()),
        ("chebyshev(3, -2)", -26.0),
        ("bernstein(2, 5, 0.25)", 10.0 * 27.0 / 1024.0),
        ("bernstein(0, 3, 0) + bernstein(3, 3, 1)", 2.0),
        ("2 * [1 + (3 - 1)]^2", 18.0),
    ] {
        let found = arithmetic(text).unwrap();
        assert!((found / expected - 1.0).abs() < 1e-12, "{text} is {found}");
    }
}

#[test]
fn slips_are_named() {
    for (formula, phrase) in [
        ("2x", "`*` seems to be missing"),
        ("(1 + 2 x)", "`*` seems to be missing"),
        ("(1-x)(1+x)", "`*` seems to be missing"),
        ("x^0.5 sqrt(x)", "`*` seems to be missing"),
        ("x(1-x)", "`*` seems to be missing"),
        ("xubar", "`*` seems to be missing"),
        ("beta(1-x)\n    beta: 2", "`*` seems to be missing"),
        ("chebyshev(x, 2)", "not finite"),
        ("chebyshev(1.5, x)", "whole number 0 <= n <= 100"),
        ("bernstein(4, 2, x)", "0 <= k <= n"),
        ("set.g", "this needs input.set"),
    ] {
        let message = refusal(&with(TOY, GLUON, formula));
        assert!(message.contains(phrase), "{message}");
    }
}

#[test]
fn new_words_are_still_free_as_names() {
    let names = "beta gamma set table photon masses thresholds lambda mur2_over_muf2 sinh";
    let expected = evolution(&with(TOY, "(1-x)^5", "(1-x)^6")).at(0.1, 10.0).unwrap();
    for name in names.split(' ') {
        let yaml = with(TOY, "(1-x)^5", &format!("(1-x)^{name}"));
        assert_eq!(evolution(&format!("{yaml}    {name}: 6\n")).at(0.1, 10.0).unwrap(), expected);
        let varied = format!("{yaml}  parameters: {{{name}: 5}}\n  variations: [{{{name}: 6}}]\n");
        let member = Config::from_yaml(&varied, "test.yaml").unwrap().evolution(1).unwrap();
        assert_eq!(member.at(0.1, 10.0).unwrap(), expected, "{name}");
    }
}

#[test]
fn a_parameter_that_is_called_gets_a_warning() {
    let warns = |formula: &str| {
        let yaml = with(TOY, "1.7 *", formula) + "  parameters: {gamma: 2}\n";
        let config = Config::from_yaml(&yaml, "test.yaml").unwrap();
        config.notes().iter().any(|note| note.to_string().contains("taken for the function"))
    };
    assert!(warns("gamma * gamma(1+x) *") && !warns("Gamma(gamma) *"));
}

#[test]
fn any_number_may_be_arithmetic() {
    let plain = with(TOY, "1.7 *", "A *") + "  parameters: {A: 1.7}\n";
    let plain = plain + "  variations: [{A: 1.5, masses: {charm: 1.4}}]\n";
    let computed = [
        ("0.35", "7/20"),
        ("  q: 1.3\n", "  q2: 1.3^2\n"),
        ("charm: 1.5", "charm: sqrt(2.25)"),
        ("charm: 1.4", "charm: sqrt(1.96)"),
        ("A: 1.7", "A: 1 + 0.7"),
        ("A: 1.5", "A: 3/2"),
        ("{min: 1.0e-6}", "{knots: [10^-6, 1/100, 'pow(2, -1)', 1]}"),
        ("{max: 1000}", "{points: 4*5}"),
    ];
    let sandbox = Sandbox::new();
    sandbox.write("a.yaml", &plain);
    sandbox.write("b.yaml", computed.iter().fold(plain, |text, (old, new)| with(&text, old, new)));
    for member in 0..2 {
        let eval = |rest| sandbox.run(&format!("eval --member {member} {rest}")).expect(0).stdout;
        assert_eq!(eval("a.yaml --x 0.25 --q 1.4,9"), eval("b.yaml --x 1/4 --q2 1.4^2,3^4"));
    }
    assert!(refusal(&with(TOY, "0.35", "1/0")).contains("a finite number"));
}

#[test]
fn other_kinds_must_state_their_sum_rules() {
    for (kind, phrase) in [("polarised", "polarised"), ("fragmentation", "fragmentation functions")]
    {
        let yaml = with(TOY, "  order", &format!("  kind: {kind}\n  order"));
        let yaml = with(&with(&yaml, "5.1072", "A"), "x: {min: 1.0e-6}, ", "");
        let message = refusal(&format!("{yaml}  sum_rules: {{u_valence: A}}\n"));
        assert!(message.contains(phrase) && message.contains("sum_rules.values"), "{message}");

        let stated = format!("{yaml}  sum_rules: {{u_valence: A, values: {{u_valence: 1}}}}\n");
        let partons = evolution(&stated).at(0.5, 1.3).unwrap();
        let valence = partons[Flavour::Up] - partons[Flavour::AntiUp];
        assert!((valence / (2.5536 * 0.5f64.powf(3.8)) - 1.0).abs() < 1e-8);
    }
}

#[test]
#[ignore = "needs the cases beside the sets; scripts/test runs it when PARTONGRID_SETS is set"]
fn published_parametrisations_run_as_typed() {
    let cases = PathBuf::from(env::var_os("PARTONGRID_SETS").unwrap()).join("../cases");
    for (name, phrases) in [
        ("ct-like", &[][..]),
        ("grv-like", &[]),
        ("msht-like-chebyshev", &[]),
        // 2 / B(0.75, 1.95), since u - ubar is half of the valence.
        ("pion", &["Av = 2.57"]),
        ("strangeness-x0", &["x0 = 0.017414"]),
    ] {
        let (sandbox, case) = (Sandbox::new(), cases.join(format!("{name}.yaml")));
        Output::of(sandbox.command(BINARY).arg("run").arg(case)).expect(0).says(phrases);
    }
    let [spelled_out, printed] = ["msht-like.yaml", "msht-like-chebyshev.yaml"].map(|name| {
        evolution(&fs::read_to_string(cases.join(name)).unwrap()).at(0.01, 10.0).unwrap()
    });
    assert!(error(&printed, &spelled_out) < 1e-8);
}

/// The toy with these lines in place of its gluon.
fn with_gluon(lines: &[&str]) -> String {
    with(TOY, &format!("g: {GLUON}"), &lines.join("\n    "))
}

#[test]
fn a_function_is_its_text_with_the_arguments_in_place() {
    let expected = evolution(TOY).at(0.1, 10.0).unwrap();
    for lines in [
        &["g: 1.7 * shape(-0.1, 2 + 3)", "shape(a, b): x^a * (1-x)^b"][..],
        // As papers write it, with an argument that hides a flavour.
        &["g: f(x, 1.7, 5)", "f(x, A, d): A * x^-0.1 * y^d", "y: 1 - x"],
        &["g: 1.7 * power(x, -0.1) * fall(1 + 4)", "fall(n): power(1 - x, n)", "power(z, n): z^n"],
        &[
            "g: 1.7 * T(0) * x^-0.1 * twice(twice((1-x)^5)) / 4",
            "twice(a): 2*a",
            "T(n): chebyshev(n, x)",
        ],
    ] {
        assert!(
            error(&evolution(&with_gluon(lines)).at(0.1, 10.0).unwrap(), &expected) < 1e-12,
            "{lines:?}"
        );
    }
}

#[test]
fn slips_in_functions_are_named() {
    for (lines, phrase) in [
        (&["g: f(1)", "f(a, b): a * b"][..], "an argument is missing; write f(a, b)"),
        (&["g: f", "f(a): a"], "an argument is missing; write f(a)"),
        (&["g: f(1, 2)", "f(a): a"], "expected `)` or an operator; write f(a)"),
        (&["g: f(1, 2)", "f(a, b): a"], "input.formulas.f: the argument `b` is not used"),
        (&["g: f(1)", "f(a): h(a)", "h(a): a * zz"], "input.formulas.h: at character 5"),
        (&["g: f(1)", "f(a): a(1 - x)"], "`a` is not a function"),
        (&["g: f(1)", "f(a): h(a)", "h(a): f(a)"], "circular (f -> h -> f)"),
        (&["g: f(1)", "f(a): a * g"], "circular (g -> g)"),
        (&["g: f(x/2)", "f(x): 1 - x"], "must be x itself"),
        (&["g: 1 - x", "f(a): a"], "no formula calls this function"),
        (&["g(x): 1 - x"], "a flavour takes no arguments"),
        (&["g: exp(x)", "Exp(a): a"], "`Exp` is built in"),
        (&["g: f(1, 1)", "f(a, a): a"], "two arguments are called `a`"),
        (&["g: f(1)", "f(2): 1"], "write a function as"),
    ] {
        let message = refusal(&with_gluon(lines));
        assert!(message.contains(phrase), "{message}");
    }
    let doubling = (1..25).map(|n| format!("f{n}(a): f{0}(a) + f{0}(a)", n - 1));
    let lines: Vec<_> = doubling.chain(["f0(a): a".into(), "g: f24(1 - x)".into()]).collect();
    assert!(
        refusal(&with_gluon(&Vec::from_iter(lines.iter().map(String::as_str))))
            .contains("past the limit")
    );
}
