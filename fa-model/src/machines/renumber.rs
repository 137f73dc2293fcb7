//! The canonical numbering of a deterministic machine.

use crate::engine::{LOOKAHEAD, Meter, NONE, TableBuilder, bits_where, prefetch};
use crate::{Dfa, LimitError, Limits, Stage, StateId};

impl Dfa {
    /// The reachable part, numbered breadth-first in symbol order, and the state that each new one
    /// was. So states are in the order of the first word that reaches them. O(n + m).
    ///
    /// # Errors
    ///
    /// If a limit is reached.
    pub fn canonical(&self, limits: &Limits) -> Result<(Self, Vec<StateId>), LimitError> {
        breadth_first(self, &mut Meter::new(limits, Stage::Building))
    }
}

/// [`Dfa::canonical`], on the account of another stage.
///
/// # Errors
///
/// If a limit is reached.
pub fn breadth_first(dfa: &Dfa, meter: &mut Meter<'_>) -> Result<(Dfa, Vec<StateId>), LimitError> {
    let (table, states) = (dfa.table(), dfa.state_count());
    meter.reserve(states * size_of::<StateId>())?;
    if is_canonical(dfa) {
        return Ok((dfa.clone(), dfa.states().collect()));
    }
    meter.reserve(table.bytes() + 2 * states * size_of::<StateId>())?;
    let mut ids = vec![NONE; states];
    // One spare place lets a target be written before it is known to be new, without a branch.
    let mut order = vec![dfa.start(); states + 1];
    let mut found = 1;
    ids[dfa.start().index()] = 0;
    let mut rows = TableBuilder::with_capacity(table.width(), table.targets().len());
    while rows.state_count() < found {
        let at = rows.state_count();
        if at + 2 * LOOKAHEAD < found {
            table.prefetch(order[at + 2 * LOOKAHEAD].index());
            for target in table.row(order[at + LOOKAHEAD / 2].index()).targets() {
                prefetch(&ids, target.index());
            }
        }
        let row = table.row(order[at].index());
        let number = |&target: &StateId| {
            let known = ids[target.index()];
            let id = known.min(found as u32);
            ids[target.index()] = id;
            order[found] = target;
            found += usize::from(known == NONE);
            StateId::from(id)
        };
        rows.push_row(row.classes(), row.targets().iter().map(number));
        meter.tick(row.len() + 1)?;
    }
    order.truncate(found);
    let accepting = bits_where(found, |new| dfa.is_accepting(order[new]));
    Ok((Dfa::from_table(dfa.alphabet().clone(), rows.finish(), StateId::new(0), accepting), order))
}

/// Whether the states first appear in order, each before its own row, as algorithms leave them.
fn is_canonical(dfa: &Dfa) -> bool {
    let mut found = 1;
    dfa.start().index() == 0
        && dfa.table().rows().enumerate().all(|(state, row)| {
            state < found
                && row.targets().iter().all(|target| {
                    found += usize::from(target.index() == found);
                    target.index() < found
                })
        })
}
