//! Lines as programs write them by the million, read on all threads.
//!
//! A *plain* line is a move between two numbered states, with single blanks and a short label, or in
//! AT&T text the number of a final state. Threads each scan a piece of the text into runs of those.
//! The format's reader is then offered the runs and given all other lines, in order. It gets a run
//! that it declines line by line, so nothing here has to know of errors.

use std::ops::Range;

use fa_model::StateId;
use fa_model::engine::fault::Parsed;
use fa_model::engine::{LabelId, RawMove, mix, parallel};
use hashbrown::HashMap;

use crate::syntax::scan;

const PIECE: usize = 1 << 17;
const PIECES_PER_THREAD: usize = 4;
/// Bytes are read eight at a time, so the last few lines of a text are left to the reader.
const LONGEST_LINE: usize = 64;
const RECENT_LABELS: usize = 1 << 9;

/// How a format writes a move.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Fields {
    /// `0 1 a` or `0 1 a a`.
    Att,
    /// `0 a 1`, where the numbers may follow some letters, as in `q0`.
    Native,
}

pub(crate) trait LineReader<'t> {
    fn line(&mut self, line: &'t str) -> Parsed<()>;

    /// The id for a label of plain moves, unless such moves need more care.
    fn plain_label(&mut self, label: &'t str) -> Option<LabelId>;

    /// Takes some plain lines as if they came one by one, or returns false and changes nothing.
    fn run(&mut self, run: &Run<'_, 't>) -> Parsed<bool>;
}

/// Plain lines in a row.
pub(crate) struct Run<'a, 't> {
    /// What stands before each state's number.
    pub prefix: &'t str,
    pub finals: &'a [StateId],
    /// No state's number is higher.
    pub highest: StateId,
    moves: &'a [RawMove],
    labels: &'a [LabelId],
    piece: &'t str,
    line_starts: &'a [u32],
}

impl<'t> Run<'_, 't> {
    /// The moves, between the numbers of their states.
    pub fn moves(&self) -> impl ExactSizeIterator<Item = RawMove> {
        self.moves.iter().map(|m| RawMove { label: self.labels[m.label.index()], ..*m })
    }

    /// The states that are named, with repeats.
    pub fn states(&self) -> impl Iterator<Item = StateId> {
        self.moves.iter().flat_map(|m| [m.from, m.to]).chain(self.finals.iter().copied())
    }

    /// The text from the beginning of each move on. Not for AT&T text.
    pub fn places(&self) -> impl Iterator<Item = &'t str> {
        self.line_starts.iter().map(|&start| &self.piece[start as usize..])
    }
}

/// Gives all of `text` to `reader`.
pub(crate) fn read<'t>(
    text: &'t str,
    fields: Fields,
    reader: &mut impl LineReader<'t>,
) -> Parsed<()> {
    let threads = parallel::threads_for(text.len() / 4);
    let count = if threads == 1 { 1 } else { threads * PIECES_PER_THREAD };
    let pieces = || (0..count).map(|_| Piece::default()).collect::<Vec<_>>();
    let (mut scanned, mut next, mut start) = (pieces(), pieces(), 0);
    loop {
        for piece in &mut next {
            let beyond = text.as_bytes().get(start + PIECE..).unwrap_or_default();
            let end = memchr::memchr(b'\n', beyond).map_or(text.len(), |at| start + PIECE + at + 1);
            (piece.text, start) = (&text[start..end], end);
        }
        let deliver = || scanned.iter().try_for_each(|piece| piece.deliver(reader));
        let workers = &mut vec![(); threads];
        parallel::share_beside(deliver, workers, next.iter_mut(), |(), piece| piece.scan(fields))?;
        if next[0].text.is_empty() {
            return Ok(());
        }
        std::mem::swap(&mut scanned, &mut next);
    }
}

#[derive(Default)]
struct Piece<'t> {
    text: &'t str,
    prefix: &'t str,
    /// With indices into `labels`.
    moves: Vec<RawMove>,
    line_starts: Vec<u32>,
    finals: Vec<StateId>,
    labels: Labels<'t>,
    runs: Vec<Extent>,
}

/// Where a run lies in a piece's text and lists.
struct Extent {
    text: Range<usize>,
    moves: Range<usize>,
    finals: Range<usize>,
    /// How many labels have been seen by its end.
    labels: usize,
    highest: u32,
}

