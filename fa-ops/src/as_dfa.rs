//! An operand as a DFA.

use fa_model::{Dfa, LimitError, Limits, Nfa};

/// The machine itself if it is deterministic, so that its states keep their numbers.
pub(crate) fn as_dfa(nfa: &Nfa, limits: &Limits) -> Result<Dfa, LimitError> {
    nfa.to_dfa().map_or_else(|| fa_convert::determinize(nfa, limits), Ok)
}
