//! An NFA's moves as masks, for subsets that are bitsets.
//!
//! The successors of a subset on all classes lie side by side in one row of words, and each member
//! ORs a few masks into that row. In a real NFA a class leads to a small part of the states. So the
//! states that the same classes lead to get neighbouring bits, and the row has a *slot* only for
//! those words of a class's successor that can be anything but zero.

use std::cmp::Reverse;

use fa_model::engine::{Closure, Lists, Meter, Table, TableBuilder, pack, unpack};
use fa_model::{ClassId, LimitError, Nfa, StateId};
use hashbrown::HashMap;

use super::packed::WordPlace;

/// States are sorted by which of this many ranges of classes lead to them.
const CLASS_RANGES: usize = 256;
/// At the peak of building a layout.
const BYTES_PER_MOVE: usize = 16;
const BYTES_PER_STATE: usize = 56;

/// One word of the successor on one class.
#[derive(Clone, Copy)]
pub(super) struct Slot {
    pub class: ClassId,
    pub place: WordPlace,
}

/// The targets of one state that fall into one slot.
#[derive(Clone, Copy)]
#[repr(C, packed(4))]
pub(super) struct Mask {
    pub bits: u64,
    pub slot: u32,
}

pub(super) struct Layout {
    /// The state at each position of a bitset, and the position of each state.
    pub states: Vec<StateId>,
    pub positions: Vec<u32>,
    /// Ordered by class, and then by place.
    pub slots: Vec<Slot>,
    /// The ε-closed successors of the state at each position.
    pub masks: Lists<Mask>,
}

impl Layout {
    /// `None` if the ε-closures add up to more than `max_moves`.
    pub fn new(
        nfa: &Nfa,
        max_moves: usize,
        meter: &mut Meter<'_>,
    ) -> Result<Option<Self>, LimitError> {
        let closed;
        let table = if nfa.has_epsilon_moves() {
            let Some(table) = closed_moves(nfa, max_moves, meter)? else { return Ok(None) };
            closed = table;
            &closed
        } else {
            nfa.table()
        };
        let (moves, count) = (table.targets().len(), table.state_count());
        meter.reserve(BYTES_PER_MOVE * moves + BYTES_PER_STATE * count)?;
        let states = by_incoming_classes(table);
        let mut positions = vec![0; count];
        states.iter().zip(0..).for_each(|(state, position)| positions[state.index()] = position);

        // Slots are numbered as they are met, and put in order afterwards.
        let (mut met, mut masks) = (HashMap::<u64, u32>::new(), Lists::default());
        let mut row = Vec::new();
        for state in &states {
            row.clear();
            let moves = table.row(state.index()).into_iter();
            row.extend(moves.map(|(class, target)| pack(class, positions[target.index()])));
            row.sort_unstable();
            // The class is in the high bits, so dividing by 64 leaves a class and a word: a slot.
            masks.push(row.chunk_by(|a, b| a / 64 == b / 64).map(|near| {
                let fresh = met.len() as u32;
                let bits = near.iter().fold(0, |bits, target| bits | 1 << (target % 64));
                Mask { bits, slot: *met.entry(near[0] / 64).or_insert(fresh) }
            }));
            meter.tick(4 * row.len() + 1)?;
        }
        let mut met: Vec<(u64, u32)> = met.into_iter().collect();
        met.sort_unstable();
        let mut ordered = vec![0; met.len()];
        met.iter().zip(0..).for_each(|(&(_, as_met), slot)| ordered[as_met as usize] = slot);
        masks.items_mut().iter_mut().for_each(|mask| mask.slot = ordered[mask.slot as usize]);
        let slots = met.iter().map(|&(word, _)| {
            let (class, position): (ClassId, u32) = unpack(word * 64);
            Slot { class, place: WordPlace::new(position / 64) }
        });
        Ok(Some(Self { states, positions, slots: slots.collect(), masks }))
    }

    pub fn bytes(&self) -> usize {
        2 * size_of_val(&*self.states) + size_of_val(&*self.slots) + self.masks.bytes()
    }
}

/// Each move with all that ε-moves add to its target.
fn closed_moves(
    nfa: &Nfa,
    max_moves: usize,
    meter: &mut Meter<'_>,
) -> Result<Option<Table>, LimitError> {
    let mut rows = TableBuilder::new(nfa.alphabet().class_count());
    let (mut closure, mut row, mut total) = (Closure::new(nfa), Vec::new(), 0);
    for moves in nfa.table().rows() {
        for same in moves.classes().chunk_by(|a, b| a == b) {
            closure.close(nfa, moves.on(same[0]));
            row.extend(closure.members().iter().map(|&target| pack(same[0], target)));
            total += closure.members().len();
            if total > max_moves {
                return Ok(None);
            }
            meter.tick(4 * closure.members().len())?;
        }
        rows.push_unordered(&mut row);
        meter.hold(rows.bytes());
    }
    Ok(Some(rows.finish()))
}

/// The states, sorted so that those which the same classes lead to are neighbours.
fn by_incoming_classes(table: &Table) -> Vec<StateId> {
    let classes_per_range = table.width().div_ceil(CLASS_RANGES).next_power_of_two();
    let mut ranges = vec![[0_u64; CLASS_RANGES / 64]; table.state_count()];
    table.moves().for_each(|(_, class, target)| {
        let range = class.index() >> classes_per_range.ilog2();
        ranges[target.index()][range / 64] |= 1 << (63 - range % 64);
    });
    let mut states: Vec<_> = (0..table.state_count()).map(StateId::new).collect();
    states.sort_by_key(|state| Reverse(ranges[state.index()]));
    states
}
