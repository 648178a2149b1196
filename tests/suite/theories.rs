//! The choices of a theory: what they must obey, what is refused, and their way through a set.

use partongrid::{
    Alphas, Config, Evolution, Flavour, Input, Kind, MassScheme, Order, Partons, Scheme, Theory,
};

use crate::support::{
    BINARY, INFO, MEMBER, Output, Sandbox, TOY, TOY_MESH, csv, error, evolution, project, with,
};

/// The toy with other lines in place of its order.
fn toy(theory: &str) -> String {
    with(TOY, "order: lo", &theory.replace("; ", "\n  "))
}

fn coarse(yaml: &str) -> String {
    with(yaml, TOY_MESH, "mesh: {x: {min: 1.0e-3}, q: {max: 300}, tolerance: 3e-3}")
}

fn input(x: f64) -> Partons {
    let sea = 0.2 * x.powf(0.1) * (1.0 - x).powi(6);
    Partons::from_fn(|flavour| match flavour.pdg() {
        21 => 9.0 * x.powf(0.1) * (1.0 - x).powi(5),
        2 => 5.0 * x.powf(0.8) * (1.0 - x).powi(3) + sea,
        -3..=3 => sea,
        _ => 0.0,
    })
}

/// The power of alpha_s with which the result depends on where bottom is matched.
fn power_of_dependence(kind: Kind, order: Order, mass_scheme: MassScheme) -> f64 {
    let dependence = |alphas: f64| {
        let [low, high] = [3.0, 9.0].map(|threshold| {
            let scheme =
                Scheme::variable(&[1.5, 4.5]).unwrap().with_mass_scheme(mass_scheme).unwrap();
            let scheme = scheme.with_threshold(Flavour::Bottom, threshold).unwrap();
            let theory = Theory::new(order, scheme, Alphas::new(alphas, 2.0)).with_kind(kind);
            Evolution::new(&theory, Input::new(2.0, input))
                .unwrap()
                .table(&[0.03, 0.3], &[10.0])
                .unwrap()
        });
        let differences = (0..2).flat_map(|i| low[(i, 0)].iter().zip(high[(i, 0)].iter()));
        differences.map(|((_, a), (_, b))| (a - b).abs()).sum::<f64>()
    };
    (dependence(0.008) / dependence(0.004)).log2()
}

#[test]
fn each_order_lowers_the_dependence_on_a_threshold_by_one_power() {
    use {Kind::*, MassScheme::*, Order::*};
    for (kind, order, mass_scheme, expected) in [
        (Unpolarised, Lo, Pole, 1.0),
        (Unpolarised, Nlo, Pole, 2.0),
        (Unpolarised, Nnlo, Pole, 3.0),
        (Unpolarised, Nnlo, MsBar, 3.0),
        (Unpolarised, N3lo, Pole, 4.0),
        (Polarised, Nlo, Pole, 2.0),
        (Polarised, Nnlo, Pole, 3.0),
        (Polarised, Nnlo, MsBar, 3.0),
        (Fragmentation, Nlo, Pole, 2.0),
    ] {
        let power = power_of_dependence(kind, order, mass_scheme);
        println!("{kind:?}, {order}, {mass_scheme:?}: {power:.2}");
        assert!((power - expected).abs() < 0.1, "{kind:?}, {order}, {mass_scheme:?}: {power}");
    }
}

/// The integrals of x^`power` times x f over ln(1/x), by the tanh-sinh rule.
fn moment(evolution: &Evolution, q: f64, power: i32, min_x: f64) -> Partons {
    let end = -min_x.ln();
    let nodes = (-75..=75).map(|step| f64::from(step) / 25.0).map(|t| {
        let v = end / (1.0 + (-3.0 * t.sinh()).exp());
        ((-v).exp().max(min_x), 3.0 * t.cosh() * v * (1.0 - v / end) / 25.0)
    });
    let (xs, weights): (Vec<_>, Vec<_>) = nodes.filter(|(x, _)| *x < 1.0 - 1e-7).unzip();
    let table = evolution.table(&xs, &[q]).unwrap();
    let mut sums = Partons::default();
    for (i, (x, weight)) in xs.iter().zip(weights).enumerate() {
        table[(i, 0)]
            .iter()
            .for_each(|(flavour, value)| sums[flavour] += weight * x.powi(power) * value);
    }
    sums
}

