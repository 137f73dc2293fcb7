//! Inclusion of NFAs by antichains.
//!
//! The search follows one state p of `a` and the set S of all states of `b` that the same word
//! reaches. A pair is skipped if (p, S′) with S′ ⊆ S was reached no later, since whatever escapes S
//! escapes S′. So only an antichain of sets is expanded for each p, and `b` is never determinized whole.
//!
//! Pairs are taken in the order of their depth plus the distance from p to acceptance, as in A*.
//! The first pair in which p is nearer to acceptance than all of S then gives a shortest witness.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use fa_model::engine::{Lists, Meter, NONE, SliceInterner, bits_where, mix, pack};
use fa_model::{ClassId, LimitError, Limits, Nfa, Stage, StateId};
use fixedbitset::FixedBitSet;
use hashbrown::HashMap;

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
        if distance[p.index()] < sets.facts[set as usize].distance {
            return Ok(Some(
                [search.tree.path(at as usize), way_to_accept(a, p, &distance)].concat(),
            ));
        }
        let antichain = &mut antichains[p.index()];
        meter.tick(antichain.len().min(sets.members[set].len() * 64) + 1)?;
        if search.depths[&pack(p, set)] < depth || !sets.insert_minimal(antichain, set) {
            continue;
        }
        expanded += 1;
        let successors = sets.successors(set, &mut meter)?;
        let mut row = sets.rows[successors].iter().peekable();
        for (class, next) in
            a.moves(p).into_iter().filter(|(_, next)| distance[next.index()] != NONE)
        {
            while row.next_if(|entry| entry.0 < class).is_some() {}
            let set = row.peek().filter(|entry| entry.0 == class).map_or(EMPTY, |entry| entry.1);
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
            self.queue.push(Reverse((
                node.depth + to_go,
                sets.members[node.set].len() as u32,
                at as u32,
            )));
        }
        Ok(())
    }

    fn bytes(&self) -> usize {
        self.tree.bytes() + 12 * self.queue.len() + self.depths.allocation_size()
    }
}

const EMPTY: u32 = 0;

/// A set in an antichain, with what is needed to rule out most subset tests.
#[derive(Clone, Copy)]
struct Entry {
    signature: u64,
    len: u32,
    set: u32,
}

#[derive(Clone, Copy)]
struct Facts {
    /// A bit for each member, by its hash. A subset's bits are among its superset's.
    signature: u64,
    /// The least distance from a member to acceptance.
    distance: u32,
    /// Its place in `rows`, once it has been expanded.
    row: u32,
}

/// The part of the subset construction on `b` that the search has needed, without dead states.
struct Sets<'a> {
    nfa: &'a Nfa,
    distance: Vec<u32>,
    members: SliceInterner<StateId>,
    facts: Vec<Facts>,
    rows: Lists<(ClassId, u32)>,
    buckets: Vec<Vec<StateId>>,
    scratch: Vec<StateId>,
    is_member: FixedBitSet,
}

impl<'a> Sets<'a> {
    fn new(nfa: &'a Nfa) -> Self {
        Self {
            nfa,
            distance: distances(nfa),
            members: SliceInterner::default(),
            facts: Vec::new(),
            rows: Lists::default(),
            buckets: vec![Vec::new(); nfa.alphabet().class_count()],
            scratch: Vec::new(),
            is_member: bits_where(nfa.state_count(), |_| false),
        }
    }

    fn bytes(&self) -> usize {
        self.members.bytes() + size_of_val(&*self.facts) + self.rows.bytes()
    }

    /// The id of the live part of the closure of `states`.
    fn number(&mut self, states: &[StateId], meter: &mut Meter<'_>) -> Result<u32, LimitError> {
        if self.facts.is_empty() && !states.is_empty() {
            self.number(&[], meter)?;
        }
        let Self { nfa, distance, scratch, is_member, .. } = self;
        let mut is_new =
            |state: &&StateId| distance[state.index()] != NONE && !is_member.put(state.index());
        scratch.clear();
        scratch.extend(states.iter().filter(&mut is_new));
        let mut closed = if nfa.has_epsilon_moves() { 0 } else { scratch.len() };
        while let Some(&state) = scratch.get(closed) {
            scratch.extend(nfa.epsilon_moves(state).iter().filter(&mut is_new));
            closed += 1;
        }
        scratch.iter().for_each(|state| is_member.remove(state.index()));
        scratch.sort_unstable();
        meter.tick(states.len() + 4 * scratch.len())?;
        let id = self.members.intern(scratch, meter)?;
        if id as usize == self.facts.len() {
            self.facts.push(Facts {
                signature: scratch
                    .iter()
                    .fold(0, |bits, state| bits | 1 << (mix(0, state.index() as u64) >> 58)),
                distance: scratch.iter().map(|state| distance[state.index()]).min().unwrap_or(NONE),
                row: NONE,
            });
        }
        Ok(id)
    }

    /// The place in `rows` of a set's successors. A class without an entry leads to [`EMPTY`].
    fn successors(&mut self, set: u32, meter: &mut Meter<'_>) -> Result<usize, LimitError> {
        if self.facts[set as usize].row == NONE {
            let mut buckets = std::mem::take(&mut self.buckets);
            let mut row = Vec::new();
            for (class, target) in self.members[set].iter().flat_map(|&state| self.nfa.moves(state))
            {
                row.extend(buckets[class.index()].is_empty().then_some((class, EMPTY)));
                buckets[class.index()].push(target);
            }
            row.sort_unstable();
            for (class, successor) in &mut row {
                *successor = self.number(&buckets[class.index()], meter)?;
                buckets[class.index()].clear();
            }
            self.buckets = buckets;
            self.facts[set as usize].row = self.rows.len() as u32;
            self.rows.push(row);
        }
        Ok(self.facts[set as usize].row as usize)
    }

    /// Adds a set to an antichain, ordered by size, unless a smaller one in it is a subset.
    fn insert_minimal(&self, antichain: &mut Vec<Entry>, set: u32) -> bool {
        let new = Entry {
            signature: self.facts[set as usize].signature,
            len: self.members[set].len() as u32,
            set,
        };
        let is_subset = |small: &Entry, large: &Entry| {
            small.signature & !large.signature == 0 && {
                let mut rest = self.members[large.set].iter();
                self.members[small.set]
                    .iter()
                    .all(|state| rest.find(|other| *other >= state) == Some(state))
            }
        };
        if antichain.iter().take_while(|old| old.len < new.len).any(|old| is_subset(old, &new)) {
            return false;
        }
        let larger = antichain.partition_point(|old| old.len <= new.len);
        antichain.extract_if(larger.., |old| is_subset(&new, old)).for_each(drop);
        antichain.insert(larger, new);
        true
    }
}
