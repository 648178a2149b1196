//! Scattered points, and the evolution as a matrix.

use std::fs;

use partongrid::{Config, Evolution, Flavour, Input, Partons};

use crate::support::{TOY, assert_keeps, csv, error, evolution, project};

fn load(path: &str) -> Evolution {
    Config::load(project(path)).unwrap().evolution(0).unwrap()
}

fn partons(flavours: &[Flavour], values: &[f64]) -> Partons {
    let mut partons = Partons::default();
    flavours.iter().zip(values).for_each(|(&flavour, &value)| partons[flavour] = value);
    partons
}

fn scattered(evolution: &Evolution, points: &[(f64, f64)]) -> Vec<Partons> {
    let flavours = evolution.flavours();
    let values = evolution.scattered(flavours, points).unwrap();
    assert_eq!(values.len(), points.len() * flavours.len());
    values.chunks(flavours.len()).map(|own| partons(flavours, own)).collect()
}

/// Dense enough to be summed as series: half even in ln x, half in x, with Q in `qs`.
fn cloud(count: usize, min_x: f64, qs: (f64, f64)) -> Vec<(f64, f64)> {
    let mut random = fastrand::Rng::with_seed(14);
    let point = |index: usize| {
        let share = random.f64();
        let x = if index.is_multiple_of(2) { min_x.powf(share) } else { share.max(min_x) };
        (x, qs.0 * (qs.1 / qs.0).powf(random.f64()))
    };
    (0..count).map(point).collect()
}

fn largest(partons: &Partons) -> f64 {
    partons.iter().map(|(_, value)| value.abs()).fold(0.0, f64::max)
}

/// The largest difference, as a share of the largest flavour.
fn distance(found: &Partons, truth: &Partons) -> f64 {
    let differences = truth.iter().map(|(flavour, value)| (found[flavour] - value).abs());
    differences.max_by(f64::total_cmp).unwrap() / largest(truth).max(f64::MIN_POSITIVE)
}

#[test]
fn scattered_points_are_those_of_at() {
    for (config, min_x, qs) in [
        ("configs/mstw2008lo.yaml", 1e-9, (1.0, 1e4)),
        ("configs/les-houches-nnlo.yaml", 1e-9, (1.2, 1e3)),
        ("tests/data/mpmath/tabulated.yaml", 1e-3, (2.0, 100.0)),
        ("tests/data/hoppet/qed_lo.yaml", 1e-5, (2.0, 20.0)),
        ("tests/data/hoppet/polarised_lo.yaml", 1e-5, (2.0, 20.0)),
    ] {
        let (evolution, mut points) = (load(config), cloud(30_000, min_x, qs));
        // The ends, the input scales, thresholds and a point that is there twice.
        let special = [1.0, 2f64.sqrt(), 4.5, 4.5f64.next_down(), 4.75, 4.75];
        let special = special.map(|q| [min_x, 0.3, 1.0 - 1e-6, 1.0].map(|x| (x, q.max(qs.0))));
        points.splice(..0, special.into_iter().flatten());
        let pairs = points.iter().zip(scattered(&evolution, &points)).take(400);
        let distances =
            pairs.map(|(&(x, q), found)| distance(&found, &evolution.at(x, q).unwrap()));
        assert_keeps(1e-10, distances, config);
    }
}

/// The points of a file in `tests/data`, and the values there.
fn reference(case: &str) -> (Vec<(f64, f64)>, Vec<Partons>) {
    let text = fs::read_to_string(project(&format!("tests/data/{case}.csv"))).unwrap();
    let (header, rows) = csv(&text);
    let flavour = |code: &&str| Flavour::from_pdg(code.parse().unwrap()).unwrap();
    let flavours: Vec<_> = header[3..].iter().map(flavour).collect();
    let rows = rows.iter().filter(|row| row[0] <= 0.9);
    rows.map(|row| ((row[0], row[1]), partons(&flavours, &row[3..]))).unzip()
}

/// The limits are those that `references` sets for `at`.
#[test]
fn scattered_points_match_the_independent_references() {
    for (case, limit) in [("laplace/benchmark_lo", 1e-9), ("laplace/benchmark_nnlo", 1.1e-6)] {
        let (mut points, truths) = reference(case);
        points.extend(cloud(50_000, 1e-9, (1.5, 1e4)));
        let found = scattered(&load(&format!("tests/data/{case}.yaml")), &points);
        assert!(truths.len() > 50);
        for ((found, truth), point) in found.iter().zip(&truths).zip(points) {
            assert!(error(found, truth) <= limit, "{case} at {point:?}");
        }
    }
}

