//! From a two-way DFA to a one-way DFA, after Shepherdson.
//!
//! All that the rest of a run can learn about a prefix is the state in which the head first leaves
//! it, and, for each state in which the head might come back, the state in which it leaves again.
//! That table is a state of the DFA, and the next table follows from it and one symbol in O(n).

use fa_model::engine::{Meter, NONE, SliceInterner, TableBuilder, bits_where};
use fa_model::{Dfa, Direction, LimitError, Limits, Stage, StateId, TapeEnd, TwoWay};

/// In the exits: not yet worked out.
const UNKNOWN: u32 = NONE - 1;

/// The one-way DFA of the reachable tables, numbered breadth-first. There may be n(n + 1)ⁿ.
///
/// # Errors
///
/// If a limit is reached.
///
/// ```
/// use fa_convert::fa_model::{Direction::Right, TapeEnd};
/// use fa_convert::{Limits, TwoWay, from_two_way};
///
/// let mut builder = TwoWay::builder();
/// let (scan, look, yes) = (builder.add_state(), builder.add_state(), builder.add_state());
/// builder.start(scan).accept(yes).add_move(scan, 'a'..='b', scan, Right);
/// builder.add_end_move(scan, TapeEnd::Right, look).add_move(look, 'a', yes, Right);
/// let ends_in_a = from_two_way(&builder.build()?, &Limits::none())?;
/// assert!(ends_in_a.accepts("ba") && !ends_in_a.accepts("ab"));
/// # Ok::<(), fa_convert::fa_model::BuildError>(())
/// ```
pub fn from_two_way(machine: &TwoWay, limits: &Limits) -> Result<Dfa, LimitError> {
    let mut meter = Meter::new(limits, Stage::TwoWayConversion);
    let control = machine.control();
    // Only the targets of moves to the left can come back into a prefix.
    let mut returning: Vec<_> =
        control.states().filter_map(|state| machine.next_at_end(state, TapeEnd::Right)).collect();
    let moves = control.table().moves().filter_map(|(from, class, _)| machine.next(from, class));
    returning.extend(moves.filter(|next| next.1 == Direction::Left).map(|next| next.0));
    returning.sort_unstable();
    returning.dedup();
    let mut cell = Cell {
        places: vec![0; control.state_count()],
        exits: vec![UNKNOWN; control.state_count()],
        visited: Vec::new(),
    };
    returning.iter().zip(1..).for_each(|(state, place)| cell.places[state.index()] = place);

    let bounces = returning
        .iter()
        .map(|&state| machine.next_at_end(state, TapeEnd::Left).map_or(NONE, u32::from));
    let mut next: Vec<u32> = [control.start().into()].into_iter().chain(bounces).collect();
    let mut tables = SliceInterner::default();
    tables.intern(&next, &meter)?;
    let (mut rows, mut accepts) = (TableBuilder::new(control.alphabet().class_count()), Vec::new());
    while rows.state_count() < tables.slices().len() {
        let table = tables.slices()[rows.state_count()].to_vec();
        for class in control.alphabet().classes() {
            let step = |state| machine.next(state, class);
            next[0] = cell.exit(table[0], &table, step);
            if next[0] != NONE {
                returning
                    .iter()
                    .zip(&mut next[1..])
                    .for_each(|(&state, exit)| *exit = cell.exit(state.into(), &table, step));
                rows.push(class, tables.intern(&next, &meter)?.into());
            }
            meter.grown(
                tables.slices().len(),
                tables.bytes() + rows.bytes(),
                cell.clear() + next.len(),
            )?;
        }
        rows.end_row();
        // Accepting on `⊣` is like leaving it to the right.
        let on_end = |state| match control.is_accepting(state) {
            true => Some((state, Direction::Right)),
            false => Some((machine.next_at_end(state, TapeEnd::Right)?, Direction::Left)),
        };
        accepts.push(cell.exit(table[0], &table, on_end) != NONE);
        cell.clear();
    }
    Ok(Dfa::from_table(
        control.alphabet().clone(),
        rows.finish(),
        StateId::new(0),
        bits_where(accepts.len(), |id| accepts[id]),
    ))
}

/// The runs on the cell just right of a prefix.
struct Cell {
    /// Where each returning state stands in a table.
    places: Vec<usize>,
    exits: Vec<u32>,
    visited: Vec<StateId>,
}

impl Cell {
    /// The state in which the head leaves the cell to the right, or [`NONE`] if it never does.
    fn exit(
        &mut self,
        mut state: u32,
        prefix: &[u32],
        step: impl Fn(StateId) -> Option<(StateId, Direction)>,
    ) -> u32 {
        let path = self.visited.len();
        let exit = loop {
            match self.exits.get_mut(state as usize) {
                // Meeting this state again on the way is a loop.
                Some(exit @ &mut UNKNOWN) => *exit = NONE,
                known => break known.map_or(NONE, |exit| *exit),
            }
            self.visited.push(state.into());
            match step(state.into()) {
                Some((next, Direction::Left)) => state = prefix[self.places[next.index()]],
                other => break other.map_or(NONE, |(next, _)| next.into()),
            }
        };
        self.visited[path..].iter().for_each(|state| self.exits[state.index()] = exit);
        exit
    }

    /// Forgets the exits, and tells how many there were.
    fn clear(&mut self) -> usize {
        self.visited.drain(..).map(|state| self.exits[state.index()] = UNKNOWN).count()
    }
}
