//! What surrounds an expression without being part of it: its name, and the delimiters of LaTeX.
//!
//! The printer writes no whitespace, and no `^` or `$` without a backslash. So what is recognized here
//! never changes the meaning of a printed expression.

use fa_model::SymbolSet;

const LONGEST_NAME: usize = 20;

/// How much of LaTeX a text uses.
#[derive(Clone, Copy, Default)]
pub(super) struct Latex {
    /// Whether `\{` opens a set and `\,` is a space.
    pub is_used: bool,
    /// Whether `$` delimits mathematics.
    pub has_dollars: bool,
    /// Whether `\(…\)` or `\[…\]` does.
    pub has_brackets: bool,
}

impl Latex {
    pub fn of(text: &str, declared: &SymbolSet) -> Self {
        let signs = Signs::of(text);
        let text = text.trim();
        let is_enclosed = |(opener, closer)| {
            text.strip_prefix(opener).is_some_and(|rest: &str| rest.ends_with(closer))
        };
        let is_plainly_latex = signs.has_command || signs.has_power && !declared.contains("^");
        let has_dollars = signs.dollars > 0
            && signs.dollars.is_multiple_of(2)
            && (is_plainly_latex || is_enclosed(("$", "$")))
            && !declared.contains("$");
        Self {
            is_used: is_plainly_latex || has_dollars || signs.has_escaped_brace && signs.has_comma,
            has_dollars,
            has_brackets: is_plainly_latex
                && [(r"\(", r"\)"), (r"\[", r"\]")].into_iter().any(is_enclosed),
        }
    }
}

/// What a text has outside quotes and escapes.
#[derive(Default)]
struct Signs {
    has_command: bool,
    has_escaped_brace: bool,
    has_power: bool,
    has_comma: bool,
    dollars: usize,
}

impl Signs {
    fn of(text: &str) -> Self {
        let (mut signs, mut chars, mut is_quoted) = (Self::default(), text.chars(), false);
        while let Some(c) = chars.next() {
            match c {
                '\\' => {
                    signs.has_command |= !is_quoted && leading_letters(chars.as_str()).len() > 1;
                    signs.has_escaped_brace |= chars.next() == Some('{');
                }
                '"' => is_quoted = !is_quoted,
                _ if is_quoted => {}
                '^' => signs.has_power = true,
                ',' => signs.has_comma = true,
                '$' => signs.dollars += 1,
                _ => {}
            }
        }
        signs
    }
}

pub(super) fn leading_letters(text: &str) -> &str {
    &text[..text.bytes().take_while(u8::is_ascii_alphabetic).count()]
}

/// What follows the name in `R = 0*1` or `L(M) = 0*1`, if the text begins with one.
pub(super) fn after_name<'t>(text: &'t str, declared: &SymbolSet) -> Option<&'t str> {
    let (before, rest) = text.split_once('=')?;
    let name = before.trim_start_matches(['$', ' ']).trim_end_matches([':', ' ']);
    let name = name.strip_prefix(r"\(").or(name.strip_prefix(r"\[")).unwrap_or(name).trim_start();
    let first =
        name.matches(char::is_alphabetic).next().filter(|&first| name.starts_with(first))?;
    let is_name = name.len() <= LONGEST_NAME
        && name.chars().all(|c| c.is_alphanumeric() || "_(){}'".contains(c))
        && (first.starts_with(char::is_uppercase) || ["r", "e", "α", "β", "γ"].contains(&first))
        && !declared.contains(first);
    let is_spaced = before.ends_with([' ', ':']) || rest.starts_with(' ');
    (is_name && is_spaced && text.contains(' ') && !rest.contains('=') && !declared.contains("="))
        .then_some(rest)
}
