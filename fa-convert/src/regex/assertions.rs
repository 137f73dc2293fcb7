//! From an expression with assertions to a plain NFA.
//!
//! Standing at some position of a text, we know what lies behind and not what lies ahead. So whether
//! an assertion holds there is a *condition*: a Boolean function of questions like "does this state of
//! a look-ahead's NFA accept some beginning of the rest?". Reading a symbol turns each question into a
//! condition on the shorter rest, and at the end of the text every answer is no.
//!
//! A state of the result is a state of the pattern's NFA, the condition that the assertions passed on
//! the way there still owe, and a *position* that follows the look-behinds. That is
//! exponential at worst, as it must be: `(?!…)` is a complement.

mod conditions;
mod parts;
mod positions;

use fa_model::engine::Meter;
use fa_model::{Builder, Label, LimitError, Limits, Nfa, Stage, StateId};
use hashbrown::HashMap;

use super::terms::{TermId, Terms};
use conditions::Condition;
use parts::Parts;
use positions::{PositionId, Positions};

/// Its key in the list and in the table.
const BYTES_PER_STATE: usize = 48;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct State {
    own: StateId,
    owed: Condition,
    position: PositionId,
}

/// The states and moves of an NFA for `root`. Some of the states may be useless.
pub(super) fn resolve(
    terms: &Terms,
    root: TermId,
    limits: &Limits,
) -> Result<Builder<Nfa>, LimitError> {
    let parts = Parts::new(terms, root, limits)?;
    let (nfa, mut positions) = (&parts.nfa, Positions::new(&parts, limits)?);
    let mut meter = Meter::new(limits, Stage::RegexExpansion);
    let mut result = Found { builder: Nfa::builder(), states: Vec::new(), ids: HashMap::new() };
    let mut labels: Vec<Option<Label>> = vec![None; nfa.alphabet().class_count()];

    let start = result.id(State {
        own: parts.main.start,
        owed: Condition::TRUE,
        position: PositionId::FIRST,
    });
    result.builder.start(start);
    let mut from = start;
    while let Some(&state) = result.states.get(from.index()) {
        let State { own, owed, position } = state;
        if own == parts.main.end && positions.conditions.holds_at_the_end(owed) {
            result.builder.accept(from);
        }
        for (look, own) in parts.free_moves(own) {
            let holds = look.map_or(Condition::TRUE, |look| positions.holds(position, look));
            let owed = positions.conditions.both(owed, holds)?;
            if owed != Condition::FALSE {
                let to = result.id(State { own, owed, position });
                result.builder.add_epsilon(from, to);
            }
        }
        for (class, own) in nfa.moves(own) {
            let (position, owed) = positions.step(position, class, owed)?;
            if owed != Condition::FALSE {
                let to = result.id(State { own, owed, position });
                let label = *labels[class.index()].get_or_insert_with(|| {
                    result.builder.label(nfa.alphabet().symbols(class).clone())
                });
                result.builder.add_move(from, label, to);
            }
        }
        let count = result.states.len();
        meter.grown(
            count,
            result.builder.bytes() + BYTES_PER_STATE * count + positions.bytes(),
            64 * (1 + nfa.moves(own).len()),
        )?;
        from = StateId::new(from.index() + 1);
    }
    Ok(result.builder)
}

/// The states so far, in the order in which they were found.
struct Found {
    builder: Builder<Nfa>,
    states: Vec<State>,
    ids: HashMap<State, StateId>,
}

impl Found {
    fn id(&mut self, state: State) -> StateId {
        *self.ids.entry(state).or_insert_with(|| {
            self.states.push(state);
            self.builder.add_state()
        })
    }
}