impl<'t> Piece<'t> {
    fn scan(&mut self, fields: Fields) {
        self.moves.clear();
        self.line_starts.clear();
        self.finals.clear();
        self.labels.clear();
        self.runs.clear();
        let (bytes, mut at) = (self.text.as_bytes(), 0);
        // Each run follows a line for the reader, which so learns the prefix, and the start.
        while let Some(length) = memchr::memchr(b'\n', &bytes[at..]) {
            let line = &self.text[at..at + length];
            at += length + 1;
            if self.runs.is_empty() && fields == Fields::Native {
                self.prefix = &line[..line.bytes().take_while(u8::is_ascii_alphabetic).count()];
            }
            let (start, moves, finals) = (at, self.moves.len(), self.finals.len());
            at = match fields {
                Fields::Att => self.scan_att(start),
                Fields::Native => self.scan_native(start),
            };
            if at > start {
                let (moves, finals) = (moves..self.moves.len(), finals..self.finals.len());
                let ends = self.moves[moves.clone()].iter().map(|m| m.from.max(m.to));
                let highest = ends.chain(self.finals[finals.clone()].iter().copied()).max();
                let (labels, highest) = (self.labels.texts.len(), highest.map_or(0, u32::from));
                self.runs.push(Extent { text: start..at, moves, finals, labels, highest });
            }
        }
    }

    /// Returns where the plain lines from `start` on end.
    fn scan_att(&mut self, mut start: usize) -> usize {
        while let Some(mut line) = Cursor::new(self.text, start) {
            let Some((from, after)) = line.number() else { break };
            if after == b'\n' {
                self.finals.push(from);
            } else if let Some((to, label)) = line.rest_of_arc().filter(|_| is_blank(after)) {
                let label = self.labels.number(label, &self.text[start..]);
                self.moves.push(RawMove { from, label, to });
            } else {
                break;
            }
            start += line.at;
        }
        start
    }

    fn scan_native(&mut self, mut start: usize) -> usize {
        let Some(prefix) = Prefix::new(self.prefix) else { return start };
        while let Some(mut line) = Cursor::new(self.text, start)
            && let Ok(line_start) = u32::try_from(start)
            && let Some((from, label, to)) = line.native_move(prefix)
        {
            let label = self.labels.number(label, &self.text[start..]);
            self.moves.push(RawMove { from, label, to });
            self.line_starts.push(line_start);
            start += line.at;
        }
        start
    }

    fn deliver(&self, reader: &mut impl LineReader<'t>) -> Parsed<()> {
        let (mut labels, mut done) = (Vec::new(), 0);
        for extent in &self.runs {
            give_lines(&self.text[done..extent.text.start], reader)?;
            let new_labels = &self.labels.texts[labels.len()..extent.labels];
            labels.extend(new_labels.iter().map_while(|label| reader.plain_label(label)));
            let run = Run {
                prefix: self.prefix,
                finals: &self.finals[extent.finals.clone()],
                highest: extent.highest.into(),
                moves: &self.moves[extent.moves.clone()],
                labels: &labels,
                piece: self.text,
                line_starts: self.line_starts.get(extent.moves.clone()).unwrap_or_default(),
            };
            let is_taken = labels.len() == extent.labels && reader.run(&run)?;
            done = if is_taken { extent.text.end } else { extent.text.start };
        }
        give_lines(&self.text[done..], reader)
    }
}

fn give_lines<'t>(text: &'t str, reader: &mut impl LineReader<'t>) -> Parsed<()> {
    scan::lines(text).filter(|line| !line.is_empty()).try_for_each(|line| reader.line(line))
}

fn is_blank(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t')
}

const fn in_each_byte(byte: u8) -> u64 {
    u64::from_le_bytes([byte; 8])
}

/// Up to seven letters, as the low bytes of a word.
#[derive(Clone, Copy)]
struct Prefix {
    bytes: u64,
    length: usize,
}

impl Prefix {
    fn new(text: &str) -> Option<Self> {
        let bytes = || text.bytes().rfold(0, |word, byte| word << 8 | u64::from(byte));
        (text.len() < 8).then(|| Self { bytes: bytes(), length: text.len() })
    }
}

/// A label of up to seven bytes.
#[derive(Clone, Copy)]
struct Label {
    bytes: u64,
    /// Where it lies in its line.
    start: usize,
    length: usize,
}

/// A place in a line. Each field is found in one word, where a loop would mispredict its end.
struct Cursor<'t> {
    bytes: &'t [u8; LONGEST_LINE],
    at: usize,
}

impl<'t> Cursor<'t> {
    #[inline(always)]
    fn new(text: &'t str, start: usize) -> Option<Self> {
        Some(Self { bytes: text.as_bytes().get(start..)?.first_chunk()?, at: 0 })
    }

