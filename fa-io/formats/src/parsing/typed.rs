//! Labels that a person typed, or an unknown tool wrote: what to make of those that look like notation.

use fa_model::engine::fault::{Note, Parsed, Place, Remedy};

use super::context::Context;
use crate::syntax::label::{Choice, Dialect, Meaning};
use crate::syntax::lookalike::{Lookalike, RARE_EMPTY_WORDS};
use crate::syntax::scan;

/// Nobody names a symbol like this.
const USUAL_RANGES: [&str; 5] = ["0-9", "1-9", "a-z", "A-Z", "a-f"];

/// Where a label stands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Origin {
    /// In a move of `.fa` or of a tuple.
    Move,
    /// Over a column. A table that we wrote looks like any other, so no bare name that the first
    /// release could write there may change its meaning.
    #[cfg(feature = "tables")]
    Heading,
    /// On an edge of a graph that is not ours.
    Edge,
}

/// Reads a label, and warns at `place` of each item that has a second likely reading.
pub(crate) fn label(
    text: &str,
    dialect: &Dialect,
    origin: Origin,
    place: Place,
    context: &mut Context<'_>,
) -> Parsed<Choice> {
    dialect.label_with(text, |item| {
        let lookalike = Lookalike::of(item);
        let is_class = origin == Origin::Edge && is_class_of_letters(item);
        if lookalike.is_none() && !is_class {
            return None;
        }
        // `alphabet: 0-9` shows no more than the label does that a name is meant.
        let is_own = !matches!(lookalike, Some(Lookalike::Range(_)))
            && dialect.alphabet.as_ref().is_some_and(|own| own.contains(item));
        if is_own || context.declares(item) {
            return Some(Meaning::Symbols(item.into()));
        }
        let (meaning, doubt) = match lookalike {
            Some(lookalike) => weigh(item, lookalike, origin),
            None => (None, Some(as_notation(item, "a choice of its characters", origin))),
        };
        if let Some(note) = doubt {
            context.warnings.add(note.at(place));
        }
        meaning
    })
}

/// `[ok]` is a class, but without a range or an escape it may as well be a name.
fn is_class_of_letters(item: &str) -> bool {
    scan::inside(item, '[').is_some_and(|inside| {
        inside.len() > 1 && !inside.contains(['-', '\\', '^']) && !inside.contains(", ")
    })
}

/// The meaning of an undeclared lookalike, unless it is the dialect's, and the warning if one is due.
fn weigh(item: &str, lookalike: Lookalike, origin: Origin) -> (Option<Meaning>, Option<Note>) {
    let is_heading = !matches!(origin, Origin::Move | Origin::Edge);
    let as_symbol = |other: &str, how: &str| {
        let note =
            Note::new(Place::FILE, format!("`{item}` is read as one symbol, not as {other}"));
        (None, Some(with_way_to_name(note.hint(format!("write {how} for that")), origin)))
    };
    match lookalike {
        Lookalike::EmptyWord if is_heading && RARE_EMPTY_WORDS.contains(&item) => {
            as_symbol("the empty word", "`ε`")
        }
        Lookalike::EmptyWord => {
            let is_word =
                item.eq_ignore_ascii_case("lambda") || origin == Origin::Move && item == "Ε";
            (Some(Meaning::EmptyWord), is_word.then(|| as_notation(item, "the empty word", origin)))
        }
        Lookalike::EmptyWordSign => as_symbol("the empty word", "`ε`"),
        Lookalike::Range(_) if is_heading => (None, None),
        Lookalike::Range(set) if origin == Origin::Edge => {
            let doubt =
                (!USUAL_RANGES.contains(&item)).then(|| as_notation(item, "a range", origin));
            (Some(Meaning::Symbols(set)), doubt)
        }
        Lookalike::Ranges(set) if origin == Origin::Edge => (Some(Meaning::Symbols(set)), None),
        Lookalike::Range(_) | Lookalike::Ranges(_) => as_symbol("a range", &format!("`[{item}]`")),
        Lookalike::Alternatives => as_symbol("a choice", "commas between the symbols"),
        Lookalike::AnySymbol => as_symbol("any symbol", "a list of the symbols"),
        Lookalike::Mathematics => as_symbol("mathematics", "it without the dollars"),
        Lookalike::Arrow => as_symbol("an arrow", "the move's label"),
    }
}

fn as_notation(item: &str, meaning: &str, origin: Origin) -> Note {
    let cause = format!("`{item}` is read as {meaning}, not as one symbol");
    with_way_to_name(Note::new(Place::FILE, cause), origin)
}

/// Adds how to say that the text is one symbol.
fn with_way_to_name(note: Note, origin: Origin) -> Note {
    if origin == Origin::Edge {
        return note.remedy(Remedy::LiteralLabels);
    }
    let before = note.hint.as_ref().map_or(String::new(), |hint| format!("{hint}; "));
    note.hint(before + "put a symbol of that name in quotes")
}
