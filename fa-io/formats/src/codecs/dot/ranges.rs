//! The labels of dk.brics.automaton and Lucene: one character, or a range like `a-z` or `\u0000-/`.

use std::ops::RangeInclusive;

use fa_model::SymbolSet;

const SURROGATES: RangeInclusive<u32> = 0xd800..=0xdfff;

/// The numbers of the first and the last character, if the label has this form.
pub(super) fn ends(label: &str) -> Option<(u32, u32)> {
    let (first, rest) = leading_code(label)?;
    if rest.is_empty() {
        return Some((first, first));
    }
    let (last, rest) = leading_code(rest.strip_prefix('-')?)?;
    (rest.is_empty() && first <= last && last <= char::MAX.into()).then_some((first, last))
}

/// The characters of a range. A surrogate is none, so it is left out.
pub(super) fn characters((first, last): (u32, u32)) -> SymbolSet {
    let first = if SURROGATES.contains(&first) { SURROGATES.end() + 1 } else { first };
    let last = if SURROGATES.contains(&last) { SURROGATES.start() - 1 } else { last };
    char::from_u32(first)
        .zip(char::from_u32(last))
        .map(|(first, last)| first..=last)
        .into_iter()
        .collect()
}

/// Whether the range singles out surrogates, as brics does for a character above U+FFFF.
pub(super) fn has_surrogate_end((first, last): (u32, u32)) -> bool {
    SURROGATES.contains(&first) || SURROGATES.contains(&last)
}

/// brics escapes with `\u` and four digits, and Lucene with `\U` and eight. Printable ASCII is bare.
fn leading_code(text: &str) -> Option<(u32, &str)> {
    let (length, escaped) = match (text.strip_prefix(r"\u"), text.strip_prefix(r"\U")) {
        (Some(rest), _) => (4, rest),
        (_, Some(rest)) => (8, rest),
        _ => {
            return text
                .bytes()
                .next()
                .filter(u8::is_ascii_graphic)
                .map(|byte| (byte.into(), &text[1..]));
        }
    };
    let (digits, rest) = escaped.split_at_checked(length)?;
    Some((u32::from_str_radix(digits, 16).ok()?, rest))
}
