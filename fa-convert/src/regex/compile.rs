//! From an expression to an NFA, in the manner of Thompson.
//!
//! A term is laid between two given states, and adds no move into the first or out of the second.
//! So alternatives share their ends, and only repeats need ε-moves. The size is linear in the
//! expression with its counted repeats written out, and is checked before anything is built.

use fa_model::engine::Meter;
use fa_model::{Builder, Label, LimitError, Limits, Nfa, Stage, StateId};

use super::Regex;
use super::terms::{Term, TermId};
use crate::build;

/// The memory that a move or state takes until the machine is built.
const BYTES_PER_PART: usize = 48;

impl Regex {
    /// An NFA for the expression, linear in its size with counted repeats written out.
    ///
    /// Its alphabet is the symbols used, or all of Unicode if there is a `.` or a negated class.
    ///
    /// # Errors
    ///
    /// If a limit is reached.
    pub fn to_nfa(&self, limits: &Limits) -> Result<Nfa, LimitError> {
        let mut builder = Nfa::builder();
        let (start, end) = (builder.add_state(), builder.add_state());
        builder.start(start).accept(end);
        if let Some(alphabet) = &self.alphabet {
            builder.alphabet(alphabet.clone());
        }
        self.lay_between(start, end, &mut builder, limits)?;
        build(builder, limits)
    }

    pub(crate) fn lay_between(
        &self,
        from: StateId,
        to: StateId,
        builder: &mut Builder<Nfa>,
        limits: &Limits,
    ) -> Result<(), LimitError> {
        let mut meter = Meter::new(limits, Stage::RegexExpansion);
        let (states, moves) = self.expanded_size();
        meter.states(builder.state_count().saturating_add(states))?;
        meter.reserve(states.saturating_add(moves).saturating_mul(BYTES_PER_PART))?;
        let mut labels: Vec<Option<Label>> = vec![None; self.root.index() + 1];
        let mut pending = vec![(self.root, from, to)];
        while let Some((id, from, to)) = pending.pop() {
            let laid = pending.len();
            match &self.terms[id] {
                Term::Symbols(set) => {
                    let label =
                        *labels[id.index()].get_or_insert_with(|| builder.label((**set).clone()));
                    builder.add_move(from, label, to);
                }
                Term::Union(parts) => pending.extend(parts.iter().map(|&part| (part, from, to))),
                Term::Concat(parts) => {
                    let Some((&last, before)) = parts.split_last() else {
                        builder.add_epsilon(from, to);
                        continue;
                    };
                    let at =
                        before.iter().fold(from, |at, &part| step(part, at, builder, &mut pending));
                    pending.push((last, at, to));
                }
                &Term::Repeat { base, min, max: Some(max) } => {
                    let mut at = from;
                    for count in 0..max {
                        if count >= min {
                            builder.add_epsilon(at, to);
                        }
                        at = step(base, at, builder, &mut pending);
                    }
                    builder.add_epsilon(at, to);
                }
                &Term::Repeat { base, min, max: None } => {
                    let at = (1..min).fold(from, |at, _| step(base, at, builder, &mut pending));
                    let entry = builder.add_state();
                    let exit = if min == 0 { entry } else { builder.add_state() };
                    builder.add_epsilon(at, entry).add_epsilon(exit, to);
                    if exit != entry {
                        builder.add_epsilon(exit, entry);
                    }
                    pending.push((base, entry, exit));
                }
            }
            // States are then numbered from left to right.
            pending[laid..].reverse();
            meter.tick(8)?;
        }
        Ok(())
    }

    /// The states that the expression adds, and a bound on its moves.
    fn expanded_size(&self) -> (usize, usize) {
        let mut sizes: Vec<(usize, usize)> = Vec::new();
        for term in self.terms.iter().take(self.root.index() + 1) {
            let sum = |parts: &[TermId], states: usize| {
                let add = |a: (usize, usize), b: (usize, usize)| {
                    (a.0.saturating_add(b.0), a.1.saturating_add(b.1))
                };
                parts.iter().map(|part| sizes[part.index()]).fold((states, 1), add)
            };
            sizes.push(match term {
                Term::Symbols(_) => (0, 1),
                Term::Union(parts) => sum(parts, 0),
                Term::Concat(parts) => sum(parts, parts.len().saturating_sub(1)),
                &Term::Repeat { base, min, max } => {
                    let (copies, (states, moves)) =
                        (max.unwrap_or(min.max(1)) as usize, sum(&[base], 1));
                    let loop_exit = usize::from(max.is_none() && min > 0);
                    (
                        states.saturating_mul(copies).saturating_add(loop_exit),
                        moves.saturating_mul(copies).saturating_add(2),
                    )
                }
            });
        }
        sizes[self.root.index()]
    }
}

/// Queues `part` from `at` to a new state, which it returns.
fn step(
    part: TermId,
    at: StateId,
    builder: &mut Builder<Nfa>,
    pending: &mut Vec<(TermId, StateId, StateId)>,
) -> StateId {
    let next = builder.add_state();
    pending.push((part, at, next));
    next
}
