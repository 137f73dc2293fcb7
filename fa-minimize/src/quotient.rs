//! From a partition to the machine of its blocks.

use fa_model::engine::{Meter, TableBuilder, bits_where};
use fa_model::{ClassId, Dfa, LimitError, StateId};

use crate::partition::Partition;

/// The machine of the blocks, each with the row of its first state.
pub(crate) fn quotient(
    dfa: &Dfa,
    partition: &Partition,
    meter: &mut Meter<'_>,
) -> Result<Dfa, LimitError> {
    let Partition { block_of, firsts } = partition;
    if firsts.len() == dfa.state_count() {
        return Ok(dfa.clone());
    }
    let moves = firsts.iter().map(|&first| dfa.moves(first).len()).sum();
    // A complete table is only its targets.
    let bytes = if dfa.is_complete() {
        moves * size_of::<StateId>()
    } else {
        moves * size_of::<(ClassId, StateId)>() + firsts.len() * size_of::<usize>()
    };
    meter.reserve(bytes)?;
    let block = |state: &StateId| StateId::from(block_of[state.index()]);
    let mut rows = TableBuilder::with_capacity(dfa.alphabet().class_count(), moves);
    for row in firsts.iter().map(|&first| dfa.moves(first)) {
        rows.push_row(row.classes(), row.targets().iter().map(block));
    }
    let accepting = bits_where(firsts.len(), |id| dfa.is_accepting(firsts[id]));
    Ok(Dfa::from_table(dfa.alphabet().clone(), rows.finish(), block(&dfa.start()), accepting))
}
