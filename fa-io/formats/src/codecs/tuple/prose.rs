//! The text of a tuple that is neither a part nor a transition: titles, and words like `where δ is:`.

use fa_model::engine::fault::{Note, Parsed, refuse};

use super::statements::{Statement, statement};
use crate::parsing::context::Warnings;
use crate::syntax::{label, moves, prose};

#[derive(Clone, Copy)]
pub(super) struct Piece<'t> {
    pub text: &'t str,
    /// Whether it stands before all parts and transitions.
    pub is_title: bool,
}

/// Refuses a piece that cannot be prose.
pub(super) fn check(Piece { text: piece, is_title }: Piece<'_>) -> Parsed<()> {
    let is_call = moves::calls_delta(piece);
    match statement(piece) {
        Some(Statement::Definition { name, .. })
            if is_title && !is_call || name == "L" || name.starts_with("L(") =>
        {
            Ok(())
        }
        Some(Statement::Definition { name, .. }) => {
            refuse!(name, "`{name}` is not a part of the tuple"; "the parts are Q, Σ, δ, the start and F; for other names, add a line like `M = (K, A, T, s, E)`")
        }
        _ if is_title && !is_call || piece.ends_with(':') || piece.starts_with("δ is") => Ok(()),
        _ => {
            refuse!(piece, "this is neither a part of the tuple nor a transition"; "write `Q = {{p, q}}` or `δ(p, a) = q`")
        }
    }
}

/// Warns if a piece that is passed over is about the machine's states, and so may have been meant to count.
pub(super) fn warn_if_about_states(
    piece: &str,
    is_state: impl Fn(&str) -> bool,
    is_symbol: impl Fn(&str) -> bool,
    warnings: &mut Warnings,
) {
    let value = match statement(piece) {
        Some(Statement::Definition { value, .. }) => value,
        _ => piece,
    };
    let is_notation = |word: &str| {
        is_state(word)
            || is_symbol(word)
            || moves::is_delta(word)
            || label::is_empty_word(word)
            || word == "is"
    };
    let has_arrow = value.contains(['→', '⟶', '↦']) || value.contains("->");
    if prose::words(value).any(&is_state) && (has_arrow || prose::words(value).all(is_notation)) {
        let note = Note::new(piece, "this text names a state, but is passed over as a title");
        warnings.add(note.hint("write a transition as `δ(p, a) = q`, and a part as `F = {q}`"));
    }
}
