//! What each member of the new set is made of. What cannot be meant is refused here, at once.

use std::collections::HashSet;

use super::agreement;
use super::options::{Combination, Conversion};
use super::source::{Source, centrals};
use crate::base::error::{Error, Result, refuse_if};
use crate::base::text::{ranges, short};
use crate::sets::{Core, MAX_MEMBERS, PdfSet, split_error_type};

/// How a source gives its error members.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Method {
    /// The source's own replicas with these numbers.
    Chosen(Vec<usize>),
    /// This many new replicas.
    Drawn(usize),
    /// This many principal components.
    Components(usize),
}

impl Method {
    pub fn count(&self) -> usize {
        match self {
            Self::Chosen(numbers) => numbers.len(),
            Self::Drawn(count) | Self::Components(count) => *count,
        }
    }

    pub fn chosen(&self) -> Option<&[usize]> {
        if let Self::Chosen(numbers) = self { Some(numbers) } else { None }
    }

    /// Whether the new members have exactly the uncertainty of their `source`.
    pub fn is_lossless(&self, source: &Source) -> bool {
        match self {
            Self::Chosen(numbers) => numbers.len() == source.model.size,
            Self::Drawn(count) => *count > source.freedom(),
            Self::Components(count) => *count == source.freedom(),
        }
    }

    /// Whether too few replicas are drawn, so that their uncertainty scatters around the source's.
    pub fn scatters(&self, source: &Source) -> bool {
        matches!(self, Self::Drawn(_)) && !self.is_lossless(source)
    }
}

/// A member that is carried along: a copy of one, or the mean of one from each source.
pub(super) type Carried<'a> = Vec<(&'a PdfSet, usize)>;

/// The new set has the mean of the sources' centres, the error members of each source in turn, and
/// then the members that are carried along. Without `methods` it has only those.
#[derive(Default)]
pub(super) struct Recipe<'a> {
    pub sources: Vec<Source<'a>>,
    pub methods: Vec<Method>,
    pub carried: Vec<Carried<'a>>,
    pub core: Core,
    /// The rest of the `ErrorType`, such as `+as`.
    pub variations: String,
    pub seed: u64,
    /// `convert` or `combine`, and what would follow it on a command line.
    pub command: &'static str,
    pub arguments: String,
    pub description: String,
    pub notes: Vec<String>,
    pub warnings: Vec<String>,
}

impl<'a> Recipe<'a> {
    pub fn conversion(set: &'a PdfSet, conversion: &Conversion, seed: u64) -> Result<Self> {
        let (source, name) = (Source::open(set)?, set.name());
        let (core, method, options, description) = match conversion {
            Conversion::Replicas(count) => (
                Core::Replicas,
                drawn(&source, *count)?,
                format!("--replicas {count} --seed {seed}"),
                format!("{count} replicas drawn from {name}, and their mean"),
            ),
            Conversion::Hessian(count) => (
                Core::SymmetricHessian,
                components(&source, *count)?,
                format!("--hessian {count}"),
                format!("{name} as {count} symmetric eigenvectors"),
            ),
            Conversion::Members(numbers) => (
                Core::Replicas,
                chosen(&source, numbers)?,
                format!("--members {}", ranges(numbers)),
                format!("{} of the replicas of {name}, and their mean", numbers.len()),
            ),
        };
        let (sources, command, arguments) = (vec![source], "convert", format!("{name} {options}"));
        Self { sources, core, seed, command, arguments, description, ..Self::default() }
            .with_methods(vec![method])
    }

    pub fn combination(
        sets: &'a [PdfSet],
        combination: &'a Combination,
        seed: u64,
    ) -> Result<Self> {
        let sources = sets.iter().map(Source::open).collect::<Result<Vec<_>>>()?;
        match combination {
            Combination::Replicas(count) => Self::pooled(sources, *count, seed),
            Combination::Append { variation, sets } => Self::appended(sources, variation, sets),
        }
    }

