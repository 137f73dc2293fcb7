//! From a list of labelled moves to an alphabet and a table.

use hashbrown::HashMap;

use super::{BuildError, Builder, RawMove};
use crate::engine::{Lists, Meter, Refinement, Table, TableBuilder, mix, pack, refine};
use crate::{Alphabet, ClassId, LimitError, Stage};

impl<M> Builder<M> {
    /// Uses up the moves.
    pub(super) fn lay_out(&mut self, deterministic: bool) -> Result<(Alphabet, Table), BuildError> {
        let moves = std::mem::take(&mut self.moves);
        let mut meter = Meter::new(&self.limits, Stage::Building);
        meter.states(self.states)?;
        let Refinement { alphabet, classes } = self.refine_labels(&moves)?;

        let count = moves.iter().map(|m| classes[m.label.index()].len()).sum();
        let is_grouped = moves.is_sorted_by_key(|m| m.from);
        let grouping = if is_grouped { 0 } else { moves.len() + self.states };
        meter.reserve(8 * (count + self.states + grouping))?;
        let mut rows = TableBuilder::with_capacity(alphabet.class_count(), count);
        let mut row = Vec::new();
        let mut add_row = |moves: &mut dyn Iterator<Item = (super::LabelId, crate::StateId)>| {
            for (label, to) in moves {
                row.extend(classes[label.index()].iter().map(|&class| pack(class, to)));
            }
            meter.tick(row.len() + 1)?;
            rows.push_unordered(&mut row);
            Ok::<_, LimitError>(())
        };
        if is_grouped {
            let mut rest = moves.as_slice();
            for state in 0..self.states {
                let own;
                (own, rest) =
                    rest.split_at(rest.iter().take_while(|m| m.from.index() == state).count());
                add_row(&mut own.iter().map(|m| (m.label, m.to)))?;
            }
        } else {
            let pairs = moves.iter().map(|m| (m.from.index(), (m.label, m.to)));
            for own in Lists::grouped(self.states, pairs).iter() {
                add_row(&mut own.iter().copied())?;
            }
        }
        let table = rows.finish();
        if deterministic && !table.is_deterministic() {
            return Err(first_conflict(&moves, &table, &classes, &alphabet));
        }
        drop(moves);
        Ok(merge_equal_columns(alphabet, table, &mut meter)?)
    }

    /// The classes that the labels tell apart, listed for each label.
    fn refine_labels(&self, moves: &[RawMove]) -> Result<Refinement, BuildError> {
        let whole = self.declared.clone().map_or_else(|| self.vector_space(), Ok)?;
        let mut sets = vec![&whole; self.labels.len() + 1];
        self.labels.iter().for_each(|(set, label)| sets[label.index()] = set);
        let refined = refine(&sets, &self.limits)?;
        let allowed = &refined.classes[self.labels.len()];
        if self.declared.is_none() || allowed.len() == refined.alphabet.class_count() {
            return Ok(refined);
        }
        let is_stray = |class: &ClassId| allowed.binary_search(class).is_err();
        let strays: Vec<_> =
            refined.classes.iter().map(|list| list.iter().copied().find(is_stray)).collect();
        let used =
            moves.iter().enumerate().find_map(|(at, m)| Some((at, strays[m.label.index()]?)));
        if let Some((move_index, class)) = used {
            let symbol = refined.alphabet.least(class).to_owned();
            return Err(BuildError::OutsideAlphabet { symbol, move_index });
        }
        // No move uses the labels that stray, so they can be left out.
        sets.iter_mut()
            .zip(strays)
            .filter(|(_, stray)| stray.is_some())
            .for_each(|(set, _)| *set = &whole);
        Ok(refine(&sets, &self.limits)?)
    }
}

fn first_conflict(
    moves: &[RawMove],
    table: &Table,
    classes: &Lists<ClassId>,
    alphabet: &Alphabet,
) -> BuildError {
    let mut targets = HashMap::new();
    for (move_index, m) in moves.iter().enumerate() {
        for &class in &classes[m.label.index()] {
            if table.row(m.from.index()).on(class).len() > 1
                && *targets.entry((m.from, class)).or_insert(m.to) != m.to
            {
                let symbol = alphabet.least(class).to_owned();
                return BuildError::Conflict { state: m.from, symbol, move_index };
            }
        }
    }
    unreachable!("the table has two moves for some state and class")
}

/// Merges the classes that have the same moves. Hashes propose the merges, and a second pass
/// checks them.
fn merge_equal_columns(
    alphabet: Alphabet,
    table: Table,
    meter: &mut Meter<'_>,
) -> Result<(Alphabet, Table), LimitError> {
    let mut digests = vec![(0_u64, 0_usize); table.width()];
    table.moves().for_each(|(from, class, to)| {
        let (hash, count) = &mut digests[class.index()];
        (*hash, *count) = (mix(*hash, pack(from, to)), *count + 1);
    });
    let mut firsts = HashMap::new();
    let mut leaders: Vec<ClassId> = alphabet
        .classes()
        .map(|class| *firsts.entry(digests[class.index()]).or_insert(class))
        .collect();
    if firsts.len() == table.width() {
        return Ok((alphabet, table));
    }
    // Equal counts, and each move also among the leader's, make the columns equal.
    for row in table.rows() {
        for (class, to) in row {
            let leader = &mut leaders[class.index()];
            if *leader != class && row.on(*leader).binary_search(&to).is_err() {
                *leader = class;
            }
        }
        meter.tick(row.len() + 1)?;
    }
    let members =
        Lists::grouped(table.width(), alphabet.classes().map(|c| (leaders[c.index()].index(), c)));
    let mut ids = vec![None; table.width()];
    let mut sets = Vec::new();
    for group in members.iter().filter(|group| !group.is_empty()) {
        ids[group[0].index()] = Some(ClassId::new(sets.len()));
        sets.push(alphabet.union(group.iter().copied())?);
    }
    meter.reserve(table.bytes())?;
    let mut rows = TableBuilder::new(sets.len());
    for row in table.rows() {
        let kept = row.into_iter().filter_map(|(class, to)| Some((ids[class.index()]?, to)));
        kept.for_each(|(class, to)| rows.push(class, to));
        rows.end_row();
    }
    Ok((Alphabet::from_classes(sets).0, rows.finish()))
}
