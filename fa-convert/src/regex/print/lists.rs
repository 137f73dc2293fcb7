//! Sets in the textbook syntax, which has only unions of symbols.

use std::fmt::Write;

use fa_model::SymbolSet;

use super::spelling::{Binding, MAX_LISTED, Spelling, is_visible};
use crate::regex::error::Error;
use crate::regex::textbook::is_reserved;

pub(super) fn spell(set: &SymbolSet) -> Spelling {
    if set.len() > MAX_LISTED {
        return Err(Error::Unprintable(format!(
            "the textbook syntax has no classes, and one here has {} symbols",
            set.len()
        )));
    }
    let symbol = |symbol: String| {
        let mut text = String::new();
        // `\,` could be taken for LaTeX's space.
        let needs_quotes = symbol.chars().nth(1).is_some() || symbol == ",";
        for c in symbol.chars() {
            escape(
                c,
                if needs_quotes { matches!(c, '\\' | '"') } else { is_reserved(c) },
                &mut text,
            );
        }
        if needs_quotes { format!("\"{text}\"") } else { text }
    };
    let binding = if set.len() == 1 { Binding::Atom } else { Binding::Union };
    Ok((set.iter().map(symbol).collect::<Vec<_>>().join("+"), binding))
}

/// As [`spell`], but a large set is cut short, and does not parse back.
pub(super) fn sketch(set: &SymbolSet) -> Spelling {
    spell(set).or_else(|_| Ok((format!("{set:?}"), Binding::Union)))
}

fn escape(c: char, is_reserved: bool, text: &mut String) {
    let _ = match c {
        _ if is_reserved => write!(text, "\\{c}"),
        _ if is_visible(c) => write!(text, "{c}"),
        _ => write!(text, "{}", c.escape_unicode()),
    };
}
