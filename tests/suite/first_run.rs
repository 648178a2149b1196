//! The README's main job leads with what its differences from the published MSTW grid mean.

use crate::support::{Sandbox, csv};

const AGREEMENT: &str = "Where the published MSTW grid is accurate";

fn with_preset(change: impl Fn(String) -> String) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("my.yaml", change(sandbox.run("init").expect(0).stdout));
    sandbox
}

#[test]
fn the_terminal_and_the_page_explain_the_differences_before_they_list_them() {
    let sandbox = with_preset(|config| config);
    let terminal = sandbox.run("run my.yaml --report my.html").expect(0).stdout;
    for text in [terminal.replace('\n', " "), sandbox.read("my.html")] {
        let place = |words| text.find(words).unwrap_or_else(|| panic!("no {words:?} in {text}"));
        // The figures are HOPPET's, from the table of docs/accuracy.md.
        assert!(place(AGREEMENT) < place("0.15 % in the gluon and the singlet, and to 1.4 %"));
        assert!(place("they differ by up to 94 %") < place("Largest difference"));
    }
}

#[test]
fn a_set_that_is_further_off_than_hoppet_gets_no_excuse() {
    let sandbox = with_preset(|config| config.replace("0.68183", "0.6"));
    assert!(!sandbox.run("run my.yaml").expect(1).stdout.contains(AGREEMENT));
}

#[test]
fn the_published_gluon_misses_its_own_formula_by_as_much_as_the_explanation_says() {
    let x = 1e-6_f64;
    // Table 4 of arXiv:0901.0002.
    let formula = 0.0012216
        * x.powf(-0.83657)
        * (1.0 - x).powf(2.3882)
        * (1.0 - 38.997 * x.sqrt() + 1445.5 * x);
    let output = Sandbox::new().run("eval mstw2008lo --x 1e-6 --q 1").expect(0);
    let (header, rows) = csv(&output.stdout);
    let gluon = rows[0][header.iter().position(|&name| name == "21").unwrap()];
    // Relative to the grid, like every difference from a reference.
    assert_eq!((100.0 * (formula / gluon - 1.0)).abs().round(), 7.0);
}
