//! Transversity, in all that sets it apart from the kinds that have a gluon.

use std::fs;

use partongrid::{Config, Flavour, Input, Partons};

use crate::support::{Sandbox, error, evolution, project, refusal, with};

const MESH: &str = "mesh: {x: {min: 1e-6}, q: {max: 200}}\n";
const INFO: &str = "grids/TransversityToy/TransversityToy.info";
const MEMBER: &str = "grids/TransversityToy/TransversityToy_0000.dat";

/// The preset, with the lines of `theory` in place of its order.
fn toy(theory: &str) -> String {
    let preset = fs::read_to_string(project("configs/transversity.yaml")).unwrap();
    with(&preset, "order: nlo", &theory.replace("; ", "\n  "))
}

fn warnings(yaml: &str) -> String {
    let config = Config::from_yaml(yaml, "test.yaml").unwrap();
    config.notes().iter().filter(|note| note.is_warning()).map(ToString::to_string).collect()
}

#[test]
fn what_it_does_not_have_is_refused_by_name() {
    for (yaml, phrase) in [
        (
            toy("order: nlo") + "    g: (1-x)^5\n",
            "has a gluon, but transversity distributions have",
        ),
        (toy("order: nnlo"), "theory.order: transversity distributions are known up to NLO"),
        (toy("order: nlo; qed: true"), "theory.qed"),
        (toy("order: nlo; intrinsic: [charm]"), "theory.intrinsic"),
        (toy("order: nlo") + "force_positive: 1\n", "both signs"),
    ] {
        let message = refusal(&yaml);
        assert!(message.contains(phrase), "{message}");
    }
    assert_eq!(warnings(&(toy("order: nlo") + "    g: 0\n")), "");
    assert!(warnings(&with(&toy("order: lo"), "2.2 * x ", "2.2 * x^-0.3 ")).contains("x f, not f"));
}

#[test]
fn no_other_flavour_is_made_and_only_nlo_makes_antiquarks() {
    for (theory, is_made) in [("order: lo", false), ("order: nlo; thresholds: {charm: 3}", true)] {
        let up = Input::new(1.3, |x| Partons::from([(Flavour::Up, x * (1.0 - x).powi(3))]));
        let found = evolution(&toy(theory)).with_input(up).unwrap().at(0.01, 100.0).unwrap();
        assert_eq!(found[Flavour::AntiUp].abs() > 1e-9, is_made);
        assert!(found.iter().all(|(flavour, value)| flavour.pdg().abs() == 2 || value == 0.0));
    }
}

#[test]
fn the_operator_takes_no_gluon_and_mixes_no_flavours() {
    let toy = evolution(&toy("order: nlo"));
    let xs: Vec<_> = (1..=10).map(|i| f64::from(i) / 10.0).collect();
    let (matrix, flavours) = (toy.operator(&xs, &[0.2], 100.0).unwrap(), toy.flavours());
    for (index, block) in matrix.chunks(xs.len()).enumerate() {
        let [to, from] =
            [index / flavours.len(), index % flavours.len()].map(|i| flavours[i].pdg());
        assert_eq!(block.iter().any(|&own| own != 0.0), to.abs() == from.abs() && to.abs() <= 3);
    }
}

#[test]
fn going_up_and_down_again_closes() {
    let up = evolution(&toy("order: nlo; mur2_over_muf2: 2"));
    let reached = up.clone();
    let down = up.with_input(Input::new(10.0, move |x| reached.at(x, 10.0).unwrap_or_default()));
    let down = down.unwrap();
    for x in [1e-9, 1e-4, 0.5, 0.9] {
        let found = error(&down.at(x, 1.3).unwrap(), &up.at(x, 1.3).unwrap());
        assert!(found < 1e-7, "{found:e} at x = {x}");
    }
}

#[test]
fn the_tensor_charge_is_held_to_its_running_in_every_theory() {
    for theory in [
        "order: lo",
        "order: nlo",
        "order: nlo; solution: truncated",
        "order: nlo; mur2_over_muf2: 4; thresholds: {bottom: 9}",
    ] {
        let sandbox = Sandbox::new();
        sandbox.write("toy.yaml", toy(theory) + MESH);
        let output = sandbox.run("run toy.yaml --strict --json").expect(0);
        let sums = output.check("sum_rules");
        let charges = sums["measurements"].as_array().unwrap();
        let up = charges.iter().find(|own| own["quantity"] == "u_tensor_charge").unwrap();
        println!("{theory}: {up}");
        // 2.2 B(1, 4) + 0.06 B(0.7, 8)
        assert!((up["expected"].as_f64().unwrap() - 0.568_407).abs() < 1e-4);
        assert!(up["error"].as_f64().unwrap() < 5e-5);

        let grown = |_, q: f64, _, value| if q > 10.0 { 1.01 * value } else { value };
        sandbox.change_values(MEMBER, grown);
        let damaged = sandbox.run("validate grids/TransversityToy --json").expect(1);
        assert_eq!(damaged.failed(), ["sum_rules"]);
    }
}

#[test]
fn a_set_is_evolved_anew_with_or_without_its_key() {
    let sandbox = Sandbox::generated(&(toy("order: nlo") + MESH));
    let truth = evolution(&toy("order: nlo"));
    sandbox.write("again.yaml", "name: Again\ninput: {set: grids/TransversityToy, q: 10}\n");
    for is_marked in [true, false] {
        let config = Config::load(sandbox.path("again.yaml")).unwrap();
        assert!(!config.notes().iter().any(|note| note.is_warning()), "{:?}", config.notes());
        let [found, expected] =
            [&config.evolution(0).unwrap(), &truth].map(|own| own.at(0.1, 100.0).unwrap());
        assert!(error(&found, &expected) < 1e-3);

        let inspection = partongrid::inspect(sandbox.path("grids/TransversityToy")).unwrap();
        let inferred = inspection.theory().unwrap();
        assert_eq!(inferred.kind(), truth.theory().kind());
        assert_eq!(inferred.scheme(), truth.theory().scheme());
        if is_marked {
            sandbox.replace(INFO, "PartongridKind: transversity", "Other: 1");
        }
    }
}

#[test]
fn a_table_needs_no_column_for_the_gluon() {
    let sandbox = Sandbox::new();
    let row = |i: i32| {
        let x = f64::from(i) / 50.0;
        format!("{x},{0},-{0},0,0,0,0\n", x * (1.0 - x).powi(3))
    };
    let rows: String = (1..=50).map(row).collect();
    sandbox.write("h1.csv", format!("x,xδu,xδd,xδs,xδubar,xδdbar,xδsbar\n{rows}"));
    let preset = toy("order: nlo");
    let theory = preset.split("  formulas").next().unwrap();
    sandbox.write("toy.yaml", format!("{theory}  table: h1.csv\n"));
    let output = sandbox.run("eval toy.yaml --x 0.1 --q 10").expect(0);
    assert!(!output.stderr.contains("warning"), "{}", output.stderr);
}
