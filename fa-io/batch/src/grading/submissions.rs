//! What was handed in, sorted by student and exercise.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use fa_formats::Error;
use fa_model::engine::Meter;
use fa_model::{Limits, Stage};

use super::assignment::Assignment;
use super::naming::{Author, exercises_for, from_course_site};
use super::results::Skipped;
use super::unpacking::{Container, Entry, Kind};

const MEGABYTE: usize = 1 << 20;
pub(super) const MAX_FILE_MEGABYTES: usize = 8;
/// For all the zips that one student hands in.
const MAX_OWN_ZIP_MEGABYTES: usize = 64;
const MAX_TOTAL_MEGABYTES: usize = 1024;

#[derive(Clone, Debug)]
pub(super) enum Content {
    Bytes(Arc<[u8]>),
    TooLarge,
    Unreadable(String),
}

/// A student's files for one exercise. Only the first has been read, since a second is a fault.
#[derive(Clone, Debug, Default)]
pub(super) struct Candidates {
    pub names: Vec<String>,
    pub content: Option<Content>,
}

#[derive(Clone, Debug)]
pub(super) struct Handed {
    pub exercises: Vec<Candidates>,
    pub skipped: Vec<Skipped>,
    zip_bytes: usize,
}

/// The files of a class, matched to the exercises of one assignment.
///
/// A file may have 8 MB, the zips that one student hands in 64 MB, and all that is read 1,024 MB.
#[derive(Clone, Debug)]
pub struct Submissions<'a> {
    pub(super) assignment: &'a Assignment,
    pub(super) students: BTreeMap<Author, Handed>,
    /// The files that are no student's.
    pub(super) strays: Vec<Skipped>,
    files: Vec<PathBuf>,
    unpacked: usize,
}

impl<'a> Submissions<'a> {
    /// Reads a folder or a zip that has a folder for each student, or the file names of Moodle or Canvas.
    /// If it has neither, it is the work of [one student](Self::of_student).
    ///
    /// # Errors
    ///
    /// If it cannot be read or listed, and [`Error::Limit`] past 200,000 files or the size for all.
    pub fn of_class(path: impl AsRef<Path>, assignment: &'a Assignment) -> Result<Self, Error> {
        let path = path.as_ref();
        let (mut container, mut entries) = Container::open(path)?;
        if matches!(container, Container::Zip(_)) {
            unwrap(&mut entries, &name_of(path));
        }
        if entries.iter().all(|entry| author_of(entry).is_none()) && !entries.is_empty() {
            return Self::new(path, assignment).with_one_student(path, container, &entries);
        }
        let mut all = Self::new(path, assignment);
        for entry in &entries {
            match author_of(entry) {
                Some((author, own)) => {
                    all.keep(entry, &container);
                    all.add(&author, &own, entry, &mut container)?;
                }
                None => all
                    .strays
                    .push(Skipped::new(entry.path.join("/"), "it is in no student's folder")),
            }
        }
        for name in &assignment.students {
            if all.students.keys().all(|author| author.name != *name) {
                all.handed(&Author { name: name.clone(), id: None });
            }
        }
        Ok(all)
    }

    /// Reads a folder or a zip as the work of one student, who is named after it.
    ///
    /// # Errors
    ///
    /// As for [`of_class`](Self::of_class).
    pub fn of_student(path: impl AsRef<Path>, assignment: &'a Assignment) -> Result<Self, Error> {
        let path = path.as_ref();
        let (container, entries) = Container::open(path)?;
        Self::new(path, assignment).with_one_student(path, container, &entries)
    }

    fn with_one_student(
        mut self,
        path: &Path,
        mut container: Container,
        entries: &[Entry],
    ) -> Result<Self, Error> {
        let author = Author { name: name_of(path), id: None };
        self.handed(&author);
        for entry in entries {
            self.add(&author, &entry.path.join("/"), entry, &mut container)?;
        }
        Ok(self)
    }

    /// The files on the disk that were handed in, which no output should replace.
    pub fn files(&self) -> &[PathBuf] {
        &self.files
    }

    fn new(path: &Path, assignment: &'a Assignment) -> Self {
        let files = Vec::from_iter(path.is_file().then(|| path.into()));
        Self { assignment, students: BTreeMap::new(), strays: Vec::new(), files, unpacked: 0 }
    }

    fn keep(&mut self, entry: &Entry, container: &Container) {
        let path = container.path_of(entry).filter(|_| entry.kind == Kind::File);
        if let Some(path) = path.filter(|&path| self.files.last().is_none_or(|last| last != path)) {
            self.files.push(path.into());
        }
    }

    fn handed(&mut self, author: &Author) -> &mut Handed {
        let nothing = || Handed {
            exercises: vec![Candidates::default(); self.assignment.exercises.len()],
            skipped: Vec::new(),
            zip_bytes: 0,
        };
        self.students.entry(author.clone()).or_insert_with(nothing)
    }

