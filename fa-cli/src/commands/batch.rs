//! `batch`: sets up the plan, the shared operands and the journal, and runs the command on each file.

mod one_file;
mod reporters;

use std::ffi::{OsStr, OsString};
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use clap::Args;
use fa_io::Format;
use fa_io::batch::{Journal, Plan, Record, Runner, Status};

use crate::command::Command;
use crate::failure::{ERROR, Failure, LIMIT, NO, Outcome, YES, complain, ignoring_closed_pipe};
use crate::job::{Job, Shared};
use crate::options::Options;
use crate::output::Output;
use crate::source::{PLACEHOLDER, has_placeholder, is_dash};
use crate::{Cli, allocator, help};
use one_file::Work;
use reporters::Reporters;

#[derive(Args, Debug)]
pub struct Batch {
    /// Files, and folders to walk
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// The command, with `{}` for the file
    #[arg(last = true, required = true, value_name = "COMMAND")]
    command: Vec<OsString>,
    /// Give the results as CSV, on standard output or in a file
    #[arg(long, value_name = "FILE", num_args = 0..=1, default_missing_value = "-")]
    csv: Option<PathBuf>,
    /// Write each result below this folder, keeping relative paths and formats
    #[arg(long, value_name = "DIR")]
    out_dir: Option<PathBuf>,
    /// Let outputs replace inputs
    #[arg(long)]
    overwrite: bool,
    /// How many files to work on at once [default: one for each core]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    /// Redo only what the last run of this batch left missing, or what has changed since
    #[arg(long)]
    resume: bool,
    /// Where results are kept for --resume [default: in the user's cache folder]
    #[arg(long, value_name = "FILE")]
    journal: Option<PathBuf>,
    /// Take every Nth file, from the Kth on
    #[arg(long, value_name = "K/N", value_parser = parse_shard)]
    shard: Option<(usize, NonZeroUsize)>,
}

fn parse_shard(text: &str) -> Result<(usize, NonZeroUsize), &'static str> {
    let shard = text.split_once('/').and_then(|(k, n)| {
        Some((k.parse::<usize>().ok()?.checked_sub(1)?, n.parse::<NonZeroUsize>().ok()?))
    });
    shard.filter(|&(index, count)| index < count.get()).ok_or("write K/N, with K from 1 to N")
}

