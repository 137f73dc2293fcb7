//! The part of a subset construction that a search has needed, without dead states.

use fa_model::engine::{Closure, Meter, NONE, pack};
use fa_model::{ClassId, LimitError, Nfa, StateId};
use hashbrown::HashMap;

use super::store::Store;
use crate::distance::distances;

pub(super) struct Sets<'a> {
    nfa: &'a Nfa,
    state_distance: Vec<u32>,
    pub store: Store,
    set_distance: Vec<u32>,
    /// The successor for each set and class so far.
    known: HashMap<u64, u32>,
    /// For each class, the set that was last expanded on it, and its successor. `NONE` marks one that
    /// is being gathered.
    row: Vec<(u32, u32)>,
    missing: Vec<ClassId>,
    wanted: Vec<(ClassId, StateId)>,
    buckets: Vec<Vec<StateId>>,
    closure: Closure,
}

impl<'a> Sets<'a> {
    pub fn new(nfa: &'a Nfa) -> Self {
        let width = nfa.alphabet().class_count();
        Self {
            nfa,
            state_distance: distances(nfa),
            store: Store::new(nfa.state_count()),
            set_distance: Vec::new(),
            known: HashMap::new(),
            row: vec![(NONE, 0); width],
            missing: Vec::new(),
            wanted: Vec::new(),
            buckets: vec![Vec::new(); width],
            closure: Closure::new(nfa),
        }
    }

    pub fn bytes(&self) -> usize {
        self.store.bytes() + size_of_val(&*self.set_distance) + self.known.allocation_size()
    }

    /// The least distance from a member to acceptance.
    pub fn distance(&self, set: u32) -> u32 {
        self.set_distance[set as usize]
    }

    /// The id of the live part of the closure of `states`.
    pub fn number(&mut self, states: &[StateId], meter: &mut Meter<'_>) -> Result<u32, LimitError> {
        let Self { nfa, state_distance, closure, .. } = self;
        closure.clear();
        closure.add(nfa, states, |state| state_distance[state.index()] != NONE);
        let members = closure.sorted();
        meter.tick(states.len() + 4 * members.len())?;
        let id = self.store.intern(members, meter)?;
        if id as usize == self.set_distance.len() {
            self.set_distance.push(
                members.iter().map(|state| state_distance[state.index()]).min().unwrap_or(NONE),
            );
        }
        Ok(id)
    }

    /// Finds a set's successors on just these ascending classes, for [`successor`](Self::successor).
    pub fn expand(
        &mut self,
        set: u32,
        classes: impl Iterator<Item = ClassId>,
        meter: &mut Meter<'_>,
    ) -> Result<(), LimitError> {
        for class in classes {
            let (owner, successor) = &mut self.row[class.index()];
            if *owner != set {
                (*owner, *successor) =
                    (set, self.known.get(&pack(set, class)).map_or(NONE, |&id| id));
                if *successor == NONE {
                    self.missing.push(class);
                }
            }
        }
        if self.missing.is_empty() {
            return Ok(());
        }
        if self.known.capacity() - self.known.len() < self.missing.len() {
            meter.reserve(2 * self.known.allocation_size())?;
        }
        let mut buckets = std::mem::take(&mut self.buckets);
        // Each move is written before it is known to be wanted, which spares a branch.
        let (wanted, mut count) = (&mut self.wanted, 0);
        for &state in self.store.members(set) {
            let moves = self.nfa.moves(state);
            if wanted.len() <= count + moves.len() {
                wanted.resize(2 * (count + moves.len()) + 1, Default::default());
            }
            for (class, target) in moves {
                wanted[count] = (class, target);
                count += usize::from(self.row[class.index()].1 == NONE);
            }
        }
        wanted[..count].iter().for_each(|&(class, target)| buckets[class.index()].push(target));
        meter.tick(8 * self.store.members(set).len())?;
        while let Some(class) = self.missing.pop() {
            let successor = self.number(&buckets[class.index()], meter)?;
            self.row[class.index()].1 = successor;
            self.known.insert(pack(set, class), successor);
            buckets[class.index()].clear();
        }
        self.buckets = buckets;
        Ok(())
    }

    #[inline]
    pub fn successor(&self, class: ClassId) -> u32 {
        self.row[class.index()].1
    }
}
