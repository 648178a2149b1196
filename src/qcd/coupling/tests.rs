use super::*;
use crate::base::test_data::rows;
use crate::qcd::{Flavour, MassScheme, Order};

fn coupling(order: Order, alphas: Alphas, ratio: f64) -> Coupling {
    let scheme = Scheme::variable(&[2f64.sqrt(), 4.5, 175.0]).unwrap();
    Coupling::new(&Theory::new(order, scheme, alphas).with_mur2_over_muf2(ratio)).unwrap()
}

#[test]
fn matches_the_les_houches_values() {
    // Salam and Vogt, hep-ph/0204316 and hep-ph/0511119, at 10^4 GeV^2.
    for (order, ratio, expected) in [
        (Order::Lo, 1.0, 0.122306),
        (Order::Nlo, 1.0, 0.116032),
        (Order::Nlo, 2.0, 0.115663),
        (Order::Nlo, 0.5, 0.116461),
        (Order::Nnlo, 1.0, 0.115605),
        (Order::Nnlo, 2.0, 0.115410),
        (Order::Nnlo, 0.5, 0.115818),
    ] {
        let found = coupling(order, Alphas::new(0.35, 2f64.sqrt()), ratio).alphas(100.0);
        assert!((found.unwrap() - expected).abs() < 5.1e-7, "{order} {ratio}");
    }
}

#[test]
fn running_down_undoes_running_up() {
    for order in Order::ALL {
        let high = coupling(order, Alphas::new(0.9, 0.8), 2.0).alphas(1e4).unwrap();
        let low = coupling(order, Alphas::new(high, 1e4), 2.0).alphas(0.8).unwrap();
        assert!((low - 0.9).abs() < 1e-12, "{order}: {low}");
    }
}

#[test]
fn refuses_the_landau_pole() {
    let given = [Alphas::new(0.118, 91.0), Alphas::from_lambda(0.3, 4)];
    let all = given.into_iter().flat_map(|exact| [exact, exact.with_running(Running::Expanded)]);
    for (alphas, order) in all.flat_map(|alphas| Order::ALL.map(|order| (alphas, order))) {
        let coupling = coupling(order, alphas, 1.0);
        // Going down, alpha_s rises until it is refused, and is never accepted again.
        let values = (0..400).map(|step| coupling.alphas(1.4 * 0.99f64.powi(step)).ok());
        let values: Vec<_> = values.map(|value| value.unwrap_or(f64::INFINITY)).collect();
        assert!(values.is_sorted(), "{alphas:?} at {order}");
        assert!(coupling.alphas(0.1).unwrap_err().to_string().contains("Landau pole"));
    }
}

fn order(loops: f64) -> Order {
    Order::ALL[loops as usize - 1]
}

/// One to four loops, both kinds of mass, and thresholds apart from the masses.
#[test]
fn matches_rundec() {
    let mut worst = 0f64;
    for row in rows("rundec/alphas.csv") {
        let mut scheme =
            Scheme::variable(&["charm", "bottom", "top"].map(|mass| row.number(mass))).unwrap();
        for (quark, column) in
            [(Flavour::Charm, "mu_charm"), (Flavour::Bottom, "mu_bottom"), (Flavour::Top, "mu_top")]
        {
            scheme = scheme.with_threshold(quark, row.number(column)).unwrap();
        }
        if row.number("msbar") == 1.0 {
            scheme = scheme.with_mass_scheme(MassScheme::MsBar).unwrap();
        }
        let alphas = Alphas::new(row.number("alphas0"), row.number("q0"))
            .with_order(order(row.number("loops")));
        let coupling = Coupling::new(&Theory::new(Order::Lo, scheme, alphas)).unwrap();
        worst = worst
            .max((coupling.alphas(row.number("q")).unwrap() / row.number("alphas") - 1.0).abs());
    }
    println!("alpha_s against rundec: {worst:.1e}");
    assert!(worst < 1e-8, "{worst:e}");
}

#[test]
fn the_expanded_running_matches_fifty_digits() {
    for row in rows("mpmath/expanded_alphas.csv") {
        let alphas =
            Alphas::new(row.number("alphas0"), row.number("q0")).with_running(Running::Expanded);
        let scheme = Scheme::fixed(row.number("nf") as u8).unwrap();
        let coupling =
            Coupling::new(&Theory::new(order(row.number("loops")), scheme, alphas)).unwrap();
        let found = coupling.alphas(row.number("q")).unwrap();
        assert!((found / row.number("alphas") - 1.0).abs() < 1e-14, "{found} in {row:?}");
    }
}

/// The series in 1/L misses the exact solution with the same Lambda by its next term.
#[test]
fn both_runnings_mean_the_same_lambda() {
    for order in Order::ALL {
        let [exact, series] = [Running::Exact, Running::Expanded].map(|running| {
            let alphas = Alphas::from_lambda(0.25, 4).with_running(running);
            let theory = Theory::new(order, Scheme::fixed(4).unwrap(), alphas);
            Coupling::new(&theory).unwrap().alphas(1e19).unwrap()
        });
        let log = 2.0 * (1e19f64 / 0.25).ln();
        let next_term = (log.ln() / log).powi(order.loops() as i32);
        assert!((series / exact - 1.0).abs() < 0.5 * next_term, "{order}: {series} and {exact}");
    }
}

#[test]
fn a_limit_on_the_flavours_stops_the_thresholds() {
    let alphas = Alphas::new(0.3, 2.0);
    let limited = coupling(Order::Nnlo, alphas.with_max_flavours(4), 1.0);
    let fixed =
        Coupling::new(&Theory::new(Order::Nnlo, Scheme::fixed(4).unwrap(), alphas)).unwrap();
    assert_eq!(limited.alphas(1e3).unwrap(), fixed.alphas(1e3).unwrap());
    assert_eq!(
        limited.alphas(1.0).unwrap(),
        coupling(Order::Nnlo, alphas, 1.0).alphas(1.0).unwrap()
    );
}
