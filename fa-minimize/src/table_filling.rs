//! Table filling, or mark and reduce, in O(kn²) time and one bit for each pair.
//!
//! A pair is marked once some word is known to tell its states apart. What stays unmarked is
//! equivalent. Here it is as a textbook has it, for a complete DFA:
//!
//! ```
//! # use fa_minimize::fa_model::generate::Family;
//! # use fa_minimize::{Algorithm, Dfa, Limits, Options, minimize_with};
//! fn plain(dfa: &Dfa) -> Vec<Vec<bool>> {
//!     let pairs = || dfa.states().flat_map(|p| dfa.states().map(move |q| (p, q)));
//!     let mut marked = vec![vec![false; dfa.state_count()]; dfa.state_count()];
//!     for (p, q) in pairs() {
//!         marked[p.index()][q.index()] = dfa.is_accepting(p) != dfa.is_accepting(q);
//!     }
//!     let mut has_changed = true;
//!     while has_changed {
//!         has_changed = false;
//!         for (p, q) in pairs() {
//!             for class in dfa.alphabet().classes() {
//!                 let (x, y) = (dfa.next(p, class).unwrap(), dfa.next(q, class).unwrap());
//!                 if marked[x.index()][y.index()] && !marked[p.index()][q.index()] {
//!                     marked[p.index()][q.index()] = true;
//!                     has_changed = true;
//!                 }
//!             }
//!         }
//!     }
//!     marked
//! }
//!
//! let limits = Limits::none();
//! for seed in 0..20 {
//!     let dfa = Family::Redundant.generate(40, 2, seed, &limits)?.to_dfa().unwrap();
//!     let (dfa, _) = dfa.completed(&limits)?.canonical(&limits)?;
//!     let tuned = minimize_with(&dfa, &Options::new().algorithm(Algorithm::Table))?;
//!     let row = |p| dfa.states().map(|q| tuned.class_of(p) != tuned.class_of(q)).collect();
//!     assert_eq!(plain(&dfa), dfa.states().map(row).collect::<Vec<Vec<bool>>>());
//! }
//! # Ok::<(), fa_minimize::Error>(())
//! ```
//!
//! The code below departs from that in six steps.
//!
//! 1. The table is symmetric, so only a [`Triangle`] of it is kept, as bits.
//! 2. Passes 0 and 1 depend only on each state's own row. Those rows are numbered ([`own_rows`]), and
//!    the pairs whose numbers differ are marked 64 at a time. That also marks states that have moves on
//!    different classes, so from then on the rows of an unmarked pair line up.
//! 3. A [`pass`] visits only the unmarked pairs, and skips 64 marked ones in a step.
//! 4. It runs on all threads, each row written by one. Whether a thread sees another's new mark
//!    changes only in which pass a pair is marked.
//! 5. On a chain a pass marks little, and n passes are cubic. So once they stop paying, each new mark is
//!    followed backwards to the pairs that lead to it ([`propagate`]), which sees each pair once.
//! 6. The worklist for that is bounded, since it could be 64 times as large as the table. A sweep that
//!    had to drop some pairs is repeated.
//!
//! For worked steps, [`fill_in_steps`] leaves out 4 to 6, so that its passes are the textbook's.

mod triangle;

use fa_model::engine::{Meter, SliceInterner, Table, reversed_rows};
use fa_model::{ClassId, LimitError, Limits, Stage, StateId};

use crate::partition::Coloured;
use crate::steps::{Recorder, Step};
pub(crate) use triangle::Triangle;

/// Past this many waiting pairs the worklist drops some, and a further sweep finds them again.
const MAX_WORKLIST: usize = 1 << 21;
/// Passes go on while they mark at least one in so many of the pairs that they examine.
const PAYING_SHARE: usize = 4;

/// How many pairs a pass looked at, and how many of them it marked.
#[derive(Clone, Copy, Default)]
struct Yield {
    examined: usize,
    marked: usize,
}

pub(crate) fn refine(
    machine: Coloured<'_>,
    limits: &Limits,
    steps: &mut Recorder,
) -> Result<Vec<u32>, LimitError> {
    let marks = fill(machine, limits, steps)?;
    // A state's label is the least state that is equivalent to it.
    let least_like = |p: usize| marks.unmarked(p).next().unwrap_or(p) as u32;
    Ok(marks.by_rows(|rows| Ok(rows.map(least_like).collect::<Vec<_>>()))?.concat())
}

