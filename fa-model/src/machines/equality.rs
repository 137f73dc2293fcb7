//! `==` on machines goes by symbols. How an alphabet is split into classes is an accident of how
//! the machine was made, and must not show.

use crate::engine::{Lists, Refinement, refine};
use crate::{Alphabet, ClassId, Limits, Nfa};

/// Whether both have the same states, starts, accepting states and symbols, and the same moves on
/// each symbol. `same_effect` compares what else two such moves do, by their places in the tables.
pub(super) fn same_graph(a: &Nfa, b: &Nfa, same_effect: impl Fn(usize, usize) -> bool) -> bool {
    let same_frame = a.outer_state_count() == b.outer_state_count()
        && a.starts() == b.starts()
        && a.accepting_bits() == b.accepting_bits()
        && a.epsilon_pairs().eq(b.epsilon_pairs());
    if !same_frame {
        return false;
    }
    if a.alphabet() == b.alphabet() {
        return a.table() == b.table()
            && (0..a.table().targets().len()).all(|at| same_effect(at, at));
    }
    overlaps(a.alphabet(), b.alphabet()).is_some_and(|pairs| {
        let flipped: Vec<_> = pairs.iter().map(|&(x, y)| (y, x)).collect();
        has_moves_of(a, b, &pairs, same_effect) && has_moves_of(b, a, &flipped, |_, _| true)
    })
}

/// The pairs of classes that share a symbol, if the alphabets have the same symbols.
fn overlaps(a: &Alphabet, b: &Alphabet) -> Option<Vec<(ClassId, ClassId)>> {
    if a.variables() != b.variables() {
        return None;
    }
    let sets: Vec<_> = a.sets().iter().chain(b.sets()).collect();
    let Refinement { alphabet: joint, classes } = refine(&sets, &Limits::none()).ok()?;
    let owners = |alphabet: &Alphabet, offset: usize| {
        let mut owners = vec![None; joint.class_count()];
        for class in alphabet.classes() {
            for part in &classes[offset + class.index()] {
                owners[part.index()] = Some(class);
            }
        }
        owners
    };
    owners(a, 0).into_iter().zip(owners(b, a.class_count())).map(|(x, y)| x.zip(y)).collect()
}

/// Whether `other` has each move of `model`, on every class that overlaps the move's own.
fn has_moves_of(
    model: &Nfa,
    other: &Nfa,
    overlaps: &[(ClassId, ClassId)],
    same_effect: impl Fn(usize, usize) -> bool,
) -> bool {
    let pairs = overlaps.iter().map(|&(own, theirs)| (own.index(), theirs));
    let partners = Lists::grouped(model.alphabet().class_count(), pairs);
    model.table().moves().enumerate().all(|(place, (from, class, to))| {
        let (row, row_start) = (other.moves(from), other.table().span(from.index()).start);
        partners[class.index()].iter().all(|&partner| {
            let first = row_start + row.classes().partition_point(|&class| class < partner);
            row.on(partner).binary_search(&to).is_ok_and(|at| same_effect(place, first + at))
        })
    })
}
