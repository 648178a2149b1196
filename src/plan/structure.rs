//! What changes if a request is for structure functions in place of partons.

use super::members::Draft;
use super::request::Request;
use crate::base::error::{Error, Result};

impl Draft {
    /// Refuses what does not go with structure functions, and drops the labels of an input set
    /// that are meant for its partons.
    pub(super) fn suited_to_structure(mut self, request: &Request) -> Result<Self> {
        let Some(options) = &request.structure else { return Ok(self) };
        self.recipes.iter().try_for_each(|recipe| options.expansion(&recipe.theory).map(drop))?;
        if request.labels.force_positive.is_some_and(|level| level > 0) {
            let problem = "F3 has both signs, and LHAPDF would clip one of them; remove this";
            return Err(Error::setting("force_positive", problem));
        }
        if request.reference.is_some() {
            let problem =
                "this checks partons; remove it, and use `compare` for structure functions";
            return Err(Error::setting("validation.reference", problem));
        }
        (self.labels.description, self.labels.force_positive) = (None, None);
        Ok(self)
    }
}
