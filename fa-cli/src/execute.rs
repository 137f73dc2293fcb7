//! One command from beginning to end: its checks, its work, its steps and its output.

use crate::arguments::command::Command;
use crate::arguments::source::is_dash;
use crate::commands;
use crate::failure::{Failure, Outcome};
use crate::guard::Guard;
use crate::job::Job;

/// Runs a command, and tells whether its answer is yes.
pub fn execute(job: &mut Job<'_>, command: &Command) -> Outcome<bool> {
    let wants_steps = job.options.explain.is_some()
        || job.options.report.is_some() && !matches!(command, Command::Bench { .. });
    if wants_steps && !command.has_steps() {
        return Err(Failure::usage(
            "this command has no worked steps; leave out --explain and --report",
        ));
    }
    if command.files().into_iter().filter(|file| is_dash(file)).count() > 1 {
        return Err(Failure::usage(
            "standard input can be read only once; put one of the inputs in a file",
        ));
    }
    job.aim_from(command);
    if job.options.search && command.operands().iter().all(|source| job.syntax_of(source).is_none())
    {
        return Err(Failure::usage("--search is for expressions, and no operand is one"));
    }
    // The machines of a race have nothing to do with each other.
    if !matches!(command, Command::Bench { .. }) {
        job.unread = command.operands().into_iter().cloned().collect();
    }
    if job.batch.is_none() {
        Guard::new(job, command, job.options)?.check()?;
    }
    let holds = commands::dispatch(command, job)?;
    job.show_steps()?;
    job.write(|job| job.output.finish(!command.makes_machine()))?;
    Ok(holds)
}
