//! The minimal DFA of a list of words, after Daciuk, Mihov, Watson and Watson.
//!
//! Words are taken in order. When the next one leaves the path of the last, the states below that
//! point are final, and each is replaced by an equal one from a register. No trie is ever built.

use fa_model::engine::{Meter, SliceInterner, TableBuilder, bits_where, parallel, refine};
use fa_model::{Alphabet, Dfa, LimitError, Limits, Stage, StateId, SymbolSet};

/// The minimal partial DFA of exactly these words, whose symbols are characters, numbered
/// breadth-first. After sorting, the time is linear in the words and the memory in the result.
///
/// # Errors
///
/// If a limit is reached.
///
/// ```
/// use fa_convert::{Limits, from_words};
///
/// let dfa = from_words(["top", "tap", "taps", "tops"], &Limits::none())?;
/// assert_eq!(dfa.state_count(), 5);
/// # Ok::<(), fa_convert::LimitError>(())
/// ```
pub fn from_words<'a>(
    words: impl IntoIterator<Item = &'a str>,
    limits: &Limits,
) -> Result<Dfa, LimitError> {
    let mut meter = Meter::new(limits, Stage::Building);
    let mut words: Vec<&str> = words.into_iter().collect();
    parallel::sort(&mut words);
    let alphabet = characters_of(&words, None, limits)?;

    // A row is whether the state accepts, then pairs of a character and a target. The rows of the
    // last word's path lie end to end in `open`, each with its last target still to come.
    let mut register = SliceInterner::default();
    let (mut open, mut starts) = (vec![0_u32], vec![0]);
    let mut close_to = |depth: usize, open: &mut Vec<u32>, starts: &mut Vec<usize>| {
        for start in starts.drain(depth..).rev() {
            let id = register.intern(&open[start..], &meter)?;
            meter.grown(register.slices().len(), register.bytes(), 8)?;
            open.truncate(start);
            open.push(id);
        }
        Ok::<_, LimitError>(())
    };
    let mut last = "";
    for word in words {
        let shared = word.chars().zip(last.chars()).take_while(|(a, b)| a == b).count();
        close_to(shared + 1, &mut open, &mut starts)?;
        for c in word.chars().skip(shared) {
            starts.push(open.len() + 1);
            open.extend([c.into(), 0]);
        }
        open[starts[starts.len() - 1]] = 1;
        last = word;
    }
    close_to(0, &mut open, &mut starts)?;

    let mut rows = TableBuilder::new(alphabet.class_count());
    for row in register.slices().iter() {
        let class = |code| alphabet.class_of_char(char::from_u32(code)?);
        let moves = row[1..]
            .chunks_exact(2)
            .filter_map(|pair| Some((class(pair[0])?, StateId::from(pair[1]))));
        moves.for_each(|(class, target)| rows.push(class, target));
        rows.end_row();
    }
    let accepting = bits_where(rows.state_count(), |id| register.slices()[id][0] == 1);
    Ok(Dfa::from_table(alphabet, rows.finish(), open[0].into(), accepting).canonical(limits)?.0)
}

/// A class for each character of the words, and one for the rest of `whole`.
pub(crate) fn characters_of(
    words: &[&str],
    whole: Option<SymbolSet>,
    limits: &Limits,
) -> Result<Alphabet, LimitError> {
    let mut used = fixedbitset::FixedBitSet::new();
    words.iter().flat_map(|word| word.chars()).for_each(|c| used.grow_and_insert(c as usize));
    let sets: Vec<_> = used
        .ones()
        .filter_map(|code| char::from_u32(code as u32))
        .map(SymbolSet::from)
        .chain(whole)
        .collect();
    Ok(refine(&sets.iter().collect::<Vec<_>>(), limits)?.alphabet)
}