pub(crate) fn fill(
    machine: Coloured<'_>,
    limits: &Limits,
    steps: &mut Recorder,
) -> Result<Triangle, LimitError> {
    let mut meter = Meter::new(limits, Stage::PairTable);
    let bytes = Triangle::bytes(machine.state_count());
    meter.reserve(bytes)?;
    // Passes 0 and 1 look only at a state's own row, so they are done 64 pairs at a time.
    let keys = own_rows(machine, &meter)?;
    let marks = Triangle::of_differing(&keys, &meter)?;
    meter.hold(bytes);
    if steps.is_on() {
        return fill_in_steps(machine, marks, &mut meter, steps);
    }
    // Pass 2 has the most pairs, and the keys tell it what the table would without a cache miss.
    let mut last = pass(machine, |p, q| keys[p] != keys[q], &marks, &meter)?;
    while last.marked > 0 && last.marked * PAYING_SHARE >= last.examined {
        last = pass(machine, |p, q| marks.is_marked(p, q), &marks, &meter)?;
    }
    if last.marked > 0 {
        propagate(machine, &marks, MAX_WORKLIST, &mut meter)?;
    }
    Ok(marks)
}

/// Runs passes that see only the marks of earlier ones, so pass r marks the pairs whose shortest
/// word has r symbols.
fn fill_in_steps(
    machine: Coloured<'_>,
    marks: Triangle,
    meter: &mut Meter<'_>,
    steps: &mut Recorder,
) -> Result<Triangle, LimitError> {
    let mut before = Triangle::of_differing(machine.colours, meter)?;
    let none = Triangle::of_differing(&vec![0; machine.state_count()], meter)?;
    // Notes the pairs that `new` has beyond `old`, and tells whether another pass is due.
    let mut record = |old: &Triangle, new: &Triangle, is_first: bool, meter: &mut Meter<'_>| {
        let pairs = (0..machine.state_count()).flat_map(|p| old.unmarked(p).map(move |q| (q, p)));
        let reason = |(q, p)| {
            let class = if is_first { None } else { telling_class(machine, old, p, q) };
            (StateId::new(q), StateId::new(p), class)
        };
        let marked: Vec<_> = pairs.filter(|&(q, p)| new.is_marked(p, q)).map(reason).collect();
        let goes_on = is_first || !marked.is_empty();
        steps.push(Step::Pass { marked }, meter).map(|()| goes_on)
    };
    record(&none, &before, true, meter)?;
    // `marks` comes with pass 1 done already.
    while record(&before, &marks, false, meter)? {
        before = marks.snapshot();
        pass(machine, |p, q| before.is_marked(p, q), &marks, meter)?;
    }
    Ok(marks)
}

/// Numbers the states by their colour, their classes and the colours of their targets.
fn own_rows(machine: Coloured<'_>, meter: &Meter<'_>) -> Result<Vec<u32>, LimitError> {
    let (mut rows, mut row) = (SliceInterner::default(), Vec::new());
    let number = |state: usize| {
        row.clear();
        row.push(machine.colours[state]);
        for (class, target) in machine.table.row(state) {
            row.extend([class.into(), machine.colours[target.index()]]);
        }
        rows.intern(&row, meter)
    };
    (0..machine.state_count()).map(number).collect()
}

/// The first class on which just one of the states moves, or which leads to a marked pair.
fn telling_class(machine: Coloured<'_>, marks: &Triangle, p: usize, q: usize) -> Option<ClassId> {
    let (mut a, mut b) = (machine.table.row(p).into_iter(), machine.table.row(q).into_iter());
    loop {
        match (a.next(), b.next()) {
            (Some((class, x)), Some((other, y)))
                if class == other && !marks.is_marked(x.index(), y.index()) => {}
            (x, y) => return x.into_iter().chain(y).map(|(class, _)| class).min(),
        }
    }
}

/// Whether an unmarked pair, whose states have the same classes, leads to a marked one.
#[inline]
fn leads_to_mark(marks: &Triangle, from_p: &[StateId], from_q: &[StateId]) -> bool {
    from_p.iter().zip(from_q).any(|(x, y)| marks.is_marked(x.index(), y.index()))
}

/// Marks the pairs that lead to one that `is_known` to differ.
fn pass(
    machine: Coloured<'_>,
    is_known: impl Fn(usize, usize) -> bool + Sync,
    marks: &Triangle,
    meter: &Meter<'_>,
) -> Result<Yield, LimitError> {
    let targets = |state: usize| machine.table.row(state).targets();
    let by_band = marks.by_rows(|rows| {
        let mut band = Yield::default();
        // The states q whose pair with p is still unmarked.
        let mut open = Vec::new();
        for p in rows {
            open.clear();
            open.extend(marks.unmarked(p).map(|q| q as u32));
            let before = open.len();
            // One class at a time and without branches, so that the cache misses overlap.
            for (place, x) in targets(p).iter().enumerate() {
                let mut kept = 0;
                for at in 0..open.len() {
                    // The rows line up, so the same place in both is the same class.
                    let y = targets(open[at] as usize)[place];
                    open[kept] = open[at];
                    kept += usize::from(!is_known(x.index(), y.index()));
                }
                open.truncate(kept);
            }
            if open.len() < before {
                marks.mark_all_but(p, &open);
            }
            band.examined += before;
            band.marked += before - open.len();
        }
        meter.poll().map(|()| band)
    })?;
    Ok(Yield {
        examined: by_band.iter().map(|band| band.examined).sum(),
        marked: by_band.iter().map(|band| band.marked).sum(),
    })
}

