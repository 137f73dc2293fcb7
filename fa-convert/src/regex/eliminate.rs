//! From a machine to an expression, by state elimination.
//!
//! Edges carry expressions. Removing a state q replaces each path p → q → r by an edge for
//! (p → q)(q → q)*(q → r), until only a new start and a new end are left. The next state is the one
//! whose removal adds least text (Delgado and Morais). The result can be exponential in n.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap};
use std::sync::Arc;

use fa_model::engine::{Meter, reverse};
use fa_model::{Dfa, LimitError, Limits, Nfa, Stage, StateId};

use super::fold::fold;
use super::terms::{TermId, Terms};
use super::{Error, Regex, Syntax};
use crate::determinize_within;

/// Up to this many states, each is tried as the last to go.
const FEW_STATES: usize = 12;
/// Above this many states, no other machine for the language is tried.
const MANY_STATES: usize = 20_000;
/// The work that the subsets of another machine may take: some milliseconds, and some for each move.
const SUBSET_WORK: u64 = 1 << 24;
const SUBSET_WORK_PER_MOVE: u64 = 256;
const FIRST_BUDGET: u64 = 1 << 18;
const FIRST_BUDGET_PER_MOVE: u64 = 64;
const BUDGET_GROWTH: u64 = 64;
const MAX_EXPLAINED_STATES: usize = 100;
/// The first nodes of its two trees of neighbours.
const BYTES_PER_STATE: usize = 400;
/// An entry in each of those trees.
const BYTES_PER_EDGE: usize = 96;

impl Regex {
    /// A short expression for the machine's language, chosen by its length in `syntax`.
    ///
    /// It eliminates the states of the machine, of its minimal DFA and of the minimal DFA of its
    /// reverse, where those are small, and keeps the shortest result. Exponential at worst.
    ///
    /// # Errors
    ///
    /// If a limit is reached.
    pub fn from_nfa(nfa: &Nfa, syntax: Syntax, limits: &Limits) -> Result<Self, LimitError> {
        Self::shortest_of(candidates(nfa.trimmed().0, None, limits), None, syntax, limits)
    }

    /// [`from_nfa`](Self::from_nfa) for a caller who has the machine's minimal DFA, as from
    /// `fa-minimize`. That one finds it only where few subsets lead there.
    ///
    /// # Errors
    ///
    /// If a limit is reached.
    ///
    /// ```
    /// use fa_convert::regex::{Regex, Syntax};
    /// use fa_convert::{Limits, from_words};
    ///
    /// let limits = Limits::none();
    /// let nfa = Regex::parse("ab|ab", Syntax::Standard)?.to_nfa(&limits)?;
    /// let regex = Regex::from_nfa_and_minimal(&nfa, &from_words(["ab"], &limits)?, Syntax::Standard, &limits)?;
    /// assert_eq!(regex.to_text(Syntax::Standard, &limits)?, "ab");
    /// # Ok::<(), fa_convert::regex::Error>(())
    /// ```
    pub fn from_nfa_and_minimal(
        nfa: &Nfa,
        minimal: &Dfa,
        syntax: Syntax,
        limits: &Limits,
    ) -> Result<Self, LimitError> {
        Self::shortest_of(
            candidates(nfa.trimmed().0, Some(minimal.trimmed().0), limits),
            None,
            syntax,
            limits,
        )
    }

    /// A small machine can have a huge expression where a larger one has a short one. So until
    /// some machine has given a result, all are tried within a size that grows.
    fn shortest_of(
        mut machines: Vec<Nfa>,
        first_budget: Option<u64>,
        syntax: Syntax,
        limits: &Limits,
    ) -> Result<Self, LimitError> {
        let mut best = None;
        let usual_budget =
            FIRST_BUDGET.max(FIRST_BUDGET_PER_MOVE * machines[0].move_count() as u64);
        let mut budget = first_budget.unwrap_or(usual_budget);
        loop {
            let mut at = 0;
            while let Some(machine) = machines.get(at) {
                let budget = if machines.len() == 1 { u64::MAX } else { budget };
                match Self::improve(&mut best, machine, budget, syntax, limits) {
                    Ok(()) => at += 1,
                    Err(limit) if limit.is_about_size() && machines.len() > 1 => {
                        _ = machines.remove(at)
                    }
                    Err(limit) if limit.is_about_size() && best.is_some() => break,
                    Err(limit) => return Err(limit),
                }
            }
            if let Some((_, regex)) = best {
                return Ok(regex);
            }
            budget = budget.saturating_mul(BUDGET_GROWTH);
        }
    }

