//! Table filling: the textbook's mark and reduce.
//!
//! A pair is marked once some word is known to tell its states apart: at first if their colours
//! differ, then if some class leads to a marked pair. What stays unmarked is equivalent.
//!
//! Passes over the table run in parallel, each row written by one thread. Passes alone are cubic
//! on a chain, so once they stop paying, marks are propagated backwards from a worklist. That
//! makes O(kn²) time, and one bit for each pair.

mod triangle;

use fa_model::engine::{Meter, SliceInterner, reversed_rows};
use fa_model::{ClassId, LimitError, Limits, Stage, StateId};

use crate::partition::Coloured;
use crate::steps::{Recorder, Step};
pub(crate) use triangle::Triangle;

/// Past this many waiting pairs the worklist drops some, and a further sweep finds them again.
const MAX_WORKLIST: usize = 1 << 21;

pub(crate) fn refine(
    machine: Coloured<'_>,
    limits: &Limits,
    steps: &mut Recorder,
) -> Result<Vec<u32>, LimitError> {
    let marks = fill(machine, limits, steps)?;
    Ok(marks
        .by_rows(|rows| {
            Ok(rows.map(|p| marks.unmarked(p).next().unwrap_or(p) as u32).collect::<Vec<_>>())
        })?
        .concat())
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
    let (mut examined, mut marked) = pass(machine, |p, q| keys[p] != keys[q], &marks, &meter)?;
    while marked > 0 && marked * 4 >= examined {
        (examined, marked) = pass(machine, |p, q| marks.is_marked(p, q), &marks, &meter)?;
    }
    while marked > 0 && !propagate(machine, &marks, &mut meter)? {}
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
            (Some(x), Some(y)) if x.0 == y.0 && !marks.is_marked(x.1.index(), y.1.index()) => {}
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
/// Returns how many pairs were examined and how many marked.
fn pass(
    machine: Coloured<'_>,
    is_known: impl Fn(usize, usize) -> bool + Sync,
    marks: &Triangle,
    meter: &Meter<'_>,
) -> Result<(usize, usize), LimitError> {
    let targets = |state: usize| machine.table.row(state).targets();
    let counts = marks.by_rows(|rows| {
        let (mut examined, mut marked) = (0, 0);
        let mut open = Vec::new();
        for p in rows {
            open.clear();
            open.extend(marks.unmarked(p).map(|q| q as u32));
            let before = open.len();
            // One class at a time and without branches, so that the cache misses overlap.
            for (place, x) in targets(p).iter().enumerate() {
                let mut kept = 0;
                for at in 0..open.len() {
                    open[kept] = open[at];
                    kept += usize::from(!is_known(
                        x.index(),
                        targets(open[at] as usize)[place].index(),
                    ));
                }
                open.truncate(kept);
            }
            if open.len() < before {
                marks.mark_all_but(p, &open);
            }
            (examined, marked) = (examined + before, marked + before - open.len());
        }
        meter.poll().map(|()| (examined, marked))
    })?;
    Ok(counts.into_iter().fold((0, 0), |sum, more| (sum.0 + more.0, sum.1 + more.1)))
}

/// One sweep that follows each new mark backwards at once. Tells whether none was dropped.
fn propagate(
    machine: Coloured<'_>,
    marks: &Triangle,
    meter: &mut Meter<'_>,
) -> Result<bool, LimitError> {
    let table = machine.table;
    let incoming = reversed_rows(table, meter)?.finish();
    let (mut worklist, mut is_complete) = (Vec::new(), true);
    for p in (0..machine.state_count()).rev() {
        for q in marks.unmarked(p) {
            if leads_to_mark(marks, table.row(p).targets(), table.row(q).targets())
                && marks.mark(p, q)
            {
                worklist.push((p as u32, q as u32));
            }
            while let Some((x, y)) = worklist.pop() {
                let (into_x, into_y) = (incoming.row(x as usize), incoming.row(y as usize));
                for (class, from_x) in into_x {
                    let sources = into_y.on(class);
                    for &from_y in
                        sources.iter().filter(|from_y| marks.mark(from_x.index(), from_y.index()))
                    {
                        if worklist.len() < MAX_WORKLIST {
                            worklist.push((from_x.into(), from_y.into()));
                        } else {
                            is_complete = false;
                        }
                    }
                    meter.tick(sources.len() + 1)?;
                }
            }
            meter.tick(1)?;
        }
    }
    Ok(is_complete)
}
