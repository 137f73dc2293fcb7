//! An acceptor as the textbook defines it, with the slowest and plainest algorithms.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use fa_model::{Dfa, Nfa, StateId, SymbolSet, Word};

/// A set of states.
pub type Set = BTreeSet<usize>;

/// An acceptor as a list of moves on characters.
#[derive(Clone, Debug)]
pub struct Plain {
    /// The number of states.
    pub states: usize,
    /// The symbols.
    pub alphabet: BTreeSet<char>,
    /// The start states.
    pub starts: Set,
    /// The accepting states.
    pub accepting: Set,
    /// The moves, where `None` is ε.
    pub moves: Vec<(usize, Option<char>, usize)>,
}

impl Plain {
    /// Lists the moves of a machine over a few characters.
    pub fn of(nfa: &Nfa) -> Self {
        let alphabet = nfa.alphabet();
        let chars = |class| alphabet.symbols(class).ranges().flatten();
        let mut moves = Vec::new();
        for from in nfa.states() {
            moves.extend(nfa.epsilon_moves(from).iter().map(|to| (from.index(), None, to.index())));
            for (class, to) in nfa.moves(from) {
                moves.extend(chars(class).map(|c| (from.index(), Some(c), to.index())));
            }
        }
        Self {
            alphabet: alphabet.classes().flat_map(chars).collect(),
            moves,
            ..Self::without_moves(nfa)
        }
    }

    /// The states of a machine, with no symbols yet.
    pub(crate) fn without_moves(nfa: &Nfa) -> Self {
        Self {
            states: nfa.state_count(),
            alphabet: BTreeSet::new(),
            starts: nfa.starts().iter().map(|state| state.index()).collect(),
            accepting: nfa.accepting_states().map(StateId::index).collect(),
            moves: Vec::new(),
        }
    }

    /// Builds the real machine.
    pub fn nfa(&self) -> Nfa {
        let mut builder = Nfa::builder();
        builder
            .add_states(self.states)
            .alphabet(SymbolSet::from_iter(self.alphabet.iter().copied()));
        for &state in &self.starts {
            builder.start(StateId::new(state));
        }
        for &state in &self.accepting {
            builder.accept(StateId::new(state));
        }
        for &(from, symbol, to) in &self.moves {
            builder.add_word(StateId::new(from), symbol, StateId::new(to));
        }
        builder.build().unwrap()
    }

    /// Builds the real machine, which must be deterministic.
    pub fn dfa(&self) -> Dfa {
        self.nfa().to_dfa().unwrap()
    }

    fn targets(&self, from: &Set, symbol: Option<char>) -> Set {
        self.moves.iter().filter(|m| m.1 == symbol && from.contains(&m.0)).map(|m| m.2).collect()
    }

    /// The ε-closure.
    pub fn closure(&self, states: &Set) -> Set {
        let larger = states | &self.targets(states, None);
        if larger == *states { larger } else { self.closure(&larger) }
    }

    /// The closed set after a symbol.
    pub fn step(&self, from: &Set, symbol: char) -> Set {
        self.closure(&self.targets(from, Some(symbol)))
    }

    /// The closed set after a word.
    pub fn reach(&self, word: &str) -> Set {
        word.chars().fold(self.closure(&self.starts), |states, symbol| self.step(&states, symbol))
    }

    fn has_final(&self, states: &Set) -> bool {
        !states.is_disjoint(&self.accepting)
    }

    /// Whether a word is accepted.
    pub fn accepts(&self, word: &str) -> bool {
        self.has_final(&self.reach(word))
    }

    /// The same moves from another start.
    pub fn from(&self, state: usize) -> Self {
        Self { starts: [state].into(), ..self.clone() }
    }

    /// The reachable subsets, breadth-first, the empty one included.
    pub fn subsets(&self) -> Vec<Set> {
        let mut found = vec![self.closure(&self.starts)];
        let mut done = 0;
        while done < found.len() {
            for &symbol in &self.alphabet {
                let next = self.step(&found[done], symbol);
                if !found.contains(&next) {
                    found.push(next);
                }
            }
            done += 1;
        }
        found
    }

    /// The states of the minimal complete DFA, and whether one of them is dead.
    pub fn minimal_size(&self) -> (usize, bool) {
        let subsets = self.subsets();
        let place = |set: Set| subsets.iter().position(|other| *other == set).unwrap();
        let rows: Vec<Vec<usize>> = subsets
            .iter()
            .map(|set| self.alphabet.iter().map(|&c| place(self.step(set, c))).collect())
            .collect();
        let mut blocks: Vec<usize> = subsets.iter().map(|set| self.has_final(set).into()).collect();
        for _ in &subsets {
            let mut ids = BTreeMap::new();
            let block = |(state, row): (usize, &Vec<usize>)| {
                let fresh = ids.len();
                *ids.entry((blocks[state], row.iter().map(|&to| blocks[to]).collect::<Vec<_>>()))
                    .or_insert(fresh)
            };
            blocks = rows.iter().enumerate().map(block).collect();
        }
        let is_dead = |q: usize| {
            !self.has_final(&subsets[q]) && rows[q].iter().all(|&to| blocks[to] == blocks[q])
        };
        (blocks.iter().collect::<BTreeSet<_>>().len(), (0..subsets.len()).any(is_dead))
    }

    /// The first word in shortlex order, over the symbols of all the machines, whose acceptance by
    /// each satisfies `wanted`.
    pub fn first_word<const N: usize>(
        machines: [&Self; N],
        wanted: impl Fn([bool; N]) -> bool,
    ) -> Option<String> {
        let alphabet: BTreeSet<char> = machines.iter().flat_map(|m| &m.alphabet).copied().collect();
        let mut queue = VecDeque::from([(String::new(), machines.map(|m| m.reach("")))]);
        let mut seen = BTreeSet::new();
        while let Some((word, sets)) = queue.pop_front() {
            if wanted(std::array::from_fn(|i| machines[i].has_final(&sets[i]))) {
                return Some(word);
            }
            if seen.insert(sets.clone()) {
                let next = |&c: &char| {
                    (format!("{word}{c}"), std::array::from_fn(|i| machines[i].step(&sets[i], c)))
                };
                queue.extend(alphabet.iter().map(next));
            }
        }
        None
    }

    /// The first word that just one of the two accepts.
    pub fn difference(&self, other: &Self) -> Option<String> {
        Self::first_word([self, other], |[a, b]| a != b)
    }

    /// Panics unless `nfa` accepts the same words.
    #[track_caller]
    pub fn assert_same_language(&self, nfa: &Nfa) {
        assert_eq!(self.difference(&Self::of(nfa)), None, "the languages differ on this word");
    }

    /// A word over characters as plain text.
    pub fn text(word: &Word) -> String {
        word.symbols().concat()
    }
}

/// Every word of up to `max_len` symbols, in shortlex order.
pub fn words(alphabet: &str, max_len: usize) -> Vec<String> {
    let longer = |layer: &Vec<String>| {
        Some(
            layer
                .iter()
                .flat_map(|word| alphabet.chars().map(move |c| format!("{word}{c}")))
                .collect(),
        )
    };
    std::iter::successors(Some(vec![String::new()]), longer).take(max_len + 1).flatten().collect()
}
