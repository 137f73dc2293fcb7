//! Regular expressions inside other files.

use fa_convert::regex::{Error, Warning};
use fa_model::engine::fault::{Fault, Note};

/// Places the error of an expression in its text.
pub(crate) fn regex_fault(error: Error, pattern: &str) -> Fault {
    match error {
        Error::Limit(limit) => limit.into(),
        Error::Parse { message, span, .. } => Note::new(&pattern[span.start..], message).into(),
        other => Note::new(pattern, other.to_string()).into(),
    }
}

/// Places the warning of an expression in its text.
pub(crate) fn regex_note(warning: Warning, pattern: &str) -> Note {
    Note::new(&pattern[warning.span.start..], warning.message).hint(warning.hint)
}
