//! What must hold for any input, tried on seeded random ones.

use partongrid::{
    Alphas, Config, Evolution, Flavour, GenerateOptions, Input, Order, Partons, PdfSet, Scheme,
    Theory,
};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::support::{Sandbox, assert_keeps, error};

const Q0: f64 = 1.2;
const XS: [f64; 6] = [1e-9, 1e-5, 0.01, 0.3, 0.7, 0.9];

/// A sea of the form N x^a (1-x)^b, and in each light flavour some valence on top.
#[derive(Clone, Debug)]
struct Shape {
    sea: [(f64, f64, f64); 4],
    valence: [(f64, f64, f64); 3],
}

impl Shape {
    fn at(&self, x: f64) -> Partons {
        let term = |(norm, a, b): (f64, f64, f64)| norm * x.powf(a) * (1.0 - x).powf(b);
        Partons::from_fn(|flavour| match flavour.pdg() {
            21 => 10.0 * term(self.sea[0]),
            code @ -3..=-1 => term(self.sea[code.unsigned_abs() as usize]),
            code @ 1..=3 => term(self.sea[code as usize]) + term(self.valence[code as usize - 1]),
            _ => 0.0,
        })
    }

    fn evolve(&self, theory: &Theory) -> Evolution {
        let shape = self.clone();
        Evolution::new(theory, Input::new(Q0, move |x| shape.at(x))).unwrap()
    }
}

fn shapes() -> impl Strategy<Value = Shape> {
    let sea = prop::array::uniform4((0.05..0.3, -0.2..0.3, 4.0..10.0));
    let valence = prop::array::uniform3((0.5..4.0, 0.7..1.2, 2.0..5.0));
    (sea, valence).prop_map(|(sea, valence)| Shape { sea, valence })
}

/// Every order, with random couplings, masses and scale ratio.
fn theories() -> impl Strategy<Value = [Theory; 3]> {
    (0.25..0.42, 1.3..2.0, 4.0..5.0, 0.8..2.0).prop_map(|(alphas, charm, bottom, ratio)| {
        [Order::Lo, Order::Nlo, Order::Nnlo].map(|order| {
            let scheme = Scheme::variable(&[charm, bottom, 173.0]).unwrap();
            Theory::new(order, scheme, Alphas::new(alphas, Q0)).with_mur2_over_muf2(ratio)
        })
    })
}

/// The momentum and the numbers of d, u and s quarks, by the tanh-sinh rule in ln(1/x) with a
/// power law below x = 1e-12, whose power may change slowly.
pub fn integrals(evolution: &Evolution, q: f64) -> [f64; 4] {
    const END: f64 = 27.0;
    let densities = |v: f64| {
        let x = (-v).exp();
        let f = evolution.at(x, q).unwrap();
        let valence =
            |code: i32| f[Flavour::from_pdg(code).unwrap()] - f[Flavour::from_pdg(-code).unwrap()];
        [x * (f.singlet() + f[Flavour::Gluon]), valence(1), valence(2), valence(3)]
    };
    let near_end = [END, END - 1.0, END - 2.0].map(densities);
    let mut sums = [0, 1, 2, 3].map(|i| {
        let [edge, inner, innermost] = near_end.map(|own| own[i]);
        let [outer_power, inner_power] = [(inner / edge).ln(), (innermost / inner).ln()];
        let (bend, power) = (outer_power - inner_power, 1.5 * outer_power - 0.5 * inner_power);
        if power > 0.1 { edge / power * (1.0 - bend / power.powi(2)) } else { 0.0 }
    });
    for t in (-90..=90).map(|step| f64::from(step) / 30.0) {
        let v = END / (1.0 + (-3.0 * t.sinh()).exp());
        if v > 1e-6 {
            let weight = 3.0 * t.cosh() * v * (1.0 - v / END) / 30.0;
            sums.iter_mut().zip(densities(v)).for_each(|(sum, density)| *sum += weight * density);
        }
    }
    sums
}

/// Starts anew from what `first` has reached at `q`.
fn restart(first: &Evolution, q: f64) -> Evolution {
    let reached = first.clone();
    // Within 1e-8 of x = 1, where `at` refuses, these inputs are below 1e-16.
    first.with_input(Input::new(q, move |x| reached.at(x, q).unwrap_or_default())).unwrap()
}

