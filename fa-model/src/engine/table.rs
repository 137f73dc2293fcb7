//! The moves of a machine, in flat arrays.

use std::iter::{Copied, Zip};
use std::ops::Range;
use std::slice;

use super::{Lists, pack, prefetch, unpack};
use crate::{ClassId, StateId};

/// The moves that leave one state, ordered by class and then by target.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Moves<'a> {
    classes: &'a [ClassId],
    targets: &'a [StateId],
}

impl<'a> Moves<'a> {
    /// The class that each move reads.
    #[inline]
    pub fn classes(self) -> &'a [ClassId] {
        self.classes
    }

    /// The state that each move leads to.
    #[inline]
    pub fn targets(self) -> &'a [StateId] {
        self.targets
    }

    /// The number of moves.
    #[inline]
    pub fn len(self) -> usize {
        self.targets.len()
    }

    /// Whether there is no move.
    #[inline]
    pub fn is_empty(self) -> bool {
        self.targets.is_empty()
    }

    /// The targets of the moves that read `class`. O(log of the number of moves).
    #[inline]
    pub fn on(self, class: ClassId) -> &'a [StateId] {
        let first = self.classes.partition_point(|&other| other < class);
        let count = self.classes[first..].iter().take_while(|&&other| other == class).count();
        &self.targets[first..first + count]
    }
}

impl<'a> IntoIterator for Moves<'a> {
    type Item = (ClassId, StateId);
    type IntoIter = Zip<Copied<slice::Iter<'a, ClassId>>, Copied<slice::Iter<'a, StateId>>>;

    #[inline]
    fn into_iter(self) -> Self::IntoIter {
        self.classes.iter().copied().zip(self.targets.iter().copied())
    }
}

/// One row of moves for each state.
///
/// A *full* table, with exactly one move for each state and class, is just `targets`: it has no
/// offsets, and all rows share one list of classes. Any other costs memory by its moves.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Table {
    states: usize,
    width: usize,
    offsets: Vec<usize>,
    classes: Vec<ClassId>,
    targets: Vec<StateId>,
}

impl Table {
    /// A full table from its targets, row after row.
    pub fn full(states: usize, width: usize, targets: Vec<StateId>) -> Self {
        assert_eq!(targets.len(), states * width);
        let classes = (0..width).map(ClassId::new).collect();
        Self { states, width, offsets: Vec::new(), classes, targets }
    }

    #[inline]
    pub fn state_count(&self) -> usize {
        self.states
    }

    /// The number of classes.
    #[inline]
    pub fn width(&self) -> usize {
        self.width
    }

    #[inline]
    pub fn is_full(&self) -> bool {
        self.offsets.is_empty()
    }

    /// The targets of all rows.
    #[inline]
    pub fn targets(&self) -> &[StateId] {
        &self.targets
    }

    /// Where a row lies in [`targets`](Self::targets).
    #[inline]
    pub fn span(&self, state: usize) -> Range<usize> {
        if self.is_full() {
            state * self.width..(state + 1) * self.width
        } else {
            self.offsets[state]..self.offsets[state + 1]
        }
    }

    #[inline]
    pub fn row(&self, state: usize) -> Moves<'_> {
        let span = self.span(state);
        let classes = if self.is_full() { &self.classes } else { &self.classes[span.clone()] };
        Moves { classes, targets: &self.targets[span] }
    }

    pub fn rows(&self) -> impl ExactSizeIterator<Item = Moves<'_>> + Clone {
        (0..self.states).map(|state| self.row(state))
    }

    /// Every move, as `(from, class, to)`.
    pub fn moves(&self) -> impl Iterator<Item = (StateId, ClassId, StateId)> + Clone {
        self.rows().enumerate().flat_map(|(from, row)| {
            row.into_iter().map(move |(class, to)| (StateId::new(from), class, to))
        })
    }

    /// The place in [`targets`](Self::targets) of a deterministic table's move.
    #[inline]
    pub fn position(&self, state: usize, class: ClassId) -> Option<usize> {
        let span = self.span(state);
        if span.len() == self.width {
            return (class.index() < self.width).then(|| span.start + class.index());
        }
        self.classes[span.clone()].binary_search(&class).ok().map(|at| span.start + at)
    }

    #[inline]
    pub fn prefetch(&self, state: usize) {
        if self.is_full() {
            prefetch(&self.targets, state * self.width);
        } else {
            prefetch(&self.offsets, state);
        }
    }

    /// For each state, the `(class, source)` of the moves into it.
    pub fn incoming(&self) -> Lists<(ClassId, StateId)> {
        Lists::grouped(
            self.states,
            self.moves().map(|(from, class, to)| (to.index(), (class, from))),
        )
    }

    pub fn is_deterministic(&self) -> bool {
        self.is_full() || self.rows().all(|row| row.classes.is_sorted_by(|a, b| a < b))
    }

    /// The same rows with other targets.
    pub fn with_targets(self, targets: Vec<StateId>) -> Self {
        assert_eq!(targets.len(), self.targets.len());
        Self { targets, ..self }
    }

    #[inline]
    pub fn bytes(&self) -> usize {
        size_of_val(&*self.offsets) + size_of_val(&*self.classes) + size_of_val(&*self.targets)
    }
}

