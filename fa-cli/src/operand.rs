//! From an argument to a machine, and to the kind that a command needs.

use std::io::Read;
use std::sync::Arc;

use fa_convert::regex::{self, Regex, Syntax};
use fa_io::{Diagnostic, Format, ReadOptions, Text, explain};
use fa_model::{Dfa, Machine, Nfa, StateNames, Word};

use crate::failure::{Failure, Outcome};
use crate::job::{Job, PLACEHOLDER};
use crate::options::Naming;

const STANDARD_INPUT: &str = "standard input";
/// Results with more states than this, or made from machines with more, are named by number.
const MAX_NAMED_STATES: usize = 100;
const MAX_NAMED_SOURCES: usize = 500;

/// A machine with its names, which is cheap to clone.
#[derive(Clone)]
pub struct Operand {
    pub machine: Machine,
    pub names: Arc<StateNames>,
    /// Whether its user has seen those names, which is not so for the states of an expression.
    pub has_known_names: bool,
    /// Whether it was given as a complete DFA.
    pub is_complete_dfa: bool,
    pub format: Option<Format>,
    pub argument: Arc<str>,
}

impl Operand {
    /// A machine that came from this one, with the names that it has here.
    pub fn derived(&self, machine: impl Into<Machine>, names: Option<StateNames>) -> Self {
        let has_known_names = self.has_known_names && names.is_some();
        Self {
            machine: machine.into(),
            names: Arc::new(names.unwrap_or_default()),
            has_known_names,
            ..self.clone()
        }
    }

    /// A machine on the same states as this one.
    pub fn with(&self, machine: impl Into<Machine>) -> Self {
        Self { machine: machine.into(), ..self.clone() }
    }

    pub fn unnamed(machine: impl Into<Machine>, argument: &str) -> Self {
        Self {
            machine: machine.into(),
            names: Arc::default(),
            has_known_names: false,
            is_complete_dfa: false,
            format: None,
            argument: argument.into(),
        }
    }

    pub fn graph(&self) -> &Nfa {
        self.machine.graph()
    }

    /// The machine, which [`Job::deterministic`] has made a DFA.
    pub fn dfa(&self) -> Dfa {
        self.graph().to_dfa().expect("the operand was determinized")
    }

    pub fn word(&self, text: &str) -> Word {
        Word::parse(text, self.graph().alphabet())
    }

    pub fn wrong_kind(&self, wanted: &str) -> Failure {
        Failure::usage(format!(
            "{}: this command needs {wanted}, but the machine's kind is {}",
            self.argument,
            self.machine.kind()
        ))
    }
}

/// The file that an operand reads, if it reads one.
pub fn file_of(argument: &str) -> Option<&str> {
    match argument.split_once(':') {
        Some(("re" | "textbook", _)) => None,
        Some(("words" | "keywords", file)) => Some(file),
        _ => Some(argument),
    }
}

pub fn has_telling_ending(file: &str) -> bool {
    Format::from_path(file).is_some_and(|format| format != Format::Table)
}

/// Whether an argument stands for each file of a batch.
pub fn is_placeholder(argument: &str) -> bool {
    file_of(argument).is_some_and(|file| file.contains(PLACEHOLDER))
}

