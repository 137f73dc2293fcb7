//! The proof that the NFA accepts no more than the guess.
//!
//! It walks the pairs (state of the guess, state of the NFA) that one word reaches. In each, the NFA
//! state's mask must lie within the guess state's signature. The empty word is a suffix, so then the
//! guess accepts whenever the NFA does. There are at most as many pairs as both have states.

use fa_model::engine::NONE;
use fa_model::{ClassId, Dfa, LimitError, StateId};
use hashbrown::HashSet;

use super::guess::{Failure, Guess};
use super::pace::{Pace, Part};
use super::ranked::Ranked;
use super::sets::{Chunk, members};
use super::suffixes::{Suffixes, first_extra};

/// Up to `enough` failures, on different moves of the guess. None means that the proof holds.
pub(super) async fn failures(
    machine: &Ranked,
    suffixes: &Suffixes,
    guess: &Guess<'_>,
    dfa: &Dfa,
    enough: usize,
    pace: &mut Pace<'_>,
) -> Result<Vec<Failure>, LimitError> {
    let words = machine.nfa.state_count().div_ceil(64);
    let seen_bytes = dfa.state_count().saturating_mul(8 * words);
    pace.reserve(Part::Search, seen_bytes).await?;
    let mut seen = Seen { machine, words, bits: vec![0; dfa.state_count() * words] };

    // The members of models need no walk, since the guess has their successors already.
    for state in dfa.states() {
        let work: usize = members(guess.model(state)).map(|member| seen.cover(state, member)).sum();
        pace.tick(work).await?;
    }
    let mut pairs = Vec::new();
    for (from, class, state) in dfa.table().moves() {
        let mut work = 8;
        for chunk in guess.successor(from, class) {
            for member in seen.missing(state, *chunk).states() {
                work += seen.cover(state, member);
                pairs.push(Pair { state, member, parent: NONE, from, class });
            }
            work += 1;
        }
        pace.hold(Part::Search, seen_bytes + size_of_val(&*pairs));
        pace.tick(work).await?;
    }

    let (mut failures, mut failed_moves) = (Vec::new(), HashSet::new());
    let mut at = 0;
    while let Some(&Pair { state: from, member: source, .. }) = pairs.get(at)
        && failures.len() < enough
    {
        let (moves, row) = (machine.nfa.moves(source), dfa.moves(from).targets());
        let mut work = 2 * moves.len() + 4;
        for (class, member) in moves {
            let state = row[class.index()];
            if seen.has(state, member) {
                continue;
            }
            let mut signature = guess.signature(state).iter().enumerate();
            match signature
                .find_map(|(block, bits)| first_extra(block, suffixes.mask(block, member), bits))
            {
                None => {
                    work += seen.cover(state, member) + 4 * suffixes.block_count();
                    pairs.push(Pair { state, member, parent: at as u32, from, class });
                }
                Some(suffix) if failed_moves.insert((from, class)) => {
                    let path = [(from, class)].into_iter().chain(path_to(&pairs, at)).collect();
                    failures.push(Failure { suffix, path });
                }
                Some(_) => {}
            }
        }
        pace.hold(Part::Search, seen_bytes + size_of_val(&*pairs));
        pace.tick(work).await?;
        at += 1;
    }
    Ok(failures)
}

struct Pair {
    state: StateId,
    member: StateId,
    /// The pair that led here, or [`NONE`] if that was a member of a model.
    parent: u32,
    from: StateId,
    class: ClassId,
}

fn path_to(pairs: &[Pair], at: usize) -> impl Iterator<Item = (StateId, ClassId)> {
    std::iter::successors(pairs.get(at), |pair| pairs.get(pair.parent as usize))
        .map(|pair| (pair.from, pair.class))
}

/// For each state of the guess, the NFA states that were met with it, and those that they simulate.
struct Seen<'a> {
    machine: &'a Ranked,
    words: usize,
    bits: Vec<u64>,
}

impl Seen<'_> {
    #[inline]
    fn has(&self, state: StateId, member: StateId) -> bool {
        self.bits[state.index() * self.words + member.index() / 64] >> (member.index() % 64) & 1
            == 1
    }

    #[inline]
    fn missing(&self, state: StateId, chunk: Chunk) -> Chunk {
        Chunk {
            bits: chunk.bits & !self.bits[state.index() * self.words + chunk.index as usize],
            ..chunk
        }
    }

    /// Returns the work done.
    #[inline]
    fn cover(&mut self, state: StateId, member: StateId) -> usize {
        let (row, below) =
            (&mut self.bits[state.index() * self.words..], self.machine.below(member));
        row[member.index() / 64] |= 1 << (member.index() % 64);
        below.iter().for_each(|chunk| row[chunk.index as usize] |= chunk.bits);
        below.len() + 2
    }
}
