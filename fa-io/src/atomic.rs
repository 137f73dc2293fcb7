//! Output files that are whole or absent.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use crate::Error;

/// What the name of an unfinished `path` begins with. Random letters follow the last dot.
pub(crate) fn partial_prefix(path: &Path) -> String {
    let name = path.file_name().unwrap_or_default().as_encoded_bytes();
    format!(
        ".fa-partial-{:016x}.",
        name.iter().fold(0, |hash, &byte| fa_model::engine::mix(hash, byte.into()))
    )
}

/// A file that takes its name only on [`commit`](Self::commit). Until then, what was there stays.
///
/// A link is followed, and permissions are kept. A device or pipe is written in place.
///
/// ```
/// use std::io::Write;
///
/// let folder = tempfile::tempdir()?;
/// let path = folder.path().join("out.txt");
/// let mut file = fa_io::AtomicFile::create(&path)?;
/// file.write_all(b"done")?;
/// assert!(!path.exists());
/// file.commit()?;
/// assert_eq!(std::fs::read(&path)?, b"done");
/// # Ok::<(), fa_io::Error>(())
/// ```
#[derive(Debug)]
pub struct AtomicFile {
    file: BufWriter<File>,
    partial: Option<TempPath>,
    path: PathBuf,
}

impl AtomicFile {
    /// Starts a file that will be `path`.
    pub fn create(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::open(path.as_ref()).map_err(|cause| Error::from(cause).in_file(path.as_ref()))
    }

    fn open(path: &Path) -> io::Result<Self> {
        let existing = fs::metadata(path).ok();
        let is_descriptor = ["/dev/stdout", "/dev/stderr", "/dev/fd", "/proc"]
            .iter()
            .any(|place| path.starts_with(place));
        if is_descriptor || existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
            let file = File::options().append(true).open(path)?;
            return Ok(Self { file: BufWriter::new(file), partial: None, path: path.to_owned() });
        }
        let path =
            if existing.is_some() { fs::canonicalize(path)? } else { std::path::absolute(path)? };
        let create = |name: &Path| File::options().write(true).create_new(true).open(name);
        let folder = path.parent().unwrap_or(&path);
        let (file, partial) = tempfile::Builder::new()
            .prefix(&partial_prefix(&path))
            .make_in(folder, create)?
            .into_parts();
        if let Some(metadata) = existing {
            file.set_permissions(metadata.permissions())?;
        }
        Ok(Self { file: BufWriter::new(file), partial: Some(partial), path })
    }

    /// Whether this is a regular file, which is replaced and not written in place.
    pub(crate) fn is_regular(&self) -> bool {
        self.partial.is_some()
    }

    /// Finishes the file and gives it its name.
    pub fn commit(mut self) -> Result<(), Error> {
        let named = |cause| Error::Io { path: Some(self.path.clone()), cause };
        self.file.flush().map_err(named)?;
        self.partial.map_or(Ok(()), |partial| {
            partial.persist(&self.path).map_err(|failure| named(failure.error))
        })
    }
}

impl Write for AtomicFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}
