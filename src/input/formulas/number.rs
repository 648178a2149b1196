//! A formula without variables.

use super::expression::Expression;
use crate::base::error::Error;
use crate::base::text::{number, snapped};

/// The value of a number as a config may give it: `1.5`, `1.0d-3`, or arithmetic such as
/// `sqrt(1.9)`. A result within rounding of a short decimal is that decimal.
///
/// ```
/// assert_eq!(partongrid::arithmetic("1.4^2")?, 1.96);
/// # Ok::<(), partongrid::Error>(())
/// ```
pub fn arithmetic(text: &str) -> Result<f64, Error> {
    let fault = |problem| Error::setting(format!("`{text}`"), problem);
    let value = match number(text) {
        Some(value) => value,
        None => snapped(Expression::parse(text, &[]).map_err(fault)?.value(&[])),
    };
    if value.is_finite() { Ok(value) } else { Err(fault("this is not a finite number".into())) }
}
