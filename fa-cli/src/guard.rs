//! The one list of the files that a command reads and writes, and the check, before any work, that
//! it loses none of them.

use std::path::{Path, PathBuf};

use fa_io::draw::Picture;
use fa_io::{Claims, Error, Format, OutputId, ReadOptions};

use crate::arguments::command::Command;
use crate::arguments::options::Options;
use crate::arguments::source::{Source, is_dash};
use crate::failure::{Failure, Outcome};
use crate::job::Job;

struct Input {
    path: PathBuf,
    /// How it is read if it is a machine, which may have a symbol table.
    reading: Option<ReadOptions>,
    /// Whether `-o` may replace it, since the result is the same kind of thing.
    is_replaceable: bool,
}

pub struct Guard {
    inputs: Vec<Input>,
    claims: Claims,
    /// The file of `-o`. Without one, the result goes to standard output.
    result: Option<OutputId>,
}

impl Guard {
    /// The files that the arguments of a command name. In a batch, `options` has the batch's outputs.
    pub fn new(job: &Job<'_>, command: &Command, options: &Options) -> Outcome<Self> {
        let claims = Claims::new().changes_alphabet(options.alphabet.is_some());
        let mut guard = Self { inputs: Vec::new(), claims, result: None };
        if let Some(path) = options.output.as_deref().filter(|path| !is_dash(path)) {
            guard.result = Some(if job.output.path.is_some() && command.makes_machine() {
                let format = options.format()?.or(Format::from_path(path)).unwrap_or(Format::Fa);
                guard.claims.claim_machine(path, format, "-o")?
            } else {
                guard.claims.claim(path, "-o")?
            });
        }
        if let Some(path) = &options.report {
            guard.claims.claim(path, "--report")?;
        }
        for source in command.operands() {
            let Some(argument) = source.file() else { continue };
            guard.inputs.push(Input {
                path: real_path(argument).into(),
                reading: matches!(source, Source::File(_)).then(|| job.read_options(argument)),
                is_replaceable: may_replace(job, command, source),
            });
        }
        guard.reads(command.texts().into_iter().map(real_path));
        Ok(guard)
    }

    /// Adds inputs that no argument names.
    pub fn reads(&mut self, paths: impl IntoIterator<Item = impl Into<PathBuf>>) {
        let input = |path| Input { path, reading: None, is_replaceable: false };
        self.inputs.extend(paths.into_iter().map(Into::into).map(input));
    }

    /// Adds the output of one of the command's own flags, unless it is `-`.
    pub fn writes(&mut self, path: Option<&Path>, flag: &str) -> Outcome {
        if let Some(path) = path.filter(|path| !is_dash(path)) {
            self.claims.claim(path, flag)?;
        }
        Ok(())
    }

    pub fn check(&self) -> Outcome {
        self.protect_inputs(&self.claims)?;
        self.protect_standard_output()
    }

    /// The outputs so far, to which a batch adds those of its files.
    pub fn claims(&self) -> Claims {
        self.claims.clone()
    }

    pub fn protect_inputs(&self, claims: &Claims) -> Result<(), Error> {
        self.inputs.iter().try_for_each(|Input { path, reading, is_replaceable }| {
            let except = self
                .result
                .filter(|&result| *is_replaceable && claims.output_at(path) == Some(result));
            match reading {
                Some(options) => claims.protect_machine(path, options, except),
                None => claims.protect(path, except),
            }
        })
    }

    /// The shell may have sent standard output to a file that a flag names too.
    pub fn protect_standard_output(&self) -> Outcome {
        if self.result.is_none() && self.claims.protect("/dev/stdout".as_ref(), None).is_err() {
            return Err(Failure::usage(
                "standard output goes to a file that another output would replace; choose another name",
            ));
        }
        Ok(())
    }
}

/// A machine may replace a machine, an expression an expression, and a drawing in DOT its DOT.
fn may_replace(job: &Job<'_>, command: &Command, operand: &Source) -> bool {
    // In a batch, `-o` is the list of results.
    let Some(path) = &job.output.path else { return false };
    match command {
        Command::ToRegex { .. } => !job.options.json && job.syntax_of(operand).is_some(),
        Command::Draw { .. } => {
            let picture = job.options.picture().ok().flatten().or(Picture::from_path(path));
            picture == Some(Picture::Dot) && Format::from_path(path) == Some(Format::Dot)
        }
        _ => command.makes_machine(),
    }
}

/// Standard input may be a file too.
fn real_path(argument: &Path) -> &Path {
    if is_dash(argument) { "/dev/stdin".as_ref() } else { argument }
}
