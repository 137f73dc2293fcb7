//! What each strategy leaves behind, and a plain check of it that trusts none of their searches.
//!
//! That the NFA accepts no more than a DFA is found by a walk over pairs of states. The converse
//! needs a search among subsets, but can be checked without one, given the subsets that the search
//! ended with: they are the states of a DFA, and each move must lead to a subset that the true
//! successor covers. Covering rests on the simulation, so that is checked against its definition.

use fa_convert::{Subsets, remove_epsilon};
use fa_model::engine::{Meter, bits_where, pack, reverse};
use fa_model::{ClassId, Dfa, LimitError, Limits, Nfa, Stage, StateId};
use hashbrown::HashSet;

use super::no_less::Cover;
use super::ranked::Ranked;
use super::sets::{contains, members};

const SMALL: usize = 256;
/// A state's image in the result, and its place on the stack.
const BYTES_PER_IMAGE: usize = 12;

pub(super) enum Evidence {
    Subsets(Subsets),
    /// The subsets of the [saturated](Ranked::saturated) NFA.
    Saturated(Ranked, Subsets),
    Forwards(Proof),
    /// A proof for the reversed NFA, and the subsets of the reverse of its DFA.
    Backwards(Proof, Subsets),
}

/// Why `dfa` has the language of `machine`.
pub(super) struct Proof {
    pub machine: Ranked,
    pub cover: Cover,
    pub dfa: Dfa,
}

impl Evidence {
    pub fn into_dfa(self) -> Dfa {
        match self {
            Self::Subsets(subsets) | Self::Saturated(_, subsets) | Self::Backwards(_, subsets) => {
                subsets.into_dfa()
            }
            // Subsets have no trap either.
            Self::Forwards(proof) => proof.dfa.without_traps().0,
        }
    }

    /// Whether it shows that its DFA has the language of `nfa`.
    pub fn holds_for(&self, nfa: &Nfa, limits: &Limits) -> Result<bool, LimitError> {
        let meter = &mut Meter::new(limits, Stage::Verifying);
        let useful = || Ok::<_, LimitError>(remove_epsilon(nfa, limits)?.trimmed().0);
        Ok(match self {
            Self::Subsets(subsets) => are_the_subsets(nfa, subsets, meter)?,
            Self::Saturated(machine, subsets) => {
                is_reduction(&useful()?, machine, meter)?
                    && are_the_subsets(&machine.saturated(), subsets, meter)?
            }
            Self::Forwards(proof) => proof.holds_for(&useful()?, meter)?,
            Self::Backwards(proof, subsets) => {
                proof.holds_for(&reverse(&useful()?, limits)?, meter)?
                    && are_the_subsets(&reverse(&proof.dfa.trimmed().0, limits)?, subsets, meter)?
            }
        })
    }
}

/// Whether each move leads to exactly the closed set of its source's targets.
fn are_the_subsets(
    nfa: &Nfa,
    subsets: &Subsets,
    meter: &mut Meter<'_>,
) -> Result<bool, LimitError> {
    let is_small = nfa.state_count().max(nfa.alphabet().class_count()) <= SMALL;
    if is_small { agree_as_bits(nfa, subsets, meter) } else { agree_as_lists(nfa, subsets, meter) }
}

/// Small NFAs are those whose subsets can be tens of millions, which lists would take minutes for.
fn agree_as_bits(nfa: &Nfa, subsets: &Subsets, meter: &mut Meter<'_>) -> Result<bool, LimitError> {
    type Bits = [u64; SMALL / 64];
    let bits = |states: &[StateId]| {
        let mut bits = Bits::default();
        states.iter().for_each(|state| bits[state.index() / 64] |= 1 << (state.index() % 64));
        bits
    };
    let (dfa, classes) = (subsets.dfa(), nfa.alphabet().classes());
    let mut flags = Flags::new(nfa);
    let mut closure = |states: &[StateId]| {
        flags.set_to_closure(nfa, states);
        bits(&flags.list)
    };
    let row = |state| classes.clone().map(|class| closure(nfa.moves(state).on(class))).collect();
    let rows: Vec<Vec<Bits>> = nfa.states().map(row).collect();
    meter.reserve(dfa.state_count() * size_of::<Bits>())?;
    let mut sets = Vec::with_capacity(dfa.state_count());
    for state in dfa.states() {
        sets.push(bits(&subsets.members(state)));
        meter.tick(SMALL)?;
    }
    let mut holds = sets[dfa.start().index()] == closure(nfa.starts());
    let mut targets = vec![Bits::default(); classes.len()];
    for state in dfa.states() {
        let subset = subsets.members(state);
        holds &= dfa.is_accepting(state) == subset.iter().any(|&member| nfa.is_accepting(member));
        for member in &subset {
            let own = rows[member.index()].as_flattened();
            targets.as_flattened_mut().iter_mut().zip(own).for_each(|(all, own)| *all |= own);
        }
        for (class, expected) in classes.clone().zip(&mut targets) {
            let found = dfa.next(state, class).map_or(Bits::default(), |next| sets[next.index()]);
            holds &= found == std::mem::take(expected);
        }
        meter.tick((subset.len() + 1) * classes.len() + 1)?;
    }
    Ok(holds)
}

