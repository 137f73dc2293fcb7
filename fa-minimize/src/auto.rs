//! Picks the quickest way as it goes.
//!
//! A Moore round streams through memory and costs a small part of Hopcroft's algorithm, so rounds
//! go first. A round *pays* if it adds half as many blocks again, or leaves a quarter fewer states
//! to work on; that can happen O(log n) times. After a few rounds that do not, and at most one leap
//! of O(n), Hopcroft takes over from the partition reached. So the whole stays O(m log n).

use fa_model::LimitError;
use fa_model::engine::Meter;

use crate::acyclic;
use crate::moore::Rounds;
use crate::partition::Coloured;

/// The last rounds of an easy machine add few blocks, so some rounds that do not pay are allowed.
const IDLE_ROUNDS: usize = 3;
/// Early rounds that split evenly, yet at most double the blocks, show a machine in which little
/// is learned at each step. After this many, a leap is tried.
const SLOW_ROUNDS: usize = 2;
const FEW_BLOCKS: usize = 16;
/// Blocks of this size on average take three more halvings.
const LARGE_BLOCK: usize = 8;
/// Up to this many states Hopcroft's algorithm runs in the cache, and costs only a few rounds.
const FEW_STATES: usize = 1 << 14;

pub(crate) fn refine(machine: Coloured<'_>, meter: &mut Meter<'_>) -> Result<Vec<u32>, LimitError> {
    if let Some(blocks) = acyclic::refine(machine, meter)? {
        return Ok(blocks);
    }
    let mut rounds = Rounds::new(machine, meter)?;
    // With one class there is nothing to see but the paths, so the leap comes first.
    let (mut idle, mut slow) = (0, if machine.table.width() == 1 { SLOW_ROUNDS } else { 0 });
    while idle < IDLE_ROUNDS {
        if rounds.is_stable() {
            return Ok(rounds.into_blocks());
        }
        let (blocks, crowded) = (rounds.block_count(), rounds.crowded_count());
        if slow == SLOW_ROUNDS {
            rounds.leap(meter)?;
            // Past the mark, so that there is no second leap.
            slow += 1;
        } else {
            rounds.advance(meter)?;
            slow += usize::from(
                blocks < FEW_BLOCKS && rounds.block_count() <= 2 * blocks && rounds.split_evenly(),
            );
        }
        let is_most_left = rounds.crowded_count() * 4 >= crowded * 3;
        let has_grown_by_half = rounds.block_count() * 2 > blocks * 3;
        // At no more than a doubling in each, several rounds are still to come.
        let is_far_from_done = blocks >= FEW_BLOCKS
            && rounds.block_count() <= 2 * blocks
            && LARGE_BLOCK * blocks < crowded;
        if machine.state_count() <= FEW_STATES && is_most_left && is_far_from_done {
            break;
        }
        if !has_grown_by_half && is_most_left {
            // Peeling a few states off a few blocks is what a chain does, and Hopcroft is linear there.
            idle += if blocks < FEW_BLOCKS && !rounds.split_evenly() { IDLE_ROUNDS } else { 1 };
        }
    }
    rounds.finish(meter)
}
