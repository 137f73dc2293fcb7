//! The `fa` command: arguments in, a library call, the result out.

mod allocator;
mod arguments;
mod backstop;
mod batch;
mod commands;
mod execute;
mod failure;
mod grade;
mod guard;
mod job;
#[cfg(target_os = "linux")]
mod lifeline;
mod memory;
mod minimizing;
mod operand;
mod output;
mod stop;
mod summary;
mod supervisor;
mod terminal;

use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Instant;

use arguments::command::Command;
use arguments::line::Cli;
use arguments::{help, idle};
use fa_io::explain::View;
use failure::{Failure, NO, Outcome, YES};
use job::Job;
use output::Output;
use supervisor::Supervisor;
use terminal::complain;

fn main() -> ExitCode {
    ExitCode::from(run(&help::parse(std::env::args_os().collect())).unwrap_or_else(|failure| {
        if !failure.is_closed_pipe() {
            complain(format_args!("error: {failure}"));
        }
        failure.exit_code()
    }))
}

fn run(line: &Cli) -> Outcome<u8> {
    let Cli { command, options, name, flags } = line;
    for warning in idle::warnings(flags, name, command) {
        Output::to_user(options).warn(warning);
    }
    stop::survive_file_size_limit();
    // It costs a thread, which a command that writes only to streams and devices is spared.
    let is_file = |path: &PathBuf| path.metadata().map_or(true, |metadata| metadata.is_file());
    let mut outputs = options.output.iter().chain(&options.report);
    if matches!(command, Command::Batch(_) | Command::Grade(_)) || outputs.any(is_file) {
        stop::clean_up_on_signals();
    }
    let is_page = matches!(command, Command::Batch(_) | Command::Grade(_) | Command::Bench { .. });
    if is_page && options.report.as_ref().and_then(View::from_path).is_some() {
        Output::to_user(options).warn("this command's report is an HTML page, whatever its ending");
    }
    if let Command::Batch(batch) = command {
        return batch::run(batch, line);
    }
    if let Command::Grade(grade) = command {
        return grade::run(command, grade, options).map(|()| YES);
    }
    if let Some(threads) = options.threads {
        rayon::ThreadPoolBuilder::new()
            .num_threads(threads.get())
            .build_global()
            .map_err(Failure::usage)?;
    }
    // For `bench` the timeout is each algorithm's, and not the command's.
    let timeout = options.timeout.filter(|_| !matches!(command, Command::Bench { .. }));
    let supervisor = Supervisor::start(timeout, options.shows_progress());
    let limits = options.limits(options.max_bytes(), timeout).memory_gauge(allocator::in_use);
    let mut job = Job::new(options, supervisor.watch(limits), Output::to_user(options));
    let started = Instant::now();
    let holds = execute::execute(&mut job, command);
    drop(supervisor);
    let holds = holds?;
    if options.stats {
        complain(format_args!("{}", job.stats(started.elapsed())));
    }
    Ok(if holds { YES } else { NO })
}
