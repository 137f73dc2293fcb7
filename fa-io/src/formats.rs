//! A reader and a writer for each format.

pub(crate) mod att;
pub(crate) mod ba;
pub(crate) mod dot;
pub(crate) mod grammar;
#[cfg(feature = "jflap")]
pub(crate) mod jflap;
#[cfg(feature = "json")]
pub(crate) mod json;
pub(crate) mod mata;
pub(crate) mod native;
#[cfg(feature = "tables")]
pub(crate) mod table;

use fa_model::Alphabet;
use fa_model::engine::formula;

use crate::{Error, Format};

/// The bit variables of an alphabet, which must be fit to stand in formulas.
fn variables_of(alphabet: &Alphabet, format: Format) -> Result<&[String], Error> {
    match alphabet.variables().iter().find(|name| !formula::is_variable(name)) {
        Some(name) => Err(Error::unsupported(format, format!("a bit variable named `{name}`"))),
        None => Ok(alphabet.variables()),
    }
}

/// Places the error of an expression in its text.
#[cfg(any(feature = "rules", feature = "jflap"))]
pub(crate) fn regex_fault(
    error: fa_convert::regex::Error,
    pattern: &str,
) -> fa_model::engine::fault::Fault {
    use fa_convert::regex::Error::{Limit, Parse};
    match error {
        Limit(limit) => limit.into(),
        Parse { message, span, .. } => {
            fa_model::engine::fault::Note::new(&pattern[span.start..], message).into()
        }
        other => fa_model::engine::fault::Note::new(pattern, other.to_string()).into(),
    }
}
