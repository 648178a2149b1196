//! A config as it was typed. Only the shape is checked here.

use serde::{Deserialize, Deserializer};

use crate::base::yaml::{Entries, Value, scalar, scalar_or_list, scalar_or_map};
use crate::input::{Extrapolation, arithmetic};
use crate::qcd::{
    self, ExactKernels, Kind, Leptons, MassScheme, Order, Running, Solution, TimelikeKernel,
    TimelikeMatching, Variation,
};

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "a config with the keys name, theory and input")]
pub(super) struct Config {
    pub name: Option<String>,
    pub description: Option<String>,
    pub authors: Option<String>,
    pub reference: Option<String>,
    pub set_index: Option<Whole>,
    pub particle: Option<Whole>,
    pub error_type: Option<String>,
    pub error_conf_level: Option<Number>,
    pub force_positive: Option<Whole>,
    pub theory: Option<Theory>,
    #[serde(default)]
    pub input: Input,
    pub structure_functions: Option<Switch<StructureOptions>>,
    pub mesh: Option<Mesh>,
    pub validation: Option<Validation>,
}

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields, expecting = "keys such as order, alphas and masses")]
pub(super) struct Theory {
    pub kind: Option<Word<Kind>>,
    pub order: Option<Word<Order>>,
    pub solution: Option<Word<Solution>>,
    pub kernels: Option<Word<ExactKernels>>,
    pub n3lo_variation: Option<Entries<Word<Variation>>>,
    pub timelike_kernel: Option<Word<TimelikeKernel>>,
    pub timelike_matching: Option<Word<TimelikeMatching>>,
    pub alphas: Option<Alphas>,
    pub masses: Option<Masses>,
    pub mass_scheme: Option<Word<MassScheme>>,
    pub thresholds: Option<Masses>,
    pub fixed_flavours: Option<Whole>,
    pub max_flavours: Option<Whole>,
    pub intrinsic: Option<Value>,
    pub mur2_over_muf2: Option<Number>,
    pub qed: Option<Switch<Qed>>,
    pub infer: Option<Flag>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "a value and its scale, as in {value: 0.118, q: 91.1876}")]
pub(super) struct Alphas {
    pub value: Option<Number>,
    pub q: Option<Number>,
    pub q2: Option<Number>,
    pub lambda: Option<Number>,
    pub nf: Option<Whole>,
    pub running: Option<Word<Running>>,
    pub order: Option<Word<Order>>,
    pub max_flavours: Option<Whole>,
}

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields, expecting = "keys such as order, mur2_over_q2 and muf2_over_q2")]
pub(super) struct StructureOptions {
    pub order: Option<Word<Order>>,
    pub mur2_over_q2: Option<Number>,
    pub muf2_over_q2: Option<Number>,
    pub mz: Option<Number>,
    pub mw: Option<Number>,
    pub sin2_theta_w: Option<Number>,
}

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields, expecting = "the keys alpha and leptons")]
pub(super) struct Qed {
    pub alpha: Option<Alpha>,
    pub leptons: Option<Word<Leptons>>,
}

#[derive(Deserialize)]
#[serde(
    deny_unknown_fields,
    expecting = "a value and its scale, as in {value: 0.00782, q: 91.1876}"
)]
pub(super) struct Alpha {
    pub value: Number,
    pub q: Option<Number>,
    pub q2: Option<Number>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "masses by name, as in {charm: 1.5, bottom: 4.5}")]
pub(super) struct Masses {
    pub charm: Option<Number>,
    pub bottom: Option<Number>,
    pub top: Option<Number>,
}

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields, expecting = "q with formulas or table, or set")]
pub(super) struct Input {
    pub q: Option<Number>,
    pub q2: Option<Number>,
    pub nf: Option<Whole>,
    pub formulas: Option<Entries<String>>,
    pub parameters: Option<Entries<Number>>,
    pub sum_rules: Option<SumRules>,
    pub variations: Option<Variations>,
    pub set: Option<String>,
    pub table: Option<String>,
    pub members: Option<Value>,
    pub extrapolation: Option<Word<Extrapolation>>,
    pub drop: Option<Value>,
    pub nucleus: Option<Nucleus>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "protons and nucleons, as in {z: 82, a: 208}")]
