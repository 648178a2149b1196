//! A checked config.

use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use super::theory::Given;
use super::{
    Labels, Members, Note, Plan, Reference, error_type_misfit, formula_members, mesh, raw,
    reference, set_members, split_error_type,
};
use crate::base::error::{Error, Result, check_range};
use crate::base::{text, yaml};
use crate::evolution::Evolution;
use crate::mesh::MeshRequest;
use crate::qcd::Coupling;
use crate::sets::{PdfSet, check_name};

const MAX_BYTES: u64 = 4 << 20;

/// Everything that defines a set: its members, theory, mesh and reference.
///
/// ```
/// let yaml = "
/// name: Toy
/// theory: {order: nlo, alphas: {value: 0.118, q: 91.1876}, masses: {charm: 1.5, bottom: 4.5}}
/// input:
///   q: 1.3
///   formulas: {g: 1.7 * x^-0.1 * (1-x)^5, u: 5.1 * x^0.8 * (1-x)^3}
/// ";
/// let config = partongrid::Config::from_yaml(yaml, "toy.yaml")?;
/// let partons = config.evolution(0)?.at(0.01, 100.0)?;
/// assert!(partons[partongrid::Flavour::Bottom] > 0.0);
/// # Ok::<(), partongrid::Error>(())
/// ```
#[derive(Clone)]
pub struct Config {
    name: String,
    members: Members,
    first: Evolution,
    /// The latest member with a theory of its own. Such members come in runs, which share kernels.
    other: Arc<Mutex<Option<Evolution>>>,
    notes: Vec<Note>,
    pub(crate) mesh: MeshRequest,
    pub(crate) reference: Option<Reference>,
    /// The file and its text, unless the config was built in a program.
    pub(crate) source: Option<(PathBuf, String)>,
    /// The other files that it reads.
    pub(crate) inputs: Vec<PathBuf>,
}

impl Config {
    /// Reads and checks a YAML file in UTF-8 or UTF-16.
    pub fn load(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        if path.is_dir() {
            let problem =
                "this is a directory; name a YAML file, which may have a set as `input.set`";
            return Err(Error::file(path, problem));
        }
        let bytes = text::read(path, MAX_BYTES)?;
        let bytes = text::to_utf8(&bytes);
        let text = std::str::from_utf8(&bytes).map_err(|error| {
            let line = bytes[..error.valid_up_to()].split(|&byte| byte == b'\n').count();
            Error::at_line(path, line, "this line is not UTF-8; save the file as UTF-8")
        })?;
        Self::from_yaml(text, path)
    }

    /// Checks YAML text as if it had been read from `path`, which need not exist: errors name
    /// it, and paths in the text are relative to it.
    pub fn from_yaml(text: &str, path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let text = text.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n");
        // Text pasted from a web page has no-break spaces, which YAML does not take for blanks.
        let raw = yaml::parse(&text, path)
            .or_else(|_| yaml::parse(&text.replace('\u{a0}', " "), path))?;
        let config = Self::resolve(raw, path.parent().unwrap_or(Path::new("")));
        Ok(Self {
            source: Some((path.into(), text)),
            ..config.map_err(|error| error.in_config(Some(path)))?
        })
    }

    /// A set of the given members, on the default mesh.
    pub fn new(name: &str, members: Vec<Evolution>) -> Result<Self> {
        if !(1..=crate::sets::MAX_MEMBERS).contains(&members.len()) {
            return Err(Error::setting("members", "give from 1 to 10000 members"));
        }
        let plan = |(index, member): (usize, &Evolution)| {
            Plan::new((index, members.len()), member.theory().clone(), None, None)
        };
        let plans = members.iter().enumerate().map(plan).collect();
        let input = Arc::new(move |index: usize| Ok(members[index].input().clone()));
        Self::assemble(
            name.into(),
            Members { plans, input, labels: Labels::default() },
            raw::Mesh::default(),
            Vec::new(),
        )
    }

    /// The same config with another `mesh.tolerance`.
    pub fn with_tolerance(mut self, tolerance: f64) -> Result<Self> {
        self.mesh.tolerance = mesh::check_tolerance(tolerance)?;
        Ok(self)
    }

    fn resolve(mut raw: raw::Config, base: &Path) -> Result<Self> {
        let name = raw
            .name
            .take()
            .ok_or_else(|| Error::setting("name", "add the set's name, as in `name: MyFit`"))?;
        let labels = labels(&raw)?;
        let given = Given::new(raw.theory.unwrap_or_default())?;
        let (mut notes, mut inputs) = (Vec::new(), Vec::new());
        let error_type = labels.error_type.as_deref();

        check_input_keys(&raw.input)?;
        let mut members = if let Some(set) = raw.input.set.take() {
            let located = PdfSet::locate(base, Path::new(&set));
            inputs.extend(located.map_err(|error| Error::setting("input.set", error.to_string()))?);
            let set = PdfSet::open_from(base, Path::new(&set))?;
            set_members::resolve(raw.input, set, &given, error_type, &mut notes)?
        } else {
            formula_members::resolve(raw.input, &given, error_type, &mut notes)?
        };
        if let Some(problem) =
            error_type.and_then(|kind| error_type_misfit(kind, members.plans.len()))
        {
            return Err(Error::setting("error_type", problem));
        }
        let inherited = members.labels;
        members.labels = Labels {
            description: labels.description.or(inherited.description),
            particle: labels.particle.or(inherited.particle),
            error_type: labels.error_type.or(inherited.error_type),
            error_conf_level: labels.error_conf_level.or(inherited.error_conf_level),
            ..labels
        };

        let reference = reference::resolve(raw.validation.unwrap_or_default(), base)?;
        inputs.extend(reference.iter().map(|reference| reference.set.member_path(0)));
        Ok(Self {
            reference,
            inputs,
            ..Self::assemble(name, members, raw.mesh.unwrap_or_default(), notes)?
        })
    }

