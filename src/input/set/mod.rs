//! The input that a set's member gives at one scale.

mod cut;
mod slice;
mod threshold;

pub(crate) use cut::Cut;
pub(crate) use slice::Slice;
pub(crate) use threshold::{at_threshold, readable_from};