fn agree_as_lists(nfa: &Nfa, subsets: &Subsets, meter: &mut Meter<'_>) -> Result<bool, LimitError> {
    let (dfa, mut flags) = (subsets.dfa(), Flags::new(nfa));
    let mut leads_to = |targets: &[StateId], state: Option<StateId>| {
        flags.set_to_closure(nfa, targets);
        let subset = state.map_or_else(Vec::new, |state| subsets.members(state));
        subset.len() == flags.list.len() && subset.iter().all(|&member| flags.has(member))
    };
    let mut holds = leads_to(nfa.starts(), Some(dfa.start()));
    let mut targets = vec![Vec::new(); nfa.alphabet().class_count()];
    for state in dfa.states() {
        let subset = subsets.members(state);
        holds &= dfa.is_accepting(state) == subset.iter().any(|&member| nfa.is_accepting(member));
        let mut classes = dfa.moves(state).classes().to_vec();
        for (class, target) in subset.iter().flat_map(|&member| nfa.moves(member)) {
            if targets[class.index()].is_empty() {
                holds &= dfa.next(state, class).is_some();
            }
            targets[class.index()].push(target);
        }
        for class in classes.drain(..) {
            holds &= leads_to(&targets[class.index()], dfa.next(state, class));
            meter.tick(2 * targets[class.index()].len() + 16)?;
            targets[class.index()].clear();
        }
    }
    Ok(holds)
}

impl Proof {
    fn holds_for(&self, nfa: &Nfa, meter: &mut Meter<'_>) -> Result<bool, LimitError> {
        Ok(is_reduction(nfa, &self.machine, meter)?
            && is_within(&self.machine.nfa, &self.dfa, meter)?
            && is_within(&self.dfa, &self.cover.dfa, meter)?
            && self.cover_holds(meter)?)
    }

    /// The reduced NFA accepts all that the cover's DFA does.
    fn cover_holds(&self, meter: &mut Meter<'_>) -> Result<bool, LimitError> {
        let (reduced, Cover { dfa, subsets }) = (&self.machine.nfa, &self.cover);
        let mut flags = Flags::new(reduced);
        let subset = |state: StateId| members(&subsets[state.index()]);
        flags.set_to_covered(&self.machine, reduced.starts().iter().copied());
        let mut holds = subset(dfa.start()).all(|member| flags.has(member));
        let mut targets = vec![Vec::new(); reduced.alphabet().class_count()];
        for state in dfa.states() {
            holds &= !dfa.is_accepting(state)
                || subset(state).any(|member| reduced.is_accepting(member));
            for (class, target) in subset(state).flat_map(|member| reduced.moves(member)) {
                targets[class.index()].push(target);
            }
            for (class, next) in dfa.moves(state) {
                flags.set_to_covered(&self.machine, targets[class.index()].drain(..));
                holds &= subset(next).all(|member| flags.has(member));
                meter.tick(4 * flags.list.len() + 1)?;
            }
        }
        Ok(holds)
    }
}

