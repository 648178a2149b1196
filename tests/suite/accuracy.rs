//! The kernels against high-precision arithmetic, and what the solution must do exactly.

use std::fs;

use partongrid::{
    Alphas, Config, Evolution, Flavour, Input, Kernels, Order, Origin, Partons, Scheme, Theory,
};

use crate::support::{TOY, all_flavours, csv, error, evolution, project, with};

#[test]
fn the_five_kernels_are_exact() {
    let text = fs::read_to_string(project("tests/data/mpmath/kernels.csv")).unwrap();
    for row in csv(&text).1 {
        let Kernels { ff, fg, gf, gg, ns, .. } = Kernels::lo(row[0] as u8, row[1], row[2]).unwrap();
        let floor = 1e-3 * row[3..].iter().fold(0.0, |largest, value| value.abs().max(largest));
        for (found, expected) in [ff, fg, gf, gg, ns].into_iter().zip(&row[3..]) {
            assert!(
                (found - expected).abs() < 1e-8 * expected.abs().max(floor),
                "{found} in {row:?}"
            );
        }
    }
    assert!(Kernels::lo(2, 1.0, 0.1).is_err() && Kernels::lo(4, 0.0, 0.1).is_err());
    assert!(Kernels::lo(4, 1.0, f64::NAN).is_err());
}

fn toy(order: Order) -> Evolution {
    evolution(&with(TOY, "order: lo", &format!("order: {order}")))
}

#[test]
fn the_input_comes_back_at_its_scale() {
    for order in [Order::Lo, Order::Nlo, Order::Nnlo] {
        let evolution = toy(order);
        for x in [1e-12, 1e-4, 0.3, 0.999_999, 1.0] {
            let gluon = 1.7 * f64::powf(x, -0.1) * (1.0 - x).powi(5);
            assert!((evolution.at(x, 1.3).unwrap()[Flavour::Gluon] - gluon).abs() <= 1e-15 * gluon);
        }
    }
}

#[test]
fn an_inactive_flavour_is_exactly_zero_and_nnlo_jumps() {
    for order in [Order::Lo, Order::Nlo, Order::Nnlo] {
        let evolution = toy(order);
        let [below, on, high] =
            [4.5f64.next_down(), 4.5, 1e5].map(|q| evolution.at(1e-3, q).unwrap());
        assert_eq!(
            (below[Flavour::Bottom], below[Flavour::AntiBottom], high[Flavour::Top]),
            (0.0, 0.0, 0.0)
        );
        assert_eq!(on[Flavour::Bottom] != 0.0, order == Order::Nnlo);
        assert!(high[Flavour::Bottom] > 0.0);
    }
}

#[test]
fn the_parts_add_up_to_the_whole() {
    let whole = toy(Order::Nnlo);
    let [gluon, quarks] = [Origin::Gluon, Origin::Quarks].map(|origin| whole.part(origin).unwrap());
    assert_eq!(gluon.at(0.1, 1.3).unwrap().singlet(), 0.0);
    assert_eq!(quarks.at(0.1, 1.3).unwrap()[Flavour::Gluon], 0.0);
    for x in [1e-8, 0.01, 0.9] {
        let (a, b) = (gluon.at(x, 100.0).unwrap(), quarks.at(x, 100.0).unwrap());
        assert!(all_flavours().all(|flavour| flavour.pdg().abs() == 6 || a[flavour] != 0.0));
        assert!(error(&Partons::from_fn(|f| a[f] + b[f]), &whole.at(x, 100.0).unwrap()) < 1e-9);
    }
}

#[test]
fn a_point_does_not_depend_on_its_company() {
    let table =
        toy(Order::Nlo).table(&[0.99, 1e-9, 0.2, 1.0, 0.2], &[1e4, 1.1, 30.0, 2.0, 31.0]).unwrap();
    assert_eq!(table[(2, 2)], toy(Order::Nlo).at(0.2, 30.0).unwrap());
}

/// Evolution at x depends only on larger x, so a step at 0.3 must not show above it; and by
/// linearity the two sides of the step add up to the smooth function.
#[test]
fn an_input_with_a_step_is_resolved() {
    let theory = Theory::new(Order::Lo, Scheme::fixed(3).unwrap(), Alphas::new(0.3, 1.0));
    let piece = |low: f64, high: f64| {
        let gluon = move |x: f64| if (low..high).contains(&x) { (1.0 - x).powi(3) } else { 0.0 };
        Evolution::new(
            &theory,
            Input::new(1.0, move |x| Partons::from([(Flavour::Gluon, gluon(x))])),
        )
        .unwrap()
    };
    let (below, above, whole) = (piece(0.0, 0.3), piece(0.3, 1.0), piece(0.0, 1.0));
    assert_eq!(below.at(0.31, 50.0).unwrap(), Partons::default());
    for x in [1e-6, 0.1, 0.29, 0.31] {
        let (a, b) = (below.at(x, 50.0).unwrap(), above.at(x, 50.0).unwrap());
        assert!(
            error(&Partons::from_fn(|f| a[f] + b[f]), &whole.at(x, 50.0).unwrap()) < 1e-8,
            "x = {x}"
        );
    }
}

/// The Les Houches normalisations are Euler beta functions: 2 / B(0.8, 4) and 1 / B(0.8, 5).
#[test]
fn sum_rules_fix_the_known_normalisations() {
    let config = Config::load(project("configs/variations.yaml")).unwrap();
    let at_half = |member| config.evolution(member).unwrap().at(0.5, 1.3).unwrap();
    let shape = 0.5f64.powf(3.8);
    assert!(
        ((at_half(0)[Flavour::Up] - at_half(0)[Flavour::AntiUp]) / shape - 5.1072).abs() < 1e-8
    );
    assert!(
        ((at_half(3)[Flavour::Down] - at_half(3)[Flavour::AntiDown]) / shape - 3.06432 / 2.0).abs()
            < 1e-8
    );
    for member in 0..config.members() {
        let momentum = crate::properties::integrals(&config.evolution(member).unwrap(), 1.3)[0];
        assert!((momentum - 1.0).abs() < 1e-8, "member {member}: {momentum}");
    }
}
