//! The product construction: one walker for all Boolean operations.
//!
//! A state is a reachable pair of states, either of which may have fallen off a partial machine.
//! Pairs are numbered breadth-first: by hashing at first, and through a matrix of all pairs once
//! that is small against what has been found. The cost is the two rows for each pair.

use std::fmt;

use fa_model::engine::{
    LOOKAHEAD, Meter, NONE, TableBuilder, WordInterner, align, bits_where, pack, prefetch, unpack,
};
use fa_model::{ClassId, Dfa, LimitError, Limits, Moves, Nfa, Stage, StateId, StateNames};

/// Moves worked out before any target is numbered, so that the cache misses overlap.
const BATCH: usize = 1 << 12;
/// The matrix is taken when it has at most this many cells for each pair found.
const CELLS_PER_PAIR: usize = 32;

/// A Boolean operation on two languages.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Operation {
    /// In either.
    Union,
    /// In both.
    Intersection,
    /// In the first but not the second.
    Difference,
    /// In just one.
    SymmetricDifference,
}

impl Operation {
    /// Whether a word is in the result, given whether it is in each operand.
    #[inline]
    pub fn holds(self, first: bool, second: bool) -> bool {
        match self {
            Self::Union => first | second,
            Self::Intersection => first & second,
            Self::Difference => first & !second,
            Self::SymmetricDifference => first ^ second,
        }
    }
}

impl fmt::Display for Operation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Union => "union",
            Self::Intersection => "intersection",
            Self::Difference => "difference",
            Self::SymmetricDifference => "symmetric difference",
        })
    }
}

