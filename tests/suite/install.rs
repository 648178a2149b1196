//! `install`. That real LHAPDF then finds the set is tested in `tests/lhapdf.rs`.

use crate::support::{BINARY, MEMBER, Output, Sandbox, TOY, toy_members};

/// A set with the IDs 5000 to 5002.
fn numbered() -> Sandbox {
    Sandbox::generated(&(toy_members(3) + "set_index: 5000\n"))
}

#[test]
fn without_a_writable_directory_it_says_how_to_make_one() {
    Sandbox::generated(TOY).run("install grids/Toy").expect(2).says(&[
        "mkdir -p",
        "LHAPDF_DATA_PATH",
        "--to",
    ]);
}

#[test]
fn the_index_gains_one_line_and_keeps_the_rest() {
    let sandbox = numbered();
    sandbox.write("data/pdfsets.index", "# mine\r\n4999 Before 1\n\n5003 After 2");
    for _ in 0..2 {
        sandbox.run("install grids/Toy").expect(0).says(&["with ID 5000"]);
        assert_eq!(
            sandbox.read("data/pdfsets.index"),
            "# mine\r\n4999 Before 1\n\n5003 After 2\n5000 Toy 1\n"
        );
        assert!(sandbox.snapshot("data/Toy") == sandbox.snapshot("grids/Toy"));
    }
    sandbox.run("install Toy").expect(0);
    sandbox.run("validate Toy").expect(0);
}

#[test]
fn ids_that_are_taken_are_refused() {
    let sandbox = numbered();
    sandbox.write("data/Big/Big.info", "NumMembers: 101\n");
    for line in ["5000 Other 1\n", "5002 Other 1\n", "4900 Big 1\n"] {
        sandbox.write("data/pdfsets.index", line);
        let before = sandbox.snapshot("data");
        sandbox.run("install grids/Toy").expect(2).says(&[
            "pdfsets.index:1",
            "IDs 5000 to 5002",
            "set_index",
        ]);
        sandbox.run("install grids/Toy --to elsewhere").expect(2);
        assert!(sandbox.snapshot("data") == before);
    }
}

#[test]
fn ids_that_an_update_took_from_the_index_stay_taken_and_can_be_restored() {
    let sandbox = numbered();
    sandbox.run("install grids/Toy --to data").expect(0);
    for (name, id) in [("Clash", 5002), ("Free", 5003)] {
        sandbox.write("other.yaml", format!("{TOY}set_index: {id}\n").replace("Toy", name));
        sandbox.run("generate other.yaml").expect(0);
    }
    // `lhapdf update` puts the published index in place, which may know the name too.
    for published in ["14000 Toy 1\n", "14000 CT18NNLO 1\n"] {
        sandbox.write("data/pdfsets.index", published);
        let before = sandbox.snapshot("data");
        sandbox.run("install grids/Clash").expect(2).says(&["Toy.info", "overlap those of Toy"]);
        assert!(sandbox.snapshot("data") == before);
    }
    sandbox.run("install grids/Free").expect(0).says(&["lacks the IDs of Toy", "lhapdf update"]);
    assert_eq!(sandbox.run("install Toy").expect(0).stderr, "");
    assert_eq!(sandbox.read("data/pdfsets.index"), "14000 CT18NNLO 1\n5003 Free 1\n5000 Toy 1\n");
}

#[test]
fn a_new_first_directory_comes_with_the_links_that_madgraph_needs() {
    let sandbox = numbered();
    sandbox.write("old sets/pdfsets.index", "14000 CT18NNLO 1\n");
    sandbox.write("old sets/CT18NNLO/CT18NNLO.info", "SetIndex: 14000\n");
    let mut install = sandbox.command(BINARY);
    install.env("LHAPDF_DATA_PATH", "mine:old sets::").args([
        "install",
        "grids/Toy",
        "--to",
        "mine",
    ]);
    let advice = Output::of(&mut install).expect(0).says(&["MadGraph"]).stderr;
    Output::of(sandbox.command("sh").args(["-c", advice.lines().last().unwrap()])).expect(0);
    assert_eq!(sandbox.read("mine/CT18NNLO/CT18NNLO.info"), "SetIndex: 14000\n");
}

#[test]
fn a_set_without_a_number_leaves_the_index_alone() {
    let sandbox = Sandbox::generated(TOY);
    sandbox
        .run("install grids/Toy --to new/place --name Mine")
        .expect(0)
        .says(&["not on LHAPDF's search path"]);
    assert_eq!(sandbox.read("new/place/Mine/Mine_0000.dat"), sandbox.read(MEMBER));
    assert!(!sandbox.path("new/place/pdfsets.index").exists());
}

#[test]
fn foreign_directories_and_damaged_sets_are_refused() {
    let sandbox = numbered();
    sandbox.write("data/Toy/thesis.tex", "years of work");
    let before = sandbox.snapshot("data");
    sandbox.run("install grids/Toy").expect(2).says(&["--force"]);
    assert!(sandbox.snapshot("data") == before);
    sandbox.run("install grids/Toy --force").expect(0);
    sandbox.replace("grids/Toy/Toy_0002.dat", "\n0 0 ", "\n0 ");
    sandbox.run("install grids/Toy").expect(2).says(&["Toy_0002.dat:"]);
}

#[test]
fn a_native_grid_is_converted_with_the_running_that_links_its_two_couplings() {
    let sandbox = Sandbox::new();
    // MRST LO* says order 0, but its values of alpha_s are linked at two loops.
    let text = crate::reading::native(0, false)
        .replace("= 0.45", "= 0.48950")
        .replace("= 0.117", "= 0.12002");
    sandbox.write("star.00.dat", text);
    sandbox.run("install star.00.dat --to data").expect(0);
    let info = sandbox.keys("data/star_00/star_00.info");
    assert_eq!((&info["OrderQCD"], &info["AlphaS_OrderQCD"]), (&0.into(), &1.into()));
    sandbox.run("compare star_00 star.00.dat --tolerance 1e-12").expect(0);
}

#[test]
fn the_built_in_set_can_be_installed() {
    let sandbox = Sandbox::new();
    sandbox.run("install mstw2008lo --to data").expect(0);
    sandbox.run("compare MSTW2008lo_published mstw2008lo --tolerance 1e-10").expect(0);
}

#[test]
fn force_spares_the_source_and_a_changed_id_is_named() {
    let sandbox = numbered();
    sandbox.run("install grids/Toy --name grids --to . --force").expect(2).says(&["made from"]);
    sandbox.write("data/pdfsets.index", "14000 Toy 1\n");
    sandbox.run("install grids/Toy").expect(0).says(&["ID 14000, which 5000 replaces"]);
}
