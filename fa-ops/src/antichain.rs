//! Inclusion of NFAs by antichains.
//!
//! The search follows one state p of `a` and the set S of all states of `b` that the same word
//! reaches. A pair is skipped if (p, S′) with S′ ⊆ S was reached no later, since whatever escapes S
//! escapes S′. So only an antichain of sets is expanded for each p, and `b` is never determinized whole.
//!
//! Pairs are taken in the order of their depth plus the distance from p to acceptance, as in A*.
//! The first pair in which p is nearer to acceptance than all of S then gives a shortest witness.

mod sets;

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use fa_model::engine::{Meter, NONE, pack};
use fa_model::{ClassId, LimitError, Limits, Nfa, Stage, StateId};
use hashbrown::HashMap;
use sets::{Entry, Sets};

use crate::distance::{distances, way_to_accept};
use crate::search_tree::SearchTree;

/// A shortest word of up to `max_len` symbols that `a` accepts and `b` rejects. The machines share
/// an alphabet, and `a` has no ε-move.
pub(crate) fn shortest_outside(
    a: &Nfa,
    b: &Nfa,
    max_len: usize,
    limits: &Limits,
) -> Result<Option<Vec<ClassId>>, LimitError> {
    let mut meter = Meter::new(limits, Stage::Antichains);
    meter.reserve(
        48 * (a.state_count() + b.state_count()) + 8 * (a.move_count() + b.move_count()),
    )?;
    let distance = distances(a);
    let mut sets = Sets::new(b);
    let mut search =
        Search { tree: SearchTree::new(), queue: BinaryHeap::new(), depths: HashMap::new() };
    let mut antichains = vec![Vec::<Entry>::new(); a.state_count()];
    let first = sets.number(b.starts(), &mut meter)?;
    for &p in a.starts().iter().filter(|p| distance[p.index()] != NONE) {
        search.offer(Node { p, set: first, depth: 0 }, None, distance[p.index()], &sets, &meter)?;
    }
    let mut expanded = 0;
    while let Some(Reverse((length, _, at))) = search.queue.pop() {
        let Some(Node { p, set, depth }) =
            search.tree.get(at as usize).filter(|_| length as usize <= max_len)
        else {
            break;
        };
        if distance[p.index()] < sets.distance(set) {
            return Ok(Some(
                [search.tree.path(at as usize), way_to_accept(a, p, &distance)].concat(),
            ));
        }
        let antichain = &mut antichains[p.index()];
        meter.tick(antichain.len().min(sets.len(set) * 64) + 1)?;
        if search.depths[&pack(p, set)] < depth || !sets.insert_minimal(antichain, set) {
            continue;
        }
        expanded += 1;
        let moves = a.moves(p).into_iter().filter(|(_, next)| distance[next.index()] != NONE);
        sets.expand(set, moves.clone().map(|(class, _)| class), &mut meter)?;
        for (class, next) in moves {
            let set = sets.successor(class);
            search.offer(
                Node { p: next, set, depth: depth + 1 },
                Some((at as usize, class)),
                distance[next.index()],
                &sets,
                &meter,
            )?;
        }
        let bytes = search.bytes() + sets.bytes() + expanded * size_of::<Entry>();
        meter.grown(expanded, bytes, 8 * a.moves(p).len())?;
    }
    Ok(None)
}

#[derive(Clone, Copy)]
struct Node {
    p: StateId,
    set: u32,
    depth: u32,
}

struct Search {
    tree: SearchTree<Node>,
    /// The least length of a witness through a node, the size of its set, and the node.
    queue: BinaryHeap<Reverse<(u32, u32, u32)>>,
    /// The least depth at which each pair has been offered.
    depths: HashMap<u64, u32>,
}

impl Search {
    #[inline]
    fn offer(
        &mut self,
        node: Node,
        step: Option<(usize, ClassId)>,
        to_go: u32,
        sets: &Sets<'_>,
        meter: &Meter<'_>,
    ) -> Result<(), LimitError> {
        if self.depths.len() == self.depths.capacity() {
            meter.reserve(2 * self.depths.allocation_size())?;
        }
        let least = self.depths.entry(pack(node.p, node.set)).or_insert(NONE);
        if node.depth < *least {
            *least = node.depth;
            let at = match step {
                Some((parent, class)) => self.tree.add(node, parent, class),
                None => self.tree.add_root(node),
            };
            self.queue.push(Reverse((node.depth + to_go, sets.len(node.set) as u32, at as u32)));
        }
        Ok(())
    }

    fn bytes(&self) -> usize {
        self.tree.bytes() + 12 * self.queue.len() + self.depths.allocation_size()
    }
}