/// Makes all marks that are left, following each backwards at once. Returns how many sweeps it took.
fn propagate(
    machine: Coloured<'_>,
    marks: &Triangle,
    max_worklist: usize,
    meter: &mut Meter<'_>,
) -> Result<usize, LimitError> {
    let table = machine.table;
    let incoming = reversed_rows(table, meter)?.finish();
    let (mut worklist, mut sweeps) = (Worklist::new(max_worklist), 0);
    loop {
        // The sweep finds the pairs that lead to an old mark, and the worklist those that lead to a new.
        for p in (0..machine.state_count()).rev() {
            for q in marks.unmarked(p) {
                let (from_p, from_q) = (table.row(p).targets(), table.row(q).targets());
                if leads_to_mark(marks, from_p, from_q) && marks.mark(p, q) {
                    worklist.push(StateId::new(p), StateId::new(q));
                    worklist.mark_sources(&incoming, marks, meter)?;
                }
                meter.tick(1)?;
            }
        }
        sweeps += 1;
        // A dropped pair is marked, so to the next sweep it is an old mark.
        if !std::mem::take(&mut worklist.has_dropped) {
            return Ok(sweeps);
        }
    }
}

/// The marked pairs whose sources have not been looked at.
struct Worklist {
    pairs: Vec<(StateId, StateId)>,
    capacity: usize,
    has_dropped: bool,
}

impl Worklist {
    fn new(capacity: usize) -> Self {
        Self { pairs: Vec::new(), capacity, has_dropped: false }
    }

    #[inline]
    fn push(&mut self, p: StateId, q: StateId) {
        if self.pairs.len() < self.capacity {
            self.pairs.push((p, q));
        } else {
            self.has_dropped = true;
        }
    }

    /// Marks every pair from which a word leads to one on the list, and leaves the list empty.
    fn mark_sources(
        &mut self,
        incoming: &Table,
        marks: &Triangle,
        meter: &mut Meter<'_>,
    ) -> Result<(), LimitError> {
        while let Some((x, y)) = self.pairs.pop() {
            let into_y = incoming.row(y.index());
            for (class, p) in incoming.row(x.index()) {
                let sources = into_y.on(class);
                for &q in sources {
                    if marks.mark(p.index(), q.index()) {
                        self.push(p, q);
                    }
                }
                meter.tick(sources.len() + 1)?;
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use fa_model::generate::Family;

    use super::*;
    use crate::{Algorithm, Options, minimize_with};

    #[test]
    fn pairs_that_the_worklist_drops_are_found_by_the_next_sweep() {
        let limits = Limits::none();
        let meter = &mut Meter::new(&limits, Stage::PairTable);
        let mut most_sweeps = 0;
        for seed in 0..30 {
            let dfa = Family::Redundant.generate(200, 2, seed, &limits).unwrap().to_dfa().unwrap();
            let (dfa, _) = dfa.completed(&limits).unwrap().canonical(&limits).unwrap();
            // With one state apart from the rest, nearly all is left to the worklist.
            let colours: Vec<u32> = dfa.states().map(|state| (state.index() == 0).into()).collect();
            let machine = Coloured { table: dfa.table(), colours: &colours };
            let mut accepting = dfa.accepting_bits().clone();
            accepting.clear();
            accepting.insert(0);
            let dfa = fa_model::Nfa::from(dfa.clone()).with_accepting(accepting).to_dfa().unwrap();
            let expected =
                minimize_with(&dfa, &Options::new().algorithm(Algorithm::Hopcroft)).unwrap();
            for capacity in [1, 5, usize::MAX] {
                let marks = Triangle::of_differing(&colours, meter).unwrap();
                let sweeps = propagate(machine, &marks, capacity, meter).unwrap();
                assert!(capacity < usize::MAX || sweeps == 1);
                most_sweeps = most_sweeps.max(sweeps);
                for (p, q) in dfa.states().flat_map(|p| dfa.states().map(move |q| (p, q))) {
                    let differ = expected.class_of(p) != expected.class_of(q);
                    assert_eq!(marks.is_marked(p.index(), q.index()), differ);
                }
            }
        }
        assert!(most_sweeps > 2, "no second sweep had anything to find");
    }
}
