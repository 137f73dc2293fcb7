//! Reading a machine from a stream or a file.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use fa_model::engine::fault::{Fault, Parsed, Place, refuse};
use fa_model::{Limits, Machine, StateNames};

use crate::codecs::att::{SymbolTable, table_beside};
use crate::parsing::context::{Context, Warnings};
use crate::text::bytes::{file_bytes, read_bytes};
use crate::text::decode::{LineEnds, decode};
use crate::{Diagnostic, Error, Format, Text, codecs, detect};

/// The choices for [`read`] and [`read_file`].
#[derive(Clone, Debug, Default)]
pub struct ReadOptions {
    #[doc(hidden)]
    pub format: Option<Format>,
    name: Option<String>,
    #[doc(hidden)]
    pub symbols: Option<PathBuf>,
    comma_lists: bool,
    limits: Limits,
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

    /// Sets whether a JFLAP label like `a,b` is a choice, and not the word that JFLAP takes it for.
    #[must_use]
    pub fn comma_lists(self, comma_lists: bool) -> Self {
        Self { comma_lists, ..self }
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

/// A machine as it was read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Loaded {
    /// The machine.
    pub machine: Machine,
    /// The names of its states.
    pub names: StateNames,
    /// The format that it was read as.
    pub format: Format,
    /// What may not be as its author meant.
    pub warnings: Vec<Diagnostic>,
}

/// Reads a machine from a stream. See the [crate's front page](crate) for an example.
///
/// # Errors
///
/// [`Error::Io`] if it cannot be read, [`Error::Invalid`] if it is malformed, and [`Error::Limit`] at a
/// limit.
pub fn read(reader: impl Read, options: &ReadOptions) -> Result<Loaded, Error> {
    parse(read_bytes(reader, 0, &options.limits)?, None, options)
}

/// Reads a machine from a file.
///
/// # Errors
///
/// [`Error::Io`] if it cannot be read, [`Error::Invalid`] if it is malformed, and [`Error::Limit`] at a
/// limit.
pub fn read_file(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Loaded, Error> {
    parse(file_bytes(path.as_ref(), &options.limits)?, Some(path.as_ref()), options)
}

/// The symbol table that [`read_file`] reads a file with, or would if the table were there. Only
/// AT&T text has one. At most the beginning of the file is read.
///
/// ```
/// use std::path::Path;
/// use fa_formats::{ReadOptions, symbol_table};
///
/// assert_eq!(symbol_table(Path::new("m.att"), &ReadOptions::new()), Some("m.syms".into()));
/// assert_eq!(symbol_table(Path::new("m.fa"), &ReadOptions::new()), None);
/// ```
pub fn symbol_table(path: &Path, options: &ReadOptions) -> Option<PathBuf> {
    is_att(path, path, options).then(|| options.table_path(path))
}

/// Whether a file called `name` is read as AT&T text, if it holds what the file `content` does.
pub fn is_att(name: &Path, content: &Path, options: &ReadOptions) -> bool {
    const ENOUGH: u64 = 1 << 16;
    if let Some(format) = options.format.or(format_by_ending(name)) {
        return format == Format::Att;
    }
    // What is taken from a pipe is gone, so it is assumed to be AT&T text.
    if !content.is_file() {
        return content.exists();
    }
    let mut head = Vec::new();
    File::open(content).and_then(|file| file.take(ENOUGH).read_to_end(&mut head)).is_ok()
        && decode(head, "", LineEnds::Unify, &options.limits)
            .is_ok_and(|(text, _)| detect::from_content(&text) == Some(Format::Att))
}

/// Whether AT&T text has an arc on `0` that is no symbol without a table. Our tables have no entry
/// for that, so beside one all its labels would be taken for the table's numbers.
pub(crate) fn reads_zero_as_epsilon(path: &Path, options: &ReadOptions) -> bool {
    let has_zero =
        |text: &Text| text.lines().any(|line| line.split_whitespace().nth(2) == Some("0"));
    let lacks_symbol = |loaded: Loaded| loaded.machine.graph().alphabet().class_of("0").is_none();
    path.is_file()
        && Text::read_file(path, &options.limits).is_ok_and(|text| has_zero(&text))
        && read_file(path, options).is_ok_and(lacks_symbol)
}

fn parse(bytes: Vec<u8>, path: Option<&Path>, options: &ReadOptions) -> Result<Loaded, Error> {
    let name = options
        .name
        .clone()
        .or(path.map(|path| path.display().to_string()))
        .unwrap_or("input".into());
    let (text, guess) = decode(bytes, &name, LineEnds::Unify, &options.limits)?;
    let format = choose_format(&text, &name, options.format)
        .map_err(|fault| Error::of_fault(fault, &name, &text))?;
    let beside = || path.map(table_beside).filter(|path| path.is_file());
    let table_path =
        (format == Format::Att).then(|| options.symbols.clone().or_else(beside)).flatten();
    let symbols = table_path
        .map(|path| SymbolTable::read(&path, options.symbols.is_none(), &options.limits))
        .transpose()?;

    let mut context = Context {
        limits: &options.limits,
        warnings: Warnings::default(),
        comma_lists: options.comma_lists,
        literal_labels: false,
        start: None,
        declared: &Default::default(),
        dependence: Default::default(),
    };
    let cx = &mut context;
    let parsed = match format {
        Format::Fa => codecs::native::read(&text, cx),
        #[cfg(feature = "tables")]
        Format::Table | Format::Csv | Format::Tsv | Format::Markdown => {
            codecs::table::read(&text, format, cx)
        }
        #[cfg(feature = "json")]
        Format::Json => codecs::json::read(&text, cx),
        Format::Att | Format::Foma => codecs::att::read(&text, format, symbols.as_ref(), cx),
        Format::Mata => codecs::mata::read(&text, cx),
        #[cfg(feature = "jflap")]
        Format::Jflap => codecs::jflap::read(&text, cx),
        Format::Dot | Format::Aalpy => codecs::dot::read(&text, cx),
        Format::Tuple => codecs::tuple::read(&text, cx),
        Format::Timbuk => codecs::timbuk::read(&text, cx),
        Format::Walnut => codecs::walnut::read(&text, cx),
        Format::Ba => codecs::ba::read(&text, cx),
        Format::Grammar => codecs::grammar::read(&text, cx),
    };
    let (machine, names) = parsed.map_err(|fault| {
        let fault = match fault {
            Fault::Invalid(note) if guess.is_some() => Fault::from(
                note.hint("the file is not UTF-8, so its marks may be garbled; save it as UTF-8"),
            ),
            other => other,
        };
        Error::of_fault(fault, &name, &text)
    })?;
    let warnings = guess.into_iter().chain(context.warnings.locate(&name, &text)).collect();
    Ok(Loaded { machine, names, format, warnings })
}

fn choose_format(text: &str, name: &str, given: Option<Format>) -> Parsed<Format> {
    if text.trim_start().is_empty() {
        refuse!(Place::FILE, "the file is empty");
    }
    let told = given.or(format_by_ending(name.as_ref()));
    match told.or_else(|| detect::from_content(text)).or("table".parse().ok()) {
        Some(format) => Ok(format),
        None => {
            refuse!(Place::FILE, "the format cannot be told from the content"; "name it with `--from`")
        }
    }
}

/// Anything may be saved as `.txt`, so there the content decides.
fn format_by_ending(path: &Path) -> Option<Format> {
    Format::from_path(path).filter(|format| format.extension() != "txt")
}
