//! `partongrid convert`

use std::path::PathBuf;

use partongrid::{Conversion, Reader};

use super::converting::Converting;
use super::{Console, Outcome};

/// Turn eigenvectors into replicas or replicas into eigenvectors, or keep some replicas
#[derive(clap::Args)]
#[command(after_help = "\
Nothing is evolved. Members such as +as are carried along, and the result is checked.

Examples:
  partongrid convert CT18NNLO --name CT18NNLO_mc --replicas 100
  partongrid convert NNPDF30_nlo_as_0118 --name NNPDF30_50 --hessian 50 --report loss.html
  partongrid convert NNPDF30_nlo_as_0118 --name NNPDF30_ten --members 1-10")]
pub struct Args {
    /// A set with errors
    set: PathBuf,

    #[command(flatten)]
    form: Form,

    #[command(flatten)]
    pub converting: Converting,
}

#[derive(clap::Args)]
#[group(required = true, multiple = false)]
struct Form {
    /// Draw N replicas from a Hessian set
    #[arg(long, value_name = "N")]
    replicas: Option<usize>,

    /// Make N symmetric eigenvectors, of replicas or of a larger Hessian set
    #[arg(long, value_name = "N")]
    hessian: Option<usize>,

    /// Keep these replicas, as in 1-10,15, with their own mean as member 0
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = range)]
    members: Vec<[u16; 2]>,
}

fn range(text: &str) -> Result<[u16; 2], &'static str> {
    let (first, last) = text.split_once('-').unwrap_or((text, text));
    match [first, last].map(|end| end.trim().parse()) {
        [Ok(first), Ok(last)] if first <= last => Ok([first, last]),
        _ => Err("expected the number of a member, or a range such as 1-10"),
    }
}

impl Args {
    pub fn execute(self, console: &Console, reader: Reader) -> Outcome {
        let Form { replicas, hessian, members } = self.form;
        let numbers = members.into_iter().flat_map(|[first, last]| first..=last).map(usize::from);
        let conversion = (replicas.map(Conversion::Replicas))
            .or(hessian.map(Conversion::Hessian))
            .unwrap_or_else(|| Conversion::Members(numbers.collect()));
        let sets = self.converting.open(&[self.set])?;
        self.converting.execute(console, reader, replicas.is_some(), |name, directory, options| {
            partongrid::convert(&sets[0], &conversion, name, directory, options)
        })
    }
}
