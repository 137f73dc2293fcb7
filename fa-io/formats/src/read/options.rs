//! The choices for reading.

use std::path::{Path, PathBuf};

use fa_model::Limits;

use crate::codecs::att::table_beside;
use crate::{Format, Text};

/// The choices for [`read`](crate::read()) and [`read_file`](crate::read_file).
#[derive(Clone, Debug, Default)]
pub struct ReadOptions {
    #[doc(hidden)]
    pub format: Option<Format>,
    pub(super) name: Option<String>,
    #[doc(hidden)]
    pub symbols: Option<PathBuf>,
    pub(super) symbol_text: Option<Text>,
    pub(super) comma_lists: bool,
    pub(super) literal_labels: bool,
    pub(super) start: Option<String>,
    pub(super) accept: Vec<String>,
    pub(super) limits: Limits,
}

impl ReadOptions {
    /// The format is found from the ending or the content, and there are no limits.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the format.
    #[must_use]
    pub fn format(self, format: impl Into<Option<Format>>) -> Self {
        Self { format: format.into(), ..self }
    }

    /// Sets what diagnostics call the input. Its ending suggests the format.
    #[must_use]
    pub fn name(self, name: impl Into<String>) -> Self {
        Self { name: Some(name.into()), ..self }
    }

    /// Sets the symbol table for AT&T text, in place of the `.syms` file beside it.
    #[must_use]
    pub fn symbols(self, path: impl Into<PathBuf>) -> Self {
        Self { symbols: Some(path.into()), ..self }
    }

    /// Gives the text of the `.syms` file that goes with AT&T text, where neither is on a disk.
    ///
    /// ```
    /// use fa_formats::{Limits, ReadOptions, Text, read};
    ///
    /// let table = Text::read("<eps> 0\na 1\n".as_bytes(), "m.syms", &Limits::none())?;
    /// assert!(read("0 0 1\n0\n".as_bytes(), &ReadOptions::new().symbol_text(table))?.machine.accepts("aa"));
    /// # Ok::<(), fa_formats::Error>(())
    /// ```
    #[must_use]
    pub fn symbol_text(self, table: impl Into<Option<Text>>) -> Self {
        Self { symbol_text: table.into(), ..self }
    }

    /// Sets whether a JFLAP label like `a,b` is a choice, and not the word that JFLAP takes it for.
    #[must_use]
    pub fn comma_lists(self, comma_lists: bool) -> Self {
        Self { comma_lists, ..self }
    }

    /// Sets whether each label of a Graphviz or JFLAP file is one symbol, whatever it looks like.
    #[must_use]
    pub fn literal_labels(self, literal_labels: bool) -> Self {
        Self { literal_labels, ..self }
    }

    /// Names the start, for a file that marks none.
    ///
    /// ```
    /// use fa_formats::{ReadOptions, read};
    ///
    /// let graph = "digraph { p -> q [label=a]; q [shape=doublecircle] }";
    /// assert!(read(graph.as_bytes(), &ReadOptions::new().start("p"))?.machine.accepts("a"));
    /// # Ok::<(), fa_formats::Error>(())
    /// ```
    #[must_use]
    pub fn start(self, state: impl Into<String>) -> Self {
        Self { start: Some(state.into()), ..self }
    }

    /// Names the accepting states, for a file that marks none. A text that is not the name of a state
    /// may be a list of names, separated by commas.
    ///
    /// ```
    /// use fa_formats::{ReadOptions, read};
    ///
    /// let text = "start: even\neven a odd\nodd a even\n";
    /// assert!(read(text.as_bytes(), &ReadOptions::new().accept(["odd"]))?.machine.accepts("aaa"));
    /// # Ok::<(), fa_formats::Error>(())
    /// ```
    #[must_use]
    pub fn accept<S: Into<String>>(self, states: impl IntoIterator<Item = S>) -> Self {
        Self { accept: states.into_iter().map(Into::into).collect(), ..self }
    }

    /// Sets the limits.
    #[must_use]
    pub fn limits(self, limits: &Limits) -> Self {
        Self { limits: limits.clone(), ..self }
    }

    /// Where the symbol table of a file is, should that be AT&T text.
    #[doc(hidden)]
    pub fn table_path(&self, path: &Path) -> PathBuf {
        self.symbols.clone().unwrap_or_else(|| table_beside(path))
    }
}