#[test]
fn scattered_points_do_not_depend_on_the_threads() {
    let points = cloud(20_000, 1e-6, (1.3, 100.0));
    let with = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| scattered(&evolution(TOY), &points))
    };
    assert!(with(1) == with(3));
}

#[test]
fn the_first_bad_point_is_named() {
    let toy = evolution(TOY);
    let refusal = |points: &[_]| toy.scattered(&[Flavour::Gluon], points).unwrap_err().to_string();
    assert!(refusal(&[(0.1, 10.0), (1.5, 10.0), (0.1, -1.0)]).starts_with("x: 1.5"));
    assert!(refusal(&[(0.1, f64::NAN), (1.5, 10.0)]).starts_with("q: NaN"));
    assert!(toy.scattered(&[Flavour::Gluon], &[]).unwrap().is_empty());
    assert!(toy.scattered(&[], &[(0.1, 10.0)]).unwrap().is_empty());
}

/// The operator times the `input`, for each of `x_out`.
fn apply(
    evolution: &Evolution,
    input: impl Fn(f64) -> Partons,
    (x_in, x_out): (&[f64], &[f64]),
    q: f64,
) -> Vec<Partons> {
    let flavours = evolution.flavours();
    let inputs: Vec<_> = x_in.iter().map(|&x| input(x)).collect();
    let column: Vec<_> = flavours.iter().flat_map(|&f| inputs.iter().map(move |x| x[f])).collect();
    let matrix = evolution.operator(x_in, x_out, q).unwrap();
    assert_eq!(matrix.len(), flavours.len() * x_out.len() * column.len());
    let product = |row: &[f64]| row.iter().zip(&column).map(|(a, b)| a * b).sum();
    let values: Vec<f64> = matrix.chunks(column.len()).map(product).collect();
    let at = |i| Vec::from_iter(values.iter().copied().skip(i).step_by(x_out.len()));
    (0..x_out.len()).map(|i| partons(flavours, &at(i))).collect()
}

/// The grid of docs/python.md, from 1e-5 to 1.
fn grid(points: usize) -> Vec<f64> {
    (0..points).rev().map(|i| 1e-5f64.powf((i as f64 / (points - 1) as f64).powi(2))).collect()
}

/// The interpolation is exact for these, so anything else in the operator would show.
#[test]
fn the_operator_is_exact_for_polynomials_in_every_theory() {
    for (case, from, to) in [
        ("hoppet/asymmetric_nnlo", 1.2, [1.2, 4.92, 1e3]),
        ("hoppet/qed_nlo", 1.2, [1.4, 3.0, 100.0]),
        ("hoppet/polarised_nlo", 1.2, [1.3, 3.0, 100.0]),
        ("hoppet/fragmentation_lo", 5.0, [4.0, 6.0, 100.0]),
        ("laplace/intrinsic_nnlo", 1.3, [1.35, 3.0, 100.0]),
        ("laplace/truncated_nlo", 10.0, [10.0, 3.0, 100.0]),
    ] {
        let theory = load(&format!("tests/data/{case}.yaml")).theory().clone();
        let has_charm = from > 2.0 || case.contains("intrinsic");
        let input = move |x: f64| {
            let (v, mut partons) = (-x.ln(), Partons::default());
            for code in (-3..=3).chain([22]).chain([4, -4].into_iter().filter(|_| has_charm)) {
                let own = 1.0 + 0.1 * f64::from(code);
                partons[Flavour::from_pdg(code).unwrap()] = v * v * (own + v / own / 10.0).powi(5);
            }
            partons
        };
        let evolution = Evolution::new(&theory, Input::new(from, input)).unwrap();
        let (x_in, x_out) = (&grid(24)[4..23], [0.5, 1e-3, 0.033, 0.1, 0.87, 1.0]);
        for q in to {
            for (found, x) in apply(&evolution, input, (x_in, &x_out), q).iter().zip(x_out) {
                let distance = distance(found, &evolution.at(x, q).unwrap());
                assert!(distance <= 1e-8, "{case}: {distance:e} at x = {x}, Q = {q}");
            }
        }
    }
}

