//! The hidden files that are still being written, so that a process which must stop can remove them.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError, RwLock, RwLockReadGuard};
use std::time::Duration;
use std::{fs, io};

/// What the name of each begins with.
pub const PARTIAL: &str = ".fa-partial-";

static UNFINISHED: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());
/// Shared while such files are made, renamed or removed, so that none of that is caught halfway.
static GATE: RwLock<()> = RwLock::new(());

static IS_ABANDONED: AtomicBool = AtomicBool::new(false);

/// Passes the gate, unless the process is ending.
fn enter() -> RwLockReadGuard<'static, ()> {
    while IS_ABANDONED.load(Ordering::Relaxed) {
        std::thread::park();
    }
    GATE.read().unwrap_or_else(PoisonError::into_inner)
}

fn lock() -> MutexGuard<'static, Vec<PathBuf>> {
    UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner)
}

/// What the name of an unfinished `path` begins with. Random letters follow the last dot.
pub fn partial_prefix(path: &Path) -> String {
    let name = path.file_name().unwrap_or_default().as_encoded_bytes();
    let hash = name.iter().fold(0, |hash, &byte| fa_model::engine::mix(hash, byte.into()));
    format!("{PARTIAL}{hash:016x}.")
}

/// Removes a file or folder. One that cannot be removed does no harm.
pub fn remove(path: &Path) {
    if fs::remove_file(path).is_err() {
        let _ = fs::remove_dir_all(path);
    }
}

/// A hidden file or folder, which is removed when dropped.
#[derive(Debug)]
pub struct Unfinished(PathBuf);

impl Unfinished {
    /// Lets `create` make something under a fresh name in the folder of `path`.
    ///
    /// # Errors
    ///
    /// That of `create`.
    pub fn beside<T>(
        path: &Path,
        create: impl FnMut(&Path) -> io::Result<T>,
    ) -> io::Result<(T, Self)> {
        let _busy = enter();
        let (made, hidden) = tempfile::Builder::new()
            .prefix(&partial_prefix(path))
            .disable_cleanup(true)
            .make_in(path.parent().unwrap_or(path), create)?
            .into_parts();
        lock().push(hidden.to_path_buf());
        Ok((made, Self(hidden.to_path_buf())))
    }

    /// Where it is.
    pub fn path(&self) -> &Path {
        &self.0
    }
}

impl Drop for Unfinished {
    fn drop(&mut self) {
        let _busy = enter();
        if forget(&self.0) {
            remove(&self.0);
        }
    }
}

/// Takes a path off the list, and tells whether it was there.
fn forget(path: &Path) -> bool {
    lock().extract_if(.., |listed| listed == path).count() > 0
}

/// Gives files their names in turn, with no [`abandon_unfinished_files`] in between. An error
/// comes with the name that failed.
pub(crate) fn rename_all(files: &[(Unfinished, PathBuf)]) -> Result<(), (io::Error, &Path)> {
    let _busy = enter();
    for (file, name) in files {
        fs::rename(file.path(), name).map_err(|cause| (cause, name.as_path()))?;
        forget(file.path());
        super::crash::step();
    }
    Ok(())
}

/// Removes the hidden file behind every [`AtomicFile`](crate::AtomicFile) that is not committed.
///
/// It is for a process that is about to end without running destructors, as on Ctrl-C. Any thread
/// that creates, commits or drops such a file afterwards waits for ever.
///
/// ```
/// let folder = tempfile::tempdir()?;
/// let _file = fa_formats::AtomicFile::create(folder.path().join("out.txt"))?;
/// fa_formats::abandon_unfinished_files();
/// assert_eq!(std::fs::read_dir(&folder)?.count(), 0);
/// folder.close()?;
/// std::process::exit(0);
/// # Ok::<(), fa_formats::Error>(())
/// ```
pub fn abandon_unfinished_files() {
    IS_ABANDONED.store(true, Ordering::Relaxed);
    // The wait is bounded, since the caller may be an allocator that failed inside the gate.
    for _ in 0..10_000 {
        if let Ok(closed) = GATE.try_write() {
            std::mem::forget(closed);
            lock().iter().for_each(|path| remove(path));
            return;
        }
        std::thread::sleep(Duration::from_micros(100));
    }
}
