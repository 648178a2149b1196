use super::*;
use crate::base::test_data::rows;
use crate::numerics::laplace::{Contour, Shift};
use crate::numerics::matrix::{Algebra, Matrix};
use crate::numerics::taylor::{Equation, Sides};
use crate::qcd::{Alphas, Scale, Scheme, Theory};

const FROM: f64 = 0.03;
const TARGETS: [f64; 4] = [0.005, 0.0299, FROM, 0.05];

fn nodes() -> impl Iterator<Item = Complex64> {
    (0..6).flat_map(|index| {
        Contour::get(index, Shift::at_least(0.5)).nodes().iter().copied().step_by(5)
    })
}

fn four_flavours(order: Order) -> (Coupling, Stage) {
    let theory = Theory::new(order, Scheme::fixed(4).unwrap(), Alphas::new(0.3, 2.0));
    let coupling = Coupling::new(&theory).unwrap();
    let stage = coupling.stage(Scale { q: 2.0, nf: 4 });
    (coupling, stage)
}

#[track_caller]
fn assert_close<K: Algebra>(found: &[K], expected: &[K], limit: f64, s: Complex64) {
    for (&found, &expected) in found.iter().zip(expected) {
        let distance = (found + expected * -1.0).norm() / expected.norm().max(1.0);
        assert!(distance < limit, "{distance:e} at s = {s}");
    }
}

fn solved(
    method: Method,
    order: Order,
    s: Complex64,
    from: f64,
    targets: &[f64],
) -> Vec<Splitting<Batch>> {
    let (coupling, stage) = four_flavours(order);
    match method.propagate(&coupling, stage, [s; BATCH], from, targets) {
        Propagators::Qcd(propagators) => propagators,
        Propagators::Qed(_) => unreachable!("there is no QED"),
    }
}

#[test]
fn the_series_reproduces_the_closed_form() {
    for s in nodes() {
        let [series, closed] = [Method::InCoupling, Method::ClosedForm]
            .map(|method| solved(method, Order::Lo, s, FROM, &TARGETS));
        assert_close(&series, &closed, 1e-12, s);
    }
}

#[test]
fn the_other_points_of_a_batch_change_only_the_rounding() {
    let (coupling, stage) = four_flavours(Order::Nnlo);
    for &batch in Contour::get(0, Shift::USUAL).nodes().as_chunks().0 {
        let together = Method::InCoupling.propagate(&coupling, stage, batch, FROM, &TARGETS);
        let Propagators::Qcd(together) = together else { unreachable!("there is no QED") };
        for (lane, s) in batch.into_iter().enumerate() {
            let equation =
                InCoupling::exact(&coupling.beta(stage), &splitting(&coupling, stage, s));
            let in_lane =
                |k: &Splitting<Batch>| Matrix::from_fn(|i, j| k.singlet[(i, j)].get(lane));
            let alone: Vec<_> =
                solve(&equation, FROM, &TARGETS).iter().map(|k| k.singlet).collect();
            assert_close(&Vec::from_iter(together.iter().map(in_lane)), &alone, 1e-12, s);
        }
    }
}

#[test]
fn shorter_steps_change_nothing() {
    struct Cautious(InCoupling<Splitting>);

    impl Equation for Cautious {
        type Operator = Splitting;

        fn step_length(&self, start: f64) -> f64 {
            0.2 * self.0.step_length(start)
        }

        fn on_step(&self, start: f64, length: f64, sides: &mut Sides<Splitting>) {
            self.0.on_step(start, length, sides);
        }
    }

    for order in [Order::Nlo, Order::Nnlo, Order::N3lo] {
        let (coupling, stage) = four_flavours(order);
        for s in nodes() {
            let equation =
                InCoupling::exact(&coupling.beta(stage), &splitting(&coupling, stage, s));
            let usual = solve(&equation, FROM, &TARGETS);
            assert_close(&usual, &solve(&Cautious(equation), FROM, &TARGETS), 1e-12, s);
        }
    }
}

#[test]
fn solving_in_the_scale_equals_solving_in_the_coupling() {
    for order in [Order::Nlo, Order::N3lo] {
        let (coupling, stage) = four_flavours(order);
        let ts = [1.0, -0.3, 1.01, 25.0];
        let couplings = ts.map(|t| coupling.a_at_mur_unchecked(stage, t).unwrap());
        for s in nodes() {
            let in_scale = solved(Method::InScale, order, s, ts[0], &ts);
            assert_close(
                &in_scale,
                &solved(Method::InCoupling, order, s, couplings[0], &couplings),
                1e-12,
                s,
            );
        }
    }
}

/// The reference uses the U matrices in 50 digits, and has points on their poles.
#[test]
fn the_truncated_solution_is_that_of_the_u_matrices() {
    let mut worst = 0f64;
    for row in rows("mpmath/truncated_operator.csv") {
        let matrix = |name: &str| {
            let entry = |entry: &str| {
                Complex64::new(
                    row.number(&format!("{name}_{entry}_re")),
                    row.number(&format!("{name}_{entry}_im")),
                )
            };
            Matrix([["gg", "gq"], ["qg", "qq"]].map(|entries| entries.map(entry)))
        };
        let order = Order::ALL[row.number("order") as usize];
        let theory = Theory::new(
            order,
            Scheme::fixed(row.number("nf") as u8).unwrap(),
            Alphas::new(0.3, 2.0),
        );
        let coupling = Coupling::new(&theory).unwrap();
        let beta = coupling.beta(coupling.stage(theory.scheme.above(2.0)));
        let kernel = |k| Splitting { singlet: matrix(&format!("p{k}")), ..Splitting::default() };
        let kernels: Vec<_> = (0..order.loops()).map(kernel).collect();

        let found = truncated::propagate(&beta, &kernels, row.number("a0"), &[row.number("a1")])[0];
        let expected = matrix("e");
        worst = worst.max(
            (found.singlet + Matrix::identity() + expected * -1.0).norm()
                / expected.norm().max(1.0),
        );
    }
    println!("the truncated operator: {worst:.1e}");
    assert!(worst < 1e-13, "{worst:e}");
}
