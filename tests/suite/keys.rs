//! Keys of a config that must mean the same as a longer way of writing them.

use partongrid::{Config, Flavour};

use crate::support::{Sandbox, TOY, TOY_MESH, error, evolution, with};

fn refusal(yaml: &str) -> String {
    Config::from_yaml(yaml, "test.yaml").unwrap_err().to_string()
}

#[test]
fn q2_stands_for_q_everywhere() {
    // The root of 1.8496 is a bit off 1.36, and the input must still lie on the threshold.
    let by_q = with(&with(TOY, "charm: 1.5", "charm: 1.36"), "order: lo", "order: nnlo");
    let by_q = with(&by_q, "q: 1.3", "q: 1.36");
    let by_q = with(&by_q, TOY_MESH, "mesh: {x: {points: 20}, q: {min: 2, max: 100, points: 12}}");
    let by_q2 = with(
        &with(&by_q, "q: 1.36", "q2: 1.8496"),
        "q: {min: 2, max: 100",
        "q2: {min: 4, max: 1e4",
    );
    let [plain, squared] = [&by_q, &by_q2].map(|yaml| Sandbox::generated(yaml));
    assert_eq!(plain.read("grids/Toy/Toy_0000.dat"), squared.read("grids/Toy/Toy_0000.dat"));
    let eval = |scale: &str| plain.run(&format!("eval toy.yaml --x 0.1 {scale}")).expect(0).stdout;
    assert_eq!(eval("--q2 1.8496,100"), eval("--q 1.36,10"));

    for (q2, status) in [(2500, 0), (20000, 1)] {
        let regions = format!("[{{q2: {{min: {q2}}}, tolerance: 1e-6}}]");
        plain.write(
            "held.yaml",
            format!("{by_q}validation: {{reference: grids/Toy, tolerances: {regions}}}"),
        );
        let output = plain.run("validate grids/Toy --config held.yaml --json");
        assert_eq!(output.check("reference")["status"], ["pass", "fail"][status]);
    }
    assert!(refusal(&format!("{TOY}  q2: 1.69")).contains("input.q2: give this or q"));
    assert!(refusal(&with(TOY, "q: 1.3}", "q2: -1}")).contains("theory.alphas.q2"));
    assert!(refusal(&with(TOY, ", q: 1.3}", "}")).contains("add the value's scale"));
}

#[test]
fn an_input_on_a_threshold_is_explained_where_matching_shows() {
    let is_explained = |order: &str, charm: &str| {
        let yaml = with(&with(TOY, "order: lo", order), "charm: 1.5", charm);
        let config = Config::from_yaml(&yaml, "test.yaml").unwrap();
        config.notes().iter().any(|note| note.to_string().contains("lies on the charm threshold"))
    };
    assert!(is_explained("order: nnlo", "charm: 1.3"));
    assert!(
        !is_explained("order: nlo", "charm: 1.3") && !is_explained("order: nnlo", "charm: 1.5")
    );
}

#[test]
fn a_variation_may_change_a_mass() {
    let varied = |variation: &str| format!("{TOY}  variations: [{variation}]\n");
    assert!(refusal(&varied("{charm: 1.4}")).contains("{masses: {charm: 1.4}}"));
    assert!(refusal(&varied("{masses: {top: 173}}")).contains("variations[0].masses.top"));
    assert!(refusal(&varied("{masses: {charm: 5}}")).contains("ascend"));

    // The second mass lies below the scale of the input and of alpha_s, which keep three flavours.
    for mass in ["1.4", "1.2"] {
        let config =
            Config::from_yaml(&varied(&format!("{{masses: {{charm: {mass}}}}}")), "test.yaml");
        let alone =
            with(&with(TOY, "charm: 1.5", &format!("charm: {mass}")), "q: 1.3}", "q: 1.3, nf: 3}");
        let [member, alone] =
            [config.unwrap().evolution(1).unwrap(), evolution(&(alone + "  nf: 3"))];
        assert!(error(&member.at(0.01, 10.0).unwrap(), &alone.at(0.01, 10.0).unwrap()) < 1e-12);
    }
}

#[test]
fn a_quark_that_is_not_active_can_be_dropped() {
    let charmed = format!("{TOY}    c: s\n");
    assert!(refusal(&charmed).contains("`input.drop: [charm]`"));
    let dropped = evolution(&(charmed + "  drop: [charm]"));
    assert_eq!(dropped.at(0.1, 10.0).unwrap(), evolution(TOY).at(0.1, 10.0).unwrap());
}

#[test]
fn sum_rules_find_parameters_that_enter_non_linearly() {
    // x^a (1-x)^b (1 - x/x0) / x integrates to zero for x0 = a / (a + b + 1).
    let node = with(TOY, "sbar: s", "sbar: s + 0.01 * x^0.2 * (1-x)^10.285 * (1 - x/x0)");
    let input = evolution(&(node + "  sum_rules: {s_valence: x0}")).at(0.2 / 11.485, 1.3).unwrap();
    assert!((input[Flavour::Strange] - input[Flavour::AntiStrange]).abs() < 1e-9);

    // x^(0.7 - a) / x integrates to 2 for a = 0.2, and diverges for a = 1, where the search starts.
    let power = with(TOY, "5.1072 * x^0.8 * (1-x)^3", "x^(0.7 - a)");
    let input = evolution(&(power + "  sum_rules: {u_valence: a}")).at(0.25, 1.3).unwrap();
    assert!((input[Flavour::Up] - input[Flavour::AntiUp] - 0.5).abs() < 1e-8);
}