    /// Puts a machine's expression and its length in `best`, if it is shorter. `first_budget` bounds
    /// its size while there is no other.
    fn improve(
        best: &mut Option<(usize, Self)>,
        machine: &Nfa,
        first_budget: u64,
        syntax: Syntax,
        limits: &Limits,
    ) -> Result<(), LimitError> {
        let mut meter = Meter::new(limits, Stage::StateElimination);
        let few = machine.states().filter(|_| machine.state_count() <= FEW_STATES);
        for last in [None].into_iter().chain(few.map(Some)) {
            let budget = best
                .as_ref()
                .map_or(first_budget, |(_, regex)| regex.terms.size(regex.root).saturating_mul(2));
            let mut graph = Graph::new(machine, &mut meter)?;
            let Some(root) = graph.eliminate_all(last, budget, None, &mut meter)? else { continue };
            // The textbook has no counts to fold into.
            let root = if matches!(syntax, Syntax::Textbook | Syntax::Jflap) {
                root
            } else {
                fold(&mut graph.terms, root, &mut meter)?
            };
            let regex = Self::new(Arc::new(graph.terms), root);
            let length = match regex.print(syntax, &mut meter) {
                // A parenthesis is harder to read than a letter.
                Ok(text) => text.chars().count() + text.matches('(').count(),
                Err(Error::Limit(limit)) if best.is_none() => return Err(limit),
                Err(_) => usize::MAX,
            };
            if best.as_ref().is_none_or(|(shortest, _)| length < *shortest) {
                *best = Some((length, regex));
            }
        }
        Ok(())
    }
}

/// Machines for one language, the smallest first.
fn candidates(given: Nfa, minimal: Option<Dfa>, limits: &Limits) -> Vec<Nfa> {
    let max_states = 2 * given.state_count() + 16;
    let small = limits.clone().max_states(max_states);
    // Even few subsets can be dear: those of a reversed chain have n²/2 members.
    let if_cheap = |nfa: &Nfa| {
        determinize_within(
            nfa,
            SUBSET_WORK + SUBSET_WORK_PER_MOVE * nfa.move_count() as u64,
            &small,
        )
    };
    // Determinizing the reverse of a DFA gives the minimal DFA of the reversed language.
    let flip = |nfa: &Nfa| if_cheap(&reverse(nfa, limits).ok()?);
    let minimal = minimal.filter(|dfa| dfa.state_count() <= max_states);
    let mut machines = Vec::new();
    if minimal.as_deref().unwrap_or(&given).state_count() <= MANY_STATES {
        let forwards = minimal
            .or_else(|| flip(&given).and_then(|dfa| flip(&dfa)))
            .or_else(|| if_cheap(&given));
        let backwards =
            flip(forwards.as_deref().unwrap_or(&given)).and_then(|dfa| reverse(&dfa, limits).ok());
        machines.extend(forwards.map(Nfa::from).into_iter().chain(backwards));
    }
    machines.insert(0, given);
    machines.sort_by_key(Nfa::state_count);
    machines
}

/// A vertex of the graph whose edges carry expressions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Vertex {
    /// The new start, with ε-edges to the machine's starts.
    Start,
    /// A state of the machine.
    State(StateId),
    /// The new end, with ε-edges from the accepting states.
    End,
}

/// The result of [`eliminate_states`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Elimination {
    /// The edges before any state is removed. Useless states have none.
    pub edges: Vec<(Vertex, Vertex, Regex)>,
    /// The removals, in order.
    pub steps: Vec<EliminationStep>,
    /// What is left between the new start and the new end.
    pub result: Regex,
}

/// The removal of one state.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct EliminationStep {
    /// The state.
    pub state: StateId,
    /// Its edge to itself.
    pub self_loop: Option<Regex>,
    /// The paths through it.
    pub bypasses: Vec<Bypass>,
}

/// A path through a removed state, and the edge that takes its place.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Bypass {
    /// Where the path begins.
    pub from: Vertex,
    /// Where it ends.
    pub to: Vertex,
    /// The edge into the removed state.
    pub into: Regex,
    /// The edge out of it.
    pub out_of: Regex,
    /// The direct edge that there was.
    pub before: Option<Regex>,
    /// The direct edge that there is now.
    pub after: Regex,
}

