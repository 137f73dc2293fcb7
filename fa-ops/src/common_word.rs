//! The first word that any number of NFAs all accept.

use fa_model::engine::SearchTree;
use fa_model::{LimitError, Limits, Nfa};

use crate::tuples::{Tuples, prepared};
use crate::{Verdict, are_disjoint};

/// Whether no word is accepted by all the machines. The witness is the first that is.
///
/// It walks the tuples of [`nfa_intersection`](crate::nfa_intersection), but keeps no moves and stops at the first witness.
///
/// # Errors
///
/// If a limit is reached.
///
/// # Panics
///
/// If there is no machine.
///
/// ```
/// use fa_ops::{Limits, fa_convert::from_words, is_intersection_empty};
///
/// let limits = Limits::none();
/// let [a, b, c] = [["x", "y"], ["y", "z"], ["z", "x"]].map(|two| from_words(two, &limits).unwrap());
/// assert!(is_intersection_empty(&[&a, &b, &c], &limits)?.holds());
/// assert!(!is_intersection_empty(&[&a, &b], &limits)?.holds());
/// # Ok::<(), fa_ops::LimitError>(())
/// ```
pub fn is_intersection_empty(machines: &[&Nfa], limits: &Limits) -> Result<Verdict, LimitError> {
    if let [a, b] = machines {
        return are_disjoint(a, b, limits);
    }
    let machines = prepared(machines, limits)?;
    let mut tuples = Tuples::new(&machines, limits)?;
    // A tuple's node in the tree has the number of its id.
    let mut tree = SearchTree::new();
    for id in 0..tuples.len() as u32 {
        tree.add_root(id);
    }
    let (mut at, mut moves) = (0, Vec::new());
    while at < tree.len() {
        let parent = at;
        for id in tree.group(parent) {
            if tuples.is_accepting(id) {
                return Ok(Verdict::new(&machines[0], Some(tree.path(parent))));
            }
            moves.extend(tuples.classes(id).map(|class| (class, id)));
            at += 1;
        }
        moves.sort_unstable();
        tuples.other_bytes = tree.bytes() + size_of_val(&*moves);
        for (class, from) in moves.drain(..) {
            tuples.successors(from, class, |to| {
                if to as usize == tree.len() {
                    tree.add(to, parent, class);
                }
            })?;
        }
    }
    Ok(Verdict::new(&machines[0], None))
}
