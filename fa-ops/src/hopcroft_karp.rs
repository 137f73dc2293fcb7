//! Hopcroft and Karp's test for the equivalence of deterministic machines.
//!
//! Pairs that must behave alike are united, and a pair that is already united is skipped, so at
//! most n₁ + n₂ pairs are expanded. If a skipped pair differs on some suffix, so does an earlier
//! pair in its chain. Hence a breadth-first search finds the first word in shortlex order.

use fa_model::engine::{Meter, SearchTree};
use fa_model::{ClassId, LimitError, Limits, Nfa, Stage, StateId};
use petgraph::unionfind::UnionFind;

use crate::product::zip_moves;

/// Its parent and its rank in the union-find.
const BYTES_PER_STATE: usize = size_of::<usize>() + 1;

/// A state, or `None` after a missing move.
pub(crate) type Position = Option<StateId>;

/// The first word that leads from `starts` to states that `differ`, or ends in a move that
/// `moves_differ` from the two states. The machines must be deterministic, over one alphabet.
pub(crate) fn first_difference(
    [a, b]: [&Nfa; 2],
    starts: (Position, Position),
    differ: impl Fn(Position, Position) -> bool,
    moves_differ: impl Fn(Position, Position, ClassId) -> bool,
    limits: &Limits,
) -> Result<Option<Vec<ClassId>>, LimitError> {
    if differ(starts.0, starts.1) {
        return Ok(Some(Vec::new()));
    }
    let mut meter = Meter::new(limits, Stage::Product);
    let size = a.state_count() + b.state_count() + 1;
    meter.reserve(BYTES_PER_STATE * size)?;
    let mut alike = UnionFind::<usize>::new(size);
    let mut unite = |p: Position, q: Position| {
        alike
            .union(p.map_or(0, |p| 1 + p.index()), q.map_or(0, |q| 1 + a.state_count() + q.index()))
    };
    let mut tree = SearchTree::new();
    unite(starts.0, starts.1);
    let mut at = tree.add_root(starts);
    while let Some((p, q)) = tree.get(at) {
        let (mut found, mut work) = (None, 1);
        zip_moves(p.map(|p| a.moves(p)), q.map(|q| b.moves(q)), |class, x, y| {
            work += 4;
            if differ(x, y) || moves_differ(p, q, class) {
                found.get_or_insert(class);
            } else if unite(x, y) {
                tree.add((x, y), at, class);
            }
        });
        if let Some(class) = found {
            return Ok(Some([tree.path(at), vec![class]].concat()));
        }
        meter.grown(tree.len(), BYTES_PER_STATE * size + tree.bytes(), work)?;
        at += 1;
    }
    Ok(None)
}
