//! A machine's moves as writers need them.

use fa_model::{
    Alphabet, ClassId, Direction, Machine, Nfa, StateId, SymbolSet, TapeEnd, natural_cmp,
};
use hashbrown::HashMap;

use crate::{Error, Format};

/// Formats without classes list every symbol.
const MAX_LISTED: u128 = 1 << 18;

/// What an edge reads.
#[derive(Clone, Copy)]
pub(crate) enum Reads<'a> {
    Epsilon,
    Symbols(&'a [ClassId]),
    Word(&'a [Vec<ClassId>]),
    End(TapeEnd),
}

/// The moves from a state that have one target and one effect.
#[derive(Clone, Copy)]
pub(crate) struct Edge<'a> {
    pub from: StateId,
    pub reads: Reads<'a>,
    pub output: Option<&'a str>,
    pub direction: Option<Direction>,
    pub to: StateId,
}

/// Calls `visit` on the edges of each outer state. They come in the order of their least symbols,
/// which does not depend on how the alphabet is split into classes.
pub(crate) fn for_each_edge(
    machine: &Machine,
    mut visit: impl FnMut(Edge<'_>) -> Result<(), Error>,
) -> Result<(), Error> {
    let graph = machine.graph();
    let outer = graph.outer_state_count();
    let (mut moves, mut groups, mut classes) = (Vec::new(), Vec::new(), Vec::new());
    for from in graph.states().take(outer) {
        let edge = |reads, to| Edge { from, reads, output: None, direction: None, to };
        for &to in graph.epsilon_moves(from) {
            visit(edge(Reads::Epsilon, to))?;
        }
        let first = graph.table().span(from.index()).start;
        let effect = |at: usize, class| match machine {
            Machine::Mealy(mealy) => mealy.output_ids()[first + at],
            Machine::TwoWay(two_way) => two_way.next(from, class).map_or(0, |next| next.1 as u32),
            _ => 0,
        };
        moves.clear();
        moves.extend(
            graph
                .moves(from)
                .into_iter()
                .enumerate()
                .filter(|(_, m)| m.1.index() < outer)
                .map(|(at, (class, to))| (to, effect(at, class), class)),
        );
        moves.sort_unstable();
        classes.clear();
        classes.extend(moves.iter().map(|m| m.2));
        let mut start = 0;
        for same in moves.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)) {
            groups.push((same[0].2, start, start + same.len()));
            start += same.len();
        }
        groups.sort_unstable();
        for (class, start, end) in groups.drain(..) {
            let mut edge = Edge {
                reads: Reads::Symbols(&classes[start..end]),
                ..edge(Reads::Epsilon, moves[start].0)
            };
            match machine {
                Machine::Mealy(mealy) => edge.output = mealy.output(from, class),
                Machine::TwoWay(two_way) => {
                    edge.direction = two_way.next(from, class).map(|next| next.1)
                }
                _ => {}
            }
            visit(edge)?;
        }
        if outer < graph.state_count() {
            for word in graph.word_moves(from) {
                visit(Edge {
                    reads: Reads::Word(&word.word),
                    ..edge(Reads::Epsilon, word.target)
                })?;
            }
        }
        if let Machine::TwoWay(two_way) = machine {
            for end in [TapeEnd::Left, TapeEnd::Right] {
                if let Some(to) = two_way.next_at_end(from, end) {
                    visit(Edge { direction: Some(end.inward()), ..edge(Reads::End(end), to) })?;
                }
            }
        }
    }
    Ok(())
}

/// The text for each set of classes, made once.
pub(crate) struct LabelCache<'a, F> {
    alphabet: &'a Alphabet,
    print: F,
    single: Vec<Option<String>>,
    several: HashMap<Vec<ClassId>, String>,
}

impl<'a, F: FnMut(&SymbolSet) -> Result<String, Error>> LabelCache<'a, F> {
    pub fn new(alphabet: &'a Alphabet, print: F) -> Self {
        Self {
            alphabet,
            print,
            single: vec![None; alphabet.class_count()],
            several: HashMap::new(),
        }
    }

    #[inline]
    pub fn get(&mut self, classes: &[ClassId]) -> Result<&str, Error> {
        if let &[class] = classes {
            return Ok(match &mut self.single[class.index()] {
                Some(text) => text,
                unknown => unknown.insert((self.print)(self.alphabet.symbols(class))?),
            });
        }
        if !self.several.contains_key(classes) {
            if self.several.len() > 1 << 14 {
                self.several.clear();
            }
            let text = (self.print)(&self.alphabet.union(classes.iter().copied())?)?;
            self.several.insert(classes.to_vec(), text);
        }
        Ok(&self.several[classes])
    }
}

/// Every symbol of an alphabet, for a format that has no classes.
pub(crate) struct Listing {
    /// In natural order.
    pub symbols: Vec<String>,
    /// The indices of each class's symbols.
    members: Vec<Vec<usize>>,
}

impl Listing {
    pub fn new(alphabet: &Alphabet, format: Format) -> Result<Self, Error> {
        let count = alphabet.symbol_count();
        if count > MAX_LISTED {
            let what = format!(
                "an alphabet of {count} symbols, since it lists each (at most {MAX_LISTED})"
            );
            return Err(Error::unsupported(format, what));
        }
        let all = alphabet
            .classes()
            .flat_map(|class| alphabet.symbols(class).iter().map(move |symbol| (symbol, class)));
        let mut all: Vec<_> = all.collect();
        all.sort_by(|a, b| natural_cmp(&a.0, &b.0));
        let mut members = vec![Vec::new(); alphabet.class_count()];
        all.iter().enumerate().for_each(|(index, (_, class))| members[class.index()].push(index));
        Ok(Self { symbols: all.into_iter().map(|(symbol, _)| symbol).collect(), members })
    }

    /// Sets `row` to a state's moves, as a symbol's index and a target, in order.
    pub fn row(&self, nfa: &Nfa, state: StateId, row: &mut Vec<(usize, StateId)>) {
        row.clear();
        for (class, to) in nfa.moves(state) {
            row.extend(self.members[class.index()].iter().map(|&symbol| (symbol, to)));
        }
        row.sort_unstable();
    }
}

/// Whether some move reads each class.
pub(crate) fn uses_all_symbols(nfa: &Nfa) -> bool {
    let mut used = fixedbitset::FixedBitSet::with_capacity(nfa.alphabet().class_count());
    nfa.table().rows().any(|row| {
        used.extend(row.classes().iter().map(|class| class.index()));
        used.is_full()
    })
}

/// The states that no move touches.
pub(crate) fn isolated_states(nfa: &Nfa) -> impl Iterator<Item = StateId> {
    let has_moves =
        |state: StateId| !nfa.moves(state).is_empty() || !nfa.epsilon_moves(state).is_empty();
    let mut touched =
        fa_model::engine::bits_where(nfa.state_count(), |state| has_moves(StateId::new(state)));
    if !touched.is_full() {
        touched.extend(
            nfa.table()
                .targets()
                .iter()
                .copied()
                .chain(nfa.epsilon_pairs().map(|pair| pair.1))
                .map(StateId::index),
        );
    }
    nfa.states().filter(move |state| !touched.contains(state.index()))
}
