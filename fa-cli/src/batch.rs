//! `batch`: sets up the plan, the shared operands and the journal, and runs the command on each file.

mod files;
mod one_file;
mod reporters;

use std::ffi::OsStr;
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use fa_convert::regex::Syntax;
use fa_io::batch::{Journal, Record, Runner, Status};

use crate::allocator;
use crate::arguments::batch::Batch;
use crate::arguments::command::Command;
use crate::arguments::line::Cli;
use crate::arguments::options::Options;
use crate::arguments::source::{PLACEHOLDER, Source, has_placeholder, is_dash};
use crate::arguments::{help, idle};
use crate::backstop::Backstop;
use crate::failure::{ERROR, Failure, LIMIT, NO, Outcome, YES, ignoring_closed_pipe};
use crate::job::{Job, Shared};
use crate::output::Output;
use crate::terminal::complain;
use files::Files;
use one_file::Work;
use reporters::Reporters;

/// What a file's diagram may take on top of `--timeout`, which is for its command.
const DRAWING_TIME: Duration = Duration::from_secs(10);

pub fn run(batch: &Batch, line: &Cli) -> Outcome<u8> {
    let Cli { command, options, name, flags } =
        help::parse(["fa".into()].into_iter().chain(batch.command.iter().cloned()).collect());
    check(&command, &options, &line.options)?;
    let all = options.or(&line.options);
    // These two are for the batch's own lines and pages.
    let for_command =
        line.flags.iter().chain(&flags).filter(|flag| *flag != "json" && *flag != "layout");
    for warning in idle::warnings(for_command, &name, &command) {
        Output::to_user(&all).warn(warning);
    }
    let options = &Options { output: None, report: None, json: false, ..all.clone() };

    let max_bytes = options.max_bytes();
    let limits = || options.limits(max_bytes, options.timeout).memory_gauge(allocator::in_use);
    let mut job = Job::new(options, limits(), Output::to_user(options));
    job.aim_from(&command);
    let files = Files::new(batch, &all, &command, &job)?;
    let (plan, csv) = (files.plan(&job)?, files.csv);

    // The time that the plan took is not the shared operands'.
    job.limits = limits();
    let shared = prepare(&mut job, &command)?;
    let work = Work {
        command: &command,
        options,
        shared: &shared,
        max_bytes,
        has_svg: all.report.is_some(),
        has_mermaid: csv.is_some(),
    };
    // A panic becomes its file's result, and is not printed as well.
    std::panic::set_hook(Box::new(|_| {}));
    let jobs = options.jobs(batch.jobs);
    let drawing_time = if work.has_svg { DRAWING_TIME } else { Duration::ZERO };
    let timeout = options.timeout.map(|timeout| timeout.saturating_add(drawing_time));
    let run_one = |task: &_| work.run(task);
    let backstop = Backstop::start(jobs.get().min(plan.inputs().len()), timeout, &run_one);
    let mut reporters = Reporters::new(
        &all,
        csv,
        batch.out_dir.is_some(),
        &command,
        &batch.command.join(OsStr::new(" ")).to_string_lossy(),
        plan.inputs().len(),
    )?;
    let runner = Runner::new()
        .jobs(jobs)
        .max_bytes(max_bytes.saturating_sub(allocator::in_use()))
        .journal(journal(batch, &files, &mut job)?);
    let (mut worst, mut seen) = (Status::Ok, 0);
    let report = |record: &Record| {
        seen += 1;
        worst = worst.max(record.status);
        reporters.add(record)
    };
    let tally =
        runner.run(&plan, |task| backstop.run(&task.into()).unwrap_or_else(Record::from), report);
    drop(std::panic::take_hook());
    let is_settled = worst != Status::Ok || seen == plan.inputs().len();
    let tally = match tally.map_err(Failure::from) {
        Err(failure) if failure.is_closed_pipe() && is_settled => {
            return Ok(exit_code(worst));
        }
        other => other?,
    };
    ignoring_closed_pipe(reporters.finish(&tally).map_err(Failure::from))?;
    if !options.quiet {
        let resumed = if batch.resume {
            format!(" ({} from the last run)", tally.resumed())
        } else {
            String::new()
        };
        complain(format_args!("{tally}{resumed}"));
    }
    Ok(exit_code(worst))
}

fn exit_code(status: Status) -> u8 {
    match status {
        Status::Ok => YES,
        Status::No => NO,
        Status::Error => ERROR,
        Status::Limit => LIMIT,
    }
}

fn check(command: &Command, inner: &Options, outer: &Options) -> Outcome {
    Err(Failure::usage(
        if matches!(command, Command::Bench { .. } | Command::Batch(_) | Command::Grade(_)) {
            "this command cannot run in a batch".into()
        } else if !command.files().into_iter().any(has_placeholder) {
            format!("the command needs `{PLACEHOLDER}` where the file goes")
        } else if command.texts().into_iter().any(is_dash) {
            "a batch cannot read its text from standard input".into()
        } else if inner.output.is_some() {
            "all files would write one output; give `fa batch` an --out-dir in place of -o".into()
        } else if inner.explain.or(outer.explain).is_some() || inner.report.is_some() {
            "a batch has no worked steps; for a page of its results, put --report before `--`"
                .into()
        } else {
            return Ok(());
        },
    ))
}

/// Reads, once, whatever does not depend on the file.
fn prepare(job: &mut Job<'_>, command: &Command) -> Outcome<Shared> {
    let mut shared = Shared::default();
    let (own, fixed): (Vec<_>, Vec<_>) =
        command.operands().into_iter().partition(|source| source.is_placeholder());
    // What a textbook expression means can depend on each file's symbols, so here it is only checked.
    let depends_on_files = !own.is_empty() && job.options.alphabet.is_none();
    let varies = |source: &&Source| {
        let can_be_read_again = source.file().is_none_or(Path::is_file);
        depends_on_files && can_be_read_again && job.syntax_of(source) == Some(Syntax::Textbook)
    };
    let (varying, fixed): (Vec<_>, Vec<_>) = fixed.into_iter().partition(varies);
    for source in varying {
        job.add(source, &mut job.operands()?)?;
    }
    job.unread = fixed.iter().copied().cloned().collect();
    for source in fixed {
        shared.operands.insert(source.clone(), job.load(source)?);
    }
    if matches!(command, Command::Search { keywords: None, .. })
        || command.texts().first().is_some_and(|file| !has_placeholder(file))
    {
        shared.scanner = crate::commands::scan::prepare(job, command)?.map(Arc::new);
    }
    Ok(shared)
}

/// The journal, unless there is nowhere to keep one and the user did not ask for it.
fn journal(batch: &Batch, files: &Files<'_>, job: &mut Job<'_>) -> Outcome<Option<Journal>> {
    match files.open_journal() {
        Err(error) if batch.journal.is_none() && !batch.resume => {
            job.output.warn(format!("this batch cannot be resumed without --journal: {error}"));
            Ok(None)
        }
        opened => Ok(Some(opened?)),
    }
}
