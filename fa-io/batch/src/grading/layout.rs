//! The ways in which submissions show whose each file is.

use std::fmt;

use serde::Deserialize;

/// How a folder or a zip shows whose each file is. It prints as a description.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Layout {
    /// A folder or a zip for each student.
    Folders,
    /// The names of a download from Moodle.
    Moodle,
    /// The names of a download from Canvas.
    Canvas,
    /// The names of a download from Blackboard.
    Blackboard,
    /// The names of a download from Brightspace.
    Brightspace,
    /// All of it is the work of one student.
    OneStudent,
}

impl fmt::Display for Layout {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Folders => "a folder or a zip for each student",
            Self::Moodle => "a download from Moodle",
            Self::Canvas => "a download from Canvas",
            Self::Blackboard => "a download from Blackboard",
            Self::Brightspace => "a download from Brightspace",
            Self::OneStudent => "the files of one student",
        })
    }
}