macro_rules! operations {
    ($($(#[$doc:meta])* $name:ident => $operation:ident,)*) => {$(
        $(#[$doc])*
        ///
        /// See [`product`] for the states and the cost.
        pub fn $name(a: &Nfa, b: &Nfa, limits: &Limits) -> Result<Dfa, LimitError> {
            product(a, b, Operation::$operation, limits).map(Product::into_dfa)
        }
    )*};
}

operations! {
    /// The DFA of the words that either machine accepts.
    union => Union,
    /// The DFA of the words that both machines accept.
    intersection => Intersection,
    /// The DFA of the words that `a` accepts and `b` rejects.
    difference => Difference,
    /// The DFA of the words that just one of the machines accepts.
    symmetric_difference => SymmetricDifference,
}

/// The reachable product, numbered breadth-first and not minimized. NFAs are determinized first.
///
/// A pair is left out if it cannot accept for want of a state that fell off a partial machine.
/// The cost is O(k) for each pair, of which there may be n₁n₂.
///
/// ```
/// use fa_ops::fa_model::{StateNames, generate::Family};
/// use fa_ops::{Limits, Operation, StateId, product};
///
/// let [one, two] = [2, 3].map(|n| Family::Chain.generate(n, 1, 0, &Limits::none()).unwrap());
/// let either = product(&one, &two, Operation::Union, &Limits::none())?;
/// assert!(either.dfa().accepts("a") && either.dfa().accepts("aa"));
/// let names = either.names(&StateNames::default(), &StateNames::default());
/// assert_eq!(names.get(StateId::new(2)), "(∅,2)");
/// # Ok::<(), fa_ops::LimitError>(())
/// ```
pub fn product(
    a: &Nfa,
    b: &Nfa,
    operation: Operation,
    limits: &Limits,
) -> Result<Product, LimitError> {
    let (a, b) = align(&*crate::as_dfa(a, limits)?, &*crate::as_dfa(b, limits)?, limits)?;
    let mut meter = Meter::new(limits, Stage::Product);
    let mut pairs = Pairs::Hashed(WordInterner::default());
    let (mut batch, mut ids) =
        (vec![Pair::new(Some(a.starts()[0]), Some(b.starts()[0])).0], Vec::new());
    pairs.number(&batch, &mut ids, &meter)?;
    let mut rows = TableBuilder::new(a.alphabet().class_count());
    let (mut classes, mut ends) = (Vec::new(), Vec::new());
    let keeps = [operation.holds(true, false), operation.holds(false, true)];
    while rows.state_count() < pairs.keys().len() {
        batch.clear();
        classes.clear();
        for &key in &pairs.keys()[rows.state_count()..] {
            let (p, q) = Pair(key).states();
            zip_moves(p.map(|p| a.moves(p)), q.map(|q| b.moves(q)), |class, p, q| {
                if (q.is_some() || keeps[0]) && (p.is_some() || keeps[1]) {
                    classes.push(class);
                    batch.push(Pair::new(p, q).0);
                }
            });
            ends.push(batch.len());
            if batch.len() >= BATCH {
                break;
            }
        }
        pairs.number(&batch, &mut ids, &meter)?;
        let mut start = 0;
        for end in ends.drain(..) {
            rows.push_row(&classes[start..end], ids[start..end].iter().map(|&id| id.into()));
            start = end;
        }
        meter.grown(pairs.keys().len(), pairs.bytes() + rows.bytes(), 4 * batch.len())?;
        pairs.use_matrix_if_small(a.state_count() + 1, b.state_count() + 1, &meter)?;
    }
    let pairs = pairs.into_keys();
    let accepting = bits_where(pairs.len(), |id| {
        let (p, q) = Pair(pairs[id]).states();
        operation.holds(p.is_some_and(|p| a.is_accepting(p)), q.is_some_and(|q| b.is_accepting(q)))
    });
    Ok(Product {
        dfa: Dfa::from_table(a.alphabet().clone(), rows.finish(), StateId::new(0), accepting),
        pairs,
    })
}

/// Calls `each` for every class on which either of two deterministic rows has a move, in order.
#[inline]
pub(crate) fn zip_moves(
    a: Option<Moves<'_>>,
    b: Option<Moves<'_>>,
    mut each: impl FnMut(ClassId, Option<StateId>, Option<StateId>),
) {
    let (a, b) = (a.unwrap_or_default(), b.unwrap_or_default());
    let is_gapless =
        |row: Moves<'_>| row.classes().last().is_some_and(|last| last.index() + 1 == row.len());
    if a.len() == b.len() && is_gapless(a) && is_gapless(b) {
        return a
            .into_iter()
            .zip(b.targets())
            .for_each(|((class, p), &q)| each(class, Some(p), Some(q)));
    }
    let (mut a, mut b) = (a.into_iter().peekable(), b.into_iter().peekable());
    while let Some(class) = [a.peek(), b.peek()].into_iter().flatten().map(|next| next.0).min() {
        each(
            class,
            a.next_if(|next| next.0 == class).map(|m| m.1),
            b.next_if(|next| next.0 == class).map(|m| m.1),
        );
    }
}

/// The result of [`product`].
#[derive(Clone, Debug)]
pub struct Product {
    dfa: Dfa,
    pairs: Vec<[u64; 1]>,
}

impl Product {
    /// The DFA.
    pub fn dfa(&self) -> &Dfa {
        &self.dfa
    }

    /// The DFA, without the memory of the pairs.
    pub fn into_dfa(self) -> Dfa {
        self.dfa
    }

    /// The states of the two DFAs behind a state. `None` is the trap of a partial one.
    pub fn pair(&self, state: StateId) -> (Option<StateId>, Option<StateId>) {
        Pair(self.pairs[state.index()]).states()
    }

    /// Names like `(A,P)`, from the names of the two DFAs.
    pub fn names(&self, first: &StateNames, second: &StateNames) -> StateNames {
        let name = |state| {
            let (p, q) = self.pair(state);
            let trap = std::borrow::Cow::from("∅");
            format!(
                "({},{})",
                p.map_or(trap.clone(), |p| first.get(p)),
                q.map_or(trap, |q| second.get(q))
            )
        };
        self.dfa.states().map(name).collect()
    }
}

/// Two states, each counted from 1 so that 0 is the trap.
#[derive(Clone, Copy)]
struct Pair([u64; 1]);

impl Pair {
    #[inline]
    fn new(p: Option<StateId>, q: Option<StateId>) -> Self {
        let code = |state: Option<StateId>| state.map_or(0, |state| u32::from(state) + 1);
        Self([pack(code(p), code(q))])
    }

    #[inline]
    fn states(self) -> (Option<StateId>, Option<StateId>) {
        let (p, q): (u32, u32) = unpack(self.0[0]);
        (p.checked_sub(1).map(StateId::from), q.checked_sub(1).map(StateId::from))
    }

    #[inline]
    fn cell(self, columns: usize) -> usize {
        let (p, q): (u32, u32) = unpack(self.0[0]);
        p as usize * columns + q as usize
    }
}

/// The pairs found so far.
enum Pairs {
    Hashed(WordInterner<1>),
    Matrix { keys: Vec<[u64; 1]>, cells: Vec<u32>, columns: usize },
}

impl Pairs {
    fn keys(&self) -> &[[u64; 1]] {
        match self {
            Self::Hashed(interner) => interner.keys(),
            Self::Matrix { keys, .. } => keys,
        }
    }

    fn into_keys(self) -> Vec<[u64; 1]> {
        match self {
            Self::Hashed(interner) => interner.into_keys(),
            Self::Matrix { keys, .. } => keys,
        }
    }

    fn bytes(&self) -> usize {
        match self {
            Self::Hashed(interner) => interner.bytes(),
            Self::Matrix { keys, cells, .. } => size_of_val(&**keys) + size_of_val(&**cells),
        }
    }

    fn use_matrix_if_small(
        &mut self,
        rows: usize,
        columns: usize,
        meter: &Meter<'_>,
    ) -> Result<(), LimitError> {
        let size = rows.saturating_mul(columns);
        if matches!(self, Self::Hashed(_)) && size / CELLS_PER_PAIR <= self.keys().len() {
            meter.reserve(size * size_of::<u32>())?;
            let keys = std::mem::replace(self, Self::Hashed(WordInterner::default())).into_keys();
            let mut cells = vec![NONE; size];
            keys.iter().zip(0..).for_each(|(&key, id)| cells[Pair(key).cell(columns)] = id);
            *self = Self::Matrix { keys, cells, columns };
        }
        Ok(())
    }

    fn number(
        &mut self,
        batch: &[[u64; 1]],
        ids: &mut Vec<u32>,
        meter: &Meter<'_>,
    ) -> Result<(), LimitError> {
        let (keys, cells, columns) = match self {
            Self::Hashed(interner) => return interner.intern(batch, ids, meter),
            Self::Matrix { keys, cells, columns } => (keys, cells, *columns),
        };
        // Each key is written before it is known to be new, which spares an unpredictable branch.
        let mut found = keys.len();
        keys.resize(found + batch.len(), [0]);
        ids.clear();
        ids.extend(batch.iter().enumerate().map(|(at, &key)| {
            if let Some(&ahead) = batch.get(at + 2 * LOOKAHEAD) {
                prefetch(cells, Pair(ahead).cell(columns));
            }
            let cell = &mut cells[Pair(key).cell(columns)];
            let is_new = *cell == NONE;
            *cell = (*cell).min(found as u32);
            keys[found] = key;
            found += usize::from(is_new);
            *cell
        }));
        keys.truncate(found);
        Ok(())
    }
}
