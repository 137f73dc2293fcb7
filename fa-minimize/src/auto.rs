//! Picks the quickest way as it goes.
//!
//! A Moore round streams through memory and costs a small part of Hopcroft's algorithm, so rounds
//! go first. A round *pays* if it adds half as many blocks again, or leaves a quarter fewer states
//! to work on; that can happen O(log n) times. After a few rounds that do not, Hopcroft takes over
//! from the partition reached, so the whole stays O(m log n).

use fa_model::LimitError;
use fa_model::engine::Meter;

use crate::acyclic;
use crate::moore::Rounds;
use crate::partition::Coloured;

/// The last rounds of an easy machine add few blocks, so some rounds that do not pay are allowed.
const IDLE_ROUNDS: usize = 3;

pub(crate) fn refine(machine: Coloured<'_>, meter: &mut Meter<'_>) -> Result<Vec<u32>, LimitError> {
    if let Some(blocks) = acyclic::refine(machine, meter)? {
        return Ok(blocks);
    }
    let mut rounds = Rounds::new(machine, meter)?;
    let mut idle = 0;
    while idle < IDLE_ROUNDS {
        if rounds.is_stable() {
            return Ok(rounds.into_blocks());
        }
        let (blocks, crowded) = (rounds.block_count(), rounds.crowded_count());
        rounds.advance(meter)?;
        let pays =
            rounds.block_count() * 2 > blocks * 3 || rounds.crowded_count() * 4 < crowded * 3;
        idle += usize::from(!pays);
    }
    rounds.finish(meter)
}
