//! One run of one command: its flags, limits, inputs, output and times.

mod constructions;
mod delivering;
mod loading;
mod words;

use std::collections::{BTreeSet, HashMap};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};

use fa_io::AtomicFile;
use fa_io::explain::{self, Explanation};
use fa_model::Limits;
use fa_ops::Verdict;
use fa_ops::scan::{Lexer, Searcher};
use serde_json::{Value, json};

use crate::arguments::command::Command;
use crate::arguments::options::{Options, View};
use crate::arguments::source::{Source, filled_in, has_telling_ending};
use crate::failure::{Failure, Outcome, ignoring_closed_pipe};
use crate::operand::Operand;
use crate::output::Output;
use crate::terminal::wants_colour;

/// Compiled keywords or rules, which a batch shares among its files.
pub enum Scanner {
    Keywords(Box<Searcher>, Vec<String>),
    Rules(Box<Lexer>),
}

/// What a batch prepares once for all its files.
#[derive(Default)]
pub struct Shared {
    pub operands: HashMap<Source, Operand>,
    pub scanner: Option<Arc<Scanner>>,
}

pub struct Job<'a> {
    pub options: &'a Options,
    pub limits: Limits,
    pub output: Output,
    /// In a batch: the file, and what all files share.
    pub batch: Option<(&'a Path, &'a Shared)>,
    /// In a batch: the file as a machine, once it has been read.
    pub subject: Option<Operand>,
    /// The answer, if the command was a question.
    pub verdict: Option<Verdict>,
    /// The states of the resulting machine.
    pub states: Option<usize>,
    /// Whether `--from` is only for the operands without a telling ending.
    pub trusts_endings: bool,
    /// The operands that are still to be read together.
    pub unread: Vec<Source>,
    /// Those that have been read, but not yet asked for.
    loaded: Vec<(Source, Operand)>,
    /// The number systems of the operands that are Walnut's.
    tracks: BTreeSet<String>,
    steps: Option<Explanation>,
    reading: Duration,
    writing: Duration,
}

impl<'a> Job<'a> {
    pub fn new(options: &'a Options, limits: Limits, output: Output) -> Self {
        Self {
            options,
            limits,
            output,
            batch: None,
            subject: None,
            verdict: None,
            states: None,
            trusts_endings: false,
            unread: Vec::new(),
            loaded: Vec::new(),
            tracks: BTreeSet::new(),
            steps: None,
            reading: Duration::ZERO,
            writing: Duration::ZERO,
        }
    }

    /// In `equiv - solution.fa --from att`, the flag is not meant for the file whose ending tells.
    pub fn aim_from(&mut self, command: &Command) {
        let Some(from) = self.options.from else { return };
        let lacks_ending = |source: &Source| matches!(source, Source::File(file) if !has_telling_ending(file, from));
        self.trusts_endings = command.operands().into_iter().any(lacks_ending);
    }

    /// The path that an argument names.
    pub fn path(&self, argument: &Path) -> PathBuf {
        self.batch.map_or_else(|| argument.into(), |(file, _)| filled_in(argument, file))
    }

    /// Does something, and counts its time as reading.
    pub fn read<T>(&mut self, action: impl FnOnce(&mut Self) -> T) -> T {
        let started = Instant::now();
        let result = action(self);
        self.reading += started.elapsed();
        result
    }

    /// Does something, and counts its time as writing.
    pub fn write<T>(&mut self, action: impl FnOnce(&mut Self) -> T) -> T {
        let started = Instant::now();
        let result = action(self);
        self.writing += started.elapsed();
        result
    }

    pub fn wants_steps(&self) -> bool {
        self.options.explain.is_some() || self.options.report.is_some()
    }

    /// Adds worked steps, if they are wanted.
    pub fn explain(
        &mut self,
        make: impl FnOnce(&Limits) -> Result<Explanation, fa_io::Error>,
    ) -> Outcome {
        if self.wants_steps() {
            let next = make(&self.limits)?;
            self.steps = Some(match self.steps.take() {
                Some(before) => before.then(next),
                None => next,
            });
        }
        Ok(())
    }

    pub fn show_steps(&mut self) -> Outcome {
        let Some(steps) = self.steps.take() else { return Ok(()) };
        if let Some(path) = &self.options.report {
            let drawing = &self.options.drawing(&self.limits);
            let report = match explain::View::from_path(path) {
                Some(view) => steps.illustrate(view, drawing)?,
                None => steps.to_html(drawing)?,
            };
            save(path, &report)?;
        }
        let view = match self.options.explain {
            None => return Ok(()),
            Some(View::Text) if wants_colour() => explain::View::Terminal,
            Some(View::Text) => explain::View::Text,
            Some(View::Markdown) => explain::View::Markdown,
            Some(View::Latex) => explain::View::Latex,
        };
        self.output.steps(&steps.render(view))
    }

    /// The line of `--stats`. All that is neither reading nor writing is work.
    pub fn stats(&self, total: Duration) -> Value {
        let work = total.saturating_sub(self.reading + self.writing);
        let mut stats = json!({"read_s": self.reading.as_secs_f64(), "work_s": work.as_secs_f64(), "write_s": self.writing.as_secs_f64()});
        if let Some(states) = self.states {
            stats["states"] = states.into();
        }
        stats
    }
}

/// Writes a whole file.
pub fn save(path: &Path, text: &str) -> Outcome {
    let mut file = AtomicFile::create(path)?;
    let written =
        file.write_all(text.as_bytes()).map_err(|cause| fa_io::Error::from(cause).in_file(path));
    ignoring_closed_pipe(written.and_then(|()| file.commit()).map_err(Failure::from))
}
