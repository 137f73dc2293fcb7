//! A folder or a zip as one list of files, which are read under limits and never written out.

use std::fs::File;
use std::io::{self, BufReader, Cursor, Read, Seek};
use std::path::{Path, PathBuf};

use fa_formats::Error;
use fa_model::engine::Meter;
use fa_model::{Limits, Stage};
use walkdir::WalkDir;
use zip::ZipArchive;

use super::naming::is_litter;

const MAX_ENTRIES: usize = 200_000;

pub(super) struct Entry {
    /// The names of its folders, and its own.
    pub path: Vec<String>,
    pub kind: Kind,
    /// Its place in the folder's list or in the zip.
    index: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    File,
    Folder,
    /// It could lead to the solution, and so is never followed.
    Link,
}

pub(super) trait Seekable: Read + Seek {}

impl<T: Read + Seek> Seekable for T {}

pub(super) enum Container {
    Folder(Vec<PathBuf>),
    Zip(ZipArchive<Box<dyn Seekable>>),
}

impl Container {
    pub fn open(path: &Path) -> Result<(Self, Vec<Entry>), Error> {
        if !path.is_dir() {
            let opened = File::open(path)
                .map_err(Error::from)
                .and_then(|file| Self::of_zip(Box::new(BufReader::new(file)), path));
            return opened.map_err(|error| error.in_file(path));
        }
        let (mut files, mut entries) = (Vec::new(), Vec::new());
        let walk = WalkDir::new(path).min_depth(1).sort_by_file_name().into_iter();
        for found in walk.filter_entry(|found| !is_litter(&found.file_name().to_string_lossy())) {
            let found = found.map_err(|error| {
                let place = error.path().unwrap_or(path).to_owned();
                Error::from(io::Error::from(error)).in_file(&place)
            })?;
            let names = found
                .path()
                .iter()
                .rev()
                .take(found.depth())
                .map(|name| name.display().to_string());
            let kind = match found.file_type() {
                kind if kind.is_dir() => Kind::Folder,
                kind if kind.is_file() => Kind::File,
                _ => Kind::Link,
            };
            entries.push(Entry {
                path: names.collect::<Vec<_>>().into_iter().rev().collect(),
                kind,
                index: files.len(),
            });
            files.push(found.into_path());
            admit(files.len())?;
        }
        Ok((Self::Folder(files), entries))
    }

    pub fn of_bytes(bytes: Vec<u8>, name: &str) -> Result<(Self, Vec<Entry>), Error> {
        Self::of_zip(Box::new(Cursor::new(bytes)), name.as_ref())
    }

    fn of_zip(reader: Box<dyn Seekable>, name: &Path) -> Result<(Self, Vec<Entry>), Error> {
        let refusal = |error| {
            Error::refusal(name, format!("this is neither a folder nor a readable zip: {error}"))
        };
        let mut zip = ZipArchive::new(reader).map_err(refusal)?;
        if zip.has_duplicate_names() {
            return Err(Error::refusal(
                name,
                "two files in this zip have one name; unpack it, and choose between them".into(),
            ));
        }
        admit(zip.len())?;
        let mut entries = Vec::new();
        for index in 0..zip.len() {
            let file = zip.by_index_raw(index).map_err(refusal)?;
            let name = file.name().map_err(refusal)?;
            let path: Vec<_> = name
                .split(['/', '\\'])
                .filter(|part| !matches!(*part, "" | "." | ".."))
                .map(String::from)
                .collect();
            let kind = match (file.is_dir(), file.is_symlink()) {
                (true, _) => Kind::Folder,
                (_, true) => Kind::Link,
                _ => Kind::File,
            };
            if !path.is_empty() && !path.iter().any(|part| is_litter(part)) {
                entries.push(Entry { path, kind, index });
            }
        }
        entries.sort_by(|a, b| a.path.cmp(&b.path));
        Ok((Self::Zip(zip), entries))
    }

    /// Where an entry is on the disk, if it is a file of its own.
    pub fn path_of(&self, entry: &Entry) -> Option<&Path> {
        if let Self::Folder(files) = self { Some(&files[entry.index]) } else { None }
    }

    /// The bytes of a file, but no more than `most` and one, whatever a zip says of its size.
    pub fn read(&mut self, entry: &Entry, most: usize) -> io::Result<Vec<u8>> {
        let (mut bytes, most) = (Vec::new(), most as u64 + 1);
        match self {
            Self::Folder(files) => {
                File::open(&files[entry.index])?.take(most).read_to_end(&mut bytes)?
            }
            Self::Zip(zip) => zip.by_index(entry.index)?.take(most).read_to_end(&mut bytes)?,
        };
        Ok(bytes)
    }
}

fn admit(entries: usize) -> Result<(), Error> {
    Ok(Meter::new(&Limits::none(), Stage::Reading).capacity(entries, MAX_ENTRIES, "files")?)
}
