//! Transition tables, as in a textbook or a spreadsheet.

mod cells;
mod read;
mod shape;
mod write;

pub(crate) use read::read;
pub(crate) use write::write;

/// The corner of a Mealy table, which tells the kind even where there is no move.
const MEALY_CORNER: &str = "State/output";
/// What stands for "no move", unless a row has that name.
const EMPTY_CELLS: [&str; 13] =
    ["", "-", "–", "—", "--", "∅", "Ø", "ø", "φ", "Φ", "ϕ", "⌀", "\\emptyset"];
const START_MARKS: [&str; 9] = ["-->", "->", "→", "⟶", "⇒", "=>", "➔", "\u{f0e0}", ">"];
const ACCEPT_MARKS: [&str; 3] = ["*", "∗", "★"];
