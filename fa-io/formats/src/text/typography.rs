//! Characters that come with text pasted from slides and web pages: invisible ones, and styled letters.

use fa_model::SymbolSet;
use fa_model::engine::fault::Note;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use super::lines::Text;
use crate::syntax::entity;
use crate::{Diagnostic, Severity};

/// Zero-width spaces and joiners, marks of direction, the soft hyphen and the invisible operators.
fn is_invisible(c: char) -> bool {
    matches!(c, '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{2069}' | '\u{feff}')
}

/// The italic, bold and script letters and digits of mathematics, but not `𝜀`, `𝜆` and the like, which
/// the readers know as signs.
fn is_styled_letter(c: char) -> bool {
    matches!(c, 'ℎ' | '\u{1d400}'..='\u{1d6a3}' | '\u{1d7ce}'..='\u{1d7ff}')
}

/// What a keyboard would have given for a character, if that is something else.
fn as_typed(c: char) -> Option<String> {
    match c {
        _ if is_invisible(c) => Some(String::new()),
        '∗' => Some("*".into()),
        '−' => Some("-".into()),
        '∣' => Some("|".into()),
        // The styled Greek letters, the full-width forms, and spaces of other widths.
        'ℎ'
        | '\u{1d400}'..='\u{1d7ff}'
        | '！'..='～'
        | '\u{a0}'
        | '\u{2000}'..='\u{200a}'
        | '\u{202f}'
        | '\u{3000}' => Some([c].into_iter().nfkc().collect()),
        _ => None,
    }
}

/// The warning for the first character that looks like another, or like nothing, unless it `is_meant`.
pub(crate) fn warning(text: &str, mut is_meant: impl FnMut(&str) -> bool) -> Option<Note> {
    if text.is_ascii() {
        return None;
    }
    let found =
        text.matches(|c| is_invisible(c) || is_styled_letter(c)).find(|found| !is_meant(found))?;
    let c = found.chars().next()?;
    let number = format!("U+{:04X}", u32::from(c));
    Some(match as_typed(c).filter(|typed| !typed.is_empty()) {
        Some(typed) => Note::new(
            found,
            format!("`{c}` is the mathematical letter {number}, and is not read as `{typed}`"),
        )
        .hint("type it again on the keyboard"),
        None => Note::new(
            found,
            format!("there is an invisible character, {number}, which is read as any other"),
        )
        .hint("delete it"),
    })
}

impl Text {
    /// Undoes what pasting brings along: drops invisible characters, makes mathematical italics and
    /// full-width forms plain, and composes accents. Characters that are in `symbols` stay. Returns a
    /// warning if a character was dropped or replaced.
    ///
    /// ```
    /// use fa_formats::{Limits, Text, fa_model::SymbolSet};
    ///
    /// let mut text = Text::read("(𝑎\u{200b}𝑏)∗".as_bytes(), "q1.txt", &Limits::none())?;
    /// assert!(text.retype(&SymbolSet::default()).is_some());
    /// assert_eq!(text.as_str(), "(ab)*");
    /// # Ok::<(), fa_formats::Error>(())
    /// ```
    pub fn retype(&mut self, symbols: &SymbolSet) -> Option<Diagnostic> {
        let is_symbol = |c: char| {
            symbols.contains(c.encode_utf8(&mut [0; 4]))
                || symbols.names().iter().any(|name| name.contains(c))
        };
        let (mut plain, mut first, mut rest) = (String::new(), None, self.as_str());
        while let Some(c) = rest.chars().next() {
            // JFLAP saves such characters as numeric references.
            let reference = rest.starts_with("&#").then(|| entity::leading(rest)).flatten();
            let (meant, after) = reference
                .and_then(|(text, after)| Some((text.chars().next()?, after)))
                .unwrap_or((c, &rest[c.len_utf8()..]));
            match as_typed(meant).filter(|_| !is_symbol(meant)) {
                Some(typed) => {
                    plain += &typed;
                    first.get_or_insert(rest);
                }
                None => plain += &rest[..rest.len() - after.len()],
            }
            rest = after;
        }
        if !plain.chars().any(|c| is_combining_mark(c) && is_symbol(c))
            && plain.contains(is_combining_mark)
        {
            plain = plain.nfc().collect();
        }
        let note = first.map(|place| {
            Note::new(
                place,
                "invisible characters are dropped, and styled ones are read as plain ones",
            )
        });
        let warning = note
            .map(|note| Diagnostic::of_note(note, Severity::Warning, self.name(), self.as_str()));
        self.text = plain;
        warning
    }
}