pub fn run(batch: &Batch, outer: &Options) -> Outcome<u8> {
    let Cli { command, options } =
        help::parse(["fa".into()].into_iter().chain(batch.command.iter().cloned()).collect());
    check(&command, &options, outer)?;
    let all = options.or(outer);
    let options = &Options { output: None, report: None, json: false, ..all.clone() };

    // In `fa batch --csv DIR -- …`, the folder was taken for the flag's value.
    let (paths, csv) = match (&batch.paths[..], &batch.csv) {
        ([], Some(path)) if path != Path::new("-") => {
            (std::slice::from_ref(path), Some(Path::new("-")))
        }
        ([], _) => return Err(Failure::usage("name a file or folder before `--`")),
        (paths, csv) => (paths, csv.as_deref()),
    };
    let read: Vec<&Path> = command
        .files()
        .into_iter()
        .filter(|file| !has_placeholder(file))
        .chain(options.symbols.as_deref())
        .collect();
    let written: Vec<&Path> =
        [csv, all.report.as_deref(), all.output.as_deref(), batch.journal.as_deref()]
            .into_iter()
            .flatten()
            .collect();
    let plan = plan(batch, paths, &command, options, &read, &written)?;

    let max_bytes = options.max_bytes();
    let shared = prepare(&command, options, max_bytes)?;
    let work = Work {
        command: &command,
        options,
        shared: &shared,
        max_bytes,
        has_svg: all.report.is_some(),
        has_mermaid: csv.is_some(),
    };
    let mut reporters = Reporters::new(
        &all,
        csv,
        batch.out_dir.is_some(),
        &command,
        &batch.command.join(OsStr::new(" ")).to_string_lossy(),
        plan.inputs().len(),
    )?;
    let mut runner = Runner::new()
        .max_bytes(max_bytes.saturating_sub(allocator::in_use()))
        .journal(journal(batch, paths, &work, &read)?);
    if let Some(jobs) = batch.jobs.or(options.threads) {
        runner = runner.jobs(jobs);
    }
    // A panic becomes its file's result, and is not printed as well.
    std::panic::set_hook(Box::new(|_| {}));
    let mut worst = Status::Ok;
    let report = |record: &Record| {
        worst = worst.max(record.status);
        reporters.add(record)
    };
    let tally = runner.run(&plan, |task| work.run(task), report);
    drop(std::panic::take_hook());
    let tally = match tally.map_err(Failure::from) {
        Err(failure) if failure.is_closed_pipe() && worst != Status::Ok => {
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
    Err(Failure::usage(if matches!(command, Command::Bench { .. } | Command::Batch(_)) {
        "this command cannot run in a batch".into()
    } else if !command.files().into_iter().any(has_placeholder) {
        format!("the command needs `{PLACEHOLDER}` where the file goes")
    } else if command.texts().into_iter().any(is_dash) {
        "a batch cannot read its text from standard input".into()
    } else if inner.output.is_some() {
        "all files would write one output; give `fa batch` an --out-dir in place of -o".into()
    } else if inner.explain.or(outer.explain).is_some() || inner.report.is_some() {
        "a batch has no worked steps; for a page of its results, put --report before `--`".into()
    } else {
        return Ok(());
    }))
}

fn plan(
    batch: &Batch,
    paths: &[PathBuf],
    command: &Command,
    options: &Options,
    read: &[&Path],
    written: &[&Path],
) -> Outcome<Plan> {
    let skipped: Vec<&Path> = written.iter().copied().chain(batch.out_dir.as_deref()).collect();
    let mut plan = Plan::new(paths, &skipped)?;
    if let Some(folder) = &batch.out_dir {
        let extension = match command {
            Command::Draw { .. } => Some(options.picture()?.unwrap_or_default().extension()),
            _ if command.makes_machine() => options.format()?.map(Format::extension),
            _ => Some("txt"),
        };
        plan = plan.with_outputs(folder, extension)?;
    }
    if !batch.overwrite {
        plan.protect_inputs(read, written)?;
    }
    Ok(match batch.shard {
        Some((index, count)) => plan.shard(index, count),
        None => plan,
    })
}

/// Reads, once, whatever does not depend on the file.
fn prepare(command: &Command, options: &Options, max_bytes: usize) -> Outcome<Shared> {
    let mut job = Job::new(
        options,
        options.limits(max_bytes, options.timeout).memory_gauge(allocator::in_use),
        Output::to_user(options),
    );
    job.aim_from(command);
    let mut shared = Shared::default();
    for source in command.operands().into_iter().filter(|source| !source.is_placeholder()) {
        shared.operands.insert(source.clone(), job.load(source)?);
    }
    if matches!(command, Command::Search { keywords: None, .. })
        || command.texts().first().is_some_and(|file| !has_placeholder(file))
    {
        shared.scanner = super::scan::prepare(&mut job, command)?.map(Arc::new);
    }
    Ok(shared)
}

/// The journal, unless there is nowhere to keep one and the user did not ask for it.
fn journal(
    batch: &Batch,
    paths: &[PathBuf],
    work: &Work<'_>,
    read: &[&Path],
) -> Outcome<Option<Journal>> {
    if read.iter().any(|path| !path.is_file()) && batch.resume {
        return Err(Failure::usage(
            "--resume cannot tell whether a piped operand has changed; put it in a file",
        ));
    }
    let flags = Options { threads: None, quiet: false, stats: false, ..work.options.clone() };
    let job = format!(
        "{:?} {flags:?} {:?} {} {}",
        work.command, batch.out_dir, work.has_svg, work.has_mermaid
    );
    let in_cache = || {
        let variable =
            |name| std::env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from);
        let cache = variable("XDG_CACHE_HOME")
            .or(variable("LOCALAPPDATA"))
            .or(std::env::home_dir().map(|home| home.join(".cache")));
        let batch = format!("{job} {:?} {paths:?} {:?}", std::env::current_dir()?, batch.shard);
        Journal::path_in(&cache.unwrap_or_else(std::env::temp_dir).join("fa"), &batch)
    };
    match batch
        .journal
        .clone()
        .map_or_else(in_cache, Ok)
        .and_then(|path| Journal::open(path, &job, read, batch.resume))
    {
        Err(error) if batch.journal.is_none() && !batch.resume => {
            Output::to_user(work.options)
                .warn(format!("this batch cannot be resumed without --journal: {error}"));
            Ok(None)
        }
        opened => Ok(Some(opened?)),
    }
}
