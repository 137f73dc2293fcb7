//! From an expression to an NFA.

use fa_model::{Builder, LimitError, Limits, Nfa, Stage, StateId, SymbolSet};

use super::thompson::Thompson;
use super::{Regex, assertions, utf16};
use crate::build;

impl Regex {
    /// An NFA for the expression. Without assertions, it is linear in the expression's size with
    /// counted repeats written out. With them it is exponential at worst.
    ///
    /// Its alphabet is the symbols used, or all of Unicode if there is a `.` or a negated class.
    ///
    /// # Errors
    ///
    /// If a limit is reached.
    ///
    /// ```
    /// let password: fa_convert::regex::Regex = r"(?=.*\d)(?!.*\s).{8,}".parse()?;
    /// let nfa = password.to_nfa(&fa_convert::Limits::none())?;
    /// assert!(nfa.accepts("swordfish9") && !nfa.accepts("swordfish"));
    /// # Ok::<(), fa_convert::regex::Error>(())
    /// ```
    pub fn to_nfa(&self, limits: &Limits) -> Result<Nfa, LimitError> {
        let mut builder = if self.terms.has_looks() {
            assertions::resolve(&self.terms, self.root, limits)?
        } else {
            let mut builder = Nfa::builder();
            let (start, end) = (builder.add_state(), builder.add_state());
            builder.start(start).accept(end);
            Thompson::new(&self.terms, self.root, limits).lay(
                self.root,
                start,
                end,
                &mut builder,
            )?;
            builder
        };
        if self.is_utf16 {
            builder = utf16::join_pairs(&build(builder, limits)?.trimmed().0, limits)?;
        }
        if self.is_open {
            builder.alphabet(SymbolSet::unicode());
        }
        if self.is_plain() {
            return build(builder, limits);
        }
        // A symbol stays in the alphabet even if an assertion rules it out.
        for set in self.sets() {
            builder.label(set.into_owned());
        }
        Ok(build(builder, limits)?.trimmed().0)
    }

    /// Whether Thompson's construction is all that it needs.
    pub(super) fn is_plain(&self) -> bool {
        !self.terms.has_looks() && !self.is_utf16
    }

    pub(crate) fn lay_between(
        &self,
        from: StateId,
        to: StateId,
        builder: &mut Builder<Nfa>,
        limits: &Limits,
    ) -> Result<(), LimitError> {
        if self.is_plain() {
            Thompson::new(&self.terms, self.root, limits).lay(self.root, from, to, builder)
        } else {
            lay_machine(&self.to_nfa(limits)?, from, to, builder, limits)
        }
    }
}

/// Copies a machine between two states.
pub(crate) fn lay_machine(
    nfa: &Nfa,
    start: StateId,
    end: StateId,
    builder: &mut Builder<Nfa>,
    limits: &Limits,
) -> Result<(), LimitError> {
    let (offset, alphabet) = (builder.state_count(), nfa.alphabet());
    let moved = |state: StateId| StateId::new(offset + state.index());
    let labels: Vec<_> =
        alphabet.classes().map(|class| builder.label(alphabet.symbols(class).clone())).collect();
    builder.add_states(nfa.state_count());
    for (from, class, to) in nfa.table().moves() {
        builder.add_move(moved(from), labels[class.index()], moved(to));
    }
    let entries = nfa.starts().iter().map(|&state| (start, moved(state)));
    let exits = nfa.accepting_states().map(|state| (moved(state), end));
    let own = nfa.epsilon_pairs().map(|(from, to)| (moved(from), moved(to)));
    for (from, to) in entries.chain(exits).chain(own) {
        builder.add_epsilon(from, to);
    }
    limits.check(Stage::Building)
}
