//! Which files a batch reads and writes, and the check that it loses none.

use std::path::{Path, PathBuf};

use fa_io::batch::{Journal, Overwrite, Plan, holds_results, looks_like_machine};
use fa_io::{Error, Format, ReadOptions, symbol_table};

use crate::arguments::batch::Batch;
use crate::arguments::command::Command;
use crate::arguments::options::Options;
use crate::arguments::source::{PLACEHOLDER, Source, filled_in, has_placeholder, is_dash};
use crate::failure::{Failure, Outcome};
use crate::guard::Guard;
use crate::job::Job;

pub struct Files<'a> {
    /// Where the CSV goes, if one is wanted: a file, or `-`.
    pub csv: Option<&'a Path>,
    batch: &'a Batch,
    options: &'a Options,
    command: &'a Command,
    paths: &'a [PathBuf],
    /// What is read once for all files.
    shared: Vec<PathBuf>,
    /// All that decides a file's record, apart from the content of files.
    description: String,
}

impl<'a> Files<'a> {
    pub fn new(
        batch: &'a Batch,
        options: &'a Options,
        command: &'a Command,
        job: &Job<'_>,
    ) -> Outcome<Self> {
        // In `fa batch --csv DIR -- …`, the folder was taken for the flag's value.
        let (paths, csv) = match (&batch.paths[..], &batch.csv) {
            ([], Some(path)) if !is_dash(path) => (std::slice::from_ref(path), Some("-".as_ref())),
            ([], _) => return Err(Failure::usage("name a file or folder before `--`")),
            (paths, csv) => (paths, csv.as_deref()),
        };
        if let Some(csv) = csv.filter(|csv| !is_dash(csv) && is_swallowed_input(csv, paths, job)) {
            return Err(Failure::usage(format!(
                "{}: this looks like an input, but --csv took it for the file to write; \
                 put --csv after the paths, or write --csv=marks.csv",
                csv.display()
            )));
        }
        let fixed = command.files().into_iter().filter(|file| !has_placeholder(file));
        let mut shared: Vec<_> =
            fixed.chain(options.symbols.as_deref()).map(PathBuf::from).collect();
        if batch.resume
            && shared.iter().any(|file| is_dash(file) || file.exists() && !file.is_file())
        {
            return Err(Failure::usage(
                "--resume cannot tell whether a piped operand has changed; put it in a file",
            ));
        }
        let machines = machine_files(command).filter(|file| !has_placeholder(file));
        shared.extend(machines.filter_map(|file| symbol_table(file, &job.read_options(file))));

        let flags = Options { threads: None, quiet: false, stats: false, ..job.options.clone() };
        let diagrams = [options.report.is_some(), csv.is_some()];
        let description = format!("{command:?} {flags:?} {:?} {diagrams:?}", batch.out_dir);
        Ok(Self { csv, batch, options, command, paths, shared, description })
    }

    /// The files of this shard, once it is sure that no shard loses any.
    pub fn plan(&self, job: &Job<'_>) -> Outcome<Plan> {
        let (batch, options) = (self.batch, self.options);
        let named = [
            options.output.as_deref(),
            options.report.as_deref(),
            self.csv,
            batch.journal.as_deref(),
        ];
        let own = named.into_iter().flatten().filter(|path| holds_results(path));
        let skipped: Vec<_> = own.chain(batch.out_dir.as_deref()).collect();
        let mut plan = Plan::new(self.paths, &skipped)?
            .read_with(&job.read_options(PLACEHOLDER.as_ref()))
            .with_companions(self.companions(job));
        if let Some(folder) = &batch.out_dir {
            if batch.resume {
                plan = Journal::without_earlier_outputs(
                    &self.journal_path()?,
                    &self.description,
                    plan,
                );
            }
            let extension = match self.command {
                Command::Draw { .. } => Some(options.picture()?.unwrap_or_default().extension()),
                _ if self.command.makes_machine() => options.format()?.map(Format::extension),
                _ => Some("txt"),
            };
            plan = plan.with_outputs(folder, extension)?;
        }
        self.check(&plan, job)?;
        Ok(match batch.shard {
            Some((index, count)) => plan.shard(index, count),
            None => plan,
        })
    }

