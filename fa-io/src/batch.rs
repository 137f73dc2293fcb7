//! One job on many files: in parallel, in order, and so that no result is lost.
//!
//! A [`Plan`] lists the files and their outputs. [`Runner::run`] gives each to a job, keeps the results in
//! a [`Journal`], and hands them on in path order, to a [`CsvWriter`] or an [`HtmlReport`] for example.
//!
//! ```
//! use fa_io::batch::{Plan, Record, Runner, Status};
//! use fa_io::{ReadOptions, read_file};
//!
//! let folder = tempfile::tempdir()?;
//! std::fs::write(folder.path().join("a.fa"), "start: p\n")?;
//! std::fs::write(folder.path().join("b.fa"), "junk\n")?;
//!
//! let plan = Plan::new(&[folder.path()], &[])?;
//! let mut statuses = Vec::new();
//! let job = |task: &fa_io::batch::Task<'_>| match read_file(task.input, &ReadOptions::new()) {
//!     Ok(_) => Record::new(Status::Ok),
//!     Err(error) => Record::with_message(Status::Error, error.to_string()),
//! };
//! Runner::new().run(&plan, job, |record| Ok(statuses.push(record.status)))?;
//! assert_eq!(statuses, [Status::Ok, Status::Error]);
//! # Ok::<(), fa_io::Error>(())
//! ```

mod earlier;
mod journal;
mod plan;
mod record;
mod report;
mod runner;
mod settle;

pub use earlier::{holds_results, looks_like_machine};
pub use journal::Journal;
pub use plan::{Overwrite, Plan};
pub use record::{Record, Status, Tally};
pub use report::{CsvWriter, HtmlReport};
pub use runner::{Runner, Task};
