//! How a builder names the sets of symbols that its moves read.

use std::sync::atomic::{AtomicU64, Ordering};

use super::Builder;
use crate::{StateId, SymbolSet};

/// A set of symbols that one [`Builder`] knows. Reusing it spares a look-up for each move.
///
/// It is good for the builder that made it, and for clones made since. Any other builder answers
/// with [`BuildError::UnknownLabel`](crate::BuildError::UnknownLabel), as all do to the default.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Label {
    id: LabelId,
    /// Each label has its own, and not each builder, since clones go on to make different labels.
    serial: u64,
}

impl Label {
    pub(super) fn issue(id: LabelId) -> Self {
        static NEXT_SERIAL: AtomicU64 = AtomicU64::new(1);
        Self { id, serial: NEXT_SERIAL.fetch_add(1, Ordering::Relaxed) }
    }

    #[doc(hidden)]
    #[inline]
    pub fn id(self) -> LabelId {
        self.id
    }
}

/// A label's place among those of its builder, which is all that a stored move needs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct LabelId(u32);

impl LabelId {
    /// Past the labels of every builder, so that building fails.
    pub(super) const FOREIGN: Self = Self(u32::MAX);

    /// The id that a builder gives to the `index`th distinct set that it sees.
    #[inline]
    pub fn nth(index: usize) -> Self {
        Self(index as u32)
    }

    /// The inverse of [`nth`](Self::nth).
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// What a move can read: a [`Label`], or anything that makes a [`SymbolSet`].
pub trait IntoLabel {
    /// The builder's label for these symbols.
    fn into_label<M>(self, builder: &mut Builder<M>) -> Label;
}

impl IntoLabel for Label {
    fn into_label<M>(self, _: &mut Builder<M>) -> Label {
        self
    }
}

#[doc(hidden)]
impl IntoLabel for LabelId {
    fn into_label<M>(self, builder: &mut Builder<M>) -> Label {
        builder.issued.get(self.index()).copied().unwrap_or_default()
    }
}

impl<T: Into<SymbolSet>> IntoLabel for T {
    fn into_label<M>(self, builder: &mut Builder<M>) -> Label {
        builder.label(self)
    }
}

/// A move as a builder stores it.
#[derive(Clone, Copy, Debug, Default)]
#[allow(missing_docs)]
pub struct RawMove {
    pub from: StateId,
    pub label: LabelId,
    pub to: StateId,
}
