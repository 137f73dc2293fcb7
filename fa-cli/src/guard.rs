//! Tells [`Claims`] what a command reads and writes, before it does any work.

use std::path::Path;

use fa_io::{Claims, Format, OutputId};

use crate::arguments::command::Command;
use crate::arguments::source::{Source, is_dash};
use crate::failure::{Failure, Outcome};
use crate::job::Job;

/// Checks a command that runs by itself.
pub fn check(job: &Job<'_>, command: &Command) -> Outcome {
    let options = job.options;
    let mut claims = Claims::new().changes_alphabet(options.alphabet.is_some());
    let mut result = None;
    if let Some(path) = &job.output.path {
        result = Some(if command.makes_machine() {
            let format = options.format()?.or(Format::from_path(path)).unwrap_or(Format::Fa);
            claims.claim_machine(path, format, "-o")?
        } else {
            claims.claim(path, "-o")?
        });
    }
    if let Some(path) = &options.report {
        claims.claim(path, "--report")?;
    }
    protect_inputs(&claims, job, command, result)?;
    if job.output.path.is_none() {
        protect_standard_output(&claims)?;
    }
    Ok(())
}

/// Protects the files that the arguments name. An operand that is the output `result` may be
/// replaced by it.
pub fn protect_inputs(
    claims: &Claims,
    job: &Job<'_>,
    command: &Command,
    result: Option<OutputId>,
) -> Result<(), fa_io::Error> {
    for source in command.operands() {
        let Some(argument) = source.file() else { continue };
        let path = real_path(argument);
        let except = result.filter(|&result| claims.output_at(path) == Some(result));
        match source {
            Source::File(_) => claims.protect_machine(path, &job.read_options(argument), except)?,
            _ => claims.protect(path, except)?,
        }
    }
    command.texts().into_iter().try_for_each(|text| claims.protect(real_path(text), None))
}

/// The shell may have sent standard output to a file that a flag names too.
pub fn protect_standard_output(claims: &Claims) -> Outcome {
    if claims.protect("/dev/stdout".as_ref(), None).is_err() {
        return Err(Failure::usage(
            "standard output goes to a file that another output would replace; choose another name",
        ));
    }
    Ok(())
}

/// Standard input may be a file too.
fn real_path(argument: &Path) -> &Path {
    if is_dash(argument) { "/dev/stdin".as_ref() } else { argument }
}
