//! Particles, and the other labels that say what a set's numbers mean.

use partongrid::{Config, Flavour, PdfSet};

use crate::drift::{EVAL, MESH, anew, foreign};
use crate::support::{INFO, MEMBER, Sandbox, TOY, TOY_MESH, evolution, toy_members, with};

const NEW_INFO: &str = "grids/New/New.info";
const GENERATE: &str = "generate CONFIG";

/// A hadron whose valence terms are `N x^0.5 (1-x)`, which hold 4 N / 3 quarks each.
fn hadron(particle: i32) -> String {
    let head = TOY.split("input:").next().unwrap();
    format!(
        "{head}particle: {particle}
input:
  q: 1.3
  sum_rules: {{momentum: G, u_valence: U, d_valence: D, s_valence: S}}
  formulas: {{g: G * (1-x)^3, v: x^0.5 * (1-x), sea: 0.1 * (1-x)^7, u: sea + U * v, ubar: sea,
             d: sea + D * v, dbar: sea, s: sea + S * v, sbar: sea}}
"
    )
}

#[test]
fn sum_rules_default_to_the_particles_numbers() {
    for (particle, numbers) in [
        (2212, [2.0, 1.0, 0.0]),
        (-2212, [-2.0, -1.0, 0.0]),
        (2112, [1.0, 2.0, 0.0]),
        (211, [1.0, -1.0, 0.0]),
        (-321, [-1.0, 0.0, 1.0]),
        (311, [0.0, 1.0, -1.0]),
        (111, [0.0; 3]),
        (1000822080, [290.0 / 208.0, 334.0 / 208.0, 0.0]),
    ] {
        let input = evolution(&hadron(particle)).at(0.25, 1.3).unwrap();
        for (code, number) in [2, 1, 3].into_iter().zip(numbers) {
            let [quark, antiquark] =
                [code, -code].map(|code| input[Flavour::from_pdg(code).unwrap()]);
            assert!((quark - antiquark - 0.75 * number * 0.375).abs() < 1e-8, "{particle} {code}");
        }
    }
    let unknown = Config::from_yaml(&hadron(3122), "test.yaml").unwrap_err();
    assert!(unknown.to_string().contains("input.sum_rules.values"));
}

#[test]
fn a_photon_is_warned_of() {
    let config = Config::from_yaml(&format!("{TOY}particle: 22"), "test.yaml").unwrap();
    assert!(
        config
            .notes()
            .iter()
            .any(|note| note.is_warning() && note.to_string().contains("point-like"))
    );
}

#[test]
fn a_label_does_not_make_a_neutron_but_isospin_does() {
    let sandbox = foreign(TOY, MESH);
    anew(&sandbox, EVAL, "", "particle: 2112")
        .expect(2)
        .says(&["a proton", "`input.nucleus: {z: 0, a: 1}`"]);
    anew(&sandbox, EVAL, "", "particle: 1000822080").expect(2).says(&["{z: 82, a: 208}"]);
    anew(&sandbox, EVAL, "", "particle: 211").expect(2).says(&["only changes the label"]);
    anew(&sandbox, EVAL, "nucleus: {z: 3, a: 2}", "").expect(2).says(&["input.nucleus"]);
    anew(&sandbox, EVAL, "nucleus: {z: 0, a: 1}", "particle: 2212")
        .expect(2)
        .says(&["makes particle 2112"]);

    let proton = evolution(TOY).at(0.1, 10.0).unwrap();
    for (z, a, code) in [(0, 1, 2112), (82, 208, 1000822080)] {
        let run = anew(&sandbox, "run CONFIG --json", &format!("nucleus: {{z: {z}, a: {a}}}"), "");
        assert_eq!(run.expect(0).check("sum_rules")["status"], "pass");
        assert_eq!(sandbox.keys(NEW_INFO)["Particle"], code);
        let of_set = Config::load(sandbox.path("new.yaml")).unwrap().evolution(0).unwrap();
        let of_formulas = evolution(&format!("{TOY}  nucleus: {{z: {z}, a: {a}}}"));
        for (made, limit) in [(of_set, 3e-3), (of_formulas, 1e-10)] {
            let (made, share) = (made.at(0.1, 10.0).unwrap(), f64::from(z) / f64::from(a));
            for (own, other) in [(2, 1), (1, 2), (-2, -1), (-1, -2), (21, 21)] {
                let [own, other] = [own, other].map(|code| Flavour::from_pdg(code).unwrap());
                let expected = share * proton[own] + (1.0 - share) * proton[other];
                assert!((made[own] / expected - 1.0).abs() < limit, "{own}");
            }
        }
    }
}

