//! From an expression to an NFA, in the manner of Thompson.
//!
//! A term is laid between two given states, and adds no move into the first or out of the second.
//! So alternatives share their ends, and only repeats need ε-moves. The size is linear in the
//! expression with its counted repeats written out, and is checked before anything is built.

use fa_model::engine::Meter;
use fa_model::{Builder, Label, LimitError, Limits, Nfa, Stage, StateId};

use super::terms::{Term, TermId, Terms};

/// The memory that a move or state takes until the machine is built.
const BYTES_PER_PART: usize = 48;

/// A move that reads nothing, and may be taken where an assertion holds.
#[derive(Clone, Copy)]
pub(super) struct LookMove {
    pub from: StateId,
    pub look: TermId,
    pub to: StateId,
}

/// Lays a term and its parts in one builder.
pub(super) struct Thompson<'a> {
    terms: &'a Terms,
    /// For each term, the states that it adds and a bound on its moves.
    sizes: Vec<(usize, usize)>,
    labels: Vec<Option<Label>>,
    meter: Meter<'a>,
    /// The moves that a builder cannot hold.
    pub looks: Vec<LookMove>,
}

impl<'a> Thompson<'a> {
    pub fn new(terms: &'a Terms, root: TermId, limits: &'a Limits) -> Self {
        Self {
            terms,
            sizes: expanded_sizes(terms, root),
            labels: vec![None; root.index() + 1],
            meter: Meter::new(limits, Stage::RegexExpansion),
            looks: Vec::new(),
        }
    }

    pub fn lay(
        &mut self,
        root: TermId,
        from: StateId,
        to: StateId,
        builder: &mut Builder<Nfa>,
    ) -> Result<(), LimitError> {
        let (meter, (states, moves)) = (&mut self.meter, self.sizes[root.index()]);
        meter.states(builder.state_count().saturating_add(states))?;
        meter.hold(builder.bytes());
        meter.reserve(states.saturating_add(moves).saturating_mul(BYTES_PER_PART))?;
        let mut pending = vec![(root, from, to)];
        while let Some((id, from, to)) = pending.pop() {
            let laid = pending.len();
            match &self.terms[id] {
                Term::Symbols(set) => {
                    let label = *self.labels[id.index()]
                        .get_or_insert_with(|| builder.label((**set).clone()));
                    builder.add_move(from, label, to);
                }
                Term::Look { .. } => self.looks.push(LookMove { from, look: id, to }),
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
}

fn expanded_sizes(terms: &Terms, root: TermId) -> Vec<(usize, usize)> {
    let mut sizes: Vec<(usize, usize)> = Vec::new();
    for term in terms.iter().take(root.index() + 1) {
        let sum = |parts: &[TermId], states: usize| {
            let add = |a: (usize, usize), b: (usize, usize)| {
                (a.0.saturating_add(b.0), a.1.saturating_add(b.1))
            };
            parts.iter().map(|part| sizes[part.index()]).fold((states, 1), add)
        };
        sizes.push(match term {
            Term::Symbols(_) | Term::Look { .. } => (0, 1),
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
    sizes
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
