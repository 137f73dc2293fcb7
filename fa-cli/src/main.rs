//! The `fa` command: arguments in, a library call, the result out.

mod allocator;
mod command;
mod commands;
mod failure;
mod guard;
mod help;
mod job;
mod memory;
mod operand;
mod options;
mod output;
mod results;
mod source;
mod stop;
mod supervisor;

use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Instant;

use clap::Parser;

use command::Command;
use failure::{Failure, NO, Outcome, YES, complain};
use job::Job;
use options::Options;
use output::Output;
use supervisor::Supervisor;

/// Run, convert, minimize, compare, draw, explain and grade finite automata
#[derive(Debug, Parser)]
#[command(name = "fa", version, arg_required_else_help = true)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    options: Options,
}

fn main() -> ExitCode {
    let Cli { command, options } = help::parse(std::env::args_os().collect());
    ExitCode::from(run(&command, &options).unwrap_or_else(|failure| {
        if !failure.is_closed_pipe() {
            complain(format_args!("error: {failure}"));
        }
        failure.exit_code()
    }))
}

fn run(command: &Command, options: &Options) -> Outcome<u8> {
    stop::survive_file_size_limit();
    // It costs a thread, which a command that writes only to streams and devices is spared.
    let is_file = |path: &PathBuf| path.metadata().map_or(true, |metadata| metadata.is_file());
    let mut outputs = options.output.iter().chain(&options.report);
    if matches!(command, Command::Batch(_)) || outputs.any(is_file) {
        stop::clean_up_on_signals();
    }
    if let Command::Batch(batch) = command {
        return commands::batch::run(batch, options);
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
    let holds = job.execute(command);
    drop(supervisor);
    let holds = holds?;
    if options.stats {
        complain(format_args!("{}", job.stats(started.elapsed())));
    }
    Ok(if holds { YES } else { NO })
}