/// If every parton passes all its momentum to hadrons, that stays so.
#[test]
fn fragmentation_keeps_the_momentum_of_each_parton() {
    for order in [Order::Lo, Order::Nlo, Order::Nnlo] {
        let theory = Theory::new(order, Scheme::fixed(4).unwrap(), Alphas::new(0.2, 5.0));
        let all_hadrons = |x: f64| {
            Partons::from_fn(|flavour| match flavour.pdg() {
                21 => 20.0 * x * (1.0 - x).powi(3),
                -4..=4 => 12.0 * x * (1.0 - x).powi(2),
                _ => 0.0,
            })
        };
        let evolution =
            Evolution::new(&theory.with_kind(Kind::Fragmentation), Input::new(5.0, all_hadrons));
        let momenta = moment(&evolution.unwrap(), 20.0, 1, 1e-7);
        for flavour in [Flavour::Gluon, Flavour::Up, Flavour::AntiCharm] {
            println!("{order}, {flavour}: {:.1e}", momenta[flavour] - 1.0);
            assert!(
                (momenta[flavour] - 1.0).abs() < 2e-4,
                "{order}, {flavour}: {}",
                momenta[flavour]
            );
        }
    }
}

#[test]
fn the_photon_takes_its_momentum_from_the_others() {
    let evolution = evolution(&toy("order: nlo; qed: {leptons: absent}"));
    let [before, after] = [1.3, 1e3].map(|q| moment(&evolution, q, 1, 1e-12));
    let total = |momenta: Partons| momenta.iter().map(|(_, momentum)| momentum).sum::<f64>();
    let (photon, change) = (after[Flavour::Photon], total(after) - total(before));
    assert!(photon > 1e-3 && change.abs() < 1e-6, "{photon} and {change}");
}

#[test]
fn going_up_and_down_again_closes_for_every_kind() {
    for (theory, limit) in [
        ("order: n3lo", 1e-7),
        ("order: nnlo; kernels: exact; mass_scheme: msbar; thresholds: {bottom: 7}", 1e-7),
        ("order: nnlo; kind: polarised", 1e-7),
        ("order: nnlo; kind: fragmentation", 1e-7),
        ("order: nlo; qed: {leptons: loops}", 1e-7),
    ] {
        let up = evolution(&with(&toy(theory), "0.35", "0.25"));
        let reached = up.clone();
        let at_ten = move |x: f64| reached.at(x.max(1e-5), 10.0).unwrap_or_default();
        let down = up.with_input(Input::new(10.0, at_ten)).unwrap();
        for x in [1e-4, 0.01, 0.5, 0.9] {
            let found = error(&down.at(x, 1.3).unwrap(), &up.at(x, 1.3).unwrap());
            assert!(found < limit, "{theory}: {found:e} at x = {x}");
        }
    }
}

#[test]
fn every_choice_is_written_and_read_back() {
    let alphas = "alphas: {value: 0.35, q: 1.3}";
    for (theory, coupling, key, value) in [
        ("order: n3lo; kernels: exact; n3lo_variation: {gg: 1, qq: 2}", alphas, "OrderQCD", "3"),
        (
            "order: nlo; solution: truncated",
            "alphas: {value: 0.118, q: 91.2, running: expanded}",
            "AlphaS_MassReference",
            "91.2",
        ),
        (
            "order: lo",
            "alphas: {lambda: 0.226, nf: 5, order: nlo, running: expanded}",
            "AlphaS_OrderQCD",
            "1",
        ),
        ("order: nlo", "alphas: {value: 0.35, q: 1.3, max_flavours: 4}", "AlphaS_NumFlavors", "4"),
        (
            "order: nlo; fixed_flavours: 3",
            "alphas: {value: 0.35, q: 1.3, max_flavours: 5}",
            "AlphaS_FlavorScheme",
            "variable",
        ),
        (
            "order: nnlo; max_flavours: 4",
            "alphas: {value: 0.35, q: 1.3, max_flavours: 5}",
            "NumFlavors",
            "4",
        ),
        (
            "order: nnlo; mass_scheme: msbar; thresholds: {bottom: 9}",
            alphas,
            "ThresholdBottom",
            "9.0",
        ),
        ("order: nlo; intrinsic: [charm]", alphas, "PartongridIntrinsic", "[4]"),
        (
            "order: lo; qed: {alpha: {value: 0.0078, q: 91}, leptons: loops}",
            alphas,
            "OrderQED",
            "1",
        ),
        ("order: nlo; kind: polarized", alphas, "Polarized", "true"),
        ("order: nlo; kind: fragmentation", alphas, "SetType", "timelike"),
        (
            "order: nnlo; kind: fragmentation; timelike_kernel: 2011; timelike_matching: half",
            alphas,
            "PartongridTimelikeKernel",
            "2011",
        ),
    ] {
        let sandbox = Sandbox::new();
        sandbox.write("toy.yaml", with(&coarse(&toy(theory)), alphas, coupling));
        sandbox.run("run toy.yaml").expect(0);
        assert!(sandbox.read(INFO).contains(&format!("\n{key}: {value}\n")), "{theory}");
        sandbox.run("validate grids/Toy").expect(0);

        sandbox.write("again.yaml", "name: Again\ninput: {set: grids/Toy}\n");
        let [first, again] = ["toy.yaml", "again.yaml"]
            .map(|name| Config::load(sandbox.path(name)).unwrap().evolution(0).unwrap());
        // The value of alpha_s comes back at MZ.
        let but_alphas = |theory: &Theory| {
            let alphas = theory.alphas();
            let running =
                (alphas.running(), alphas.order(), alphas.max_flavours(), alphas.lambda());
            let kernels = (
                theory.kind(),
                theory.order(),
                theory.has_exact_kernels(),
                theory.n3lo_variation(),
                theory.timelike_kernel(),
                theory.timelike_matching(),
            );
            (running, kernels, theory.scheme().clone(), theory.solution(), theory.qed())
        };
        assert_eq!(but_alphas(again.theory()), but_alphas(first.theory()));
        for q in [1.3, 6.0, 200.0] {
            assert!(
                (again.alphas(q).unwrap() / first.alphas(q).unwrap() - 1.0).abs() < 1e-10,
                "{theory}"
            );
        }
        assert!(
            error(&again.at(0.05, 50.0).unwrap(), &first.at(0.05, 50.0).unwrap()) < 1e-3,
            "{theory}"
        );
    }
}