    fn pooled(sources: Vec<Source<'a>>, count: usize, seed: u64) -> Result<Self> {
        refuse_if(sources.len() < 2, "replicas", "give two or more sets; `convert` takes one")?;
        check_replicas(count)?;
        let (notes, mut warnings) = agreement::of_fits(&centrals(&sources))?;
        let mut methods = Vec::new();
        for Source { set, model, .. } in &sources {
            let has_replicas = model.core == Core::Replicas;
            if has_replicas && count <= model.size {
                methods.push(Method::Chosen((1..=count).collect()));
                continue;
            }
            methods.push(Method::Drawn(count));
            warnings.extend(has_replicas.then(|| format!(
                "{} has only {} replicas, so {count} new ones are drawn from a Gaussian with their \
                 mean and covariance; ask for {1} to keep its own",
                set.name(),
                model.size
            )));
        }
        let names: Vec<_> = sources.iter().map(|source| source.set.name()).collect();
        let arguments = format!("{} --replicas {count} --seed {seed}", names.join(" "));
        let description =
            format!("{count} replicas from each of {}, and their mean", names.join(", "));
        let command = "combine";
        Self { sources, seed, command, arguments, description, notes, warnings, ..Self::default() }
            .with_methods(methods)
    }

    fn appended(sources: Vec<Source<'a>>, variation: &str, pair: &'a [PdfSet; 2]) -> Result<Self> {
        let refuse = |problem: String| Err(Error::setting("append", problem));
        let [Source { set, model, central }] = &sources[..] else {
            return refuse(format!("members are appended to one set, not to {}", sources.len()));
        };
        let (set, name, variation) = (*set, set.name(), variation.to_lowercase());
        if variation.is_empty() || !variation.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
        {
            return refuse(format!(
                "{variation:?} cannot name a variation; give a word such as `as`"
            ));
        }
        if model.variations.split(['+', '*', '#', '$']).any(|known| known == variation) {
            return refuse(format!("{name} has members for `{variation}` already"));
        }
        let [low, high] = [pair[0].member(0)?, pair[1].member(0)?];
        let members = [(pair[0].name(), &low), (name, central), (pair[1].name(), &high)];
        let mut warnings = agreement::of_variations(members, &variation)?;
        warnings.extend(is_rescaled(model.sigmas).then(|| format!(
            "LHAPDF takes the two members to lie at the confidence level of {name}, and so divides \
             their shifts by {}",
            short(model.sigmas)
        )));

        let [low, high] = pair.each_ref().map(|other| match other.number(0) {
            0 => other.name().to_owned(),
            number => format!("{}/{number}", other.name()),
        });
        let kept = (0..set.members()).map(|index| vec![(set, index)]);
        Self {
            carried: kept.chain(pair.iter().map(|other| vec![(other, 0)])).collect(),
            core: model.core,
            variations: format!("{}+{variation}", model.variations),
            command: "combine",
            arguments: format!("{name} --append {variation} {low} {high}"),
            description: format!("{name}, followed by {low} and {high} as `+{variation}`"),
            warnings,
            sources,
            ..Self::default()
        }
        .within_limit("append")
    }

    /// Also carries along the members that vary parameters, if all sources have the same.
    fn with_methods(mut self, methods: Vec<Method>) -> Result<Self> {
        let (sources, variations) = (&self.sources, &self.sources[0].model.variations);
        let varied = sources.iter().filter(|source| !source.model.variations.is_empty());
        if sources.iter().all(|source| source.model.variations == *variations) {
            let from_each = |place| {
                sources.iter().map(|source| (source.set, 1 + source.model.size + place)).collect()
            };
            self.carried = (0..split_error_type(variations).1).map(from_each).collect();
            self.variations = variations.clone();
            for source in varied.filter(|source| is_rescaled(source.model.sigmas)) {
                self.warnings.push(format!(
                    "the `{variations}` members are not rescaled: LHAPDF divides their shifts by \
                     {} in {}, but not in this set, which is at 68 %",
                    short(source.model.sigmas),
                    source.set.name()
                ));
            }
        } else {
            self.warnings.extend(varied.map(|source| {
                format!(
                    "the `{}` members of {} are left out, since not all sets have the same",
                    source.model.variations,
                    source.set.name()
                )
            }));
        }
        for (source, method) in sources.iter().zip(&methods) {
            if method.scatters(source) {
                self.warnings.push(format!(
                    "{} has {} eigenvectors, so its uncertainty is exact only with more replicas \
                     than that",
                    source.set.name(),
                    source.freedom()
                ));
            }
        }
        let key = if self.core == Core::Replicas { "replicas" } else { "hessian" };
        Self { methods, ..self }.within_limit(key)
    }

