//! Writing a machine to a stream or a file.

use std::io::Write;
use std::path::{Path, PathBuf};

use fa_convert::grammar::Linearity;
use fa_model::engine::Meter;
use fa_model::{Limits, Machine, Stage, StateId, StateNames};

use crate::formats::att::table_beside;
use crate::{AtomicFile, Error, Format, formats};

/// The choices for [`write()`] and [`write_file`].
#[derive(Clone, Debug, Default)]
pub struct WriteOptions {
    linearity: Linearity,
    #[cfg(feature = "tables")]
    colour: bool,
    limits: Limits,
}

impl WriteOptions {
    /// Right-linear grammars, no colour and no limits.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets whether a grammar is right- or left-linear.
    #[must_use]
    pub fn linearity(self, linearity: Linearity) -> Self {
        Self { linearity, ..self }
    }

    /// Sets whether a text table has the escape codes of a terminal.
    #[cfg(feature = "tables")]
    #[must_use]
    pub fn colour(self, colour: bool) -> Self {
        Self { colour, ..self }
    }

    /// Sets the limits.
    #[must_use]
    pub fn limits(self, limits: &Limits) -> Self {
        Self { limits: limits.clone(), ..self }
    }
}

/// Writes a machine so that it reads back as the same one, or refuses if the format cannot hold it.
/// The output is buffered here. See the [crate's front page](crate) for an example.
pub fn write(
    mut writer: impl Write,
    machine: &Machine,
    names: &StateNames,
    format: Format,
    options: &WriteOptions,
) -> Result<(), Error> {
    write_with(&mut writer, None, machine, names, format, options)
}

/// [`write()`] to an [`AtomicFile`]. AT&T text gets its symbol table in a `.syms` file beside it.
pub fn write_file(
    path: impl AsRef<Path>,
    machine: &Machine,
    names: &StateNames,
    format: Format,
    options: &WriteOptions,
) -> Result<(), Error> {
    let path = path.as_ref();
    let mut file = AtomicFile::create(path)?;
    let beside = table_for(path, format).filter(|_| file.is_regular());
    let mut symbols = beside.map(AtomicFile::create).transpose()?;
    let table = symbols.as_mut().map(|file| file as &mut dyn Write);
    write_with(&mut file, table, machine, names, format, options)
        .map_err(|error| error.in_file(path))?;
    // A kill may fall between the two renames. The new text names its symbols and so survives an
    // old table, but an old text may have only numbers, which the new table would misread.
    if file.replaces() {
        AtomicFile::commit_all([file].into_iter().chain(symbols))
    } else {
        AtomicFile::commit_all(symbols.into_iter().chain([file]))
    }
}

/// Where the symbol table of a file goes, if its format has one.
pub(crate) fn table_for(path: &Path, format: Format) -> Option<PathBuf> {
    (format == Format::Att).then(|| table_beside(path)).filter(|table| table != path)
}

fn write_with(
    writer: &mut dyn Write,
    symbols: Option<&mut dyn Write>,
    machine: &Machine,
    names: &StateNames,
    format: Format,
    options: &WriteOptions,
) -> Result<(), Error> {
    if !format.holds(machine.kind()) {
        return Err(Error::unsupported(format, format!("a {} machine", machine.kind())));
    }
    let names = &*names.covering(machine.graph().state_count());
    let out = &mut Sink::new(writer, &options.limits);
    match format {
        Format::Fa => formats::native::write(out, machine, names),
        #[cfg(feature = "tables")]
        Format::Table | Format::Csv | Format::Tsv | Format::Markdown => {
            formats::table::write(out, machine, names, format, options.colour)
        }
        #[cfg(feature = "json")]
        Format::Json => formats::json::write(out, machine, names),
        Format::Att => formats::att::write(out, symbols, machine.graph()),
        Format::Mata => formats::mata::write(out, machine.graph(), names),
        #[cfg(feature = "jflap")]
        Format::Jflap => formats::jflap::write(out, machine, names),
        Format::Dot => {
            formats::dot::write(out, machine, names, &formats::dot::Highlights::default())
        }
        Format::Ba => formats::ba::write(out, machine.graph(), names),
        Format::Grammar => formats::grammar::write(out, machine.graph(), options.linearity),
    }?;
    out.finish()
}

/// One large buffer in front of a writer. Appending cannot fail; ending a line may.
pub(crate) struct Sink<'a> {
    buffer: String,
    writer: &'a mut dyn Write,
    pub meter: Meter<'a>,
}

impl<'a> Sink<'a> {
    const FULL: usize = 1 << 16;

    pub fn new(writer: &'a mut dyn Write, limits: &'a Limits) -> Self {
        Self { buffer: String::new(), writer, meter: Meter::new(limits, Stage::Writing) }
    }

    #[inline]
    pub fn text(&mut self, text: &str) -> &mut Self {
        self.buffer.push_str(text);
        self
    }

    #[inline]
    pub fn number(&mut self, state: StateId) -> &mut Self {
        self.text(itoa::Buffer::new().format(u32::from(state)))
    }

    /// A state's name from `names`, which must already be escaped.
    #[inline]
    pub fn state(&mut self, names: &StateNames, state: StateId) -> &mut Self {
        if names.is_numbers() { self.number(state) } else { self.text(&names.get(state)) }
    }

    #[inline]
    pub fn end_line(&mut self) -> Result<(), Error> {
        self.buffer.push('\n');
        if self.buffer.len() < Self::FULL { Ok(()) } else { self.drain() }
    }

    pub fn line(&mut self, text: &str) -> Result<(), Error> {
        self.text(text).end_line()
    }

    fn drain(&mut self) -> Result<(), Error> {
        self.meter.poll()?;
        self.writer.write_all(self.buffer.as_bytes())?;
        self.buffer.clear();
        Ok(())
    }

    pub fn finish(&mut self) -> Result<(), Error> {
        self.drain()?;
        Ok(self.writer.flush()?)
    }
}

/// The first `count` names, each put through `escape`. Numbers need no escaping, and stay free.
pub(crate) fn escaped_names(
    names: &StateNames,
    count: usize,
    escape: impl Fn(&str) -> String,
) -> StateNames {
    if names.is_numbers() {
        return StateNames::default();
    }
    StateNames::distinct((0..count).map(|state| escape(&names.get(StateId::new(state)))))
}
