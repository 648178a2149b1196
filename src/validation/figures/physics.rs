//! All figures of a set's physics.

use crate::base::members::Progress;
use crate::plan::Nature;
use crate::report::Section;
use crate::sets::{Loaded, Source};

/// `Physics::new(..).sections(..)` is all that a command needs to call.
pub(crate) struct Physics(Vec<Section>);

impl Physics {
    /// `nature` is what a set that does not say so seems to hold.
    pub fn new(_source: &Source, central: &Loaded, _nature: Option<Nature>) -> Self {
        Self(vec![super::distributions(central)])
    }

    pub fn sections(self, _progress: &(dyn Fn(Progress) + Sync)) -> Vec<Section> {
        self.0
    }
}
