//! An alphabet on its own, as on a command line.

use fa_model::SymbolSet;

use crate::Error;
use crate::syntax::label;

/// An alphabet as people type it: `abc` is three characters. With a blank in it, or as one class,
/// it is written like the `alphabet:` line of a `.fa` file.
///
/// # Errors
///
/// [`Error::Invalid`] if a class or a quoted symbol is malformed.
///
/// ```
/// use fa_formats::parse_alphabet;
///
/// assert_eq!(parse_alphabet("abc")?.len(), 3);
/// assert_eq!(parse_alphabet("SYN ACK")?.len(), 2);
/// assert_eq!(parse_alphabet("[0-9a-f]")?.len(), 16);
/// # Ok::<(), fa_formats::Error>(())
/// ```
pub fn parse_alphabet(text: &str) -> Result<SymbolSet, Error> {
    let is_class = text.len() > 2 && text.starts_with('[') && text.ends_with(']');
    let is_list =
        text.split(',').count() > 1 && text.split(',').all(|item| item.chars().count() == 1);
    if !is_class && !is_list && (!text.contains(char::is_whitespace) || text.trim().is_empty()) {
        return Ok(text.chars().collect());
    }
    label::Dialect::default()
        .alphabet(text)
        .map_err(|fault| Error::of_fault(fault, "the alphabet", text))
}