pub(super) struct Nucleus {
    #[serde(alias = "Z")]
    pub z: Whole,
    #[serde(alias = "A")]
    pub a: Whole,
}

pub(super) enum Variations {
    File(String),
    Listed(Vec<Entries<Change>>),
}

impl<'de> Deserialize<'de> for Variations {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let expected = "a list of variations, or the name of a file";
        scalar_or_list(deserializer, expected, Self::File, Self::Listed)
    }
}

/// A value in a variation.
pub(super) enum Change {
    Number(Number),
    Named(Entries<Option<Number>>),
}

impl<'de> Deserialize<'de> for Change {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        scalar_or_map(deserializer, Self::Number, Self::Named)
    }
}

/// Each names the parameter that its rule fixes.
#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields, expecting = "rules and the parameters they fix, as in {momentum: Ag}")]
pub(super) struct SumRules {
    pub momentum: Option<String>,
    pub u_valence: Option<String>,
    pub d_valence: Option<String>,
    pub s_valence: Option<String>,
    pub values: Option<SumRuleValues>,
}

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields, expecting = "rules and their values, as in {u_valence: 1}")]
pub(super) struct SumRuleValues {
    pub momentum: Option<Number>,
    pub u_valence: Option<Number>,
    pub d_valence: Option<Number>,
    pub s_valence: Option<Number>,
}

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields, expecting = "keys such as tolerance, x and q")]
pub(super) struct Mesh {
    pub x: Option<Axis>,
    pub q: Option<Axis>,
    pub q2: Option<Axis>,
    pub tolerance: Option<Number>,
    pub measure: Option<String>,
    pub knots: Option<String>,
    pub max_mb: Option<Number>,
}

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields, expecting = "keys such as min, points and knots")]
pub(super) struct Axis {
    pub min: Option<Number>,
    pub max: Option<Number>,
    pub points: Option<Whole>,
    pub knots: Option<Vec<Number>>,
}

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields, expecting = "the keys reference and tolerances")]
pub(super) struct Validation {
    pub reference: Option<String>,
    pub tolerances: Option<Vec<Region>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "a tolerance, and optionally x, q and flavours")]
pub(super) struct Region {
    pub x: Option<Range>,
    pub q: Option<Range>,
    pub q2: Option<Range>,
    pub flavours: Option<Vec<String>>,
    pub tolerance: Number,
}

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a range, as in {min: 1e-4, max: 0.5}")]
pub(super) struct Range {
    pub min: Option<Number>,
    pub max: Option<Number>,
}

#[derive(Clone, Copy)]
pub(super) struct Number(pub f64);

impl<'de> Deserialize<'de> for Number {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let convert = |text: &str| arithmetic(text).ok().map(Self);
        scalar(deserializer, "a finite number, such as 1.5, 1e-9 or 2*sqrt(1.9)", convert)
    }
}

#[derive(Clone, Copy)]
pub(super) struct Whole(pub i32);

impl Whole {
    /// A flavour number; one that is far out of range stays out of range.
    pub fn nf(self) -> u8 {
        self.0.clamp(0, 255) as u8
    }
}

impl<'de> Deserialize<'de> for Whole {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let convert = |text: &str| {
            arithmetic(text).ok().filter(|&n| f64::from(n as i32) == n).map(|n| Self(n as i32))
        };
        scalar(deserializer, "a whole number within the limit of 2147483647", convert)
    }
}

#[derive(Clone, Copy)]
pub(super) struct Flag(pub bool);

impl<'de> Deserialize<'de> for Flag {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        scalar(deserializer, "true or false", |text| match text.to_lowercase().as_str() {
            "true" | "yes" | "on" => Some(Self(true)),
            "false" | "no" | "off" => Some(Self(false)),
            _ => None,
        })
    }
}

/// The options of something that is switched on, by them or by `true`; none if it is off.
pub(super) struct Switch<T>(pub Option<T>);

impl<'de, T: Default + Deserialize<'de>> Deserialize<'de> for Switch<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        scalar_or_map(deserializer, |Flag(is_on)| is_on.then(T::default), Some).map(Self)
    }
}

/// One of a few choices, in any case.
#[derive(Clone, Copy)]
pub(super) struct Word<T>(pub T);

impl<'de, T: qcd::Word> Deserialize<'de> for Word<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        scalar(deserializer, &T::expected(), |text| T::from_word(text).map(Self))
    }
}
