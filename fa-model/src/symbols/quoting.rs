//! Quotes and escapes for words that would not read back, or not take one line, as they are.

use std::fmt::Write;

/// What opens a quoted word of characters, as in bash. Plain quotes would not do: they are often
/// symbols themselves, and `"a\nb"` must stay a word of six.
const WORD_OPENER: &str = "$'";

/// Whether a character ends a line, or cannot be seen for what it is.
fn needs_escape(c: char) -> bool {
    c.is_control() || c.is_whitespace() && c != ' ' || c == '\u{feff}'
}

/// Whether a word of characters with this text needs [`quote_word`].
pub(super) fn word_needs_quotes(text: &str) -> bool {
    text == "ε"
        || text.starts_with(' ')
        || text.ends_with(' ')
        || text.contains(needs_escape)
        || unquote_word(text).is_some()
}

/// Whether a symbol between blanks needs [`quote_symbol`].
pub(super) fn symbol_needs_quotes(symbol: &str) -> bool {
    symbol == "ε"
        || symbol.starts_with('"')
        || symbol.starts_with(WORD_OPENER)
        || symbol.contains(|c| c == ' ' || needs_escape(c))
}

pub(super) fn quote_word(text: &str) -> String {
    format!("{WORD_OPENER}{}'", escape(text, '\''))
}

/// A JSON string, as in a `.fa` file.
pub(super) fn quote_symbol(symbol: &str) -> String {
    format!("\"{}\"", escape(symbol, '"'))
}

/// The characters of a word, if all of `text` is one in quotes.
pub fn unquote_word(text: &str) -> Option<String> {
    let (word, rest) = unescape(text.strip_prefix(WORD_OPENER)?, '\'')?;
    rest.is_empty().then_some(word)
}

/// The quoted symbol that `text` begins with, and what follows it.
pub(super) fn unquote_symbol(text: &str) -> Option<(String, &str)> {
    unescape(text.strip_prefix('"')?, '"')
}

fn escape(text: &str, quote: char) -> String {
    let mut escaped = String::new();
    for c in text.chars() {
        match c {
            '\n' => escaped.push_str("\\n"),
            '\r' => escaped.push_str("\\r"),
            '\t' => escaped.push_str("\\t"),
            _ if c == quote || c == '\\' => escaped.extend(['\\', c]),
            // Four digits are enough for every such character.
            _ if needs_escape(c) => _ = write!(escaped, "\\u{:04x}", u32::from(c)),
            _ => escaped.push(c),
        }
    }
    escaped
}

/// What stands before the closing `quote`, and the text after it.
fn unescape(text: &str, quote: char) -> Option<(String, &str)> {
    let (mut chars, mut plain) = (text.chars(), String::new());
    loop {
        plain.push(match chars.next()? {
            c if c == quote => return Some((plain, chars.as_str())),
            '\\' => match chars.next()? {
                'n' => '\n',
                'r' => '\r',
                't' => '\t',
                'u' => {
                    let (digits, rest) = chars.as_str().split_at_checked(4)?;
                    chars = rest.chars();
                    char::from_u32(u32::from_str_radix(digits, 16).ok()?)?
                }
                c if c == quote || c == '\\' => c,
                _ => return None,
            },
            c => c,
        });
    }
}
