//! Runs the command on one file of a batch, and makes its record.

use std::ffi::OsString;
use std::path::Path;

use fa_io::batch::{Grade, Record, Status, Task, diagram};
use fa_io::draw::{Engine, Picture};
use fa_minimize::Trap;
use fa_model::{LimitError, Resource};
use fa_ops::Side;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::allocator;
use crate::arguments::command::Command;
use crate::arguments::options::Options;
use crate::backstop::Request;
use crate::execute::execute;
use crate::failure::Failure;
use crate::job::{Job, Shared};
use crate::output::Output;

/// A [`Task`] that owns its paths, which need not be UTF-8.
#[derive(Serialize, Deserialize)]
pub struct OwnedTask {
    input: OsString,
    output: Option<OsString>,
    destination: Option<OsString>,
    max_bytes: usize,
}

impl From<&Task<'_>> for OwnedTask {
    fn from(task: &Task<'_>) -> Self {
        Self {
            input: task.input.into(),
            output: task.output.map(Into::into),
            destination: task.destination().map(Into::into),
            max_bytes: task.max_bytes,
        }
    }
}

impl Request for OwnedTask {
    type Answer = Record;

    fn max_bytes(&self) -> usize {
        self.max_bytes
    }
}

pub struct Work<'a> {
    pub command: &'a Command,
    pub options: &'a Options,
    pub shared: &'a Shared,
    /// The limit for the whole process.
    pub max_bytes: usize,
    pub has_svg: bool,
    pub has_mermaid: bool,
}

impl Work<'_> {
    pub fn run(&self, task: &OwnedTask) -> Record {
        let limits = self
            .options
            .limits(task.max_bytes, self.options.timeout)
            .memory_gauge(allocator::since_mark);
        let output = Output::to_record(task.destination.as_ref().map(Into::into));
        let mut job = Job::new(self.options, limits, output);
        job.batch = Some((Path::new(&task.input), self.shared));
        let outcome = execute(&mut job, self.command);
        let mut collected = job.output.collected.take().unwrap_or_default();

        let mut record = match outcome {
            Ok(holds) => {
                Record::with_message(if holds { Status::Ok } else { Status::No }, collected.message)
            }
            Err(failure) => self.failed(failure),
        };
        record.warnings = collected.warnings;
        if record.status < Status::Error {
            record.fields = collected.fields;
            record.printed_words = collected.words;
            if let [Value::Object(only)] = collected.items.as_mut_slice() {
                record.fields.extend(only.clone().into_iter().filter(|(name, _)| name != "file"));
            }
            if !collected.items.is_empty() {
                record.fields.insert("results".into(), collected.items.into());
            }
            if let Some(path) = &task.output {
                record.fields.insert("output_file".into(), path.display().to_string().into());
            }
        }
        if let Some(subject) = &job.subject {
            if let (Command::Equiv(operands), Some(verdict)) = (self.command, &job.verdict)
                && record.status < Status::Error
            {
                let side = if operands.a.is_placeholder() { Side::First } else { Side::Second };
                let trap = if subject.is_complete_dfa { Trap::Complete } else { Trap::Partial };
                Grade::new(&subject.machine, side, verdict, trap, &job.limits).add_to(&mut record);
            }
            let engine = self.options.engine(Engine::Positions);
            if self.has_svg {
                record.svg = diagram(&subject.machine, &subject.names, Picture::Svg, engine);
            }
            if self.has_mermaid {
                record.mermaid =
                    diagram(&subject.machine, &subject.names, Picture::Mermaid, engine);
            }
        }
        record
    }

    fn failed(&self, mut failure: Failure) -> Record {
        let mut wants_memory = false;
        if let Failure::Limit(limit) = &mut failure
            && matches!(limit.resource(), Resource::Bytes(_))
        {
            // The message gives the user's limit, and not this file's share of it.
            *limit = LimitError::new(limit.stage(), Resource::Bytes(self.max_bytes));
            wants_memory = true;
            allocator::release();
        }
        let mut record = Record::with_message(
            if matches!(failure, Failure::Limit(_)) { Status::Limit } else { Status::Error },
            format!("{failure:#}"),
        );
        record.wants_memory = wants_memory;
        record.is_transient = matches!(failure, Failure::File(fa_io::Error::Io { .. }));
        record
    }
}
