//! Output files that are whole or absent.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use super::identity::{followed, is_descriptor};
use super::unfinished::{Unfinished, rename_all};
use crate::Error;

/// A file that takes its name only on [`commit`](Self::commit). Until then, what was there stays.
///
/// A link is followed, even to a file that is not there yet. Permissions are kept, and a read-only
/// file is refused. A device or pipe is written in place.
///
/// ```
/// use std::io::Write;
///
/// let folder = tempfile::tempdir()?;
/// let path = folder.path().join("out.txt");
/// let mut file = fa_formats::AtomicFile::create(&path)?;
/// file.write_all(b"done")?;
/// assert!(!path.exists());
/// file.commit()?;
/// assert_eq!(std::fs::read(&path)?, b"done");
/// # Ok::<(), fa_formats::Error>(())
/// ```
#[derive(Debug)]
pub struct AtomicFile {
    file: BufWriter<File>,
    /// The hidden file and the name that it will take, unless the output is written in place.
    partial: Option<(Unfinished, PathBuf)>,
    /// As it was given.
    path: PathBuf,
    replaces: bool,
}

impl AtomicFile {
    /// Starts a file that will be `path`.
    ///
    /// # Errors
    ///
    /// If no file can be written there.
    pub fn create(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::open(path.as_ref()).map_err(|cause| Error::from(cause).in_file(path.as_ref()))
    }

    fn open(path: &Path) -> io::Result<Self> {
        let existing = fs::metadata(path).ok();
        let replaces = existing.is_some();
        let started = |file, partial| Self {
            file: BufWriter::new(file),
            partial,
            path: path.to_owned(),
            replaces,
        };
        if is_descriptor(path) || existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
            return Ok(started(File::options().append(true).open(path)?, None));
        }
        ensure_writable(path)?;
        let target = followed(path)?;
        let create = |name: &Path| File::options().write(true).create_new(true).open(name);
        let (file, hidden) = Unfinished::beside(&target, create)?;
        if let Some(metadata) = existing {
            file.set_permissions(metadata.permissions())?;
        }
        Ok(started(file, Some((hidden, target))))
    }

    /// Whether this is a regular file, which is replaced and not written in place.
    pub(crate) fn is_regular(&self) -> bool {
        self.partial.is_some()
    }

    /// Whether a file of this name was there before.
    pub(crate) fn replaces(&self) -> bool {
        self.replaces
    }

    /// Finishes the file and gives it its name. If it replaces a file, it is on the disk first, so
    /// that a power cut leaves the old content or the new.
    ///
    /// # Errors
    ///
    /// If writing or renaming fails.
    pub fn commit(self) -> Result<(), Error> {
        Self::commit_all([self])
    }

    /// Commits files in turn, but none before all are written.
    #[doc(hidden)]
    pub fn commit_all(files: impl IntoIterator<Item = Self>) -> Result<(), Error> {
        let mut renames = Vec::new();
        for mut file in files {
            file.finish().map_err(|cause| Error::from(cause).in_file(&file.path))?;
            renames.extend(file.partial);
        }
        rename_all(&renames).map_err(|(cause, path)| Error::from(cause).in_file(path))
    }

    fn finish(&mut self) -> io::Result<()> {
        self.file.flush()?;
        if self.is_regular() && self.replaces {
            self.file.get_ref().sync_all()?;
        }
        Ok(())
    }
}

/// Refuses a file that this user may not write. A rename would replace it all the same.
pub(crate) fn ensure_writable(path: &Path) -> io::Result<()> {
    if !path.is_file() {
        return Ok(());
    }
    File::options().write(true).open(path).map(drop).map_err(|cause| match cause.kind() {
        kind @ io::ErrorKind::PermissionDenied => io::Error::new(kind, "the file is read-only"),
        _ => cause,
    })
}

impl Write for AtomicFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}