/// Some deterministic rows without their targets. They are added all at once as full ones, or one
/// by one.
#[derive(Debug, Default)]
pub struct Shape {
    full_rows: usize,
    classes: Vec<ClassId>,
    /// Where each row ends in `classes`.
    ends: Vec<usize>,
}

impl Shape {
    /// Makes it rows that have a move on every class.
    pub fn set_full(&mut self, rows: usize) {
        self.full_rows = rows;
    }

    /// Adds a move to the open row. Classes must ascend.
    #[inline]
    pub fn push(&mut self, class: ClassId) {
        self.classes.push(class);
    }

    #[inline]
    pub fn end_row(&mut self) {
        self.ends.push(self.classes.len());
    }

    #[inline]
    pub fn push_row(&mut self, classes: impl Iterator<Item = ClassId>) {
        self.classes.extend(classes);
        self.end_row();
    }

    pub fn row_count(&self) -> usize {
        self.full_rows + self.ends.len()
    }

    pub(super) fn clear(&mut self) {
        self.full_rows = 0;
        self.classes.clear();
        self.ends.clear();
    }
}

/// Makes a [`Table`] row by row, full for as long as the rows allow.
#[derive(Debug)]
pub struct TableBuilder {
    // While the table is full, `classes` holds the open row only.
    table: Table,
}

impl TableBuilder {
    pub fn new(width: usize) -> Self {
        Self::with_capacity(width, 0)
    }

    pub fn with_capacity(width: usize, moves: usize) -> Self {
        let targets = Vec::with_capacity(moves);
        Self {
            table: Table { states: 0, width, offsets: Vec::new(), classes: Vec::new(), targets },
        }
    }

    /// Adds a move to the open row. Moves must come in order, and once each.
    #[inline]
    pub fn push(&mut self, class: ClassId, target: StateId) {
        self.table.classes.push(class);
        self.table.targets.push(target);
    }

    #[inline]
    pub fn end_row(&mut self) {
        let table = &mut self.table;
        if table.is_full() {
            if table.classes.len() == table.width && table.classes.is_sorted_by(|a, b| a < b) {
                table.classes.clear();
                table.states += 1;
                return;
            }
            self.stop_being_full();
        }
        self.table.offsets.push(self.table.targets.len());
        self.table.states += 1;
    }

    /// Adds a whole row with at most one move for each class.
    #[inline]
    pub fn push_row(&mut self, classes: &[ClassId], targets: impl Iterator<Item = StateId>) {
        let table = &mut self.table;
        table.targets.extend(targets);
        if table.is_full() && classes.len() == table.width {
            table.states += 1;
        } else {
            table.classes.extend(classes.iter().copied());
            self.end_row();
        }
    }

    /// Adds whole rows, with a target for each move of `shape`.
    pub fn append(&mut self, shape: &Shape, targets: &[u32]) {
        let (rows, width) = (shape.row_count(), self.table.width);
        if self.table.is_full() && targets.len() < rows * width {
            self.stop_being_full();
        }
        let (base, table) = (self.table.targets.len(), &mut self.table);
        table.targets.extend(targets.iter().map(|&target| StateId::from(target)));
        table.states += rows;
        if !table.is_full() {
            for row in 1..=shape.full_rows {
                table.classes.extend((0..width as u32).map(ClassId::from));
                table.offsets.push(base + row * width);
            }
            table.classes.extend_from_slice(&shape.classes);
            table.offsets.extend(shape.ends.iter().map(|end| base + end));
        }
    }

    /// Adds a whole row from [`pack`]ed `(class, target)` pairs in any order, and clears them.
    #[inline]
    pub fn push_unordered(&mut self, row: &mut Vec<u64>) {
        if !row.is_sorted_by(|a, b| a < b) {
            row.sort_unstable();
            row.dedup();
        }
        for (class, target) in row.drain(..).map(unpack) {
            self.push(class, target);
        }
        self.end_row();
    }

    /// Adds a whole row from moves in any order, using `scratch`.
    pub fn push_moves(
        &mut self,
        moves: impl IntoIterator<Item = (ClassId, StateId)>,
        scratch: &mut Vec<u64>,
    ) {
        scratch.extend(moves.into_iter().map(|(class, target)| pack(class, target)));
        self.push_unordered(scratch);
    }

    #[cold]
    fn stop_being_full(&mut self) {
        let table = &mut self.table;
        let open =
            std::mem::replace(&mut table.classes, Vec::with_capacity(table.targets.capacity()));
        for _ in 0..table.states {
            table.classes.extend((0..table.width).map(ClassId::new));
        }
        table.classes.extend(open);
        table.offsets = (0..=table.states).map(|state| state * table.width).collect();
    }

    pub fn move_count(&self) -> usize {
        self.table.targets.len()
    }

    /// The number of finished rows.
    #[inline]
    pub fn state_count(&self) -> usize {
        self.table.states
    }

    #[inline]
    pub fn bytes(&self) -> usize {
        self.table.bytes()
    }

    pub fn finish(self) -> Table {
        let mut table = self.table;
        table.targets.shrink_to_fit();
        if table.is_full() {
            return Table::full(table.states, table.width, table.targets);
        }
        table.classes.shrink_to_fit();
        table.offsets.shrink_to_fit();
        table
    }
}
