//! The NFAs of a pattern and of each of its assertions, side by side over one alphabet.

use std::collections::BTreeMap;

use fa_model::engine::Lists;
use fa_model::{LimitError, Limits, Nfa, StateId};

use crate::build;
use crate::regex::terms::{Side, Term, TermId, Terms};
use crate::regex::thompson::Thompson;

#[derive(Clone, Copy)]
pub(super) struct Ends {
    pub start: StateId,
    pub end: StateId,
}

pub(super) struct Look {
    pub side: Side,
    pub is_negated: bool,
    pub body: Ends,
}

pub(super) struct Parts {
    /// The ends of the assertions' bodies accept.
    pub nfa: Nfa,
    pub main: Ends,
    /// Each comes after those that are inside it.
    pub looks: Vec<Look>,
    /// For each state, an index into `looks` and a target.
    look_moves: Lists<(usize, StateId)>,
}

impl Parts {
    pub fn new(terms: &Terms, root: TermId, limits: &Limits) -> Result<Self, LimitError> {
        let (mut builder, mut thompson) = (Nfa::builder(), Thompson::new(terms, root, limits));
        let main = Ends { start: builder.add_state(), end: builder.add_state() };
        thompson.lay(root, main.start, main.end, builder.start(main.start))?;
        // An assertion is laid once, however often it is used.
        let (mut looks, mut done) = (BTreeMap::new(), 0);
        while let Some(id) = thompson.looks.get(done).map(|m| m.look) {
            if let (&Term::Look { side, is_negated, body }, false) =
                (&terms[id], looks.contains_key(&id))
            {
                let ends = Ends { start: builder.add_state(), end: builder.add_state() };
                thompson.lay(body, ends.start, ends.end, builder.accept(ends.end))?;
                looks.insert(id, Look { side, is_negated, body: ends });
            }
            done += 1;
        }
        let ids: Vec<_> = looks.keys().copied().collect();
        let moves = thompson
            .looks
            .iter()
            .map(|m| (m.from.index(), (ids.partition_point(|&id| id < m.look), m.to)));
        let look_moves = Lists::grouped(builder.state_count(), moves);
        Ok(Self {
            nfa: build(builder, limits)?,
            main,
            looks: looks.into_values().collect(),
            look_moves,
        })
    }

    /// The moves that read nothing: the assertion that each needs, if it needs one, and its target.
    pub fn free_moves(&self, state: StateId) -> impl Iterator<Item = (Option<usize>, StateId)> {
        let plain = self.nfa.epsilon_moves(state).iter().map(|&to| (None, to));
        plain.chain(self.look_moves[state.index()].iter().map(|&(look, to)| (Some(look), to)))
    }
}
