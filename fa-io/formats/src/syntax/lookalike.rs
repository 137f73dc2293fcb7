//! Text that could be a symbol's name, but looks like notation.

use std::ops::RangeInclusive;

use fa_model::SymbolSet;

/// What spreadsheets make of the empty word by capitalizing, and what people spell out. The first is
/// Greek. Even the first release wrote a symbol of such a name in quotes.
pub(crate) const LOOSE_EMPTY_WORDS: [&str; 9] =
    ["Ε", "Eps", "EPS", "epsilon", "Epsilon", "EPSILON", "\\epsilon", "\\varepsilon", "\\lambda"];
/// These it wrote bare. The first is the phonetic letter, which pyformlang uses.
pub(crate) const RARE_EMPTY_WORDS: [&str; 4] = ["ɛ", "<eps>", "lambda", "Lambda"];

pub(crate) enum Lookalike {
    EmptyWord,
    /// `&`, `#` or `∈`, which some courses use for the empty word, and others as a symbol.
    EmptyWordSign,
    /// `0-9`.
    Range(SymbolSet),
    /// `a-zA-Z_`.
    Ranges(SymbolSet),
    /// `a|b`, `a+b` or `a b`.
    Alternatives,
    /// `Σ`.
    AnySymbol,
    Arrow,
    /// `$a$`.
    Mathematics,
}

impl Lookalike {
    pub fn of(text: &str) -> Option<Self> {
        if LOOSE_EMPTY_WORDS.contains(&text) || RARE_EMPTY_WORDS.contains(&text) {
            return Some(Self::EmptyWord);
        }
        match text {
            "&" | "#" | "∈" => Some(Self::EmptyWordSign),
            "Σ" | "∑" => Some(Self::AnySymbol),
            "->" | "→" | "-->" | "=>" => Some(Self::Arrow),
            _ if text.len() > 2 && text.starts_with('$') && text.ends_with('$') => {
                Some(Self::Mathematics)
            }
            _ if are_alternatives(text) => Some(Self::Alternatives),
            _ => bare_range(text).map(Self::Range).or_else(|| bare_ranges(text).map(Self::Ranges)),
        }
    }
}

fn are_alternatives(text: &str) -> bool {
    let is_letter = |part: &str| part.trim().parse().is_ok_and(char::is_alphanumeric);
    ['|', '+', ';', ' '].iter().any(|&sign| text.contains(sign) && text.split(sign).all(is_letter))
}

/// The range like `0-9`, `a-z` or `A-Z`, with any ends, that `text` begins with, and the rest.
pub(crate) fn leading_range(text: &str) -> Option<(RangeInclusive<char>, &str)> {
    let mut chars = text.chars();
    let (first, '-' | '–', last) = (chars.next()?, chars.next()?, chars.next()?) else {
        return None;
    };
    let kinds = [char::is_ascii_digit, char::is_ascii_lowercase, char::is_ascii_uppercase];
    (first < last && kinds.iter().any(|is| is(&first) && is(&last)))
        .then_some((first..=last, chars.as_str()))
}

pub(crate) fn bare_range(text: &str) -> Option<SymbolSet> {
    leading_range(text).filter(|(_, rest)| rest.is_empty()).map(|(range, _)| range.into())
}

fn bare_ranges(mut text: &str) -> Option<SymbolSet> {
    let mut ranges = Vec::new();
    while let Some((range, rest)) = leading_range(text) {
        ranges.push(range);
        text = rest;
    }
    if ranges.is_empty() || !matches!(text, "" | "_") {
        return None;
    }
    Some(ranges.into_iter().chain(text.chars().map(|c| c..=c)).collect())
}
