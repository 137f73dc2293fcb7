//! Inclusion of NFAs by antichains.
//!
//! A search follows one state p of `a` and the set S of all states of `b` that the same word
//! reaches. A pair is skipped if (p, S′) with S′ ⊆ S was expanded before, since whatever escapes S
//! escapes S′. So only an antichain of sets is expanded for each p, and `b` is never determinized
//! whole. A pair in which p is nearer to acceptance than all of S shows that inclusion fails.
//!
//! Two searches take turns. One takes small sets first, which prunes most and so proves inclusion
//! soonest. The other goes by depth plus the distance from p to acceptance, as in A*, so that the
//! first witness it meets is a shortest one.
//!
//! Antichains stall on some machines whose minimal DFA is small, so a [`Rival`] looks for that.

mod rival;
mod sets;
mod store;

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use fa_minimize::Trap;
use fa_model::engine::{Meter, NONE, SearchTree, pack, parallel};
use fa_model::{ClassId, Dfa, LimitError, Limits, Nfa, Resource, Stage, StateId};
use hashbrown::HashMap;
use rival::Rival;
use sets::Sets;
use store::Entry;

use crate::distance::{distances, way_to_accept};
use crate::minimal::minimal;

/// The turns of the search by small sets for each turn of the other.
const TURNS: usize = 8;
/// The searches and their rival meet this often while the work doubles, or a little less.
const ROUNDS_PER_DOUBLING: u64 = 4;

pub(crate) enum Outcome {
    /// A shortest witness, if there is one.
    Decided(Option<Vec<ClassId>>),
    /// The minimal DFA of `b` was found first, against which inclusion is a plain walk.
    Determinized(Dfa),
}

/// Looks for a word of up to `max_len` symbols that `a` accepts and `b` rejects. The machines share
/// an alphabet, and `a` has no ε-move.
pub(crate) fn outside(
    a: &Nfa,
    b: &Nfa,
    max_len: usize,
    limits: &Limits,
) -> Result<Outcome, LimitError> {
    let mut rival = Rival::new(b, limits);
    let mut outcome = search(a, b, max_len, Some(&mut rival), limits);
    let was_crowded = rival.holds_memory();
    drop(rival);
    if was_crowded
        && outcome.as_ref().is_err_and(|error| matches!(error.resource(), Resource::Bytes(_)))
    {
        outcome = search(a, b, max_len, None, limits);
    }
    match outcome {
        Ok(Outcome::Determinized(dfa)) => {
            minimal(&dfa, Trap::Partial, limits).map(Outcome::Determinized)
        }
        Err(error) if error.is_about_size() => {
            let dfa = minimal(b, Trap::Partial, limits);
            dfa.map(Outcome::Determinized)
                .map_err(|other| if other.is_about_size() { error } else { other })
        }
        other => other,
    }
}

fn search(
    a: &Nfa,
    b: &Nfa,
    max_len: usize,
    mut rival: Option<&mut Rival<'_>>,
    limits: &Limits,
) -> Result<Outcome, LimitError> {
    let mut meter = Meter::new(limits, Stage::Antichains);
    meter.reserve(
        88 * (a.state_count() + b.state_count()) + 8 * (a.move_count() + b.move_count()),
    )?;
    let (distance, mut sets) = (distances(a), Sets::new(b));
    let first = sets.number(b.starts(), &mut meter)?;
    let start = |order| Search::new(a, &distance, order, first, &sets, &meter);
    let (shortest, prover) =
        (start(Order::ShortWords { max_len })?, Some(start(Order::SmallSets)?));
    let mut searches = Searches { shortest, prover, sets, meter };
    let mut work = rival.as_ref().map_or(u64::MAX, |rival| rival.head_start());
    let mut outcome = searches.run_until(work)?;
    loop {
        if let Some(outcome) = outcome {
            return Ok(outcome);
        }
        work += work / ROUNDS_PER_DOUBLING;
        let bytes = searches.bytes();
        let (own, dfa) =
            parallel::join(|| searches.run_until(work), || rival.as_mut()?.catch_up(work, bytes));
        outcome = own?.or(dfa.map(Outcome::Determinized));
    }
}

/// The two searches, and the sets that they share.
struct Searches<'a> {
    shortest: Search<'a>,
    /// It leaves once it knows that there is a witness.
    prover: Option<Search<'a>>,
    sets: Sets<'a>,
    meter: Meter<'a>,
}

