//! Evolves an input given as a Rust closure, prints a few values, and writes it as a set.
//!
//! Run it with `cargo run --release --example closure`.

use partongrid::{
    Alphas, Config, Evolution, Flavour, GenerateOptions, Input, Order, Partons, Scheme, Theory,
};

fn main() -> partongrid::Result<()> {
    let theory =
        Theory::new(Order::Nnlo, Scheme::variable(&[1.5, 4.75])?, Alphas::new(0.118, 91.1876));
    let input = Input::new(1.3, |x| {
        let sea = 0.18 * x.powf(-0.1) * (1.0 - x).powi(7);
        let valence = x.powf(0.8) * (1.0 - x).powi(3);
        Partons::from_fn(|flavour| match flavour {
            Flavour::Gluon => 1.7 * x.powf(-0.1) * (1.0 - x).powi(5),
            Flavour::Up => sea + 5.1072 * valence,
            Flavour::Down => sea + 3.06432 * valence * (1.0 - x),
            Flavour::AntiUp | Flavour::AntiDown => sea,
            Flavour::Strange | Flavour::AntiStrange => 0.6 * sea,
            _ => 0.0,
        })
    });
    let evolution = Evolution::new(&theory, input)?;

    println!("{:>8} {:>10} {:>10}", "x", "x g", "x b");
    for x in [1e-5, 1e-3, 0.1] {
        let partons = evolution.at(x, 100.0)?;
        println!("{x:8.0e} {:10.5} {:10.5}", partons[Flavour::Gluon], partons[Flavour::Bottom]);
    }

    let config = Config::new("FromClosure", vec![evolution])?;
    println!("{}", partongrid::generate(&config, "grids", &GenerateOptions::default())?);
    Ok(())
}
