//! A breadth-first search through the pairs of states that one word reaches in two machines.
//!
//! An NFA that is in n states at once makes n times the pairs. So whenever the pairs have grown a
//! lot, a little of that work goes into trying its subsets. The word found is the same either way.

use fa_convert::determinize_within;
use fa_model::engine::{Meter, SearchTree};
use fa_model::{ClassId, LimitError, Limits, Nfa, Stage, StateId};

use crate::hopcroft_karp::Position;
use crate::pair_set::PairSet;

/// The subsets are first tried at this many pairs, and some more for each move.
const FIRST_TRY: usize = 1 << 18;
const FIRST_TRY_PER_MOVE: usize = 4;
const GROWTH_BETWEEN_TRIES: usize = 4;
const SUBSET_WORK_PER_PAIR: u64 = 2;

/// The first word that `a` accepts, and that `b` accepts if `in_b` and else rejects. Neither may
/// have ε-moves, and `b` must be deterministic unless `in_b`.
pub(crate) fn first_word(
    a: &Nfa,
    b: &Nfa,
    in_b: bool,
    limits: &Limits,
) -> Result<Option<Vec<ClassId>>, LimitError> {
    let mut machines = [a.clone(), b.clone()];
    loop {
        match Search::new(&machines, limits).run(in_b) {
            Ok(word) => return Ok(word),
            Err(Stop::Limit(limit)) => return Err(limit),
            Err(Stop::Determinized(smaller)) => machines = *smaller,
        }
    }
}

enum Stop {
    Limit(LimitError),
    /// At least one of the machines has turned out to have a small DFA.
    Determinized(Box<[Nfa; 2]>),
}

impl From<LimitError> for Stop {
    fn from(limit: LimitError) -> Self {
        Self::Limit(limit)
    }
}

struct Search<'a> {
    machines: &'a [Nfa; 2],
    tree: SearchTree<(StateId, Position)>,
    seen: PairSet,
    next_try: usize,
    meter: Meter<'a>,
}

impl<'a> Search<'a> {
    fn new(machines @ [a, b]: &'a [Nfa; 2], limits: &'a Limits) -> Self {
        Self {
            machines,
            tree: SearchTree::new(),
            seen: PairSet::new(a, b),
            next_try: FIRST_TRY + FIRST_TRY_PER_MOVE * (a.move_count() + b.move_count()),
            meter: Meter::new(limits, Stage::Product),
        }
    }

    fn run(mut self, in_b: bool) -> Result<Option<Vec<ClassId>>, Stop> {
        let [a, b] = self.machines;
        for &p in a.starts() {
            for &q in b.starts() {
                self.seen.insert(p, Some(q), &self.meter)?;
                self.tree.add_root((p, Some(q)));
            }
            self.grown(b.starts().len())?;
        }
        let (mut at, mut moves) = (0, Vec::new());
        while at < self.tree.len() {
            let parent = at;
            for (p, q) in self.tree.group(parent) {
                if a.is_accepting(p) && q.is_some_and(|q| b.is_accepting(q)) == in_b {
                    return Ok(Some(self.tree.path(parent)));
                }
                if moves.capacity() - moves.len() < a.moves(p).len() {
                    self.meter.reserve(2 * size_of_val(&*moves))?;
                }
                moves.extend(a.moves(p).into_iter().map(|(class, x)| (class, x, q)));
                at += 1;
            }
            moves.sort_unstable_by_key(|&(class, ..)| class);
            for (class, x, q) in moves.drain(..) {
                let targets = q.map_or(&[][..], |q| b.moves(q).on(class));
                let trap = (targets.is_empty() && !in_b).then_some(None);
                for y in targets.iter().copied().map(Some).chain(trap) {
                    if self.seen.insert(x, y, &self.meter)? {
                        self.tree.add((x, y), parent, class);
                    }
                }
                self.grown(4 * targets.len() + 4)?;
            }
        }
        Ok(None)
    }

    #[inline]
    fn grown(&mut self, work: usize) -> Result<(), Stop> {
        if self.tree.len() >= self.next_try {
            self.try_subsets()?;
        }
        Ok(self.meter.grown(self.tree.len(), self.tree.bytes() + self.seen.bytes(), work)?)
    }

    #[cold]
    fn try_subsets(&mut self) -> Result<(), Stop> {
        self.next_try = self.next_try.saturating_mul(GROWTH_BETWEEN_TRIES);
        let work = SUBSET_WORK_PER_PAIR * self.tree.len() as u64;
        let dfas = self.machines.each_ref().map(|nfa| {
            // With no more states than the NFA, it cannot make more pairs possible.
            let small = self.meter.limits().clone().lower_max_states(nfa.state_count());
            if nfa.is_deterministic() { None } else { determinize_within(nfa, work, &small) }
        });
        if dfas.iter().all(Option::is_none) {
            return Ok(());
        }
        let better = |side: usize| dfas[side].as_deref().unwrap_or(&self.machines[side]).clone();
        Err(Stop::Determinized(Box::new([0, 1].map(better))))
    }
}