    fn within_limit(self, key: &str) -> Result<Self> {
        let members = self.members();
        if members <= MAX_MEMBERS {
            return Ok(self);
        }
        let problem =
            format!("the set would have {members} members, but LHAPDF takes {MAX_MEMBERS}");
        Err(Error::setting(key, problem))
    }

    /// Each source with its method.
    pub fn parts(&self) -> impl Iterator<Item = (&Source<'a>, &Method)> {
        self.sources.iter().zip(&self.methods)
    }

    /// The number of the first member that is carried along.
    pub fn first_carried(&self) -> usize {
        self.methods.iter().map(Method::count).sum::<usize>()
            + usize::from(!self.methods.is_empty())
    }

    pub fn members(&self) -> usize {
        self.first_carried() + self.carried.len()
    }

    pub fn error_type(&self) -> String {
        format!("{}{}", self.core.word(), self.variations)
    }

    /// Every set that is read, the sources first.
    pub fn sets(&self) -> impl Iterator<Item = &'a PdfSet> {
        let is_new =
            |set: &&PdfSet| self.sources.iter().all(|source| !std::ptr::eq(source.set, *set));
        let others = self.carried.iter().flatten().map(|(set, _)| *set).filter(is_new);
        self.sources.iter().map(|source| source.set).chain(others)
    }
}

/// Whether a confidence level of so many standard deviations is other than 68 %, however rounded.
fn is_rescaled(sigmas: f64) -> bool {
    (sigmas - 1.0).abs() > 0.02
}

fn check_replicas(count: usize) -> Result<()> {
    if (2..MAX_MEMBERS).contains(&count) {
        return Ok(());
    }
    Err(Error::setting("replicas", format!("give from 2 to {}, not {count}", MAX_MEMBERS - 1)))
}

fn drawn(source: &Source, count: usize) -> Result<Method> {
    if source.model.core == Core::Replicas {
        let problem =
            format!("{} has replicas already; choose some with `members`", source.set.name());
        return Err(Error::setting("replicas", problem));
    }
    check_replicas(count).map(|()| Method::Drawn(count))
}

fn components(source: &Source, count: usize) -> Result<Method> {
    let (name, most) = (source.set.name(), source.freedom());
    if (1..=most).contains(&count) {
        return Ok(Method::Components(count));
    }
    let why = match source.model.core {
        Core::Replicas => format!("the {} replicas of {name} span {most} eigenvectors", most + 1),
        _ => format!("{name} has {most} eigenvectors"),
    };
    Err(Error::setting("hessian", format!("{why}, so give from 1 to {most}, not {count}")))
}

fn chosen(source: &Source, numbers: &[usize]) -> Result<Method> {
    let (name, size, mut seen) = (source.set.name(), source.model.size, HashSet::new());
    let problem = if source.model.core != Core::Replicas {
        format!("{name} has eigenvectors, which count only all together; make fewer with `hessian`")
    } else if numbers.contains(&0) {
        "leave out 0: the new member 0 is the mean of the replicas that you choose".into()
    } else if let Some(number) = numbers.iter().find(|&&number| number > size) {
        format!("the replicas of {name} are 1 to {size}, so {number} is none")
    } else if let Some(number) = numbers.iter().find(|&&number| !seen.insert(number)) {
        format!("{number} is given twice; keep one")
    } else if numbers.len() < 2 {
        "give two or more replicas, since fewer have no uncertainty".into()
    } else {
        return Ok(Method::Chosen(numbers.to_vec()));
    };
    Err(Error::setting("members", problem))
}
