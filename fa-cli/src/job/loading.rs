//! From an argument to a machine, and to the kind that a command needs.

use std::io::{ErrorKind, Read};
use std::path::Path;
use std::sync::Arc;

use fa_convert::regex::Syntax;
use fa_io::{Format, Operands, ReadOptions, Text};
use fa_model::{Machine, SymbolSet};

use super::Job;
use crate::arguments::source::{Source, has_telling_ending, is_dash, looks_like_expression};
use crate::failure::{Failure, Outcome};
use crate::operand::Operand;

const STANDARD_INPUT: &str = "standard input";

impl Job<'_> {
    /// A machine of any kind. The first call reads all operands, since they bear on each other.
    pub fn load(&mut self, source: &Source) -> Outcome<Operand> {
        if let Some(shared) = self.shared(source) {
            return Ok(shared.clone());
        }
        let at = loop {
            if let Some(at) = self.loaded.iter().position(|loaded| loaded.0 == *source) {
                break at;
            }
            let sources = if self.unread.contains(source) {
                std::mem::take(&mut self.unread)
            } else {
                vec![source.clone()]
            };
            self.read_together(sources)?;
        };
        let (_, operand) = self.loaded.remove(at);
        if self.batch.is_some() && self.subject.is_none() && source.is_placeholder() {
            self.subject = Some(operand.clone());
        }
        Ok(operand)
    }

    fn shared(&self, source: &Source) -> Option<&Operand> {
        self.batch.and_then(|(_, shared)| shared.operands.get(source))
    }

    /// No operands yet, but the flags that bear on all.
    pub fn operands(&self) -> Outcome<Operands> {
        let alphabet = self.options.alphabet.as_deref().map(fa_io::parse_alphabet).transpose()?;
        let operands = Operands::new(&self.limits).alphabet(alphabet);
        Ok(operands.keep_blanks(self.options.keep_blanks).search(self.options.search))
    }

    fn read_together(&mut self, sources: Vec<Source>) -> Outcome {
        let (mut operands, mut added) = (self.operands()?, Vec::new());
        for source in sources {
            if let Some(shared) = self.shared(&source) {
                operands.beside(&shared.machine);
            } else {
                self.add(&source, &mut operands)?;
                added.push(source);
            }
        }
        for (source, read) in added.into_iter().zip(operands.finish()?) {
            read.warnings.iter().for_each(|warning| self.output.warn(warning));
            self.tracks.extend(read.tracks);
            let (graph, is_file) = (read.machine.graph(), read.format.is_some());
            let operand = Operand {
                is_complete_dfa: is_file
                    && read.was_complete
                    && graph.is_deterministic()
                    && matches!(read.machine, Machine::Acceptor(_)),
                machine: read.machine,
                names: Arc::new(read.names),
                has_known_names: is_file,
                format: read.format,
                form: read.form,
                argument: match &source {
                    Source::File(file) if is_dash(file) => STANDARD_INPUT.into(),
                    Source::File(file) => self.path(file).display().to_string().into(),
                    other => other.to_string().into(),
                },
            };
            self.loaded.push((source, operand));
        }
        Ok(())
    }

    pub fn add(&mut self, source: &Source, operands: &mut Operands) -> Outcome {
        match source {
            Source::Expression(syntax, pattern) => {
                let not_text =
                    || Failure::usage(format!("the expression {} is not UTF-8", pattern.display()));
                operands.add_expression(pattern.to_str().ok_or_else(not_text)?, *syntax)?;
            }
            Source::Words(file) => operands.add_words(self.decoded(file)?),
            Source::Keywords(file) => operands.add_keywords(self.decoded(file)?),
            Source::File(file) => self.add_file(file, operands)?,
        }
        Ok(())
    }

    fn add_file(&mut self, argument: &Path, operands: &mut Operands) -> Outcome {
        let (options, path) = (self.read_options(argument), self.path(argument));
        let added = self.read(|_| {
            if is_dash(argument) {
                operands.add_stream(std::io::stdin().lock(), &options.name(STANDARD_INPUT))
            } else {
                operands.add_file(&path, &options)
            }
        });
        added.map_err(|error| match &error {
            fa_io::Error::Io { cause, .. }
                if matches!(cause.kind(), ErrorKind::NotFound | ErrorKind::InvalidFilename)
                    && looks_like_expression(argument) =>
            {
                Failure::usage(format!(
                    "{error}; if it is an expression, put `re:` or `textbook:` before it"
                ))
            }
            _ => error.into(),
        })
    }

    /// The format that `--from` gives the file that an argument names.
    pub fn format_of(&self, argument: &Path) -> Option<Format> {
        // Almost any text passes for an expression, so for those a batch goes by each file's ending too.
        let is_syntax = self.options.from.and_then(Format::syntax).is_some();
        let argument = &if is_syntax { self.path(argument) } else { argument.into() };
        self.options
            .from
            .filter(|&from| !(self.trusts_endings && has_telling_ending(argument, from)))
    }

    /// The syntax, if an operand is an expression.
    pub fn syntax_of(&self, source: &Source) -> Option<Syntax> {
        match source {
            Source::Expression(syntax, _) => Some(*syntax),
            Source::File(file) => {
                self.format_of(file).or(Format::from_path(self.path(file)))?.syntax()
            }
            _ => None,
        }
    }

    /// How the machine that an argument names is read.
    pub fn read_options(&self, argument: &Path) -> ReadOptions {
        let (given, format) = (self.options, self.format_of(argument));
        let mut options = ReadOptions::new()
            .format(format)
            .comma_lists(given.comma_lists)
            .literal_labels(given.literal_labels)
            .accept(&given.accept)
            .limits(&self.limits);
        if let Some(table) = &given.symbols {
            options = options.symbols(table);
        }
        if let Some(state) = &given.start {
            options = options.start(state);
        }
        options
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

    fn decoded(&mut self, argument: &Path) -> Outcome<Text> {
        let (reader, name) = self.open(argument)?;
        let text = self.read(|job| Text::read(reader, &name, &job.limits));
        Ok(text.map_err(|error| error.in_file(name.as_ref()))?)
    }

    /// The decoded text of a file or of standard input.
    pub fn text(&mut self, argument: &Path) -> Outcome<Text> {
        let text = self.decoded(argument)?;
        if let Some(warning) = text.warning() {
            self.output.warn(warning);
        }
        Ok(text)
    }

    /// A list of words, whose lines may end in a blank only if that is among the `symbols`.
    pub fn list(&mut self, argument: &Path, symbols: &SymbolSet) -> Outcome<Text> {
        let mut text = self.text(argument)?;
        if !self.options.keep_blanks
            && let Some(warning) = text.trim_lines(symbols)
        {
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
        let operand = self.load(source)?;
        self.made_acceptor(operand)
    }

    pub fn made_acceptor(&self, operand: Operand) -> Outcome<Operand> {
        let operand = self.made_one_way(operand)?;
        if operand.machine.has_output() {
            Err(operand.wrong_kind("an acceptor"))
        } else {
            Ok(operand)
        }
    }
}
