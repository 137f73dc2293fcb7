//! A machine's moves as people count them: one edge for each target and effect.

use std::ops::Range;

use super::{NONE, mix, pack};
use crate::{ClassId, Direction, Machine, StateId, TapeEnd};

/// What an edge reads.
#[derive(Clone, Copy, Debug)]
pub enum Reads<'a> {
    Epsilon,
    Symbols(&'a [ClassId]),
    Word(&'a [Vec<ClassId>]),
    End(TapeEnd),
}

/// The moves from a state that have one target and one effect.
#[derive(Clone, Copy, Debug)]
pub struct Edge<'a> {
    pub from: StateId,
    pub reads: Reads<'a>,
    pub output: Option<&'a str>,
    pub direction: Option<Direction>,
    pub to: StateId,
}

/// Calls `visit` on the edges of each outer state. They come in the order of their least symbols,
/// which does not depend on how the alphabet is split into classes.
pub fn for_each_edge<E>(
    machine: &Machine,
    visit: impl FnMut(Edge<'_>) -> Result<(), E>,
) -> Result<(), E> {
    for_each_edge_from(machine, 0..machine.graph().outer_state_count(), visit)
}

/// [`for_each_edge`] for some of the outer states.
#[inline]
pub fn for_each_edge_from<E>(
    machine: &Machine,
    states: Range<usize>,
    mut visit: impl FnMut(Edge<'_>) -> Result<(), E>,
) -> Result<(), E> {
    let graph = machine.graph();
    let (outer, mut groups) = (graph.outer_state_count(), Groups::default());
    for from in states.map(StateId::new) {
        let edge = |reads, to| Edge { from, reads, output: None, direction: None, to };
        for &to in graph.epsilon_moves(from) {
            visit(edge(Reads::Epsilon, to))?;
        }
        let (moves, first) = (graph.moves(from), graph.table().span(from.index()).start);
        let effect = |at: usize| match machine {
            Machine::Mealy(mealy) => mealy.output_ids()[first + at],
            Machine::TwoWay(two_way) => {
                two_way.next(from, moves.classes()[at]).map_or(0, |next| next.1 as u32)
            }
            _ => 0,
        };
        groups.sort(moves.classes(), |at| pack(moves.targets()[at], effect(at)));
        for group in &groups.groups {
            let (class, to) = (moves.classes()[group.first], moves.targets()[group.first]);
            if to.index() >= outer {
                continue;
            }
            let classes = &groups.classes(moves.classes())[group.start..group.end];
            let mut edge = Edge { reads: Reads::Symbols(classes), ..edge(Reads::Epsilon, to) };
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

/// The moves of a row, grouped by a key. The groups are in the order of their first moves.
#[derive(Default)]
struct Groups {
    groups: Vec<Group>,
    /// A small hash table of indices into `groups`.
    slots: Vec<u32>,
    group_of_move: Vec<u32>,
    /// The classes, group after group. Empty if each move is alone.
    sorted: Vec<ClassId>,
}

struct Group {
    key: u64,
    /// Its first move in the row.
    first: usize,
    /// Where its classes lie.
    start: usize,
    end: usize,
}

impl Groups {
    #[inline]
    fn sort(&mut self, classes: &[ClassId], key_of: impl Fn(usize) -> u64) {
        /// So few slots are in use that a key's first is nearly always the right one.
        const SLOTS_PER_MOVE: usize = 8;
        let Self { groups, slots, group_of_move, sorted } = self;
        groups.clear();
        sorted.clear();
        let alone = |at: usize| Group { key: key_of(at), first: at, start: at, end: at + 1 };
        let is_new = |at: usize| (0..at).all(|before| key_of(before) != key_of(at));
        if classes.len() <= 4 && (1..classes.len()).all(is_new) {
            return groups.extend((0..classes.len()).map(alone));
        }
        let mask = (SLOTS_PER_MOVE * classes.len()).next_power_of_two() - 1;
        slots.clear();
        slots.resize(mask + 1, NONE);
        group_of_move.clear();
        for at in 0..classes.len() {
            let key = key_of(at);
            let mut slot = mix(0, key) as usize & mask;
            while slots[slot] != NONE && groups[slots[slot] as usize].key != key {
                slot = (slot + 1) & mask;
            }
            if slots[slot] == NONE {
                slots[slot] = groups.len() as u32;
                groups.push(alone(at));
            } else {
                groups[slots[slot] as usize].end += 1;
            }
            group_of_move.push(slots[slot]);
        }
        if groups.len() == classes.len() {
            return;
        }
        let mut start = 0;
        for group in groups.iter_mut() {
            let size = group.end - group.start;
            (group.start, group.end) = (start, start);
            start += size;
        }
        sorted.resize(classes.len(), ClassId::default());
        for (&class, &group) in classes.iter().zip(&*group_of_move) {
            let end = &mut groups[group as usize].end;
            sorted[*end] = class;
            *end += 1;
        }
    }

    /// The classes of the row that was sorted, group after group.
    #[inline]
    fn classes<'a>(&'a self, of_row: &'a [ClassId]) -> &'a [ClassId] {
        if self.sorted.is_empty() { of_row } else { &self.sorted }
    }
}
