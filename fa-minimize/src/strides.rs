//! Looks far ahead along one path from each state, by doubling.
//!
//! Equivalent states see the same blocks when each keeps taking its first move. After j doublings a
//! state's hash covers 2ʲ steps of that path, so log n streaming passes separate what takes Moore n
//! rounds and Hopcroft log n passes of cache misses, if the machine is built around long cycles.

use fa_model::LimitError;
use fa_model::engine::{Meter, Table, mix, parallel};

const CHUNK: usize = 1 << 14;

/// The hash of a stretch of path, and the state where it ends.
type Stretch = (u32, u32);

/// A hash for each state on which equivalent states agree, given that they share a block.
pub(crate) fn path_hashes(
    table: &Table,
    blocks: &[u32],
    meter: &Meter<'_>,
) -> Result<Vec<Stretch>, LimitError> {
    meter.reserve(16 * blocks.len())?;
    let first_step = |(state, &block): (u32, &u32)| {
        (block, table.row(state as usize).targets().first().map_or(state, |&next| next.into()))
    };
    let mut stretches: Vec<Stretch> = (0..).zip(blocks).map(first_step).collect();
    let mut doubled = vec![(0, 0); blocks.len()];
    for _ in 0..=blocks.len().ilog2() {
        let chunks = stretches.chunks(CHUNK).zip(doubled.chunks_mut(CHUNK));
        let went_further = parallel::map(
            chunks,
            blocks.len(),
            |(halves, wholes): (&[Stretch], &mut [Stretch])| {
                let mut goes_further = false;
                for (&(first, middle), whole) in halves.iter().zip(wholes) {
                    let (second, end) = stretches[middle as usize];
                    *whole = (mix(u64::from(first) << 32, second.into()) as u32, end);
                    goes_further |= end != middle;
                }
                goes_further
            },
        );
        std::mem::swap(&mut stretches, &mut doubled);
        meter.poll()?;
        if !went_further.contains(&true) {
            break;
        }
    }
    Ok(stretches)
}
