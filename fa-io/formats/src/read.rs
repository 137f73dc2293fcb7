//! Reading a machine from a stream or a file.

mod given;
mod options;
mod source;

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use fa_model::SymbolSet;

use crate::text::decode::{LineEnds, decode};
use crate::{Error, Format, Text, detect};
pub use options::ReadOptions;
pub use source::Loaded;
pub(crate) use source::Source;
use source::format_by_ending;

/// Reads a machine from a stream. See the [crate's front page](crate) for an example.
///
/// # Errors
///
/// [`Error::Io`] if it cannot be read, [`Error::Invalid`] if it is malformed, and [`Error::Limit`] at a
/// limit.
pub fn read(reader: impl Read, options: &ReadOptions) -> Result<Loaded, Error> {
    Ok(Source::of_stream(reader, options)?.parse(&SymbolSet::default())?.0)
}

/// Reads a machine from a file.
///
/// # Errors
///
/// [`Error::Io`] if it cannot be read, [`Error::Invalid`] if it is malformed, and [`Error::Limit`] at a
/// limit.
pub fn read_file(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Loaded, Error> {
    Ok(Source::of_file(path.as_ref(), options)?.parse(&SymbolSet::default())?.0)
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
        return format.is_att();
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