#[test]
fn what_has_no_meaning_or_no_support_is_refused_by_name() {
    for (theory, key, phrase) in [
        ("order: n3lo; kind: polarised", "theory.order", "up to NNLO"),
        ("order: n3lo; mass_scheme: msbar", "theory.mass_scheme", "pole masses"),
        ("order: nlo; kernels: exact", "theory.kernels", "three-loop"),
        ("order: nnlo; n3lo_variation: {gg: 1}", "theory.n3lo_variation", "only N3LO"),
        ("order: n3lo; n3lo_variation: {gx: 1}", "theory.n3lo_variation.gx", "no such kernel"),
        ("order: n3lo; n3lo_variation: {gg: 3}", "theory.n3lo_variation.gg", "0, 1 or 2"),
        ("order: nlo; kind: polarised; intrinsic: [charm]", "theory.intrinsic", "polarised"),
        ("order: nnlo; timelike_kernel: 2011", "theory.timelike_kernel", "fragmentation"),
        (
            "order: nlo; kind: fragmentation; timelike_kernel: 2011",
            "theory.timelike_kernel",
            "NNLO",
        ),
        ("order: nnlo; timelike_kernel: 2012", "theory.timelike_kernel", "2020 or 2011"),
        ("order: lo; kind: fragmentation; timelike_matching: half", "timelike_matching", "NLO"),
        ("order: nlo; intrinsic: [top]", "theory.intrinsic", "no mass"),
        ("order: nlo; qed: true; solution: truncated", "theory.solution", "QED"),
        ("order: nlo; qed: true; mur2_over_muf2: 2", "theory.mur2_over_muf2", "QED"),
        ("order: nlo; qed: true; kind: fragmentation", "theory.qed", "unpolarised"),
        ("order: nlo; qed: {alpha: {value: 137, q: 1}}", "theory.qed.alpha.value", "out of range"),
        ("order: nlo; thresholds: {charm: 5}", "theory.thresholds.bottom", "ascend"),
        ("order: nlo; thresholds: {bottom: 500}", "theory.thresholds.bottom", "out of range"),
        ("order: nlo; max_flavours: 6", "theory.max_flavours", "3 to 5"),
        ("order: nlo; kind: sivers", "theory.kind", "fragmentation or transversity"),
    ] {
        let message = Config::from_yaml(&toy(theory), "toy.yaml").unwrap_err().to_string();
        assert!(message.contains(key) && message.contains(phrase), "{theory}: {message}");
    }
    for (alphas, phrase) in [
        ("lambda: 0.2", "add nf"),
        ("lambda: 226, nf: 5", "out of range"),
        ("lambda: 0.2, nf: 4, value: 0.1", "not both"),
        ("running: expanded", "theory.alphas (as in"),
    ] {
        let yaml = with(TOY, "value: 0.35, q: 1.3", alphas);
        let message = Config::from_yaml(&yaml, "toy.yaml").unwrap_err().to_string();
        assert!(message.contains(phrase), "{alphas}: {message}");
    }
    let singular = evolution(&toy("order: nnlo; kind: fragmentation"));
    assert!(singular.at(1e-9, 10.0).unwrap_err().to_string().contains("down to x = 1e-7"));
}

