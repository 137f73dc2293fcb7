//! A smaller NFA for the same language, by simulation in both directions.

use fa_convert::remove_epsilon;
use fa_model::engine::{Lists, reverse};
use fa_model::{LimitError, Limits, Nfa, Origins, StateId};

use super::pace::{Pace, Task};
use super::ranked::{Ranked, quotient};

/// A smaller NFA for the same language, without determinizing. It is not always the smallest, which
/// is a far harder problem.
///
/// It removes ε-moves and useless states. Then it merges states that simulate each other and drops
/// the moves that others subsume, forwards and backwards in turn, until nothing changes. States never
/// become more; moves can, by the removal of ε-moves.
///
/// A pass costs the moves into each pair of the relation. That is O(nm) at worst, with n² bits, but
/// the relation is nearly always sparse.
///
/// # Errors
///
/// If a limit is reached.
///
/// ```
/// use fa_minimize::{Limits, Nfa, reduce};
///
/// // `ab` is accepted in two ways, and the second way also takes `ac`.
/// let mut builder = Nfa::builder();
/// let [start, p, q, end] = [(); 4].map(|()| builder.add_state());
/// builder.start(start).accept(end).add_move(start, 'a', p).add_move(start, 'a', q);
/// builder.add_move(p, 'b', end).add_move(q, 'b'..='c', end);
/// let reduced = reduce(&builder.build()?, &Limits::none())?;
/// assert!(reduced.nfa().is_deterministic() && reduced.nfa().state_count() == 3);
/// # Ok::<(), fa_minimize::fa_model::BuildError>(())
/// ```
pub fn reduce(nfa: &Nfa, limits: &Limits) -> Result<Reduced, LimitError> {
    let mut reduced = Reduced { nfa: nfa.clone(), image: nfa.states().map(Some).collect() };
    reduced.trim(&remove_epsilon(nfa, limits)?);
    let mut size = None;
    while reduced.nfa.accepting_states().next().is_some() && size != Some(reduced.size()) {
        size = Some(reduced.size());
        // Each pass turns the machine round, so two bring it back.
        for _ in 0..2 {
            let current = &reduced.nfa;
            let rank = async |mut pace: Pace<'_>| Ranked::new(current, usize::MAX, &mut pace).await;
            let ranked = Task::new(limits, rank).run()?;
            reduced.map_states(|state| Some(ranked.image[state.index()]));
            reduced.trim(&reverse(&ranked.nfa, limits)?);
        }
    }
    reduced.restore_order();
    Ok(reduced)
}

/// The result of [`reduce`].
#[derive(Clone, Debug)]
pub struct Reduced {
    nfa: Nfa,
    /// What became of each given state.
    image: Vec<Option<StateId>>,
}

impl Reduced {
    /// The NFA, with its states in the order of their first origins.
    pub fn nfa(&self) -> &Nfa {
        &self.nfa
    }

    /// The NFA, without the memory of its origins.
    pub fn into_nfa(self) -> Nfa {
        self.nfa
    }

    /// The given states that were merged into each state. Dropped ones are in none.
    pub fn origins(&self) -> Origins {
        let members = self.image.iter().enumerate();
        let members =
            members.filter_map(|(given, &image)| Some((image?.index(), StateId::new(given))));
        Origins::new(Lists::grouped(self.nfa.state_count(), members))
    }

    fn size(&self) -> [usize; 3] {
        [self.nfa.state_count(), self.nfa.move_count(), self.nfa.starts().len()]
    }

    fn map_states(&mut self, new_state: impl Fn(StateId) -> Option<StateId>) {
        self.image.iter_mut().for_each(|image| *image = image.and_then(&new_state));
    }

    /// Takes the useful part of an NFA on the present states.
    fn trim(&mut self, nfa: &Nfa) {
        let kept;
        (self.nfa, kept) = nfa.trimmed();
        self.map_states(|state| kept.binary_search(&state).ok().map(StateId::new));
    }

    fn restore_order(&mut self) {
        let origins = self.origins();
        let mut order: Vec<_> = self.nfa.states().collect();
        order.sort_by_key(|&state| origins.of(state).first());
        let mut places = order.clone();
        for (place, state) in order.iter().enumerate() {
            places[state.index()] = StateId::new(place);
        }
        self.nfa = quotient(&self.nfa, &places, &order);
        self.map_states(|state| Some(places[state.index()]));
    }
}