    pub fn open_journal(&self) -> Result<Journal, Error> {
        let shared: Vec<_> = self.shared.iter().map(PathBuf::as_path).collect();
        Journal::open(self.journal_path()?, &self.description, &shared, self.batch.resume)
    }

    fn check(&self, plan: &Plan, job: &Job<'_>) -> Outcome {
        let mut guard = Guard::new(job, self.command, self.options)?;
        guard.writes(self.csv, "--csv")?;
        guard.writes(self.batch.journal.as_deref(), "--journal")?;
        guard.protect_standard_output()?;
        let check_with = |overwrite| {
            let mut claims = guard.claims();
            plan.claim_outputs(&mut claims, overwrite)?;
            if overwrite == Overwrite::Anything {
                return Ok(());
            }
            guard.protect_inputs(&claims)
        };
        let (overwrite, advice) = match (self.batch.overwrite, self.batch.resume) {
            (false, _) => (Overwrite::Nothing, "or pass --overwrite"),
            (true, true) => (
                Overwrite::OwnInput,
                "since a batch that changes what other files read cannot be resumed",
            ),
            (true, false) => (Overwrite::Anything, ""),
        };
        check_with(overwrite).map_err(|error: Error| match check_with(Overwrite::Anything) {
            Ok(()) => Failure::usage(format!("{error}, {advice}")),
            Err(collision) => collision.into(),
        })
    }

    /// What arguments like `{}.sol` read for a file, symbol tables included.
    fn companions(&self, job: &Job<'_>) -> impl Fn(&Path) -> Vec<PathBuf> + use<> {
        let is_companion = |file: &&Path| has_placeholder(file) && file.as_os_str() != PLACEHOLDER;
        let files: Vec<_> =
            self.command.files().into_iter().filter(is_companion).map(PathBuf::from).collect();
        let machines: Vec<_> = (machine_files(self.command).filter(is_companion))
            .map(|pattern| (pattern.to_owned(), job.format_of(pattern)))
            .collect();
        move |input| {
            let tables = machines.iter().filter_map(|(pattern, format)| {
                symbol_table(&filled_in(pattern, input), &ReadOptions::new().format(*format))
            });
            files.iter().map(|pattern| filled_in(pattern, input)).chain(tables).collect()
        }
    }

    fn journal_path(&self) -> Result<PathBuf, Error> {
        if let Some(path) = &self.batch.journal {
            return Ok(path.clone());
        }
        let variable =
            |name| std::env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from);
        let cache = variable("XDG_CACHE_HOME")
            .or(variable("LOCALAPPDATA"))
            .or(std::env::home_dir().map(|home| home.join(".cache")));
        let (folder, shard) = (std::env::current_dir()?, self.batch.shard);
        let batch = format!("{} {folder:?} {:?} {shard:?}", self.description, self.paths);
        Journal::path_in(&cache.unwrap_or_else(std::env::temp_dir).join("fa"), &batch)
    }
}

fn machine_files(command: &Command) -> impl Iterator<Item = &Path> {
    let machines =
        command.operands().into_iter().filter(|source| matches!(source, Source::File(_)));
    machines.filter_map(Source::file)
}

/// Whether the value of `--csv` was meant as the first path, as in `--csv class/*.jff`.
fn is_swallowed_input(csv: &Path, paths: &[PathBuf], job: &Job<'_>) -> bool {
    let is_sibling = |path: &PathBuf| {
        path.is_file() && (path.parent(), path.extension()) == (csv.parent(), csv.extension())
    };
    csv.is_dir()
        || looks_like_machine(csv, &job.limits)
        || csv.is_file() && !holds_results(csv) && paths.first().is_some_and(is_sibling)
}
