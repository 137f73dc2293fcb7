//! Which file a path leads to, however it is spelled.

use std::path::{Path, PathBuf};
use std::{fs, io};

/// As many as Linux follows.
const MAX_LINKS: usize = 40;

/// The path at the end of any links, though no file may be there yet.
pub(crate) fn followed(path: &Path) -> io::Result<PathBuf> {
    let mut path = std::path::absolute(path)?;
    for _ in 0..MAX_LINKS {
        let Ok(target) = fs::read_link(&path) else { return Ok(path) };
        path.pop();
        path.push(target);
    }
    Err(io::Error::other("the symbolic links go round in a circle"))
}

/// Whether a path stands for something that the process has open, which must not be replaced.
pub(crate) fn is_descriptor(path: &Path) -> bool {
    ["/dev/stdout", "/dev/stderr", "/dev/fd", "/proc"].iter().any(|place| path.starts_with(place))
}

/// The one spelling of the place where a path's file is, or would be once its folders are made.
pub fn place(path: &Path) -> PathBuf {
    if let Ok(real) = fs::canonicalize(path) {
        return real;
    }
    let Ok(path) = followed(path) else { return path.to_owned() };
    let Some(mut folder) = path.parent().map(place) else { return path };
    match path.file_name() {
        Some(name) => folder.push(name),
        // The path ends in `..`.
        None => _ = folder.pop(),
    }
    folder
}

/// What two paths to one regular file have in common, through links of both kinds.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum FileId {
    #[cfg(unix)]
    Inode {
        device: u64,
        number: u64,
    },
    Place(PathBuf),
}

impl FileId {
    /// `None` for a folder, a device or a pipe, none of which is ever replaced.
    pub fn of(path: &Path) -> Option<Self> {
        let (metadata, path) = match fs::metadata(path) {
            Ok(metadata) => (metadata, path.to_owned()),
            Err(_) => {
                let place = place(path);
                let Ok(metadata) = fs::metadata(&place) else { return Some(Self::Place(place)) };
                (metadata, place)
            }
        };
        metadata.is_file().then(|| Self::existing(&path, &metadata))
    }

    #[cfg(unix)]
    fn existing(_: &Path, metadata: &fs::Metadata) -> Self {
        use std::os::unix::fs::MetadataExt;
        Self::Inode { device: metadata.dev(), number: metadata.ino() }
    }

    #[cfg(not(unix))]
    fn existing(path: &Path, _: &fs::Metadata) -> Self {
        Self::Place(place(path))
    }
}