#[test]
fn a_set_without_a_particle_is_judged_by_its_valence() {
    let sandbox = foreign(&hadron(211), MESH);
    sandbox.replace(INFO, "Particle: 211\n", "");
    anew(&sandbox, GENERATE, "", "").expect(0).says(&["taken for particle 211"]);
    assert_eq!(sandbox.keys(NEW_INFO)["Particle"], 211);
    anew(&sandbox, EVAL, "nucleus: {z: 1, a: 2}", "").expect(2).says(&["needs a proton", "a pi+"]);

    let sandbox = foreign(&hadron(990), MESH);
    sandbox.replace(INFO, "Particle: 990\n", "");
    anew(&sandbox, EVAL, "", "").expect(0).says(&["warning: Toy names no particle"]);
    anew(&sandbox, EVAL, "", "particle: 990").expect(0);
}

#[test]
fn a_wrong_particle_warns_but_damage_fails() {
    for particle in [1000822080, 2112, 211] {
        let sandbox = foreign(&hadron(particle), MESH);
        let (info, check) = (sandbox.read(INFO), || sandbox.run("validate grids/Toy --json"));
        assert_eq!(check().expect(0).check("sum_rules")["status"], "pass");
        sandbox.write(INFO, with(&info, &format!("Particle: {particle}"), "Particle: 2212"));
        check().expect(0).says(&["Particle is 2212, but the valence numbers"]);
        anew(&sandbox, EVAL, "", "").expect(0).says(&["is labelled as particle 2212"]);
        anew(&sandbox, EVAL, "", &format!("particle: {particle}")).expect(0);

        sandbox.change_values(
            MEMBER,
            |x, _, code, value| if code == 2 && x > 1e-3 { 1.2 * value } else { value },
        );
        assert_eq!(check().expect(1).failed(), ["sum_rules"]);
        sandbox.write(INFO, info);
        assert_eq!(check().expect(1).failed(), ["sum_rules"]);
    }
}

#[test]
fn the_confidence_level_stays_with_the_eigenvectors() {
    let sandbox =
        Sandbox::generated(&(toy_members(5) + "error_type: hessian+as\nerror_conf_level: 90"));
    anew(&sandbox, GENERATE, "members: [0-2]", "error_type: hessian").expect(0);
    assert_eq!(sandbox.keys(NEW_INFO)["ErrorConfLevel"], 90.0);
    anew(&sandbox, GENERATE, "members: [0-2]", "error_type: replicas").expect(0);
    assert!(sandbox.keys(NEW_INFO)["ErrorConfLevel"].is_null());
}

#[test]
fn couplings_and_members_that_are_not_taken_over_are_warned_of() {
    let sandbox = Sandbox::generated(&toy_members(3));
    let own =
        "AlphaS_MZ: 0.125\nAlphaS_Qs: [50, 91.1876, 200]\nAlphaS_Vals: [0.13, 0.12, 0.11]\nPdfType";
    sandbox.replace("grids/Toy/Toy_0002.dat", "PdfType", own);
    anew(&sandbox, EVAL, "", "")
        .expect(0)
        .says(&["warning: in member 2, alpha_s(50 GeV) is 0.13761", "0.13000"]);

    sandbox.replace(INFO, "NumMembers: 3", "NumMembers: 2");
    sandbox.replace(INFO, "AlphaS_Type: ipol", "AlphaS_Type: analytic\nAlphaS_Lambda5: 0.2");
    anew(&sandbox, EVAL, "", "")
        .expect(0)
        .says(&["warning: Toy has more member files", "`analytic`"]);
}

#[test]
fn force_positive_is_written_checked_and_carried_over() {
    let negative =
        with(&with(TOY, "sbar: s", "sbar: s * (1 - 4*x)"), TOY_MESH, &format!("mesh: {MESH}"));
    let sandbox = Sandbox::new();
    let sbar = |set: &str| {
        PdfSet::open(sandbox.path(set)).unwrap().member(0).unwrap().at(0.4, 1.3).unwrap()
            [Flavour::AntiStrange]
    };
    for (level, least) in [(2, 1e-10), (1, 0.0)] {
        sandbox.write("toy.yaml", format!("{negative}force_positive: {level}"));
        sandbox.run("run toy.yaml").expect(0);
        assert_eq!(sbar("grids/Toy"), least);
    }
    anew(&sandbox, GENERATE, "", "").expect(0);
    assert_eq!(sandbox.keys(NEW_INFO)["ForcePositive"], 1);
    anew(&sandbox, GENERATE, "", "force_positive: 0").expect(0);
    assert_eq!(sandbox.keys(NEW_INFO)["ForcePositive"], 0);
    anew(&sandbox, GENERATE, "", "force_positive: 3").expect(2).says(&["force_positive"]);

    sandbox.write("toy.yaml", negative);
    sandbox.run("validate grids/Toy --config toy.yaml").expect(1).says(&["ForcePositive is 1"]);
}