#[test]
fn many_operators_are_the_single_ones_whatever_the_order_of_nodes_and_the_input() {
    let toy = evolution(&TOY.replace("order: lo", "order: nnlo"));
    let bare = Evolution::new(toy.theory(), Input::none(toy.input_q())).unwrap();
    let (xs, qs) = (grid(21), [100.0, 1.3, 4.5, 90.0, 1.2, 1e4, 100.0]);
    // 8 and 21 have no common factor.
    let place = |i: usize| 8 * i % 21;
    let shuffled: Vec<_> = (0..21).map(|i| xs[place(i)]).collect();
    let all = bare.operators(&shuffled, &shuffled, &qs).unwrap();
    let width = 21 * toy.flavours().len();
    assert_eq!(all.len(), qs.len() * width * width);
    let unshuffled = |index: usize| index - index % 21 + place(index % 21);
    for (found, q) in all.chunks(width * width).zip(qs) {
        let single = toy.operator(&xs, &xs, q).unwrap();
        for (index, found) in found.iter().enumerate() {
            let expected = single[unshuffled(index / width) * width + unshuffled(index % width)];
            assert!((found - expected).abs() < 1e-9 * expected.abs().max(1.0), "{index} at {q}");
        }
    }
    assert!(bare.operators(&xs, &xs, &[]).unwrap().is_empty());
}

/// The figures of docs/python.md. Run with `--nocapture` to see them.
#[test]
fn the_operator_has_its_stated_accuracy() {
    let evolution = load("tests/data/laplace/benchmark_nnlo.yaml");
    let input = |x: f64| {
        let dbar = 0.1939875 * x.powf(-0.1) * (1.0 - x).powi(6);
        let (ubar, valence) = ((1.0 - x) * dbar, x.powf(0.8) * (1.0 - x).powi(3));
        Partons::from_fn(|flavour| match flavour.pdg() {
            21 => 1.7 * x.powf(-0.1) * (1.0 - x).powi(5),
            2 => 5.1072 * valence + ubar,
            1 => 3.06432 * valence * (1.0 - x) + dbar,
            -1 => dbar,
            -2 => ubar,
            3 | -3 => 0.2 * (ubar + dbar),
            _ => 0.0,
        })
    };
    let x_out: Vec<_> = grid(307).into_iter().filter(|&x| x <= 0.9).collect();
    for (points, promise) in [(50, 6e-5), (100, 3e-7)] {
        let errors = [2.0, 100.0, 1e4].map(|q| {
            let found = apply(&evolution, input, (&grid(points), &x_out), q);
            let truth = evolution.table(&x_out, &[q]).unwrap();
            let errors = found.iter().enumerate().map(|(i, found)| error(found, &truth[(i, 0)]));
            errors.max_by(f64::total_cmp).unwrap()
        });
        assert_keeps(promise, errors, format!("{points} points"));
    }
}

#[test]
fn the_operator_refuses_grids_that_it_cannot_serve() {
    let (toy, xs) = (evolution(TOY), grid(20)[..19].to_vec());
    let refusal = |x_in: &[f64], x_out: &[f64]| toy.operator(x_in, x_out, 10.0).unwrap_err();
    for (error, phrase) in [
        (refusal(&xs[..7], &[0.1]), "x_in: give 8 to 500"),
        (refusal(&[&xs[..], &xs[..1]].concat(), &[0.1]), "x_in: values must differ"),
        (refusal(&[&xs[..], &[f64::NAN]].concat(), &[0.1]), "x_in: NaN"),
        (refusal(&[&xs[..], &[1.0, 1.0]].concat(), &[0.1]), "x_in: values must differ"),
        (refusal(&xs, &[1e-6]), "x_out: 1e-6 is below the lowest x_in"),
        (refusal(&xs, &[0.1; 501]), "x_out: 501 values are past the limit"),
        (toy.operators(&xs, &xs, &[10.0; 6000]).unwrap_err(), "q: 6000 scales are past the limit"),
    ] {
        assert!(error.to_string().starts_with(phrase), "{error}");
    }
    assert!(toy.operator(&xs, &[], 10.0).unwrap().is_empty());
}