/// Eliminates the states of this very machine, recording each step. Takes up to 100 states.
///
/// # Errors
///
/// If a limit is reached, or the machine has too many states to explain.
pub fn eliminate_states(nfa: &Nfa, limits: &Limits) -> Result<Elimination, LimitError> {
    let mut meter = Meter::new(limits, Stage::Explaining);
    meter.capacity(nfa.state_count(), MAX_EXPLAINED_STATES, "states")?;
    let (useful, kept) = nfa.trimmed();
    let mut graph = Graph::new(&useful, &mut meter)?;
    let first_edges = graph.outgoing.clone();
    let mut log = Vec::new();
    let root =
        graph.eliminate_all(None, u64::MAX, Some(&mut log), &mut meter)?.unwrap_or(TermId::NOTHING);

    let terms = Arc::new(graph.terms);
    let regex = |root| Regex::new(terms.clone(), root);
    let optional = |root| (root != TermId::NOTHING).then(|| regex(root));
    let vertex = |at: usize| {
        kept.get(at).map_or(if at == kept.len() { Vertex::Start } else { Vertex::End }, |&q| {
            Vertex::State(q)
        })
    };
    let edges = first_edges
        .iter()
        .enumerate()
        .flat_map(|(p, row)| row.iter().map(move |(&r, &term)| (p, r, term)));
    let mut edges: Vec<_> = edges.map(|(p, r, term)| (vertex(p), vertex(r), regex(term))).collect();
    edges.sort_by_key(|edge| (edge.0, edge.1));
    let bypass = |(p, r, [into, out_of, before, after]): Path| Bypass {
        from: vertex(p),
        to: vertex(r),
        into: regex(into),
        out_of: regex(out_of),
        before: optional(before),
        after: regex(after),
    };
    let step = |(q, self_loop, paths): Removal| EliminationStep {
        state: kept[q],
        self_loop: optional(self_loop),
        bypasses: paths.into_iter().map(bypass).collect(),
    };
    Ok(Elimination { edges, steps: log.into_iter().map(step).collect(), result: regex(root) })
}

type Path = (usize, usize, [TermId; 4]);
type Removal = (usize, TermId, Vec<Path>);

/// The states, then the new start and the new end.
struct Graph {
    terms: Terms,
    outgoing: Vec<BTreeMap<usize, TermId>>,
    /// Without self-loops, as are the sizes.
    sources: Vec<BTreeSet<usize>>,
    /// The total size of each vertex's edges in and out.
    sizes: Vec<[u128; 2]>,
    edges: usize,
}

impl Graph {
    fn new(nfa: &Nfa, meter: &mut Meter<'_>) -> Result<Self, LimitError> {
        let (start, end) = (nfa.state_count(), nfa.state_count() + 1);
        meter.reserve(BYTES_PER_STATE * end)?;
        let mut graph = Self {
            terms: Terms::new(),
            outgoing: vec![BTreeMap::new(); end + 1],
            sources: vec![BTreeSet::new(); end + 1],
            sizes: vec![[0; 2]; end + 1],
            edges: 0,
        };
        let alphabet = nfa.alphabet();
        let classes: Vec<_> = alphabet
            .classes()
            .map(|class| graph.terms.symbols(alphabet.symbols(class).clone()))
            .collect();
        let edges = (nfa
            .table()
            .moves()
            .map(|(from, class, to)| (from.index(), to.index(), classes[class.index()])))
        .chain(nfa.epsilon_pairs().map(|(from, to)| (from.index(), to.index(), TermId::EMPTY)))
        .chain(nfa.starts().iter().map(|state| (start, state.index(), TermId::EMPTY)))
        .chain(nfa.accepting_states().map(|state| (state.index(), end, TermId::EMPTY)));
        for (from, to, term) in edges {
            graph.add(from, to, term)?;
            meter.tick(64)?;
        }
        Ok(graph)
    }

    /// Removes an edge, and returns what it carried.
    fn take(&mut self, from: usize, to: usize) -> TermId {
        let Some(term) = self.outgoing[from].remove(&to) else { return TermId::NOTHING };
        self.edges -= 1;
        if self.sources[to].remove(&from) {
            self.sizes[to][0] -= u128::from(self.terms.size(term));
            self.sizes[from][1] -= u128::from(self.terms.size(term));
        }
        term
    }