/// The worst flavour's error in the measure that a mesh is chosen for.
fn standard_error(found: &Partons, evolution: &Evolution, x: f64, q: f64) -> f64 {
    const STEP: f64 = 1e-6;
    let right = x / (x + (1.0 - x) * (-STEP).exp());
    let table = evolution.table(&[x, right], &[q, q * STEP.exp()]).unwrap();
    let floor = 1e-3 * table[(0, 0)].iter().map(|(_, value)| value.abs()).fold(0.0, f64::max);
    let errors = table[(0, 0)].iter().map(|(f, value)| {
        let slope = (table[(1, 0)][f] - value).abs().max((table[(0, 1)][f] - value).abs()) / STEP;
        (found[f] - value).abs() / value.abs().max(floor).max(0.1 * slope)
    });
    errors.max_by(f64::total_cmp).unwrap()
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 16, rng_seed: RngSeed::Fixed(2010), failure_persistence: None, max_shrink_iters: 0, ..ProptestConfig::default() })]

    #[test]
    fn sum_rules_are_conserved(shape in shapes(), theories in theories(), q in 2.0..1e4) {
        for (theory, promise) in theories.iter().zip([1e-8, 1e-6, 1e-6]) {
            let evolution = shape.evolve(theory);
            let pairs = integrals(&evolution, Q0).into_iter().zip(integrals(&evolution, q));
            let changes = pairs.map(|(before, after)| (after - before) / before.max(1.0));
            assert_keeps(promise, changes, format!("sums at {}", theory.order()));
        }
    }

    #[test]
    fn evolution_is_linear(a in shapes(), b in shapes(), weight in 0.1..3.0, theories in theories(), q in 1.0..1e5) {
        for theory in &theories {
            let (first, second) = (a.evolve(theory), b.evolve(theory));
            let combine = move |a: Partons, b: Partons| Partons::from_fn(|f| a[f] + weight * b[f]);
            let (a, b) = (a.clone(), b.clone());
            let both = first.with_input(Input::new(Q0, move |x| combine(a.at(x), b.at(x)))).unwrap();
            for x in XS {
                let expected = combine(first.at(x, q).unwrap(), second.at(x, q).unwrap());
                prop_assert!(error(&both.at(x, q).unwrap(), &expected) < 1e-9);
            }
        }
    }

    #[test]
    fn two_steps_equal_one(shape in shapes(), theories in theories(), middle in 1.25..12.0, q in 20.0..1e5) {
        for theory in &theories {
            let direct = shape.evolve(theory);
            let stepped = restart(&direct, middle);
            let errors = XS.map(|x| error(&stepped.at(x, q).unwrap(), &direct.at(x, q).unwrap()));
            assert_keeps(1e-8, errors, format!("two steps at {}", theory.order()));
        }
    }

    #[test]
    fn a_round_trip_across_thresholds_closes(shape in shapes(), theories in theories(), top in 5.5..30.0) {
        for theory in &theories {
            let back = restart(&shape.evolve(theory), top);
            let errors = XS.map(|x| error(&back.at(x, Q0).unwrap(), &shape.at(x)));
            assert_keeps(1e-7, errors, format!("round trip at {}", theory.order()));
        }
    }

    #[test]
    fn what_is_written_reads_back(shape in shapes(), theories in theories(), points in prop::collection::vec((0.105..20.7f64, 0.0..11.3f64), 300)) {
        let (sandbox, evolution) = (Sandbox::new(), shape.evolve(&theories[2]));
        let config = Config::new("Random", vec![evolution.clone()]).unwrap().with_tolerance(3e-3).unwrap();
        let generated = partongrid::generate(&config, sandbox.path("grids"), &GenerateOptions::default()).unwrap();
        let member = PdfSet::open(generated.path).unwrap().member(0).unwrap();
        for (x, q) in points.into_iter().map(|(v, t)| ((-v).exp(), Q0 * t.exp())) {
            prop_assert!(standard_error(&member.at(x, q).unwrap(), &evolution, x, q) < 3e-3);
            prop_assert!((member.alphas(q).unwrap() / evolution.alphas(q).unwrap() - 1.0).abs() < 1e-6);
        }
    }
}