#[test]
fn photon_is_a_flavour_only_with_qed() {
    let yaml = with(TOY, "sbar: s", "sbar: s\n    photon: 0.01 * (1-x)^4");
    assert!(Config::from_yaml(&yaml, "toy.yaml").unwrap_err().to_string().contains("theory.qed"));
    let helper = evolution(&with(&yaml, "sbar: s", "sbar: s + photon"));
    assert_eq!(helper.at(0.5, 10.0).unwrap()[Flavour::Photon], 0.0);

    let sandbox = Sandbox::generated(&coarse(&with(&yaml, "order: lo", "order: lo\n  qed: true")));
    let output = sandbox.run("eval toy.yaml --x 0.5 --q 1.3").expect(0);
    let (header, rows) = csv(&output.stdout);
    assert_eq!((header.last(), rows[0].last()), (Some(&"22"), Some(&(0.01 / 16.0))));
    sandbox.write("plain.yaml", "name: Plain\ntheory: {qed: false}\ninput: {set: grids/Toy}\n");
    sandbox
        .run("eval plain.yaml --x 0.5 --q 2")
        .expect(0)
        .says(&["photon is dropped", "theory.qed"]);

    sandbox
        .change_values(MEMBER, |_, _, code, value| if code == 22 { 30.0 * value } else { value });
    let output = sandbox.run("validate grids/Toy --config toy.yaml --json").expect(1);
    assert_eq!(output.failed(), ["knots", "between_knots", "sum_rules"]);
}

#[test]
fn each_kind_is_held_to_its_own_sum_rules() {
    for (preset, rule) in [("polarised", "a3"), ("fragmentation", "u_valence")] {
        let sandbox = Sandbox::new();
        let yaml = sandbox.run(&format!("init {preset}")).stdout;
        sandbox.write("set.yaml", yaml + "mesh: {x: {min: 1e-6}, q: {max: 100}}\n");
        let output = sandbox.run("run set.yaml --json").expect(0);
        let sums = output.check("sum_rules");
        assert!(sums["status"] == "pass" && sums["measurements"][0]["quantity"] == rule, "{sums}");
        assert_eq!(output.check("negative")["status"] == "skip", preset == "polarised");

        let name = output.json()["sets"][0]["name"].as_str().unwrap().to_owned();
        let grown =
            |_, q: f64, code, value| if code == 2 && q > 10.0 { 1.2 * value } else { value };
        sandbox.change_values(&format!("grids/{name}/{name}_0000.dat"), grown);
        assert_eq!(
            sandbox.run(&format!("validate grids/{name} --json")).expect(1).failed(),
            ["sum_rules"]
        );
    }
}

#[test]
fn heavy_quarks_fragment_from_their_own_input() {
    let preset =
        Sandbox::new().run("init fragmentation").stdout + "mesh: {x: {min: 0.01}, q: {max: 100}}\n";
    let bottom = 0.9 * 0.3f64.powf(-0.1) * 0.7f64.powf(5.5);
    let around = |evolution: &Evolution| {
        [4.2, 4.3].map(|q| evolution.at(0.3, q).unwrap()[Flavour::Bottom] / bottom)
    };
    let frozen = with(&preset, "  order:", "  intrinsic: [charm, bottom]\n  order:");
    for (yaml, below) in [(&preset, 0.0), (&frozen, 1.0)] {
        let own = evolution(yaml);
        let [before, after] = around(&own);
        assert!((before - below).abs() < 1e-12 && ((after - 1.0).abs() < 1e-12) == (below == 0.0));

        // The same from the set, with our keys and as another program would have written it.
        let sandbox = Sandbox::generated(yaml);
        sandbox.write("again.yaml", "name: Again\ninput: {set: grids/PionToy}\n");
        let info = sandbox.read("grids/PionToy/PionToy.info");
        let is_foreign =
            |line: &&str| !line.starts_with("Partongrid") && !line.starts_with("Generator");
        for info in [info.clone(), info.lines().filter(is_foreign).collect::<Vec<_>>().join("\n")] {
            sandbox.write("grids/PionToy/PionToy.info", info);
            let again = Config::load(sandbox.path("again.yaml")).unwrap().evolution(0).unwrap();
            assert_eq!(again.theory().scheme(), own.theory().scheme());
            assert!(error(&again.at(0.3, 50.0).unwrap(), &own.at(0.3, 50.0).unwrap()) < 1e-3);
        }
    }
}

