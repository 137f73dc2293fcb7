//! The textbook's constructions, for as long as their steps or their names will show.

use fa_convert::Subsets;
use fa_io::explain;
use fa_model::Nfa;

use super::Job;
use crate::arguments::options::Naming;
use crate::failure::{Failure, Outcome};
use crate::operand::Operand;

/// Results with more states than this, or made from machines with more, are named by number.
const MAX_NAMED_STATES: usize = 100;
const MAX_NAMED_SOURCES: usize = 500;

impl Job<'_> {
    /// The machine itself if it is deterministic, and else its subset construction.
    pub fn deterministic(&mut self, operand: Operand) -> Outcome<Operand> {
        if operand.graph().is_deterministic() { Ok(operand) } else { self.subsets(&operand) }
    }

    pub fn subsets(&mut self, operand: &Operand) -> Outcome<Operand> {
        self.explain(|limits| {
            explain::subset_construction(operand.graph(), &operand.names, limits)
        })?;
        self.named_subsets(operand, fa_convert::subset_construction(operand.graph(), &self.limits)?)
    }

    pub fn named_subsets(&self, operand: &Operand, subsets: Subsets) -> Outcome<Operand> {
        let origins = self
            .names_by_origin(subsets.dfa(), &[operand])
            .then(|| subsets.origins(&self.limits))
            .transpose()?;
        Ok(operand
            .derived(subsets.into_dfa(), origins.map(|origins| operand.names.of_subsets(&origins))))
    }

    /// Whether the states of a result are to be named after those of its sources.
    pub fn names_by_origin(&self, result: &Nfa, sources: &[&Operand]) -> bool {
        match self.options.names {
            Some(naming) => naming == Naming::Origin,
            None => {
                self.wants_steps()
                    || result.state_count() <= MAX_NAMED_STATES && are_telling(sources)
            }
        }
    }

    /// Up to how many states a textbook construction on these operands shows, in steps or in names.
    pub fn shown_states(&self, sources: &[&Operand]) -> usize {
        if self.wants_steps() || self.options.names == Some(Naming::Origin) {
            usize::MAX
        } else if self.options.names.is_none() && are_telling(sources) {
            MAX_NAMED_STATES
        } else {
            0
        }
    }

    /// A textbook construction, if it will show. Otherwise only its language matters, and there may
    /// be a shorter way to that.
    pub fn if_shown<T>(
        &mut self,
        sources: &[&Operand],
        construct: impl FnOnce(&mut Self) -> Outcome<T>,
    ) -> Outcome<Option<T>> {
        match self.shown_states(sources) {
            0 => Ok(None),
            usize::MAX => construct(self).map(Some),
            most => self.if_small(most, construct),
        }
    }

    /// A textbook construction, unless `--minimize` leaves nothing of it to be seen.
    pub fn unless_only_minimized<T>(
        &mut self,
        sources: &[&Operand],
        construct: impl FnOnce(&mut Self) -> Outcome<T>,
    ) -> Outcome<Option<T>> {
        if self.options.minimize {
            self.if_shown(sources, construct)
        } else {
            construct(self).map(Some)
        }
    }

    /// A construction, unless it needs more than `max_states` or more memory than there is.
    pub fn if_small<T>(
        &mut self,
        max_states: usize,
        construct: impl FnOnce(&mut Self) -> Outcome<T>,
    ) -> Outcome<Option<T>> {
        let small = self.limits.clone().lower_max_states(max_states);
        let usual = std::mem::replace(&mut self.limits, small);
        let result = construct(self);
        self.limits = usual;
        match result {
            Err(Failure::Limit(limit)) if limit.is_about_size() => Ok(None),
            other => other.map(Some),
        }
    }
}

/// Whether the names of these operands' states mean something to their user.
fn are_telling(sources: &[&Operand]) -> bool {
    sources
        .iter()
        .all(|source| source.has_known_names && source.graph().state_count() <= MAX_NAMED_SOURCES)
}
