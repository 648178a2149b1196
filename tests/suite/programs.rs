//! What a program can build and read without YAML or JSON.

use std::error::Error as _;
use std::{fs, io};

use partongrid::{
    Config, ConfigBuilder, Error, Evolution, Flavour, GenerateOptions, Input, Order, Partons,
    PdfSet, Reader, generate,
};
use serde_json::json;

use crate::support::{INFO, MEMBER, Sandbox, TOY, error, evolution, with};

/// The formulas of the toy, with this power of (1-x) in the gluon.
fn toy(x: f64, power: i32) -> Partons {
    let dbar = 0.1939875 * x.powf(-0.1) * (1.0 - x).powi(6);
    let (ubar, valence) = ((1.0 - x) * dbar, x.powf(0.8) * (1.0 - x).powi(3));
    Partons::from([
        (Flavour::Gluon, 1.7 * x.powf(-0.1) * (1.0 - x).powi(power)),
        (Flavour::Up, 5.1072 * valence + ubar),
        (Flavour::Down, 3.06432 * valence * (1.0 - x) + dbar),
        (Flavour::AntiUp, ubar),
        (Flavour::AntiDown, dbar),
        (Flavour::Strange, 0.2 * (ubar + dbar)),
        (Flavour::AntiStrange, 0.2 * (ubar + dbar)),
    ])
}

/// The toy's theory, on a coarse mesh.
fn builder() -> ConfigBuilder {
    let masses = json!({"charm": 1.5, "bottom": 4.5});
    let theory = json!({"order": "lo", "alphas": {"value": 0.35, "q": 1.3}, "masses": masses});
    let builder = ConfigBuilder::new("Toy").set("theory", theory).unwrap();
    builder.set("mesh.tolerance", 0.02).unwrap().set("mesh.q.max", 100).unwrap()
}

/// How far the toy's theory with this input is from the toy's formulas.
fn distance_from_toy(input: Input) -> f64 {
    let truth = evolution(TOY);
    let found = truth.with_input(input).unwrap();
    let points = [1e-5, 0.02, 0.5, 0.9].map(|x| [1.3, 3.0, 100.0].map(|q| (x, q)));
    let at = |&(x, q): &_| error(&found.at(x, q).unwrap(), &truth.at(x, q).unwrap());
    points.as_flattened().iter().map(at).max_by(f64::total_cmp).unwrap()
}

#[test]
fn built_keys_mean_what_they_mean_in_a_file() {
    let sandbox = Sandbox::new();
    sandbox.write("toy.yaml", with(TOY, "name: Toy", "name: 1e3"));
    let loaded = ConfigBuilder::load(sandbox.path("toy.yaml")).unwrap();
    assert_eq!(loaded.input_q().unwrap(), Some(1.3));
    let built = loaded.set("theory.order", "nlo").unwrap().set("input.formulas.s", "0.3 * dbar");
    let built = built.unwrap().build().unwrap();
    let typed = with(&with(TOY, "order: lo", "order: nlo"), "0.2 * (ubar + dbar)", "0.3 * dbar");

    assert_eq!(built.name(), "1e3");
    let built = built.evolution(0).unwrap();
    assert_eq!(built.at(0.01, 50.0).unwrap(), evolution(&typed).at(0.01, 50.0).unwrap());
    let theory = built.theory();
    assert_eq!((theory.order(), theory.scheme().masses()), (Order::Nlo, vec![1.5, 4.5]));
}

#[test]
fn a_bad_key_is_named_without_a_line() {
    let inputs = || vec![Input::new(1.3, |x| toy(x, 5))];
    for (key, value, phrase) in [
        ("theory.ordr", json!("lo"), "theory: unknown key `ordr`"),
        ("theory.alphas.value", json!("big"), "theory.alphas.value: "),
        ("input.q", json!(2), "input.q: the input was given with a scale of 1.3 GeV"),
        ("input.set", json!("CT18NNLO"), "input.set: the input is given by the program too"),
    ] {
        let message = builder().set(key, value).unwrap().inputs(inputs()).build().unwrap_err();
        let message = message.to_string();
        assert!(message.starts_with(phrase) && !message.contains("line"), "{message}");
    }
    assert!(builder().inputs(Vec::new()).build().is_err());
}

#[test]
fn inputs_become_members_and_results_are_numbers() {
    let inputs = [5, 6].map(|power| Input::new(1.3, move |x| toy(x, power)));
    let (config, sandbox) = (builder().inputs(inputs.into()).build().unwrap(), Sandbox::new());
    let mut options = GenerateOptions::default();
    options.validate = Some(Reader::built_in());
    let generated = generate(&config, sandbox.path("grids"), &options).unwrap();

    let second = PdfSet::open(&generated.path).unwrap().member(1).unwrap();
    assert!(error(&second.at(0.3, 1.3).unwrap(), &toy(0.3, 6)) < 0.02);
    assert_eq!(second.q_range(), 1.3..=100.0);
    let stated = sandbox.keys(INFO)["XMin"].as_f64().unwrap();
    assert_eq!(second.x_range(), stated..=1.0);

    let files = fs::read_dir(&generated.path).unwrap();
    assert_eq!(
        generated.bytes,
        files.map(|file| file.unwrap().metadata().unwrap().len()).sum::<u64>()
    );
    let member = sandbox.read(MEMBER);
    let xs = member.split("---\n").nth(1).unwrap().lines().next().unwrap();
    assert_eq!(generated.knots.0, xs.split(' ').count());
    assert!(generated.error_bound.unwrap() <= 0.02);

    let report = generated.report.unwrap();
    let check = report.checks().iter().find(|check| check.name() == "between_knots").unwrap();
    let limited = check.measurements().iter().filter(|own| own.limit.is_some());
    let worst = limited.max_by(|a, b| a.error.total_cmp(&b.error)).unwrap();
    assert!(worst.passed() && worst.error > 1e-4 && worst.limit == Some(0.02));
    let exact = config.evolution(worst.member).unwrap().at(worst.x.unwrap(), worst.q).unwrap();
    assert!(exact.iter().any(|(_, value)| (value / worst.expected - 1.0).abs() < 1e-9));
}

