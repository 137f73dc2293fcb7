//! The acyclic automaton that reads one character's UTF-8 and tells its class.
//!
//! Each byte of a character narrows it down to an aligned *block* of code points: 64 times fewer for
//! each continuation byte. A node stands for such a block, and equal nodes are shared.

use std::ops::RangeInclusive;

use fa_model::{Alphabet, ClassId};
use hashbrown::HashMap;

/// A continuation byte is `10xxxxxx`.
const CONTINUATION: usize = 0x80;
const BITS_PER_CONTINUATION: u32 = 6;

/// The encodings of each length.
struct Form {
    first_bytes: RangeInclusive<u8>,
    continuations: u32,
    /// A lower code point has a shorter form, and only that one is UTF-8.
    least: u32,
}

const FORMS: [Form; 4] = [
    Form { first_bytes: 0x00..=0x7f, continuations: 0, least: 0 },
    Form { first_bytes: 0xc0..=0xdf, continuations: 1, least: 0x80 },
    Form { first_bytes: 0xe0..=0xef, continuations: 2, least: 0x800 },
    Form { first_bytes: 0xf0..=0xf7, continuations: 3, least: 0x1_0000 },
];
/// Where the surrogates begin and end, and where Unicode does.
const GAPS: [u32; 3] = [0xd800, 0xe000, 0x11_0000];

/// What follows a byte.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Next {
    /// No symbol begins so.
    Invalid,
    Class(ClassId),
    Node(usize),
}

pub(super) struct Decoder {
    /// The column of each byte.
    pub columns: [u8; 256],
    /// A row for each node, after those that it leads to. So the root is the last.
    rows: Vec<Vec<Next>>,
}

impl Decoder {
    pub fn new(alphabet: &Alphabet) -> Self {
        let ranges = alphabet.classes().flat_map(|class| alphabet.symbols(class).ranges());
        let ends =
            ranges.flat_map(|range| [u32::from(*range.start()), u32::from(*range.end()) + 1]);
        let mut borders: Vec<u32> = ends.chain(GAPS).chain(FORMS.map(|form| form.least)).collect();
        borders.sort_unstable();
        let mut nodes = Nodes { alphabet, borders, by_byte: Vec::new(), ids: HashMap::new() };
        let mut root = [Next::Invalid; 256];
        for form in &FORMS {
            for (byte, high_bits) in form.first_bytes.clone().zip(0..) {
                let first = high_bits << (BITS_PER_CONTINUATION * form.continuations);
                root[usize::from(byte)] = nodes.block(first, form.continuations, form.least);
            }
        }
        nodes.by_byte.push(root);
        Self::with_columns(&nodes.by_byte)
    }

    /// Keeps one of the bytes that do the same in every node.
    fn with_columns(by_byte: &[[Next; 256]]) -> Self {
        let (mut known, mut rows) = (HashMap::new(), vec![Vec::new(); by_byte.len()]);
        let columns = std::array::from_fn(|byte| {
            let column: Vec<Next> = by_byte.iter().map(|node| node[byte]).collect();
            let fresh = known.len() as u8;
            *known.entry(column).or_insert_with_key(|column| {
                rows.iter_mut().zip(column).for_each(|(row, &next)| row.push(next));
                fresh
            })
        });
        Self { columns, rows }
    }

    pub fn width(&self) -> usize {
        self.root().len()
    }

    pub fn inner_nodes(&self) -> &[Vec<Next>] {
        &self.rows[..self.rows.len() - 1]
    }

    pub fn root(&self) -> &[Next] {
        &self.rows[self.rows.len() - 1]
    }
}

struct Nodes<'a> {
    alphabet: &'a Alphabet,
    /// The code points at which the class or the validity may change, ascending.
    borders: Vec<u32>,
    by_byte: Vec<[Next; 256]>,
    ids: HashMap<[Next; 64], usize>,
}

impl Nodes<'_> {
    /// The node for the block from `first` on, of which `to_go` more bytes pick one code point.
    fn block(&mut self, first: u32, to_go: u32, least: u32) -> Next {
        if to_go == 0 {
            let c = char::from_u32(first).filter(|_| first >= least);
            return c
                .and_then(|c| self.alphabet.class_of_char(c))
                .map_or(Next::Invalid, Next::Class);
        }
        let part = 1 << (BITS_PER_CONTINUATION * (to_go - 1));
        let next_border = self.borders.get(self.borders.partition_point(|&border| border <= first));
        // Without a border inside, all parts are alike. That spares a look at each of a million characters.
        let parts: [Next; 64] = if next_border.is_none_or(|&border| border >= first + 64 * part) {
            [self.block(first, to_go - 1, least); 64]
        } else {
            std::array::from_fn(|at| self.block(first + at as u32 * part, to_go - 1, least))
        };
        if parts == [Next::Invalid; 64] {
            return Next::Invalid;
        }
        Next::Node(*self.ids.entry(parts).or_insert_with(|| {
            let mut node = [Next::Invalid; 256];
            node[CONTINUATION..][..parts.len()].copy_from_slice(&parts);
            self.by_byte.push(node);
            self.by_byte.len() - 1
        }))
    }
}
