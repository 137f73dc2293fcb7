//! The successors of one subset on all classes, on their way from [slots](Slot) to packed sets.

use fa_model::ClassId;
use fa_model::engine::{Lists, Square, Successors};

use super::layout::{Layout, Mask, Slot};
use super::packed;

/// The work beside that of the masks, against 1 for a mask.
pub(super) const WORK_PER_MEMBER: usize = 4;
const WORK_PER_SUCCESSOR: usize = 8;
/// How many words it is worth reading for each unit of work, to find those that are not zero.
const MAX_READ_PER_WORK: usize = 3;

/// All arrays are long enough for any subset, so that the loops need not branch to fill them.
#[derive(Default)]
pub(super) struct Row {
    /// A word for each slot. Between subsets all are zero.
    words: Vec<u64>,
    /// The slots whose words are not zero come first.
    filled: Vec<u32>,
    /// A bit for each slot, and all zero between subsets too.
    touched: Vec<u64>,
    items: Vec<u32>,
    /// The first stands for what lies before the first successor.
    ends: Vec<End>,
}

/// Where a successor ends.
#[derive(Clone, Copy, Default)]
struct End {
    class: ClassId,
    items: u32,
    /// The sum of the hashes of this successor and all before it.
    hashes: u64,
}

impl Row {
    pub fn fit(&mut self, layout: &Layout) {
        let slots = layout.slots.len();
        self.words.resize(slots, 0);
        self.filled.resize(slots + 1, 0);
        self.touched.resize(slots.div_ceil(64), 0);
        self.items.resize(packed::MAX_ITEMS_PER_WORD * slots, 0);
        self.ends.resize(slots + 1, End::default());
    }

    /// Adds the successors of a subset.
    pub fn add_subset(
        &mut self,
        layout: &Layout,
        subset: &[u32],
        out: &mut Successors<'_, Lists<u32>>,
    ) {
        let work = apply_masks(layout, subset, &mut self.words);
        let (masks, most) =
            (packed::positions(subset).map(|at| &layout.masks[at]), MAX_READ_PER_WORK * work);
        let filled = if self.words.len() <= most {
            find_filled(&self.words, &mut self.filled)
        } else if self.touched.len() <= most {
            list_by_bitmap(masks, &mut self.touched, &mut self.filled)
        } else {
            list_by_sorting(masks, &mut self.filled)
        };
        out.work += work;
        self.add_filled(&layout.slots, filled, out);
    }

    /// Adds the successors in one lane of a square for each slot.
    pub fn add_lane(
        &mut self,
        layout: &Layout,
        squares: &[Square],
        lane: usize,
        out: &mut Successors<'_, Lists<u32>>,
    ) {
        for (word, square) in self.words.iter_mut().zip(squares) {
            *word = square[lane];
        }
        let filled = find_filled(&self.words, &mut self.filled);
        self.add_filled(&layout.slots, filled, out);
    }

    fn add_filled(&mut self, slots: &[Slot], filled: usize, out: &mut Successors<'_, Lists<u32>>) {
        let Self { words, items, ends, .. } = self;
        let count = pack(slots, &self.filled[..filled], words, items, ends);
        let (before, ends) = (&ends[..count], &ends[1..=count]);
        let items = &items[..ends.last().map_or(0, |end| end.items as usize)];
        out.keys.append(items, ends.iter().map(|end| end.items as usize));
        let hash = |(end, before): (&End, &End)| {
            packed::finish_hash(end.hashes.wrapping_sub(before.hashes))
        };
        out.hashes.extend(ends.iter().zip(before).map(hash));
        out.shape.push_row(ends.iter().map(|end| end.class));
        out.work += items.len() + WORK_PER_SUCCESSOR * count;
    }
}

/// Returns the work that it took.
fn apply_masks(layout: &Layout, subset: &[u32], words: &mut [u64]) -> usize {
    let mut work = 0;
    for word in packed::words(subset) {
        for member in packed::ones(word) {
            let masks = &layout.masks[member];
            for mask in masks {
                words[mask.slot as usize] |= mask.bits;
            }
            work += WORK_PER_MEMBER + masks.len();
        }
    }
    work
}

/// Lists the slots that are not zero, and returns how many.
fn find_filled(words: &[u64], filled: &mut [u32]) -> usize {
    // Within a group of fixed size there is no bound to check, and the loop is unrolled.
    const GROUP: usize = 8;
    let mut count = 0;
    let (groups, rest) = words.as_chunks::<GROUP>();
    for (first, group) in (0..).step_by(GROUP).zip(groups) {
        let (places, mut added) = (&mut filled[count..count + GROUP], 0);
        for (slot, &word) in (first..).zip(group) {
            places[added % GROUP] = slot;
            added += usize::from(word != 0);
        }
        count += added;
    }
    for (slot, &word) in ((words.len() - rest.len()) as u32..).zip(rest) {
        filled[count] = slot;
        count += usize::from(word != 0);
    }
    count
}

/// [`find_filled`] from the masks, for a row that is mostly zeros.
fn list_by_bitmap<'a>(
    masks: impl Iterator<Item = &'a [Mask]>,
    touched: &mut [u64],
    filled: &mut [u32],
) -> usize {
    masks.flatten().for_each(|mask| touched[mask.slot as usize / 64] |= 1 << (mask.slot % 64));
    let mut count = 0;
    for word in touched.iter_mut().map(std::mem::take).enumerate() {
        for slot in packed::ones(word) {
            filled[count] = slot as u32;
            count += 1;
        }
    }
    count
}

/// [`find_filled`] from the masks, for a row so long that even its bitmap is mostly zeros.
fn list_by_sorting<'a>(masks: impl Iterator<Item = &'a [Mask]>, filled: &mut [u32]) -> usize {
    let mut slots: Vec<u32> = masks.flatten().map(|mask| mask.slot).collect();
    slots.sort_unstable();
    slots.dedup();
    filled[..slots.len()].copy_from_slice(&slots);
    slots.len()
}

/// Moves the filled words into `items`, and returns how many successors they make. Where one ends
/// cannot be predicted, so each word writes an end, over that of the last if its class is the same.
#[inline(never)]
fn pack(
    slots: &[Slot],
    filled: &[u32],
    words: &mut [u64],
    items: &mut [u32],
    ends: &mut [End],
) -> usize {
    let words = &mut words[..slots.len()];
    let (mut count, mut end) = (0, End { class: u32::MAX.into(), items: 0, hashes: 0 });
    for &slot in filled {
        let Slot { class, place } = slots[slot as usize];
        let word = std::mem::take(&mut words[slot as usize]);
        let (encoded, length) = place.encode(word);
        let start = end.items as usize;
        items[start..start + encoded.len()].copy_from_slice(&encoded);
        count += usize::from(class != end.class);
        let hashes = end.hashes.wrapping_add(place.hash(word));
        end = End { class, items: (start + length) as u32, hashes };
        ends[count] = end;
    }
    count
}
