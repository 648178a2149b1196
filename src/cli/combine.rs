//! `partongrid combine`

use std::path::PathBuf;

use clap::ArgAction;
use partongrid::{Combination, Reader};

use super::converting::Converting;
use super::{Console, Outcome};

/// Pool replicas from several sets, or append members that vary alpha_s
#[derive(clap::Args)]
#[command(after_help = "\
Nothing is evolved. The result is checked.

Examples:
  partongrid combine CT18NNLO MSHT20nnlo_as118 NNPDF31_nnlo_as_0118 --name Pooled --replicas 100
  partongrid combine CT18NNLO --name CT18NNLO_as --append as CT18NNLO_as_0116 CT18NNLO_as_0120")]
pub struct Args {
    /// Sets with errors
    #[arg(value_name = "SET", required = true)]
    sets: Vec<PathBuf>,

    #[command(flatten)]
    form: Form,

    #[command(flatten)]
    pub converting: Converting,
}

#[derive(clap::Args)]
#[group(required = true, multiple = false)]
struct Form {
    /// Take N replicas from each set, with the mean of all as member 0
    #[arg(long, value_name = "N")]
    replicas: Option<usize>,

    /// Follow the set with the central members of LOW and HIGH, which vary WHAT, such as `as`
    #[arg(long, num_args = 3, action = ArgAction::Set, value_names = ["WHAT", "LOW", "HIGH"])]
    append: Vec<PathBuf>,
}

impl Args {
    pub fn execute(self, console: &Console, reader: Reader) -> Outcome {
        let (Form { replicas, append }, sets) = (self.form, self.converting.open(&self.sets)?);
        let combination = match replicas {
            Some(count) => Combination::Replicas(count),
            None => {
                let pair = self.converting.open(&append[1..])?;
                let sets = pair.try_into().expect("clap takes three values");
                Combination::Append { variation: append[0].to_string_lossy().into(), sets }
            }
        };
        self.converting.execute(console, reader, replicas.is_some(), |name, directory, options| {
            partongrid::combine(&sets, &combination, name, directory, options)
        })
    }
}