impl Searches<'_> {
    /// Goes on until it has an answer, or has done `work` in all.
    fn run_until(&mut self, work: u64) -> Result<Option<Outcome>, LimitError> {
        while self.meter.work() < work {
            let Self { shortest, prover, sets, meter } = self;
            for _ in 0..TURNS {
                match prover.as_mut().map(|search| search.advance(sets, meter)).transpose()? {
                    Some(Status::Open) => {}
                    Some(Status::Exhausted) => return Ok(Some(Outcome::Decided(None))),
                    Some(Status::Found(_)) => *prover = None,
                    None => break,
                }
            }
            match shortest.advance(sets, meter)? {
                Status::Open => {}
                Status::Exhausted => return Ok(Some(Outcome::Decided(None))),
                Status::Found(word) => return Ok(Some(Outcome::Decided(Some(word)))),
            }
            meter
                .states(shortest.expanded + prover.as_ref().map_or(0, |search| search.expanded))?;
            self.meter.hold(self.bytes());
        }
        Ok(None)
    }

    fn bytes(&self) -> usize {
        self.sets.bytes() + self.shortest.bytes() + self.prover.as_ref().map_or(0, Search::bytes)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Order {
    SmallSets,
    ShortWords { max_len: usize },
}

enum Status {
    Open,
    Exhausted,
    Found(Vec<ClassId>),
}

#[derive(Clone, Copy)]
struct Node {
    p: StateId,
    set: u32,
    /// Always 0 in the search by small sets.
    depth: u32,
}

/// A node's place in the queue: two keys and then the node, in one number that compares quickly.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Ticket(u128);

impl Ticket {
    fn new(key: u32, tie_break: u32, node: usize) -> Self {
        Self(u128::from(pack(key, tie_break)) << 64 | node as u128)
    }

    fn key(self) -> usize {
        (self.0 >> 96) as usize
    }

    fn node(self) -> usize {
        self.0 as u32 as usize
    }
}

struct Search<'a> {
    a: &'a Nfa,
    distance: &'a [u32],
    order: Order,
    tree: SearchTree<Node>,
    queue: BinaryHeap<Reverse<Ticket>>,
    /// The least depth at which each pair has been offered.
    depths: HashMap<u64, u32>,
    /// The last set and depth that each state was offered with. Many offers repeat that.
    last_offers: Vec<(u32, u32)>,
    antichains: Vec<Vec<Entry>>,
    expanded: usize,
}

impl<'a> Search<'a> {
    fn new(
        a: &'a Nfa,
        distance: &'a [u32],
        order: Order,
        first: u32,
        sets: &Sets<'_>,
        meter: &Meter<'_>,
    ) -> Result<Self, LimitError> {
        let (tree, antichains) = (SearchTree::new(), vec![Vec::new(); a.state_count()]);
        let mut search = Self {
            a,
            distance,
            order,
            tree,
            queue: BinaryHeap::new(),
            depths: HashMap::new(),
            last_offers: vec![(NONE, 0); a.state_count()],
            antichains,
            expanded: 0,
        };
        for &p in a.starts().iter().filter(|p| distance[p.index()] != NONE) {
            search.offer(Node { p, set: first, depth: 0 }, None, sets, meter)?;
        }
        Ok(search)
    }

    /// Looks at the next pair.
    fn advance(
        &mut self,
        sets: &mut Sets<'_>,
        meter: &mut Meter<'_>,
    ) -> Result<Status, LimitError> {
        let (a, distance) = (self.a, self.distance);
        let next = self.queue.pop().and_then(|Reverse(ticket)| {
            Some((ticket.key(), ticket.node(), self.tree.get(ticket.node())?))
        });
        let Some((key, at, Node { p, set, depth })) = next else { return Ok(Status::Exhausted) };
        if matches!(self.order, Order::ShortWords { max_len } if key > max_len) {
            return Ok(Status::Exhausted);
        }
        if distance[p.index()] < sets.distance(set) {
            return Ok(Status::Found([self.tree.path(at), way_to_accept(a, p, distance)].concat()));
        }
        // The rival's turns go by this count, so it follows the work that is really done.
        let mut work = 24 * a.moves(p).len() + 48;
        let is_outdated = depth > 0 && self.depths[&pack(p, set)] < depth;
        let is_minimal = !is_outdated
            && sets.store.insert_minimal(&mut self.antichains[p.index()], set, &mut work);
        meter.tick(work)?;
        if !is_minimal {
            return Ok(Status::Open);
        }
        self.expanded += 1;
        let moves = a.moves(p).into_iter().filter(|(_, next)| distance[next.index()] != NONE);
        sets.expand(set, moves.clone().map(|(class, _)| class), meter)?;
        let depth = depth + u32::from(self.order != Order::SmallSets);
        for (class, next) in moves {
            let (set, last) = (sets.successor(class), &mut self.last_offers[next.index()]);
            if last.0 != set || last.1 > depth {
                *last = (set, depth);
                self.offer(Node { p: next, set, depth }, Some((at, class)), sets, meter)?;
            }
        }
        Ok(Status::Open)
    }

    #[inline]
    fn offer(
        &mut self,
        node: Node,
        step: Option<(usize, ClassId)>,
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
            let length = node.depth + self.distance[node.p.index()];
            let size = sets.store.entry(node.set).len;
            self.queue.push(Reverse(match self.order {
                Order::SmallSets => Ticket::new(size, length, at),
                Order::ShortWords { .. } => Ticket::new(length, size, at),
            }));
        }
        Ok(())
    }

    fn bytes(&self) -> usize {
        self.tree.bytes()
            + size_of::<Ticket>() * self.queue.len()
            + self.depths.allocation_size()
            + self.expanded * size_of::<Entry>()
    }
}
