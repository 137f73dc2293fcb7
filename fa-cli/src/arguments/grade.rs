//! The arguments of `grade`.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::Args;

#[derive(Args, Debug)]
pub struct Grade {
    /// A TOML file with an `[[exercise]]` for each: its name, solution, points and requirements
    pub assignment: PathBuf,
    /// A folder or a zip, with a folder or zip for each student, or from Moodle, Canvas, Blackboard or Brightspace
    pub submissions: PathBuf,
    /// Give the marks as CSV, on standard output or in a file
    #[arg(long, value_name = "FILE", num_args = 0..=1, default_missing_value = "-")]
    pub csv: Option<PathBuf>,
    /// Write a page for each student into this folder
    #[arg(long, value_name = "DIR")]
    pub feedback: Option<PathBuf>,
    /// Take SUBMISSIONS as one student's, and write Gradescope's results.json
    #[arg(long, value_name = "FILE")]
    pub gradescope: Option<PathBuf>,
    /// How many students to work on at once [default: one for each core]
    #[arg(short, long, value_name = "N")]
    pub jobs: Option<NonZeroUsize>,
}
