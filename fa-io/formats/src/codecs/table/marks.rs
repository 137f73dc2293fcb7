//! The marks and words that tables use for starts, acceptance and missing moves.

pub(super) const CORNER: &str = "State";
/// The corner of a Mealy table, which tells the kind even where there is no move.
pub(super) const MEALY_CORNER: &str = "State/output";
/// What stands for "no move", unless a row has that name.
pub(super) const EMPTY_CELLS: [&str; 13] =
    ["", "-", "–", "—", "--", "∅", "Ø", "ø", "φ", "Φ", "ϕ", "⌀", "\\emptyset"];
const START_MARKS: [&str; 9] = ["-->", "->", "→", "⟶", "⇒", "=>", "➔", "\u{f0e0}", ">"];
const ACCEPT_MARKS: [&str; 3] = ["*", "∗", "★"];
pub(super) const START_WORDS: [&str; 3] = ["initial", "start", "starting"];
pub(super) const ACCEPT_WORDS: [&str; 4] = ["final", "accept", "accepting", "accepted"];

/// Whether a row is the start, and whether it accepts.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Roles {
    pub is_start: bool,
    pub is_accepting: bool,
}

/// The text after any leading marks.
pub(super) fn without_marks(mut text: &str) -> (&str, Roles) {
    let mut roles = Roles::default();
    loop {
        let after = |marks: &[&str]| marks.iter().find_map(|mark| text.strip_prefix(mark));
        text = match (after(&START_MARKS), after(&ACCEPT_MARKS)) {
            (Some(rest), _) => {
                roles.is_start = true;
                rest.trim_start()
            }
            (_, Some(rest)) => {
                roles.is_accepting = true;
                rest.trim_start()
            }
            _ => return (text, roles),
        };
    }
}

pub(super) fn is_only_marks(text: &str) -> bool {
    without_marks(text).0.is_empty()
}

pub(super) fn is_among(word: &str, known: &[&str]) -> bool {
    known.iter().any(|known| word.trim_matches(['(', ')', ',']).eq_ignore_ascii_case(known))
}

pub(super) fn is_role_word(text: &str) -> bool {
    text.split([' ', ',', '/']).all(|word| {
        is_among(word, &START_WORDS)
            || is_among(word, &ACCEPT_WORDS)
            || is_among(word, &["state", "and", "&", ""])
    })
}
