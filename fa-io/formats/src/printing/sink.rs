//! Where the writers put their text.

use std::io::{self, Write};
use std::ops::Range;

use fa_model::engine::{Meter, parallel};
use fa_model::{Limits, Nfa, Stage, StateId, StateNames};

use crate::Error;

/// The buffer is passed on at this size.
const FULL: usize = 1 << 16;
/// A part of a machine that one thread writes has about this many moves, and at most these bytes.
const MOVES_PER_PART: usize = 1 << 13;
const MAX_PART: usize = 1 << 21;
const PARTS_PER_THREAD: usize = 4;
const WORK_PER_MOVE: usize = 4;

/// One large buffer in front of a writer. Appending cannot fail; ending a line may.
pub(crate) struct Sink<'a> {
    buffer: Vec<u8>,
    /// `None` for a part that is kept in memory, and fails if it fills up.
    writer: Option<&'a mut dyn Write>,
    /// The size at which the buffer is drained.
    full: usize,
    pub meter: Meter<'a>,
}

impl<'a> Sink<'a> {
    pub fn new(writer: &'a mut dyn Write, limits: &'a Limits) -> Self {
        let meter = Meter::new(limits, Stage::Writing);
        Self { buffer: Vec::new(), writer: Some(writer), full: FULL, meter }
    }

    #[inline(always)]
    pub fn text(&mut self, text: &str) -> &mut Self {
        // Most labels are one byte, for which a call to copy memory would be most of the cost.
        match *text.as_bytes() {
            [byte] => self.buffer.push(byte),
            ref bytes => self.buffer.extend_from_slice(bytes),
        }
        self
    }

    #[inline(always)]
    pub fn number(&mut self, state: StateId) -> &mut Self {
        let Some((digits, count)) = short_decimal(state.into()) else {
            return self.long_number(state);
        };
        let end = self.buffer.len() + count;
        self.buffer.extend_from_slice(&digits);
        self.buffer.truncate(end);
        self
    }

    #[cold]
    fn long_number(&mut self, state: StateId) -> &mut Self {
        self.text(&state.to_string())
    }

    /// A state's name from `names`, which must already be escaped.
    #[inline(always)]
    pub fn state(&mut self, names: &StateNames, state: StateId) -> &mut Self {
        if names.is_numbers() { self.number(state) } else { self.name(names, state) }
    }

    fn name(&mut self, names: &StateNames, state: StateId) -> &mut Self {
        self.text(&names.get(state))
    }

    #[inline(always)]
    pub fn end_line(&mut self) -> Result<(), Error> {
        self.buffer.push(b'\n');
        if self.buffer.len() < self.full { Ok(()) } else { self.drain() }
    }

    #[inline]
    pub fn line(&mut self, text: &str) -> Result<(), Error> {
        self.text(text).end_line()
    }

    /// Calls `write` on ranges that make up the first `count` states of `graph`, on all threads if
    /// it is large. Each thread has its own `scratch`.
    pub fn by_states<S: Send>(
        &mut self,
        graph: &Nfa,
        count: usize,
        scratch: impl Fn() -> S,
        write: impl Fn(&mut Sink<'_>, &mut S, Range<usize>) -> Result<(), Error> + Sync,
    ) -> Result<(), Error> {
        let threads = parallel::threads_for(WORK_PER_MOVE * graph.move_count());
        let mut workers: Vec<S> = (0..threads).map(|_| scratch()).collect();
        let size = MOVES_PER_PART.div_ceil(1 + graph.move_count() / graph.state_count());
        let (limits, mut done) = (self.meter.limits(), 0);
        let (mut ready, mut next) = (Vec::<Part>::new(), Vec::new());
        // After a part that is not whole, the rest is written alone. That needs no memory, and meets
        // any error in its turn.
        while threads > 1 && done < count && ready.iter().all(|part| part.is_whole) {
            let first = ready.last().map_or(done, |part| part.states.end);
            let parts = (count - first).div_ceil(size).min(threads * PARTS_PER_THREAD);
            next.resize_with(parts, Part::default);
            let tasks = next.iter_mut().zip((first..).step_by(size));
            let pass_on = || ready.iter_mut().try_for_each(|part| self.pass_on(part));
            parallel::share_beside(pass_on, &mut workers, tasks, |scratch, (part, first)| {
                let (buffer, meter) =
                    (std::mem::take(&mut part.text), Meter::new(limits, Stage::Writing));
                let mut out = Sink { buffer, writer: None, full: MAX_PART, meter };
                part.states = first..count.min(first + size);
                part.is_whole = write(&mut out, scratch, part.states.clone()).is_ok();
                part.text = out.buffer;
            })?;
            done = first;
            std::mem::swap(&mut ready, &mut next);
        }
        write(self, &mut workers[0], done..count)
    }

    fn pass_on(&mut self, part: &mut Part) -> Result<(), Error> {
        self.drain()?;
        std::mem::swap(&mut self.buffer, &mut part.text);
        self.drain()
    }

    fn drain(&mut self) -> Result<(), Error> {
        let Some(writer) = &mut self.writer else {
            return Err(io::Error::other("the part is too long").into());
        };
        self.meter.poll()?;
        writer.write_all(&self.buffer)?;
        self.buffer.clear();
        Ok(())
    }

    pub fn finish(&mut self) -> Result<(), Error> {
        self.drain()?;
        Ok(self.writer.as_mut().map_or(Ok(()), |writer| writer.flush())?)
    }
}

/// The text of some states, on its way from a thread.
#[derive(Default)]
struct Part {
    states: Range<usize>,
    text: Vec<u8>,
    is_whole: bool,
}

/// The four digits of each number below 10,000, with the first in the lowest byte.
static FOUR_DIGITS: [u32; 10_000] = {
    let mut table = [0; 10_000];
    let mut n = 0;
    while n < 10_000 {
        table[n as usize] = (n / 1000) | (n / 100 % 10) << 8 | (n / 10 % 10) << 16 | (n % 10) << 24;
        n += 1;
    }
    table
};

/// The digits of a number below 10⁸, and how many they are. Having them in one word spares a loop
/// and a copy of unknown length.
#[inline(always)]
fn short_decimal(number: u32) -> Option<([u8; 8], usize)> {
    let high = *FOUR_DIGITS.get(number as usize / 10_000)?;
    let digits = u64::from(high) | u64::from(FOUR_DIGITS[number as usize % 10_000]) << 32;
    let zeros = (digits | 1 << 56).trailing_zeros() / 8;
    let text = (digits | u64::from_le_bytes([b'0'; 8])) >> (8 * zeros);
    Some((text.to_le_bytes(), 8 - zeros as usize))
}

/// The first `count` names, each put through `escape`. Numbers need no escaping, and stay free.
pub(crate) fn escaped_names(
    names: &StateNames,
    count: usize,
    escape: impl Fn(&str) -> String,
) -> StateNames {
    if names.is_numbers() {
        return StateNames::default();
    }
    StateNames::distinct((0..count).map(|state| escape(&names.get(StateId::new(state)))))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_print_as_usual() {
        let halves = (0..10_000).flat_map(|half| [half, half * 10_000, half * 10_001]);
        for number in halves.chain([99_999_999, 100_000_000, u32::MAX]) {
            let (mut bytes, limits) = (Vec::new(), Limits::none());
            Sink::new(&mut bytes, &limits).number(number.into()).finish().unwrap();
            assert_eq!(bytes, number.to_string().as_bytes());
        }
    }
}