/// As in CTEQ6L. Some programs write that key without thought, so the table has the last word.
#[test]
fn a_sets_own_order_of_alphas_counts_if_its_table_agrees() {
    for (coupling, stated, expected) in [(", order: nlo}", 1, Some(Order::Nlo)), ("}", 0, None)] {
        let sandbox =
            Sandbox::generated(&with(&coarse(TOY), ", q: 1.3}", &format!(", q: 1.3{coupling}")));
        sandbox.replace(INFO, "Generator:", "Other:");
        sandbox.replace(INFO, &format!("AlphaS_OrderQCD: {stated}"), "AlphaS_OrderQCD: 1");
        sandbox.write("again.yaml", "name: Again\ninput: {set: grids/Toy}\n");
        let again = Config::load(sandbox.path("again.yaml")).unwrap().evolution(0).unwrap();
        assert_eq!(again.theory().alphas().order(), expected);
        assert!((again.alphas(1.3).unwrap() - 0.35).abs() < 1e-9);
    }
}

#[test]
fn the_presets_run() {
    for preset in ["n3lo", "qed", "polarised", "fragmentation", "transversity"] {
        let sandbox = Sandbox::new();
        sandbox.write("set.yaml", sandbox.run(&format!("init {preset}")).stdout);
        sandbox.run("run set.yaml --report set.html").expect(0);
        let bytes: usize = sandbox.snapshot("grids").values().map(Vec::len).sum();
        println!("{preset}: {bytes} bytes");
        assert!(bytes < 4_000_000);
    }
}

#[test]
fn half_the_time_like_matching_halves_the_new_quark() {
    for threshold in [1.5, 2.5] {
        let [full, half] = ["full", "half"].map(|size| {
            let theory = format!(
                "order: nlo; kind: fragmentation; timelike_matching: {size}; thresholds: {{charm: {threshold}}}"
            );
            evolution(&toy(&theory)).at(0.1, threshold).unwrap()
        });
        assert!((half[Flavour::Charm] / full[Flavour::Charm] - 0.5).abs() < 1e-9);
        assert!((half[Flavour::Gluon] / full[Flavour::Gluon] - 1.0).abs() < 1e-9);
    }
}

#[test]
fn time_like_choices_are_held_to_the_config_and_inferred_without_their_keys() {
    // The matching shows only in quarks that do not start from inputs of their own.
    let complete = toy("order: nnlo; kind: fragmentation; intrinsic: [charm, bottom]")
        + "    c: s\n    cbar: s\n    b: s\n    bbar: s\n";
    let complete = with(&complete, TOY_MESH, "mesh: {x: {min: 0.01}, q: {max: 100}}");
    let keys = "timelike_kernel: 2011\n  timelike_matching: half";
    let sandbox = Sandbox::generated(&with(&complete, "order:", &format!("{keys}\n  order:")));
    sandbox.write("complete.yaml", complete);
    sandbox.run("validate grids/Toy --config complete.yaml").expect(1).says(&[
        "timelike_kernel is 2011 in the set but 2020 in the config",
        "timelike_matching is half in the set but full in the config",
    ]);

    let is_foreign =
        |line: &&str| !line.starts_with("Partongrid") && !line.starts_with("Generator");
    let info = sandbox.read(INFO);
    sandbox.write(INFO, info.lines().filter(is_foreign).collect::<Vec<_>>().join("\n"));
    let inspection = partongrid::inspect(sandbox.path("grids/Toy")).unwrap();
    assert!(inspection.config().unwrap().contains(keys), "{inspection}");
    assert!(inspection.residual().unwrap() < 1e-3);
}

#[test]
fn a_set_from_before_the_kernel_of_2020_is_checked_with_its_own_and_says_so() {
    let (sandbox, frozen) = (Sandbox::new(), project("tests/released/second"));
    let config = std::fs::read_to_string(frozen.join("configs/pion.yaml")).unwrap();
    let validate = |config: &str| {
        sandbox.write("pion.yaml", config);
        let mut command = sandbox.command(BINARY);
        Output::of(
            command.args(["validate", "--config", "pion.yaml"]).arg(frozen.join("sets/Pion")),
        )
    };
    validate(&config).expect(0).says(&["kernel of 2011", "generate it again"]);
    validate(&with(&config, "order:", "timelike_kernel: 2020\n  order:"))
        .expect(1)
        .says(&["timelike_kernel is 2011 in the set but 2020 in the config"]);
}
