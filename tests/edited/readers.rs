//! Asking real LHAPDF, in a child process where it may abort.

use std::env;
use std::path::Path;
use std::process::Command;

use lhapdf::Pdf;
use partongrid::{Flavour, Member};

/// Holds a set's name and then pairs of x and Q.
const QUESTION: &str = "PARTONGRID_TEST_QUESTION";
/// The test that calls [`serve_as_child`].
const CHILD: &str = "harmless_edits_are_accepted";
const ANSWER: &str = "answer:";

/// Even in the logarithms, ends included, and a few more at large x.
pub fn points(x: [f64; 2], q: [f64; 2]) -> Vec<(f64, f64)> {
    let spread = |[low, high]: [f64; 2], steps: u8| {
        (0..=steps).map(move |step| low * (high / low).powf(f64::from(step) / f64::from(steps)))
    };
    let xs = spread(x, 7).chain([0.8, 0.997]);
    xs.flat_map(|x| spread(q, 13).chain([4.5]).map(move |q| (x, q))).collect()
}

/// Answers the question, if this process was started with one.
pub fn serve_as_child() -> bool {
    let Ok(question) = env::var(QUESTION) else { return false };
    let (name, numbers) = question.split_once(' ').unwrap();
    let numbers: Vec<f64> = numbers.split_whitespace().map(|word| word.parse().unwrap()).collect();
    lhapdf::set_verbosity(0);
    let pdf = Pdf::with_setname_and_member(name, 0).unwrap();
    let mut answer = Vec::new();
    for point in numbers.chunks(2) {
        let (x, q2) = (point[0], point[1] * point[1]);
        answer.extend((-6..=6).map(|code| pdf.xfx_q2(code, x, q2)));
        answer.push(pdf.alphas_q2(q2));
    }
    println!("{ANSWER}{}", answer.iter().map(|value| format!(" {value:e}")).collect::<String>());
    true
}

/// At each point, the 13 partons and then alpha_s; or LHAPDF's refusal.
fn ask(directory: &Path, points: impl Iterator<Item = (f64, f64)>) -> Result<Vec<f64>, String> {
    let numbers: String = points.map(|(x, q)| format!(" {x:e} {q:e}")).collect();
    let mut child = Command::new(env::current_exe().unwrap());
    child
        .args([CHILD, "--exact", "--nocapture"])
        .env("LHAPDF_DATA_PATH", directory.parent().unwrap());
    child.env(QUESTION, format!("{} {numbers}", directory.file_name().unwrap().display()));
    let output = child.env("RUST_BACKTRACE", "0").output().unwrap();
    let stdout = String::from_utf8_lossy(&output.stdout);
    let Some((_, answer)) = stdout.split_once(ANSWER) else {
        return Err(format!("LHAPDF fails: {}", String::from_utf8_lossy(&output.stderr)));
    };
    Ok(answer
        .lines()
        .next()
        .unwrap()
        .split_whitespace()
        .map(|word| word.parse().unwrap())
        .collect())
}

pub fn alphas(directory: &Path, qs: &[f64]) -> Vec<f64> {
    let answers = ask(directory, qs.iter().map(|&q| (0.1, q))).unwrap();
    answers.chunks(14).map(|point| point[13]).collect()
}

/// LHAPDF's refusal of the set in `directory`, or its first number that is not `member`'s.
pub fn difference(member: &Member, directory: &Path, points: &[(f64, f64)]) -> Option<String> {
    let inside: Vec<_> =
        points.iter().filter_map(|&(x, q)| Some((x, q, member.at(x, q).ok()?))).collect();
    let mut answers = match ask(directory, inside.iter().map(|&(x, q, _)| (x, q))) {
        Ok(answers) => answers.into_iter(),
        Err(refusal) => return Some(refusal),
    };
    for (x, q, partons) in inside {
        let ours: Vec<_> = (-6..=6).map(|code| partons[Flavour::from_pdg(code).unwrap()]).collect();
        // Both round in proportion to the neighbouring knots, which can dwarf the value.
        let near = member.at(x.min(0.8), q).unwrap_or(partons);
        let near = (-6..=6).map(|code| near[Flavour::from_pdg(code).unwrap()]);
        let floor = near.chain(ours.clone()).fold(1e-3, |largest, value| value.abs().max(largest));
        let values = ours.into_iter().map(|value| (Some(value), floor));
        for (ours, floor) in values.chain([(member.alphas(q).ok(), 0.0)]) {
            let theirs = answers.next().unwrap();
            let agrees = |ours: f64| (ours - theirs).abs() <= 1e-10 * ours.abs().max(floor);
            if !ours.is_none_or(agrees) {
                return Some(format!("LHAPDF has {theirs:e} for {ours:?} at x = {x}, Q = {q}"));
            }
        }
    }
    None
}
