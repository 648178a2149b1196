//! Times the parts of a job that the command cannot run alone, for `scripts/bench`.
//!
//! Usage: `cargo bench --bench parts -- SCRATCH_FILE [SET_TO_READ]`. Prints seconds as JSON.

#[path = "../src/sets/decimal.rs"]
#[allow(dead_code, unused_imports, reason = "its tests are not run from here")]
mod decimal;

use std::error::Error;
use std::fs::File;
use std::hint::black_box;
use std::io::Write;
use std::path::Path;
use std::time::Instant;

use partongrid::{Config, Flavour, Input, Partons, PdfSet};

const X_KNOTS: usize = 250;
const Q_KNOTS: usize = 100;

fn les_houches(gluon_power: f64) -> Input {
    Input::new(2f64.sqrt(), move |x| {
        let dbar = 0.1939875 * x.powf(-0.1) * (1.0 - x).powi(6);
        let (ubar, valence) = (dbar * (1.0 - x), x.powf(0.8) * (1.0 - x).powi(3));
        Partons::from([
            (Flavour::Gluon, 1.7 * x.powf(-0.1) * (1.0 - x).powf(gluon_power)),
            (Flavour::Up, 5.1072 * valence + ubar),
            (Flavour::Down, 3.06432 * valence * (1.0 - x) + dbar),
            (Flavour::AntiUp, ubar),
            (Flavour::AntiDown, dbar),
            (Flavour::Strange, 0.2 * (ubar + dbar)),
            (Flavour::AntiStrange, 0.2 * (ubar + dbar)),
        ])
    })
}

fn median_seconds(
    mut work: impl FnMut(usize) -> Result<(), Box<dyn Error>>,
) -> Result<f64, Box<dyn Error>> {
    let mut seconds = Vec::new();
    for repeat in 0..51 {
        let start = Instant::now();
        work(repeat)?;
        seconds.push(start.elapsed().as_secs_f64());
    }
    seconds.sort_by(f64::total_cmp);
    Ok(seconds[seconds.len() / 2])
}

/// Formats and writes values that are already there, on one thread.
fn write(rows: &[Vec<f64>], path: &Path) -> Result<(), Box<dyn Error>> {
    let mut file = File::create_new(path)?;
    let mut buffer = vec![0; 512 * rows[0].len() * decimal::MAX_LENGTH];
    for rows in rows.chunks(512) {
        let length =
            decimal::write_lines(&rows.iter().map(Vec::as_slice).collect::<Vec<_>>(), &mut buffer);
        file.write_all(&buffer[..length])?;
    }
    Ok(())
}

fn main() -> Result<(), Box<dyn Error>> {
    // `cargo test --all-targets` runs this too, with nothing to write to.
    let Some(scratch) = std::env::args().nth(1).filter(|argument| !argument.starts_with('-'))
    else {
        return Ok(());
    };
    let fraction = |i: usize, count: usize| i as f64 / (count - 1) as f64;
    let xs: Vec<_> = (0..X_KNOTS)
        .map(|i| fraction(i, X_KNOTS))
        .map(|t| (-t * (0.7 + 20.0 * t * t)).exp())
        .collect();
    let qs: Vec<_> =
        (0..Q_KNOTS).map(|j| 0.25 * (1.74 * 7.4f64.powf(fraction(j, Q_KNOTS))).exp()).collect();

    let first = Config::load("configs/les-houches-nnlo.yaml")?.evolution(0)?;
    let table = first.table(&xs, &qs)?;
    let row =
        |partons: &Partons| first.flavours().iter().map(|&flavour| partons[flavour]).collect();
    let rows: Vec<_> = (0..X_KNOTS).flat_map(|i| table.row(i)).map(row).collect();
    let further_member = median_seconds(|member| {
        black_box(first.with_input(les_houches(5.0 + 0.01 * member as f64))?.table(&xs, &qs)?);
        Ok(())
    })?;
    let floor = median_seconds(|repeat| write(&rows, Path::new(&format!("{scratch}.{repeat}"))))?;
    let values = X_KNOTS * Q_KNOTS * first.flavours().len();
    let start = Instant::now();
    if let Some(path) = std::env::args().nth(2).filter(|argument| !argument.starts_with('-')) {
        let set = PdfSet::open(path)?;
        (0..set.members()).try_for_each(|index| set.member(index).map(drop))?;
    }
    let seconds = serde_json::json!({
        "further_member": further_member,
        "floor": floor,
        "values": values,
        "reading": start.elapsed().as_secs_f64(),
    });
    println!("{seconds}");
    Ok(())
}