impl Job<'_> {
    /// A machine of any kind.
    pub fn load(&mut self, argument: &str) -> Outcome<Operand> {
        if let Some(shared) = self.batch.and_then(|(_, shared)| shared.operands.get(argument)) {
            return Ok(shared.clone());
        }
        let mut operand = match argument.split_once(':') {
            Some(("re", pattern)) => self.expression(pattern, Syntax::Standard, argument)?,
            Some(("textbook", pattern)) => self.expression(pattern, Syntax::Textbook, argument)?,
            Some(("words", file)) => {
                let text = self.text(file)?;
                let words: Vec<_> = text.words().collect();
                let dfa = fa_convert::from_words(words.iter().map(AsRef::as_ref), &self.limits)?;
                Operand::unnamed(dfa, argument)
            }
            Some(("keywords", file)) => Operand::unnamed(
                fa_convert::from_keywords(self.text(file)?.lines(), &self.limits)?,
                argument,
            ),
            _ => self.file(argument)?,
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

    fn expression(&mut self, pattern: &str, syntax: Syntax, argument: &str) -> Outcome<Operand> {
        match self.read(|_| Regex::parse(pattern, syntax)) {
            Ok(regex) => Ok(Operand::unnamed(regex.to_nfa(&self.limits)?, argument)),
            Err(regex::Error::Parse { message, span, .. }) => Err(Failure::File(
                Diagnostic::error("expression", pattern, Some(span.start), message).into(),
            )),
            Err(other) => Err(other.into()),
        }
    }

    fn file(&mut self, argument: &str) -> Outcome<Operand> {
        let (given, path) = (self.options, self.path(argument));
        let format = given.from.filter(|_| !(self.trusts_endings && has_telling_ending(argument)));
        let mut options =
            ReadOptions::new().format(format).comma_lists(given.comma_lists).limits(&self.limits);
        if let Some(table) = &given.symbols {
            options = options.symbols(table);
        }
        let loaded = self.read(|_| match argument {
            "-" => fa_io::read(std::io::stdin().lock(), &options.name(STANDARD_INPUT)),
            _ => fa_io::read_file(&path, &options),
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
            argument: if argument == "-" {
                STANDARD_INPUT.into()
            } else {
                path.display().to_string().into()
            },
        })
    }

    /// A file or standard input, and its name.
    pub fn open(&self, argument: &str) -> Outcome<(Box<dyn Read>, String)> {
        if argument == "-" {
            return Ok((Box::new(std::io::stdin().lock()), STANDARD_INPUT.into()));
        }
        let path = self.path(argument);
        let file =
            std::fs::File::open(&path).map_err(|cause| fa_io::Error::from(cause).in_file(&path))?;
        Ok((Box::new(file), path.display().to_string()))
    }

    /// The decoded text of a file or of standard input.
    pub fn text(&mut self, argument: &str) -> Outcome<Text> {
        let (reader, name) = self.open(argument)?;
        let text = self
            .read(|job| Text::read(reader, &name, &job.limits))
            .map_err(|error| error.in_file(name.as_ref()))?;
        text.warning().inspect(|warning| self.output.warn(warning));
        Ok(text)
    }

    /// Any machine but a two-way one, which is converted.
    pub fn one_way(&mut self, argument: &str) -> Outcome<Operand> {
        let operand = self.load(argument)?;
        self.made_one_way(operand)
    }

    pub fn made_one_way(&self, operand: Operand) -> Outcome<Operand> {
        let Machine::TwoWay(machine) = &operand.machine else { return Ok(operand) };
        Ok(operand.derived(fa_convert::from_two_way(machine, &self.limits)?, None))
    }

    pub fn acceptor(&mut self, argument: &str) -> Outcome<Operand> {
        let operand = self.one_way(argument)?;
        if operand.machine.has_output() {
            Err(operand.wrong_kind("an acceptor"))
        } else {
            Ok(operand)
        }
    }

    /// The machine itself if it is deterministic, and else its subset construction.
    pub fn deterministic(&mut self, operand: Operand) -> Outcome<Operand> {
        if operand.graph().is_deterministic() { Ok(operand) } else { self.subsets(&operand) }
    }

    pub fn subsets(&mut self, operand: &Operand) -> Outcome<Operand> {
        self.explain(|limits| {
            explain::subset_construction(operand.graph(), &operand.names, limits)
        })?;
        let subsets = fa_convert::subset_construction(operand.graph(), &self.limits)?;
        let origins = self
            .names_by_origin(subsets.dfa(), &[operand])
            .then(|| subsets.origins(&self.limits))
            .transpose()?;
        Ok(operand
            .derived(subsets.into_dfa(), origins.map(|origins| operand.names.of_subsets(&origins))))
    }

    /// Whether the states of a result are to be named after those of its sources.
    pub fn names_by_origin(&self, result: &Nfa, sources: &[&Operand]) -> bool {
        let is_telling = |source: &&Operand| {
            source.has_known_names && source.graph().state_count() <= MAX_NAMED_SOURCES
        };
        match self.options.names {
            Some(naming) => naming == Naming::Origin,
            None => {
                self.wants_steps()
                    || result.state_count() <= MAX_NAMED_STATES && sources.iter().all(is_telling)
            }
        }
    }
}
