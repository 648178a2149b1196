//! What changes if a request is for structure functions in place of partons.

use super::members::Draft;
use super::request::Request;
use crate::base::error::{Result, refuse_if};

impl Draft {
    /// Refuses what does not go with structure functions, and drops the labels of an input set
    /// that are meant for its partons.
    pub(super) fn suit_to_structure(&mut self, request: &Request) -> Result<()> {
        let Some(options) = &request.structure else { return Ok(()) };
        self.recipes.iter().try_for_each(|recipe| options.expansion(&recipe.theory).map(drop))?;
        let problem = "F3 has both signs, and LHAPDF would clip one of them; remove this";
        refuse_if(request.labels.clips(), "force_positive", problem)?;
        let problem = "this checks partons; remove it, and use `compare` for structure functions";
        refuse_if(request.reference.is_some(), "validation.reference", problem)?;
        (self.labels.description, self.labels.force_positive) = (None, None);
        Ok(())
    }
}