    /// Adds an entry that its author calls `name`. A zip is opened, but not a zip inside that.
    fn add(
        &mut self,
        author: &Author,
        name: &str,
        entry: &Entry,
        container: &mut Container,
    ) -> Result<(), Error> {
        if entry.kind != Kind::File || !name.to_lowercase().ends_with(".zip") {
            return self.add_file(author, name, entry, container);
        }
        let room = (MAX_OWN_ZIP_MEGABYTES * MEGABYTE).saturating_sub(self.handed(author).zip_bytes);
        let bytes = self.read(entry, container, room)?;
        self.handed(author).zip_bytes += bytes.as_ref().map_or(0, Vec::len);
        let opened = bytes.map_err(|error| error.to_string()).and_then(|bytes| {
            if bytes.len() > room {
                return Err(format!("a student's zips may have {MAX_OWN_ZIP_MEGABYTES} MB"));
            }
            Container::of_bytes(bytes, name).map_err(|error| match error {
                Error::Invalid(diagnostic) => diagnostic.cause().to_owned(),
                other => other.to_string(),
            })
        });
        match opened {
            Ok((mut inner, entries)) => entries.iter().try_for_each(|entry| {
                self.add_file(
                    author,
                    &format!("{name}/{}", entry.path.join("/")),
                    entry,
                    &mut inner,
                )
            })?,
            Err(cause) => self.handed(author).skipped.push(Skipped::new(name, cause)),
        }
        Ok(())
    }

    fn add_file(
        &mut self,
        author: &Author,
        name: &str,
        entry: &Entry,
        container: &mut Container,
    ) -> Result<(), Error> {
        let exercises = match entry.kind {
            Kind::Folder => Ok(Vec::new()),
            Kind::Link => Err("it is a link, and not a file"),
            Kind::File => exercises_for(name, &self.assignment.exercises),
        };
        let handed = self.handed(author);
        let exercises = exercises.unwrap_or_else(|reason| {
            handed.skipped.push(Skipped::new(name, reason));
            Vec::new()
        });
        let is_wanted = exercises.iter().any(|&at| handed.exercises[at].names.is_empty());
        let most = MAX_FILE_MEGABYTES * MEGABYTE;
        let content =
            is_wanted.then(|| self.read(entry, container, most)).transpose()?.map(|bytes| {
                match bytes {
                    Ok(bytes) if bytes.len() > most => Content::TooLarge,
                    Ok(bytes) => Content::Bytes(bytes.into()),
                    Err(error) => Content::Unreadable(error.to_string()),
                }
            });
        for at in exercises {
            self.keep(entry, container);
            let candidates = &mut self.handed(author).exercises[at];
            candidates.names.push(name.into());
            candidates.content = candidates.content.take().or(content.clone());
        }
        Ok(())
    }

    /// The outer error stops all, and the inner one is this file's.
    fn read(
        &mut self,
        entry: &Entry,
        container: &mut Container,
        most: usize,
    ) -> Result<std::io::Result<Vec<u8>>, Error> {
        self.keep(entry, container);
        let bytes = container.read(entry, most);
        self.unpacked += bytes.as_ref().map_or(0, Vec::len);
        Meter::new(&Limits::none(), Stage::Reading).capacity(
            self.unpacked.div_ceil(MEGABYTE),
            MAX_TOTAL_MEGABYTES,
            "MB of submissions",
        )?;
        Ok(bytes)
    }
}

fn name_of(path: &Path) -> String {
    let path = path.canonicalize().unwrap_or(path.into());
    if path.is_dir() { path.file_name() } else { path.file_stem() }
        .unwrap_or_default()
        .display()
        .to_string()
}

/// The author of an entry, and its path among that author's own.
fn author_of(entry: &Entry) -> Option<(Author, String)> {
    let (first, below) = entry.path.split_first()?;
    let is_folder = !below.is_empty() || entry.kind == Kind::Folder;
    let by_folder = || is_folder.then(|| (Author { name: first.clone(), id: None }, String::new()));
    // Only Moodle names folders. One like `group_1_2_b` is not Canvas's.
    let by_site =
        from_course_site(first).filter(|_| !is_folder || first.contains("_assignsubmission_"));
    let (author, rest) = by_site.or_else(by_folder)?;
    let own: Vec<_> = [&rest]
        .into_iter()
        .filter(|rest| !rest.is_empty())
        .chain(below)
        .map(String::as_str)
        .collect();
    Some((author, own.join("/")))
}

/// Takes off the folder that zipping the folder of a class puts around it.
fn unwrap(entries: &mut Vec<Entry>, zip_name: &str) {
    let Some(top) = entries.first().map(|entry| entry.path[0].clone()) else { return };
    let is_below = |entry: &Entry| {
        entry.path[0] == top && (entry.path.len() > 1 || entry.kind == Kind::Folder)
    };
    let mut inner: Vec<_> = entries
        .iter()
        .filter(|entry| entry.path.len() > 2 || entry.path.len() == 2 && entry.kind == Kind::Folder)
        .map(|entry| &entry.path[1])
        .collect();
    inner.dedup();
    let has_site_names = entries
        .iter()
        .any(|entry| entry.path.get(1).is_some_and(|name| from_course_site(name).is_some()));
    let is_class = inner.len() > 1 || has_site_names || top == zip_name && !inner.is_empty();
    if is_class && entries.iter().all(is_below) && from_course_site(&top).is_none() {
        entries.retain_mut(|entry| {
            entry.path.remove(0);
            !entry.path.is_empty()
        });
    }
}
