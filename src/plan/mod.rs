//! A resolved job: its members with their theories and inputs, its labels, mesh and reference.
//!
//! A [`Request`] is what was asked for. Its source, such as formulas or a set, makes a [`Draft`]
//! with one [`Recipe`] for each member, and the [`Plan`] checks that all of them can be evolved.

mod edits;
mod formulas;
mod functions;
mod given;
mod input_set;
mod job;
mod kind;
mod labels;
mod members;
mod mesh;
mod note;
mod parameters;
mod plausibility;
mod reference;
mod request;
mod resolve;
mod set;
mod structure;
mod table;
mod theory;
mod thresholds;
mod variation;

pub(crate) use functions::sample_functions;
pub(crate) use input_set::{InputSet, Kept};
pub(crate) use job::Plan;
pub(crate) use labels::Labels;
pub(crate) use mesh::{AxisWishes, MeshGroup, MeshWishes, mesh_shortfall};
pub use note::Note;
pub(crate) use note::Topic;
pub(crate) use plausibility::broken_sum_rules;
pub(crate) use reference::{ReferenceRequest, Region};
pub(crate) use request::{
    Changes, Document, FormulaRequest, InputRequest, InputSource, Request, RuleRequest, Variations,
};
pub(crate) use set::{concern, converting, in_a_sentence, unmarked_kind, valence_differs};