#[test]
fn an_input_in_batches_is_held_to_rounding() {
    let mut calls = 0;
    let input = Input::from_batches(1.3, 1e-12, |xs| {
        calls += 1;
        Ok::<_, Error>(xs.iter().map(|&x| toy(x, 5)).collect())
    });
    assert!(distance_from_toy(input.unwrap()) < 1e-10);
    assert!(calls < 100, "{calls}");
}

/// x^0.2 leaves half a percent of the quarks below the lowest x that is sampled.
#[test]
fn the_sums_of_an_input_in_batches_never_come_from_past_its_end() {
    let valence = |x: f64| Partons::from([(Flavour::Up, x.powf(0.2) * (1.0 - x).powi(3))]);
    let recorded = |min_x: f64| {
        let values = |xs: &[f64]| Ok::<_, Error>(xs.iter().copied().map(valence).collect());
        let inputs = vec![Input::from_batches(1.3, min_x, values).unwrap()];
        let (config, sandbox) = (builder().inputs(inputs).build().unwrap(), Sandbox::new());
        let set = generate(&config, sandbox.path(""), &GenerateOptions::default()).unwrap();
        let text = fs::read_to_string(set.path.join("Toy_0000.dat")).unwrap();
        let line = text.lines().find_map(|line| line.strip_prefix("PartongridInput_u_valence: "));
        line.map(|number| number.parse::<f64>().unwrap())
    };
    let beta = 6.0 / (0.2 * 1.2 * 2.2 * 3.2);
    assert!((recorded(1e-12).unwrap() - beta).abs() < 1e-7);
    assert_eq!(recorded(1e-9), None);
}

#[test]
fn a_bad_batch_is_refused_and_its_own_error_comes_back() {
    let refusal = |function: &dyn Fn(f64) -> f64| {
        let gluon = |&x: &f64| Partons::from([(Flavour::Gluon, function(x))]);
        let all = |xs: &[f64]| Ok::<_, Error>(xs.iter().map(gluon).collect());
        Input::from_batches(1.0, 1e-9, all).unwrap_err().to_string()
    };
    assert!(refusal(&|x| (x - 0.01).sqrt()).contains("g is not finite near"));
    assert!(refusal(&|x| 1.0 / (1.0 - x)).contains("g is not finite near x = 1"));
    assert!(refusal(&|x| (1e9 * x).sin()).contains("oscillates"));
    let too_few = Input::from_batches(1.0, 1e-9, |_| Ok::<_, Error>(Vec::new()));
    assert!(too_few.unwrap_err().to_string().contains("gave 0 values"));

    let mut calls = 0;
    let failed = Input::from_batches::<Box<dyn std::error::Error>>(1.0, 1e-9, |xs| {
        calls += 1;
        if calls == 5 { Err("mine".into()) } else { Ok(xs.iter().map(|&x| toy(x, 5)).collect()) }
    });
    assert_eq!((failed.unwrap_err().to_string(), calls), ("mine".into(), 5));
}

#[test]
fn arrays_in_any_order_are_a_table() {
    let in_y = |i: i32| 1.0 / (1.0 + (0.03 * f64::from(i) - 6.0).exp());
    let xs: Vec<_> = (0..700).map(in_y).chain([1.0]).collect();
    let values: Vec<_> = xs.iter().map(|&x| toy(x, 5)).collect();
    assert!(distance_from_toy(Input::from_table(1.3, &xs, &values).unwrap()) < 1e-4);

    let refusal = |xs: &[f64]| Input::from_table(1.3, xs, &values[..4]).unwrap_err().to_string();
    assert!(refusal(&[0.1, 0.2]).contains("2 x have 4 values"));
    assert!(refusal(&[0.1, 0.2, 0.3, 0.2]).contains("x = 0.2 is at index 1 too"));
    assert!(refusal(&[0.1, 0.2, 0.3, f64::NAN]).contains("not finite"));
}

#[test]
fn a_member_is_the_input_that_its_set_would_be() {
    let sandbox = Sandbox::generated(TOY);
    let member = PdfSet::open(sandbox.path("grids/Toy")).unwrap().member(0).unwrap();
    // Below every threshold, on one, and between two.
    for q in [1.3, 1.5, 3.0] {
        let yaml = format!("name: New\ninput: {{set: grids/Toy, q: {q}}}");
        let named =
            Config::from_yaml(&yaml, sandbox.path("new.yaml")).unwrap().evolution(0).unwrap();
        let given = Evolution::new(named.theory(), member.input(q).unwrap()).unwrap();
        assert!(error(&given.at(0.0123, q).unwrap(), &member.at(0.0123, q).unwrap()) < 1e-10);
        assert!(error(&given.at(0.0123, 50.0).unwrap(), &named.at(0.0123, 50.0).unwrap()) < 1e-10);
    }
    assert!(member.input(1e4).unwrap_err().to_string().starts_with("q: "));
}

#[test]
fn a_table_has_a_shape_and_an_error_its_source() {
    assert_eq!(evolution(TOY).table(&[0.1, 0.2, 0.3], &[2.0, 5.0]).unwrap().shape(), (3, 2));
    let error = Config::load("no such config.yaml").unwrap_err();
    let cause = error.source().unwrap().downcast_ref::<io::Error>().unwrap();
    assert_eq!(cause.kind(), io::ErrorKind::NotFound);
}