/// Whether `machine` has the language of `nfa`, and each of its states simulates those below it.
fn is_reduction(nfa: &Nfa, machine: &Ranked, meter: &mut Meter<'_>) -> Result<bool, LimitError> {
    /// An NFA, and the reduced state for each of its own.
    type Side<'a> = (&'a Nfa, &'a [StateId]);
    let own_numbers: Vec<_> = machine.nfa.states().collect();
    let (given, reduced): (Side<'_>, Side<'_>) =
        ((nfa, &machine.image), (&machine.nfa, &own_numbers));
    let is_at_least =
        |upper: StateId, lower: StateId| upper == lower || contains(machine.below(upper), lower);
    let covers = |upper: Side<'_>, uppers: &[StateId], lower: Side<'_>, state: StateId| {
        uppers.iter().any(|other| is_at_least(upper.1[other.index()], lower.1[state.index()]))
    };
    let mut simulates = |upper: Side<'_>, p: StateId, lower: Side<'_>, q: StateId| {
        meter.tick(8 * lower.0.moves(q).len() + 1)?;
        let is_answered =
            |(class, to): (ClassId, StateId)| covers(upper, upper.0.moves(p).on(class), lower, to);
        let accepts_as_much = upper.0.is_accepting(p) || !lower.0.is_accepting(q);
        Ok::<_, LimitError>(accepts_as_much && lower.0.moves(q).into_iter().all(is_answered))
    };
    if machine.image.len() != nfa.state_count() {
        return Ok(false);
    }
    let mut holds = [(given, reduced), (reduced, given)].into_iter().all(|(upper, lower)| {
        lower.0.starts().iter().all(|&start| covers(upper, upper.0.starts(), lower, start))
    });
    for (state, &image) in nfa.states().zip(&machine.image) {
        holds &=
            simulates(given, state, reduced, image)? && simulates(reduced, image, given, state)?;
    }
    for upper in machine.nfa.states() {
        for lower in members(machine.below(upper)) {
            holds &= simulates(reduced, upper, reduced, lower)?;
        }
    }
    Ok(holds)
}

/// Whether `dfa` accepts all that `nfa` does, which has no ε-moves.
fn is_within(nfa: &Nfa, dfa: &Dfa, meter: &mut Meter<'_>) -> Result<bool, LimitError> {
    let key =
        |state: StateId, theirs: Option<StateId>| pack(state, theirs.map_or(u32::MAX, u32::from));
    let mut pending: Vec<_> =
        nfa.starts().iter().map(|&start| (start, Some(dfa.start()))).collect();
    let mut seen: HashSet<u64> =
        pending.iter().map(|&(state, theirs)| key(state, theirs)).collect();
    while let Some((state, theirs)) = pending.pop() {
        if nfa.is_accepting(state) && !theirs.is_some_and(|theirs| dfa.is_accepting(theirs)) {
            return Ok(false);
        }
        for (class, target) in nfa.moves(state) {
            let next = theirs.and_then(|theirs| dfa.next(theirs, class));
            if seen.insert(key(target, next)) {
                pending.push((target, next));
            }
        }
        meter.hold(3 * seen.allocation_size());
        meter.tick(8 * nfa.moves(state).len() + 1)?;
    }
    Ok(true)
}

/// Whether `result` has the language of `dfa`, given that no two of its states are equivalent. Then
/// each state of `dfa` can match only one of them, or none if it is dead.
pub(super) fn is_quotient(
    dfa: &Dfa,
    result: &Dfa,
    meter: &mut Meter<'_>,
) -> Result<bool, LimitError> {
    let live = crate::verify::liveness(result);
    let if_live = |state: Option<StateId>| state.filter(|state| live[state.index()]);
    meter.reserve(BYTES_PER_IMAGE * dfa.state_count())?;
    let (mut images, mut is_seen) =
        (vec![None; dfa.state_count()], bits_where(dfa.state_count(), |_| false));
    let mut pending = vec![dfa.start()];
    images[dfa.start().index()] = if_live(Some(result.start()));
    is_seen.insert(dfa.start().index());
    let mut holds = true;
    while let Some(state) = pending.pop() {
        let image = images[state.index()];
        holds &= dfa.is_accepting(state) == image.is_some_and(|image| result.is_accepting(image));
        for (class, target) in image.map(|image| result.moves(image)).unwrap_or_default() {
            holds &= if_live(Some(target)).is_none() || dfa.next(state, class).is_some();
        }
        for (class, target) in dfa.moves(state) {
            let next = if_live(image.and_then(|image| result.next(image, class)));
            if !is_seen.put(target.index()) {
                images[target.index()] = next;
                pending.push(target);
            }
            holds &= images[target.index()] == next;
        }
        meter.tick(8 * dfa.moves(state).len() + 1)?;
    }
    Ok(holds)
}

