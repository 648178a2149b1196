//! Evolves parton distributions and writes LHAPDF sets of checked accuracy.
//!
//! The DGLAP equations are solved in Laplace space: in closed form at LO, following Block,
//! Durand, Ha and McKay, and to rounding error at NLO and NNLO. Scales are Q in GeV, and all
//! distributions are x f(x).
//!
//! # The solution at any point
//!
//! ```
//! use partongrid::{Alphas, Evolution, Flavour, Input, Order, Partons, Scheme, Theory};
//!
//! let theory = Theory::new(Order::Lo, Scheme::fixed(4)?, Alphas::new(0.35, 2f64.sqrt()));
//! let input = Input::new(2f64.sqrt(), |x| {
//!     Partons::from([(Flavour::Up, 5.1072 * x.powf(0.8) * (1.0 - x).powi(3))])
//! });
//! let partons = Evolution::new(&theory, input)?.at(0.1, 100.0)?;
//!
//! // The Les Houches benchmark value.
//! let valence = partons[Flavour::Up] - partons[Flavour::AntiUp];
//! assert!((valence - 0.57267).abs() < 1e-5);
//! # Ok::<(), partongrid::Error>(())
//! ```
//!
//! # A set, written and checked
//!
//! ```
//! use partongrid::{Config, GenerateOptions, ValidateOptions, generate, validate};
//!
//! # let directory = tempfile::tempdir().unwrap();
//! let config = Config::load("configs/mstw2008lo.yaml")?;
//! let set = generate(&config, &directory, &GenerateOptions::default())?;
//!
//! let mut options = ValidateOptions::default();
//! options.config = Some(&config);
//! assert!(validate(&set.path, &options)?.passed());
//! # Ok::<(), partongrid::Error>(())
//! ```
//!
//! Work runs on the current [rayon](https://docs.rs/rayon) thread pool. The `lhapdf` feature
//! adds `Reader::lhapdf`, which checks sets through the real LHAPDF library. The default `cli`
//! feature only builds the command: `default-features = false` leaves out clap and indicatif.

mod analysis;
mod base;
mod compare;
mod config;
mod convert;
mod evolution;
mod figures;
mod generate;
mod input;
mod inspect;
mod mesh;
mod numerics;
mod plan;
mod qcd;
mod report;
mod sets;
mod validation;

pub use base::error::{Error, Remedy, Result};
pub use base::members::Progress;
pub use base::scratch::remove_temporary_files;
pub use compare::{CompareOptions, compare};
pub use config::{Config, ConfigBuilder};
pub use convert::{Combination, Conversion, ConvertOptions, Converted, combine, convert};
pub use evolution::{Evolution, Input, Kernels, Origin, StructureFunctions};
pub use generate::{GenerateOptions, Generated, generate};
pub use input::arithmetic;
pub use inspect::{Inspection, inspect};
pub use mesh::Measure;
pub use plan::Note;
pub use qcd::{
    Alphas, Flavour, Kind, Leptons, MassScheme, N3loVariation, Order, Partons, Qed, Running,
    Scheme, Solution, StructureFunction, StructureOptions, StructureValues, Table, Theory,
    TimelikeKernel, TimelikeMatching, Variation,
};
pub use report::{Check, Measurement, Report, Status, Strict};
pub use sets::{
    ErrorModel, InstallOptions, Installed, LoadedSet, Member, PdfSet, Reader, Uncertainty, install,
    install_with_progress,
};
pub use validation::{ValidateOptions, validate};