    #[inline(always)]
    fn word(&self) -> Option<u64> {
        Some(u64::from_le_bytes(*self.bytes.get(self.at..)?.first_chunk()?))
    }

    /// Steps over `length` bytes and the one after them, which it returns.
    #[inline(always)]
    fn step(&mut self, length: usize) -> Option<u8> {
        self.at += length + 1;
        self.bytes.get(self.at - 1).copied()
    }

    /// Up to eight digits without a leading zero, and the byte after them.
    #[inline(always)]
    fn number(&mut self) -> Option<(StateId, u8)> {
        let digits = self.word()? ^ in_each_byte(b'0');
        // Adding 0x76 sets the top bit of a byte above 9. A carry only spoils later bytes.
        let others = (digits | digits.wrapping_add(in_each_byte(0x76))) & in_each_byte(0x80);
        let length = others.trailing_zeros() as usize / 8;
        if length == 0 || length > 1 && digits & 0xff == 0 {
            return None;
        }
        // Neighbouring groups of digits are joined three times.
        let ones = digits << (64 - 8 * length);
        let twos = (ones.wrapping_mul(10) + (ones >> 8)) & 0x00ff_00ff_00ff_00ff;
        let fours = (twos.wrapping_mul(100) + (twos >> 16)) & 0x0000_ffff_0000_ffff;
        let value = (fours as u32) * 10_000 + (fours >> 32) as u32;
        Some((value.into(), self.step(length)?))
    }

    /// A label without blanks or control characters, and the byte after it.
    #[inline(always)]
    fn label(&mut self) -> Option<(Label, u8)> {
        let (word, start) = (self.word()?, self.at);
        // Taking away 0x21 sets the top bit of a byte below that.
        let blanks = word.wrapping_sub(in_each_byte(0x21)) & !word & in_each_byte(0x80);
        let length = blanks.trailing_zeros() as usize / 8;
        if !(1..8).contains(&length) {
            return None;
        }
        Some((Label { bytes: low_bytes(word, length), start, length }, self.step(length)?))
    }

    #[inline(always)]
    fn rest_of_arc(&mut self) -> Option<(StateId, Label)> {
        let (to, _) = self.number().filter(|&(_, after)| is_blank(after))?;
        let (input, after) = self.label()?;
        if is_blank(after) {
            self.label()
                .filter(|&(output, after)| output.bytes == input.bytes && after == b'\n')?;
        } else if after != b'\n' {
            return None;
        }
        Some((to, input))
    }

    #[inline(always)]
    fn state(&mut self, prefix: Prefix) -> Option<(StateId, u8)> {
        if low_bytes(self.word()?, prefix.length) != prefix.bytes {
            return None;
        }
        self.at += prefix.length;
        self.number()
    }

    #[inline(always)]
    fn native_move(&mut self, prefix: Prefix) -> Option<(StateId, Label, StateId)> {
        let (from, _) = self.state(prefix).filter(|&(_, after)| is_blank(after))?;
        let (label, _) = self.label().filter(|&(_, after)| is_blank(after))?;
        let (to, _) = self.state(prefix).filter(|&(_, after)| after == b'\n')?;
        Some((from, label, to))
    }
}

#[inline(always)]
fn low_bytes(word: u64, count: usize) -> u64 {
    word & ((1 << (8 * count)) - 1)
}

/// The labels of one piece, in the order in which they first appear.
#[derive(Default)]
struct Labels<'t> {
    texts: Vec<&'t str>,
    ids: HashMap<u64, LabelId>,
    /// A cache in front of `ids`, with one place for each hash. No label's bytes are 0.
    recent: Vec<(u64, LabelId)>,
}

impl<'t> Labels<'t> {
    fn clear(&mut self) {
        self.texts.clear();
        self.ids.clear();
        self.recent.clear();
        self.recent.resize(RECENT_LABELS, Default::default());
    }

    #[inline(always)]
    fn number(&mut self, label: Label, line: &'t str) -> LabelId {
        let place = mix(0, label.bytes) as usize % RECENT_LABELS;
        if self.recent[place].0 != label.bytes {
            self.recent[place] = (label.bytes, self.look_up(label, line));
        }
        self.recent[place].1
    }

    fn look_up(&mut self, label: Label, line: &'t str) -> LabelId {
        *self.ids.entry(label.bytes).or_insert_with(|| {
            self.texts.push(&line[label.start..][..label.length]);
            LabelId::nth(self.texts.len() - 1)
        })
    }
}
