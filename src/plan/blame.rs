//! The one place where an error from below gets the words of a config.

use super::request::Document;
use crate::base::error::Error;

/// Names the config at fault. Every error in making a plan or in working from one passes here.
pub(crate) fn blame(error: Error, document: Option<&Document>) -> Error {
    error.in_config(document.and_then(Document::file))
}