    fn assemble(
        name: String,
        members: Members,
        mesh: raw::Mesh,
        mut notes: Vec<Note>,
    ) -> Result<Self> {
        check_name("name", &name)?;
        let first = Evolution::new(&members.plans[0].theory, (members.input)(0)?)?;
        let mut thresholds: Vec<_> =
            members.plans.iter().flat_map(|plan| plan.theory.scheme.masses()).copied().collect();
        thresholds.sort_by(f64::total_cmp);
        thresholds.dedup();
        let states_tolerance = mesh.tolerance.is_some();
        let mesh = mesh::resolve(mesh, &first, thresholds)?;
        if states_tolerance && !mesh.x.is_free() && !mesh.q.is_free() {
            let message =
                "mesh.tolerance chooses no knots here; only `run` and `validate` check it";
            notes.push(Note::info(message.into()));
        }

        let mut theories: Vec<_> =
            members.plans.iter().map(|plan| &plan.theory).enumerate().collect();
        theories.dedup_by_key(|(_, theory)| *theory);
        for (index, theory) in theories {
            let coupling = Coupling::new(theory).map_err(|error| error.in_member(index))?;
            let lowest =
                coupling.driving(theory.scheme.above(mesh.q.min)).and(coupling.alphas(mesh.q.min));
            lowest.map_err(|error| error.for_key("mesh.q.min").in_member(index))?;
        }
        notes.extend(Note::on_thresholds(&first, mesh.q.min)?);
        Ok(Self {
            name,
            members,
            first,
            other: Arc::default(),
            notes,
            mesh,
            reference: None,
            source: None,
            inputs: Vec::new(),
        })
    }

    /// The set's name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The number of members, the central one included.
    pub fn members(&self) -> usize {
        self.members.plans.len()
    }

    /// What was taken from the input set or fixed by sum rules, and any warnings.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }

    /// The solution for one member.
    pub fn evolution(&self, member: usize) -> Result<Evolution> {
        let Some(plan) = self.members.plans.get(member) else {
            let problem = format!(
                "the config has members 0 to {}, so there is no {member}",
                self.members() - 1
            );
            return Err(Error::setting("member", problem));
        };
        if member == 0 {
            return Ok(self.first.clone());
        }
        let evolution = (self.members.input)(member).and_then(|input| {
            let other = || self.other.lock().unwrap_or_else(PoisonError::into_inner);
            let known = [Some(self.first.clone()), other().clone()];
            match known.into_iter().flatten().find(|known| *known.theory() == plan.theory) {
                Some(known) => known.with_input(input),
                None => {
                    Evolution::new(&plan.theory, input).inspect(|new| *other() = Some(new.clone()))
                }
            }
        });
        evolution.map_err(|error| self.blame(error.in_member(member)))
    }

    pub(crate) fn plans(&self) -> &[Plan] {
        &self.members.plans
    }

    pub(crate) fn labels(&self) -> &Labels {
        &self.members.labels
    }

    /// Names this config's file in an error about a setting.
    pub(crate) fn blame(&self, error: Error) -> Error {
        error.in_config(self.source.as_ref().map(|(path, _)| path.as_path()))
    }
}

impl fmt::Debug for Config {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = formatter.debug_struct("Config");
        fields.field("name", &self.name).field("members", &self.members()).finish_non_exhaustive()
    }
}

fn labels(raw: &raw::Config) -> Result<Labels> {
    let error_type = raw.error_type.as_ref().map(|kind| kind.trim().to_lowercase());
    if let Some(kind) = &error_type
        && !["replicas", "hessian", "symmhessian"].contains(&split_error_type(kind).0)
    {
        let problem = format!(
            "found `{kind}`, expected replicas, hessian or symmhessian, perhaps with a suffix such as +as"
        );
        return Err(Error::setting("error_type", problem));
    }
    let set_index = raw.set_index.map(|index| check_range("set_index", index.0.into(), 1.0, 2e9));
    let level =
        raw.error_conf_level.map(|level| check_range("error_conf_level", level.0, 1.0, 100.0));
    Ok(Labels {
        description: raw.description.clone(),
        authors: raw.authors.clone(),
        reference: raw.reference.clone(),
        set_index: set_index.transpose()?.map(|index| index as u32),
        particle: raw.particle.map(|code| code.0),
        error_type,
        error_conf_level: level.transpose()?,
    })
}

/// Refuses keys that would have no effect on this kind of input.
fn check_input_keys(raw: &raw::Input) -> Result<()> {
    let (stray, belongs_to) = match (&raw.formulas, &raw.set) {
        (Some(_), None) => (
            vec![
                ("members", raw.members.is_some()),
                ("extrapolation", raw.extrapolation.is_some()),
            ],
            "set",
        ),
        (None, Some(_)) => (
            vec![
                ("parameters", raw.parameters.is_some()),
                ("sum_rules", raw.sum_rules.is_some()),
                ("variations", raw.variations.is_some()),
            ],
            "formulas",
        ),
        _ => return Err(Error::setting("input", "give either formulas or set")),
    };
    match stray.into_iter().find(|(_, given)| *given) {
        Some((key, _)) => Err(Error::setting(
            format!("input.{key}"),
            format!("this goes with input.{belongs_to}; remove it"),
        )),
        None => Ok(()),
    }
}