    /// Unites a term with an edge, and returns the edge before and after.
    fn add(&mut self, from: usize, to: usize, term: TermId) -> Result<[TermId; 2], LimitError> {
        let before = self.take(from, to);
        let after = self.terms.union(before, term)?;
        self.outgoing[from].insert(to, after);
        self.edges += 1;
        if from != to {
            self.sources[to].insert(from);
            self.sizes[to][0] += u128::from(self.terms.size(after));
            self.sizes[from][1] += u128::from(self.terms.size(after));
        }
        Ok([before, after])
    }

    /// The text that removing a state would add; then, to join a chain evenly, the text around it.
    fn cost(&self, state: usize) -> (u128, u128) {
        let self_loop =
            self.outgoing[state].get(&state).map(|&term| u128::from(self.terms.size(term)));
        let ins = self.sources[state].len() as u128;
        let outs = (self.outgoing[state].len() - usize::from(self_loop.is_some())) as u128;
        let [size_in, size_out] = self.sizes[state];
        let paths = (ins * outs).saturating_sub(1);
        let added = size_in * outs.saturating_sub(1)
            + size_out * ins.saturating_sub(1)
            + (self_loop.unwrap_or(0) + 1) * paths;
        (added, size_in + size_out)
    }

    /// The expression, or `None` if an edge grows past `budget`.
    fn eliminate_all(
        &mut self,
        last: Option<StateId>,
        budget: u64,
        mut log: Option<&mut Vec<Removal>>,
        meter: &mut Meter<'_>,
    ) -> Result<Option<TermId>, LimitError> {
        let count = self.outgoing.len() - 2;
        let rank = |graph: &Self, state: usize| {
            Reverse((last == Some(StateId::new(state)), graph.cost(state), state))
        };
        let mut queue: BinaryHeap<_> = (0..count).map(|state| rank(self, state)).collect();
        let mut is_gone = vec![false; count];
        while let Some(entry @ Reverse((.., state))) = queue.pop() {
            if is_gone[state] || entry != rank(self, state) {
                continue;
            }
            is_gone[state] = true;
            let self_loop = self.take(state, state);
            let repeated = self.terms.star(self_loop)?;
            let ins: Vec<_> =
                self.sources[state].clone().into_iter().map(|p| (p, self.take(p, state))).collect();
            let outs: Vec<_> = self.outgoing[state]
                .clone()
                .into_keys()
                .map(|r| (r, self.take(state, r)))
                .collect();
            let mut paths = Vec::new();
            for &(from, into) in &ins {
                let head = self.terms.concat(into, repeated)?;
                for &(to, out_of) in &outs {
                    let path = self.terms.concat(head, out_of)?;
                    let [before, after] = self.add(from, to, path)?;
                    let size = self.terms.size(after);
                    if size > budget {
                        return Ok(None);
                    }
                    if log.is_some() {
                        paths.push((from, to, [into, out_of, before, after]));
                    }
                    // The edge is shared here, but will be written out in full.
                    meter.hold(
                        (self.terms.bytes() + BYTES_PER_EDGE * self.edges)
                            .saturating_add(size.try_into().unwrap_or(usize::MAX)),
                    );
                    meter.tick(256 + size.min(1 << 12) as usize)?;
                }
            }
            if let Some(log) = &mut log {
                log.push((state, self_loop, paths));
            }
            queue.extend(
                ins.iter()
                    .chain(&outs)
                    .filter(|edge| edge.0 < count)
                    .map(|edge| rank(self, edge.0)),
            );
        }
        Ok(Some(self.take(count, count + 1)))
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use testkit::{free, nfas_of};

    use super::*;

    proptest! {
        #![proptest_config(testkit::config())]

        #[test]
        fn a_budget_that_no_machine_meets_grows(plain in nfas_of(1..=4)) {
            let machines = vec![plain.nfa().trimmed().0; 2];
            let regex = Regex::shortest_of(machines, Some(1), Syntax::Standard, &free()).unwrap();
            plain.assert_same_language(&crate::determinize(&regex.to_nfa(&free()).unwrap(), &free()).unwrap());
        }
    }
}
