//! A folder with a page for each student.

use std::io::Write;
use std::path::{Path, PathBuf};

use fa_formats::{AtomicFile, Error};
use hashbrown::HashSet;

use super::results::Class;
use super::submissions::Submissions;

/// File systems take 255 bytes, and a file that is being written has a longer name.
const MAX_STEM_BYTES: usize = 150;

impl Class {
    /// Where [`write_feedback`](Self::write_feedback) puts each student's page. Whatever the names are,
    /// these lie directly in `folder`, and differ even where letter case does not count.
    pub fn feedback_paths(&self, folder: impl AsRef<Path>) -> Vec<PathBuf> {
        paths(self.students.iter().map(|student| student.name.as_str()), folder.as_ref())
    }

    /// Writes [a page](super::Student::to_html) for each student, and makes the folder if need be.
    ///
    /// # Errors
    ///
    /// If a file cannot be written.
    pub fn write_feedback(&self, folder: impl AsRef<Path>) -> Result<(), Error> {
        let folder = folder.as_ref();
        std::fs::create_dir_all(folder).map_err(|cause| Error::from(cause).in_file(folder))?;
        for (student, path) in self.students.iter().zip(self.feedback_paths(folder)) {
            let mut file = AtomicFile::create(&path)?;
            file.write_all(student.to_html(&self.title).as_bytes())
                .map_err(|cause| Error::from(cause).in_file(&path))?;
            file.commit()?;
        }
        Ok(())
    }
}

impl Submissions<'_> {
    /// [`Class::feedback_paths`], before anything is graded.
    pub fn feedback_paths(&self, folder: impl AsRef<Path>) -> Vec<PathBuf> {
        paths(self.student_names().iter().map(String::as_str), folder.as_ref())
    }
}

fn paths<'n>(names: impl Iterator<Item = &'n str>, folder: &Path) -> Vec<PathBuf> {
    let mut taken = HashSet::new();
    let path_for = |name: &str| {
        let (own, mut number) = (stem(name), 1);
        let mut stem = own.clone();
        while !taken.insert(stem.to_lowercase()) {
            number += 1;
            stem = format!("{own} ({number})");
        }
        folder.join(stem + ".html")
    };
    names.map(path_for).collect()
}

/// A name that is a plain file's on any system.
fn stem(name: &str) -> String {
    let is_plain = |c: char| {
        c.is_alphanumeric() || " -_.,'()@".contains(c) || ('\u{300}'..'\u{370}').contains(&c)
    };
    let mut stem = String::new();
    for c in name.chars().map(|c| if is_plain(c) { c } else { '_' }) {
        if stem.len() < MAX_STEM_BYTES {
            stem.push(c);
        }
    }
    // Windows has devices by these names, whatever the ending.
    let first = stem.split('.').next().unwrap_or_default().trim_end().to_ascii_lowercase();
    let is_device = ["con", "prn", "aux", "nul", "com", "lpt"]
        .contains(&first.trim_end_matches(|c: char| c.is_ascii_digit()));
    if is_device || !stem.starts_with(char::is_alphanumeric) { format!("_{stem}") } else { stem }
}
