//! From an argument to a machine, and to the kind that a command needs.

use std::ffi::OsStr;
use std::io::Read;
use std::path::Path;
use std::sync::Arc;

use fa_convert::regex::{self, Regex, Syntax};
use fa_io::{Diagnostic, Format, ReadOptions, Text};
use fa_model::{Machine, Nfa};

use super::Job;
use crate::arguments::source::{Source, has_telling_ending, is_dash};
use crate::failure::{Failure, Outcome};
use crate::operand::Operand;

const STANDARD_INPUT: &str = "standard input";

impl Job<'_> {
    /// A machine of any kind.
    pub fn load(&mut self, source: &Source) -> Outcome<Operand> {
        if let Some(shared) = self.batch.and_then(|(_, shared)| shared.operands.get(source)) {
            return Ok(shared.clone());
        }
        let mut operand = match source {
            Source::Expression(syntax, pattern) => {
                Operand::unnamed(self.expression(pattern, *syntax)?, source)
            }
            Source::Words(file) => {
                let text = self.text(file)?;
                let words: Vec<_> = text.words().collect();
                let dfa = fa_convert::from_words(words.iter().map(AsRef::as_ref), &self.limits)?;
                Operand::unnamed(dfa, source)
            }
            Source::Keywords(file) => Operand::unnamed(
                fa_convert::from_keywords(self.text(file)?.lines(), &self.limits)?,
                source,
            ),
            Source::File(file) => self.file(file)?,
        };
        if let Some(symbols) = &self.options.alphabet {
            let symbols = fa_io::parse_alphabet(symbols)?;
            let own = operand.graph().alphabet();
            if let Some(lost) = own
                .union(own.classes())?
                .without(&symbols)
                .first()
                .filter(|_| operand.has_known_names && own.variables().is_empty())
            {
                self.output.warn(format!(
                    "{}: --alphabet leaves out `{lost}`, so any moves on it are dropped",
                    operand.argument
                ));
            }
            operand.machine = operand.machine.with_alphabet(&symbols, &self.limits)?;
        }
        if self.batch.is_some() && self.subject.is_none() {
            self.subject = Some(operand.clone());
        }
        Ok(operand)
    }

    fn expression(&mut self, pattern: &OsStr, syntax: Syntax) -> Outcome<Nfa> {
        let Some(pattern) = pattern.to_str() else {
            return Err(Failure::usage(format!(
                "the expression {} is not UTF-8",
                pattern.display()
            )));
        };
        match self.read(|_| Regex::parse(pattern, syntax)) {
            Ok(regex) => Ok(regex.to_nfa(&self.limits)?),
            Err(regex::Error::Parse { message, span, .. }) => Err(Failure::File(
                Diagnostic::error("expression", pattern, Some(span.start), message).into(),
            )),
            Err(other) => Err(other.into()),
        }
    }

    /// The format that `--from` gives the file that an argument names.
    pub fn format_of(&self, argument: &Path) -> Option<Format> {
        self.options.from.filter(|_| !(self.trusts_endings && has_telling_ending(argument)))
    }

    /// How the machine that an argument names is read.
    pub fn read_options(&self, argument: &Path) -> ReadOptions {
        let (given, format) = (self.options, self.format_of(argument));
        let options =
            ReadOptions::new().format(format).comma_lists(given.comma_lists).limits(&self.limits);
        match &given.symbols {
            Some(table) => options.symbols(table),
            None => options,
        }
    }

    fn file(&mut self, argument: &Path) -> Outcome<Operand> {
        let (options, path) = (self.read_options(argument), self.path(argument));
        let loaded = self.read(|_| {
            if is_dash(argument) {
                fa_io::read(std::io::stdin().lock(), &options.name(STANDARD_INPUT))
            } else {
                fa_io::read_file(&path, &options)
            }
        })?;
        loaded.warnings.iter().for_each(|warning| self.output.warn(warning));
        let graph = loaded.machine.graph();
        Ok(Operand {
            is_complete_dfa: graph.is_deterministic()
                && graph.is_complete()
                && matches!(loaded.machine, Machine::Acceptor(_)),
            machine: loaded.machine,
            names: Arc::new(loaded.names),
            has_known_names: true,
            format: Some(loaded.format),
            argument: if is_dash(argument) {
                STANDARD_INPUT.into()
            } else {
                path.display().to_string().into()
            },
        })
    }

    /// A file or standard input, and its name.
    pub fn open(&self, argument: &Path) -> Outcome<(Box<dyn Read>, String)> {
        if is_dash(argument) {
            return Ok((Box::new(std::io::stdin().lock()), STANDARD_INPUT.into()));
        }
        let path = self.path(argument);
        let file =
            std::fs::File::open(&path).map_err(|cause| fa_io::Error::from(cause).in_file(&path))?;
        Ok((Box::new(file), path.display().to_string()))
    }

    /// The decoded text of a file or of standard input.
    pub fn text(&mut self, argument: &Path) -> Outcome<Text> {
        let (reader, name) = self.open(argument)?;
        let text = self
            .read(|job| Text::read(reader, &name, &job.limits))
            .map_err(|error| error.in_file(name.as_ref()))?;
        if let Some(warning) = text.warning() {
            self.output.warn(warning);
        }
        Ok(text)
    }

    /// Any machine but a two-way one, which is converted.
    pub fn one_way(&mut self, source: &Source) -> Outcome<Operand> {
        let operand = self.load(source)?;
        self.made_one_way(operand)
    }

    pub fn made_one_way(&self, operand: Operand) -> Outcome<Operand> {
        let Machine::TwoWay(machine) = &operand.machine else { return Ok(operand) };
        Ok(operand.derived(fa_convert::from_two_way(machine, &self.limits)?, None))
    }

    pub fn acceptor(&mut self, source: &Source) -> Outcome<Operand> {
        let operand = self.one_way(source)?;
        if operand.machine.has_output() {
            Err(operand.wrong_kind("an acceptor"))
        } else {
            Ok(operand)
        }
    }
}
