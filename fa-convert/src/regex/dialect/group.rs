//! What follows a `(`.

use super::mode::{Dialect, Mode};
use super::reader::{BACKREFERENCE, RECURSION, Reader};
use crate::regex::error::Error;
use crate::regex::terms::Side;

const LOOKS: [(&str, (Side, bool)); 4] = [
    ("?=", (Side::Ahead, false)),
    ("?!", (Side::Ahead, true)),
    ("?<=", (Side::Behind, false)),
    ("?<!", (Side::Behind, true)),
];

/// What no finite automaton can do, or we cannot do exactly.
const UNSUPPORTED: [(&str, &str); 9] = [
    ("?>", "an atomic group is not supported; a possessive repeat of one class, like `a++`, is"),
    ("?(", "a conditional group is not supported"),
    ("?P=", BACKREFERENCE),
    ("?P>", RECURSION),
    ("?R", RECURSION),
    ("?&", RECURSION),
    ("?C", "a callout is not supported"),
    ("?*", "a non-atomic assertion is not supported"),
    ("*", "verbs and options like `(*SKIP)` and `(*UCP)` are not supported"),
];

/// Why a group is refused, if it is one of those; `rest` follows its `(`.
pub(crate) fn unsupported(rest: &str) -> Option<&'static str> {
    let number = rest.strip_prefix('?').map(|rest| rest.trim_start_matches(['+', '-']));
    let listed = UNSUPPORTED.iter().find(|entry| rest.starts_with(entry.0)).map(|entry| entry.1);
    listed.or(number
        .is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_digit()))
        .then_some(RECURSION))
}

pub(super) enum Opening {
    /// With its side and whether it is negated, if it is a look-around.
    Group(Option<(Side, bool)>),
    /// Flags for what follows, and no group.
    Flags,
}

impl Reader<'_> {
    /// Reads up to the content of a group, and sets the mode. `is_first` says that nothing came before.
    pub fn opening(&mut self, start: usize, is_first: bool) -> Result<Opening, Error> {
        let dialect = self.mode.dialect;
        if let Some(&(_, look)) = LOOKS.iter().find(|(opener, _)| self.eat(opener)) {
            return Ok(Opening::Group(Some(look)));
        }
        if let Some(cause) = unsupported(self.rest) {
            return Err(self.refusal(start, cause));
        }
        if !self.eat("?") {
            self.captures += 1;
            return Ok(Opening::Group(None));
        }
        if self.eat(":") || dialect == Dialect::Pcre && self.eat("|") {
            return Ok(Opening::Group(None));
        }
        let namings: &[(&str, char)] = match dialect {
            Dialect::JavaScript => &[("<", '>')],
            Dialect::Python => &[("P<", '>')],
            Dialect::Pcre => &[("<", '>'), ("P<", '>'), ("'", '\'')],
        };
        if let Some(&(_, closer)) = namings.iter().find(|(opener, _)| self.eat(opener)) {
            let is_name = |name: &&str| {
                !name.is_empty() && name.chars().all(|c| c.is_alphanumeric() || "_$".contains(c))
            };
            self.until(closer)
                .filter(is_name)
                .ok_or_else(|| self.refusal(start, "this group's name is malformed"))?;
            (self.captures, self.has_named_group) = (self.captures + 1, true);
            return Ok(Opening::Group(None));
        }
        self.flags(start, is_first)
    }

    fn flags(&mut self, start: usize, is_first: bool) -> Result<Opening, Error> {
        let (before, mut is_on) = (self.mode, true);
        if before.dialect == Dialect::Pcre && self.eat("^") {
            self.mode = Mode::new(Dialect::Pcre);
        }
        let opening = loop {
            match (self.next_char(), before.dialect) {
                (Some(':'), _) => break Opening::Group(None),
                (Some(')'), _) => break Opening::Flags,
                (Some('-'), _) if is_on => is_on = false,
                (Some('i'), _) => self.mode.ignores_case = is_on,
                (Some('m'), _) => self.mode.is_multi_line = is_on,
                (Some('s'), _) => self.mode.dot_takes_all = is_on,
                (Some('x'), Dialect::Python) => self.mode.is_spaced = is_on,
                (Some('x'), Dialect::Pcre) => {
                    self.mode.is_spaced = is_on;
                    self.mode.has_spaced_classes = self.eat("x") && is_on;
                }
                (Some('u'), Dialect::JavaScript | Dialect::Python) if is_on => {
                    self.mode.is_unicode = true
                }
                (Some('a'), Dialect::Python) if is_on => self.mode.is_unicode = false,
                // These bear only on captures and on which match is preferred.
                (Some('n' | 'J' | 'U'), Dialect::Pcre) => {}
                (Some('<'), Dialect::Python) => {
                    return Err(self.refusal(start, "Python writes a named group as `(?P<name>…)`"));
                }
                (Some('P'), Dialect::JavaScript) => {
                    return Err(
                        self.refusal(start, "JavaScript writes a named group as `(?<name>…)`")
                    );
                }
                _ => return Err(self.refusal(start, "this is no group or flag of this dialect")),
            }
        };
        let is_global = matches!(opening, Opening::Flags);
        if is_global && !is_first && before.dialect != Dialect::Pcre {
            return Err(self.refusal(
                start,
                "flags for the whole expression must come first; for a part, write `(?i:…)`",
            ));
        }
        if !is_global && before.is_utf16() != self.mode.is_utf16() {
            return Err(self.refusal(
                start,
                "the flag `u` is for the whole expression; begin that with `(?u)`",
            ));
        }
        Ok(opening)
    }
}
