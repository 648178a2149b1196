//! The keys of the new set. Each member keeps what its source says of it, such as its coupling and
//! masses. The `.info` has those of member 0, and the other headers what differs from them.

use super::agreement::Identity;
use super::layout::Layout;
use super::recipe::Recipe;
use crate::base::PROGRAM;
use crate::base::error::Result;
use crate::base::text::{exact, rounded};
use crate::sets::{Core, Header, Member, Metadata, keys, split_error_type};

/// What describes a source as a whole, and is not true of the new set.
const LABELS: [&str; 16] = [
    "SetDesc",
    "Authors",
    "Reference",
    "Note",
    "SetIndex",
    "DataVersion",
    "NumMembers",
    "ErrorType",
    "ErrorConfLevel",
    "PdfType",
    "MemType",
    "Format",
    keys::GENERATOR,
    keys::FORMAT,
    keys::CONFIG,
    keys::CONVERSION,
];
/// What says how values are read, which every member states.
const GRID_KEYS: [&str; 7] =
    ["Flavors", "XMin", "XMax", "QMin", "QMax", "Interpolator", "ForcePositive"];
/// LHAPDF's level for one standard deviation, in percent.
const ONE_SIGMA: f64 = 68.268_949_213_708_58;

/// The keys that pass to the new set: no labels, but some of LHAPDF's defaults spelled out, which
/// generators need.
fn inherited(metadata: &Metadata) -> Header {
    let mut header = metadata.to_header();
    header.retain(|key, _| !LABELS.contains(&key) && !key.starts_with(keys::INPUT_SUM));
    let defaults = [
        ("Interpolator", Some("logcubic".into())),
        ("ForcePositive", Some("0".into())),
        ("AlphaS_FlavorScheme", header.get("FlavorScheme").map(String::from)),
        ("AlphaS_NumFlavors", header.get("NumFlavors").map(String::from)),
    ];
    for (key, default) in defaults {
        if let (None, Some(default)) = (header.get(key), default) {
            header.plain(key, default);
        }
    }
    header
}

/// All keys of a copy of `member`.
pub(super) fn of_copy(member: &Member) -> Header {
    let mut header = inherited(&member.metadata);
    header.ranges(&member.grid.mesh, &member.grid.codes);
    header
}

/// The keys of members that are computed on a layout, and descend from one member.
pub(super) struct ComputedKeys<'a> {
    layout: &'a Layout,
    header: Header,
    coupling: Vec<f64>,
}

impl<'a> ComputedKeys<'a> {
    pub fn new(ancestor: &Member, layout: &'a Layout) -> Result<Self> {
        let mut header = inherited(&ancestor.metadata);
        header.ranges(&layout.mesh, &layout.domain.codes);
        // The values are clipped already, and clipping their sums would move the mean.
        header.plain("ForcePositive", 0);
        if layout.tolerance.is_some() {
            header.plain("Interpolator", "logcubic");
            header.retain(|key, _| {
                ![keys::MEASURE, keys::TOLERANCE, keys::ERROR_BOUND].contains(&key)
            });
        }
        Ok(Self { layout, header, coupling: layout.coupling(ancestor)? })
    }

    /// Whether a member with this `coupling` can keep the keys of its ancestor's.
    pub fn has(&self, coupling: &[f64]) -> bool {
        coupling.iter().zip(&self.coupling).all(|(new, known)| (new / known - 1.0).abs() < 1e-9)
    }

    /// All keys of a member with this `coupling`.
    pub fn with(&self, coupling: &[f64]) -> Header {
        let mut header = self.header.clone();
        if let Some((at_mz, table)) = coupling.split_last().filter(|_| !self.has(coupling)) {
            header.number("AlphaS_MZ", rounded(*at_mz, 9));
            header.plain("AlphaS_Type", "ipol");
            header.list("AlphaS_Qs", self.layout.coupling_qs.iter().map(|&q| exact(q)));
            header.list("AlphaS_Vals", table.iter().map(|&value| exact(rounded(value, 9))));
        }
        header
    }
}

/// The keys of the set, but for its labels.
pub(super) struct SetKeys<'a> {
    recipe: &'a Recipe<'a>,
    header: Header,
}

impl<'a> SetKeys<'a> {
    /// A key of the `central` member is left out if some set lacks it, since it would show through
    /// in the members from there.
    pub fn new(recipe: &'a Recipe<'a>, central: &Header) -> Self {
        let all: Vec<_> = recipe.sets().map(|set| inherited(set.info())).collect();
        let mut header = central.clone();
        header.retain(|key, _| {
            GRID_KEYS.contains(&key) || all.iter().all(|keys| keys.get(key).is_some())
        });
        let first = &recipe.sources[0].central;
        let particle = first.particle().or_else(|| Identity::of(first).particle);
        particle.into_iter().for_each(|code| header.plain("Particle", code));
        Self { recipe, header }
    }

    /// The header of the member with this number and `all` these keys.
    pub fn member_header(&self, number: usize, mut all: Header) -> Header {
        let trailing = split_error_type(&self.recipe.variations).1;
        let mut header = Header::for_member(match self.recipe.core {
            _ if number == 0 || number + trailing >= self.recipe.members() => "central",
            Core::Replicas => "replica",
            Core::Hessian | Core::SymmetricHessian => "error",
        });
        all.retain(|key, value| self.header.get(key) != Some(value));
        header.extend(&all);
        header
    }

    /// `is_evolved` says that each member still solves the equations that partongrid solved.
    pub fn info(&self, set_index: Option<u32>, is_evolved: bool) -> Result<Header> {
        let recipe = self.recipe;
        let joined = |key| {
            let mut texts = Vec::new();
            for text in recipe.sets().filter_map(|set| set.info().text(key)) {
                texts.extend((!texts.contains(&text)).then_some(text));
            }
            (!texts.is_empty()).then(|| texts.join("; "))
        };
        let (authors, reference) = (joined("Authors"), joined("Reference"));
        let mut info =
            Header::for_set(&recipe.description, authors.as_deref(), reference.as_deref());
        info.numbering(set_index, recipe.members());
        info.word("ErrorType", &recipe.error_type());
        let level = match recipe.methods[..] {
            [] => recipe.sources[0].set.info().number("ErrorConfLevel")?,
            _ => (recipe.core != Core::Replicas).then_some(ONE_SIGMA),
        };
        level.into_iter().for_each(|level| info.number("ErrorConfLevel", level));
        info.extend(&self.header);

        info.text(keys::GENERATOR, PROGRAM);
        let format = recipe.sources[0].set.info().text(keys::FORMAT).filter(|_| is_evolved);
        format.into_iter().for_each(|version| info.plain(keys::FORMAT, version));
        let mut steps = Vec::from_iter(joined(keys::CONVERSION));
        steps.push(format!("{} {}", recipe.command, recipe.arguments));
        info.text(keys::CONVERSION, &steps.join("; "));
        Ok(info)
    }
}
