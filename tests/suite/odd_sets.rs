//! Small sets with the oddities of some published ones.

use partongrid::{Config, Flavour};

use crate::drift::{EVAL, MESH, anew, foreign};
use crate::support::{INFO, MEMBER, Sandbox, TOY, toy_members, with};

fn config(sandbox: &Sandbox) -> Config {
    Config::load(sandbox.path("new.yaml")).unwrap()
}

#[test]
fn a_heavy_quark_is_judged_against_the_size_of_its_own_set() {
    let sandbox = foreign(TOY, MESH);
    let bottom = || {
        let output = anew(&sandbox, EVAL, "q: 4.5", "").expect(0);
        assert!(!output.stderr.contains("has none"), "{}", output.stderr);
        config(&sandbox).evolution(0).unwrap().at(0.1, 10.0).unwrap()[Flavour::Bottom]
    };
    let usual = bottom();
    sandbox.change_values(MEMBER, |_, _, _, value| 1e-9 * value);
    assert!((bottom() / usual / 1e-9 - 1.0).abs() < 1e-8);

    // Nor does a tiny quark below its threshold pass for noise.
    sandbox.change_values(
        MEMBER,
        |_, q, code, value| if q < 1.4 && code == 4 { 1e-11 } else { value },
    );
    anew(&sandbox, EVAL, "", "").expect(2).says(&["charm below threshold"]);
}

#[test]
fn members_start_where_all_of_them_do() {
    let sandbox = Sandbox::generated(&toy_members(2));
    sandbox.write("late.yaml", with(&toy_members(2), "q: {max:", "q: {min: 6, max:"));
    sandbox.run("generate late.yaml -o late").expect(0);
    sandbox.write("grids/Toy/Toy_0001.dat", sandbox.read("late/Toy/Toy_0001.dat"));

    anew(&sandbox, "generate CONFIG", "", "").expect(0).says(&["member 1 of Toy starts only at 6"]);
    assert_eq!(sandbox.keys("grids/New/New.info")["QMin"], 6.0);
    anew(&sandbox, EVAL, "members: [0]", "").expect(0).says(&["input.q: 1.3"]);
    anew(&sandbox, "generate CONFIG", "q: 2", "").expect(2).says(&["member 1", "input.q"]);
}

#[test]
fn other_columns_in_place_of_quarks_are_refused_by_their_codes() {
    let sandbox = foreign(TOY, MESH);
    sandbox.replace(MEMBER, "-5 -4 -3 -2 -1 21 1 2 3 4 5", "-5 -4 -3 -2 -1 21 901 902 903 4 5");
    anew(&sandbox, EVAL, "", "theory: {order: lo}").expect(0).says(&["code 901 is dropped"]);

    let is_quark = |code: i32| code.abs() < 7;
    sandbox.change_values(MEMBER, |_, _, code, value| if is_quark(code) { 0.0 } else { value });
    anew(&sandbox, EVAL, "", "theory: {order: lo}")
        .expect(2)
        .says(&["in place of quarks", "columns 901, 902, 903"]);
}

#[test]
fn the_scale_advised_for_thresholds_without_knots_works() {
    let yaml = with(TOY, "order: lo", "order: lo\n  kind: fragmentation")
        + "    c: s\n    cbar: s\n    b: s\n    bbar: s\n";
    let sandbox = foreign(&yaml, "{x: {min: 0.01}, q: {max: 200}}");
    sandbox.replace(INFO, "MCharm: 1.5", "MCharm: 1.499");
    sandbox.replace(INFO, "MBottom: 4.5", "MBottom: 4.499");
    sandbox.replace(INFO, "PartongridOwnInput:", "Unknown:");
    anew(&sandbox, EVAL, "", "").expect(2).says(&["no knot", "`input.q: 4.5`"]);

    let set = partongrid::PdfSet::open(sandbox.path("grids/Toy")).unwrap().member(0).unwrap();
    for (input, rest) in [("q: 4.5", ""), ("", "theory: {infer: true}")] {
        anew(&sandbox, EVAL, input, rest).expect(0);
        let found = config(&sandbox).evolution(0).unwrap().at(0.1, 10.0).unwrap();
        assert!(crate::support::error(&found, &set.at(0.1, 10.0).unwrap()) < 1e-3);
    }
}

#[test]
fn a_set_that_keeps_its_quark_across_the_threshold_is_advised_to_keep_it() {
    let yaml =
        with(TOY, "order: lo", "order: lo\n  intrinsic: [charm]") + "    c: s\n    cbar: s\n";
    let sandbox = foreign(&yaml, MESH);
    sandbox.replace(INFO, "PartongridIntrinsic:", "Unknown:");
    anew(&sandbox, EVAL, "", "")
        .expect(2)
        .says(&["happen: `theory.intrinsic: [charm]` keeps that, as the set does"]);
}
