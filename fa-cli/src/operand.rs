//! From an argument to a machine, and to the kind that a command needs.

use std::ffi::OsStr;
use std::io::Read;
use std::path::Path;
use std::sync::Arc;

use fa_convert::Subsets;
use fa_convert::regex::{self, Regex, Syntax};
use fa_io::{Diagnostic, Format, ReadOptions, Text, explain};
use fa_model::{Dfa, Machine, Nfa, StateNames, Word};

use crate::failure::{Failure, Outcome};
use crate::job::Job;
use crate::options::Naming;
use crate::source::{Source, has_telling_ending, is_dash};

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

    pub fn unnamed(machine: impl Into<Machine>, argument: impl ToString) -> Self {
        Self {
            machine: machine.into(),
            names: Arc::default(),
            has_known_names: false,
            is_complete_dfa: false,
            format: None,
            argument: argument.to_string().into(),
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
        text.warning().inspect(|warning| self.output.warn(warning));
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

    /// The machine itself if it is deterministic, and else its subset construction.
    pub fn deterministic(&mut self, operand: Operand) -> Outcome<Operand> {
        if operand.graph().is_deterministic() { Ok(operand) } else { self.subsets(&operand) }
    }

    pub fn subsets(&mut self, operand: &Operand) -> Outcome<Operand> {
        self.explain(|limits| {
            explain::subset_construction(operand.graph(), &operand.names, limits)
        })?;
        self.named_subsets(operand, fa_convert::subset_construction(operand.graph(), &self.limits)?)
    }

    pub fn named_subsets(&self, operand: &Operand, subsets: Subsets) -> Outcome<Operand> {
        let origins = self
            .names_by_origin(subsets.dfa(), &[operand])
            .then(|| subsets.origins(&self.limits))
            .transpose()?;
        Ok(operand
            .derived(subsets.into_dfa(), origins.map(|origins| operand.names.of_subsets(&origins))))
    }

    /// Whether the states of a result are to be named after those of its sources.
    pub fn names_by_origin(&self, result: &Nfa, sources: &[&Operand]) -> bool {
        match self.options.names {
            Some(naming) => naming == Naming::Origin,
            None => {
                self.wants_steps()
                    || result.state_count() <= MAX_NAMED_STATES && are_telling(sources)
            }
        }
    }

    /// Up to how many states a textbook construction on these operands shows, in steps or in names.
    pub fn shown_states(&self, sources: &[&Operand]) -> usize {
        if self.wants_steps() || self.options.names == Some(Naming::Origin) {
            usize::MAX
        } else if self.options.names.is_none() && are_telling(sources) {
            MAX_NAMED_STATES
        } else {
            0
        }
    }

    /// A textbook construction, if it will show. Otherwise only its language matters, and there may
    /// be a shorter way to that.
    pub fn if_shown<T>(
        &mut self,
        sources: &[&Operand],
        construct: impl FnOnce(&mut Self) -> Outcome<T>,
    ) -> Outcome<Option<T>> {
        match self.shown_states(sources) {
            0 => Ok(None),
            usize::MAX => construct(self).map(Some),
            most => self.if_small(most, construct),
        }
    }

    /// A textbook construction, unless `--minimize` leaves nothing of it to be seen.
    pub fn unless_only_minimized<T>(
        &mut self,
        sources: &[&Operand],
        construct: impl FnOnce(&mut Self) -> Outcome<T>,
    ) -> Outcome<Option<T>> {
        if self.options.minimize {
            self.if_shown(sources, construct)
        } else {
            construct(self).map(Some)
        }
    }

    /// A construction, unless it needs more than `max_states` or more memory than there is.
    pub fn if_small<T>(
        &mut self,
        max_states: usize,
        construct: impl FnOnce(&mut Self) -> Outcome<T>,
    ) -> Outcome<Option<T>> {
        let small = self.limits.clone().lower_max_states(max_states);
        let usual = std::mem::replace(&mut self.limits, small);
        let result = construct(self);
        self.limits = usual;
        match result {
            Err(Failure::Limit(limit)) if limit.is_about_size() => Ok(None),
            other => other.map(Some),
        }
    }
}

/// Whether the names of these operands' states mean something to their user.
fn are_telling(sources: &[&Operand]) -> bool {
    sources
        .iter()
        .all(|source| source.has_known_names && source.graph().state_count() <= MAX_NAMED_SOURCES)
}
