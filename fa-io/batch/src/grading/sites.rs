//! The names that course sites give to files and folders in a download.

mod blackboard;
mod brightspace;
mod canvas;
mod moodle;
mod name;

pub(super) use blackboard::Blackboard;
pub(super) use brightspace::parse as brightspace;
pub(super) use canvas::{is_dated, parse as canvas, without_copy_suffix};
pub(super) use moodle::{is_feedback, parse as moodle};
pub(super) use name::{Attempt, Author, SiteName};