/// A set of states, as a flag for each and as a list.
struct Flags {
    is_in: Vec<bool>,
    list: Vec<StateId>,
}

impl Flags {
    fn new(nfa: &Nfa) -> Self {
        Self { is_in: vec![false; nfa.state_count()], list: Vec::new() }
    }

    fn has(&self, state: StateId) -> bool {
        self.is_in[state.index()]
    }

    fn add(&mut self, state: StateId) {
        if !std::mem::replace(&mut self.is_in[state.index()], true) {
            self.list.push(state);
        }
    }

    fn clear(&mut self) {
        self.list.drain(..).for_each(|state| self.is_in[state.index()] = false);
    }

    /// The one ε-closure beside the engine's, which the searches under check all use.
    fn set_to_closure(&mut self, nfa: &Nfa, states: &[StateId]) {
        self.clear();
        states.iter().for_each(|&state| self.add(state));
        let mut closed = 0;
        while let Some(&state) = self.list.get(closed).filter(|_| nfa.has_epsilon_moves()) {
            nfa.epsilon_moves(state).iter().for_each(|&next| self.add(next));
            closed += 1;
        }
    }

    fn set_to_covered(&mut self, machine: &Ranked, states: impl Iterator<Item = StateId>) {
        self.clear();
        for state in states {
            if !self.has(state) {
                self.add(state);
                members(machine.below(state)).for_each(|lower| self.add(lower));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use testkit::{Plain, free, nfas_of};

    use super::*;
    use crate::nfa::guessing::{self, Direction, Tuning};

    fn flipped(dfa: &Dfa, pick: usize) -> Dfa {
        let mut accepting = dfa.accepting_bits().clone();
        accepting.toggle(pick % dfa.state_count());
        Nfa::from(dfa.clone()).with_accepting(accepting).to_dfa().unwrap()
    }

    proptest! {
        #![proptest_config(ProptestConfig { cases: 1000, ..testkit::config() })]

        #[test]
        fn evidence_is_no_good_for_another_language(plain in nfas_of(3..=8), pick in any::<usize>()) {
            let (nfa, limits, mut other) = (plain.nfa(), free(), plain.clone());
            if let Some(at) = pick.checked_rem(other.moves.len()) {
                other.moves[at].2 = pick / 64 % other.states;
            }
            let (mutant, _) = fa_model::engine::align(&other.nfa(), &nfa, &limits).unwrap();
            if plain.difference(&other).is_some() && mutant.alphabet() == nfa.alphabet() {
                let guess = |direction| guessing::start(&nfa, direction, Tuning::USUAL, &limits).run().unwrap();
                let subsets = fa_convert::subset_construction(&nfa, &limits).unwrap();
                let meter = &mut Meter::new(&limits, Stage::Verifying);
                prop_assert!(agree_as_lists(&nfa, &subsets, meter).unwrap());
                prop_assert!(!agree_as_lists(&mutant, &subsets, meter).unwrap());
                for evidence in [Evidence::Subsets(subsets), guess(Direction::Forwards), guess(Direction::Backwards)] {
                    prop_assert!(!evidence.holds_for(&mutant, &limits).unwrap());
                }
            }
        }

        #[test]
        fn a_wrong_guess_or_result_is_caught(plain in nfas_of(3..=8), pick in any::<usize>()) {
            let (nfa, limits) = (plain.nfa(), free());
            let evidence = guessing::start(&nfa, Direction::Forwards, Tuning::USUAL, &limits).run();
            let Ok(Evidence::Forwards(mut proof)) = evidence else { unreachable!() };
            let (right, wrong) = (proof.dfa.clone(), flipped(&proof.dfa, pick));
            let meter = &mut Meter::new(&limits, Stage::Verifying);
            prop_assert!(is_quotient(&right, &crate::minimize(&right), meter).unwrap());
            prop_assert!(!is_quotient(&right, &crate::minimize(&wrong), meter).unwrap());
            // The cover is made to agree, so that only the subsets themselves can give it away.
            proof.cover.dfa = flipped(&proof.cover.dfa, pick);
            proof.dfa = proof.cover.dfa.clone();
            if plain.difference(&Plain::of(&proof.dfa)).is_some() {
                prop_assert!(!Evidence::Forwards(proof).holds_for(&nfa, &limits).unwrap());
            }
        }
    }
}
