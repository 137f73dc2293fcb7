//! What happens to every resulting machine: its trap, its names and its format.

use std::borrow::Cow;
use std::io::IsTerminal;

use fa_convert::grammar::Linearity;
use fa_io::{Format, WriteOptions, explain};
use fa_model::{Machine, StateNames};

use super::Job;
use crate::arguments::options::Naming;
use crate::failure::{Failure, Outcome, ignoring_closed_pipe};
use crate::operand::Operand;
use crate::terminal::wants_colour;
use crate::{minimizing, summary};

/// A terminal gets a table up to these sizes.
const MAX_TABLE_STATES: usize = 60;
const MAX_TABLE_CLASSES: usize = 12;

impl Job<'_> {
    /// Delivers the DFA of a construction, which is complete if its operands were.
    pub fn deliver_constructed(&mut self, result: Operand) -> Outcome<bool> {
        let is_numbered = result.names.is_numbers();
        let (states, wants_trap) = (result.graph().state_count(), result.is_complete_dfa);
        let mut result = self.shaped(result, wants_trap)?;
        if is_numbered && !result.machine.has_output() && result.graph().state_count() > states {
            result = result.with(result.dfa().canonical(&self.limits)?.0);
        }
        self.emit(&result)
    }

    /// Delivers a machine whose states keep their order.
    pub fn deliver(&mut self, result: Operand) -> Outcome<bool> {
        let result = self.shaped(result, false)?;
        self.emit(&result)
    }

    fn shaped(&mut self, result: Operand, wants_trap: bool) -> Outcome<Operand> {
        let options = self.options;
        if options.minimize {
            return minimizing::minimized(self, result, minimizing::Method::default());
        }
        let dfa = if let Machine::Acceptor(nfa) = &result.machine { nfa.to_dfa() } else { None };
        let named = |make: &dyn Fn(&StateNames) -> StateNames| match &*result.names {
            names if !names.is_numbers() => Some(make(names)),
            names if names.has_positions() => Some(make(names).numbered()),
            _ => None,
        };
        match dfa {
            Some(dfa) if options.partial => {
                let (partial, kept) = dfa.without_traps();
                Ok(result.derived(partial, named(&|names| names.select(&kept))))
            }
            Some(dfa) if (options.complete || wants_trap) && !dfa.is_complete() => {
                let names = named(&|names| {
                    let all = dfa.states().map(|state| names.get(state)).chain(["∅".into()]);
                    StateNames::from_iter(all)
                        .with_positions(dfa.states().map(|state| names.position(state)))
                });
                Ok(result.derived(dfa.completed(&self.limits)?, names))
            }
            None if options.complete && !result.graph().is_complete() => {
                Err(Failure::usage(format!(
                    "only a DFA has a trap state, but the result's kind is {}; leave out --complete, or add --minimize",
                    result.machine.kind()
                )))
            }
            _ => Ok(result),
        }
    }

    /// Writes a machine as it is.
    pub fn emit(&mut self, result: &Operand) -> Outcome<bool> {
        let (machine, mut names) = (&result.machine, Cow::Borrowed(&*result.names));
        self.states = Some(machine.graph().outer_state_count());
        let format = self.format_for(machine)?;
        let linearity = if self.options.left_linear { Linearity::Left } else { Linearity::Right };
        if let (Format::Grammar, Machine::Acceptor(nfa)) = (format, machine) {
            self.explain(|limits| explain::to_grammar(nfa, &names, linearity, limits))?;
        }
        if self.wants_steps() && self.steps.is_none() && format != Format::Grammar {
            return Err(Failure::usage(
                "a change of format has no worked steps, but expressions, grammars, `keywords:` and --to grammar do; leave out --explain and --report",
            ));
        }
        if self.options.names == Some(Naming::Number) {
            names = Cow::Owned(names.numbered());
        }
        if format == Format::Jflap {
            let drawing = self.options.drawing(&self.limits);
            names = Cow::Owned(self.write(|_| fa_io::draw::place(machine, &names, &drawing))?);
        }
        let names = &*names;
        let tracks = self.tracks.first().filter(|_| self.tracks.len() == 1).map(String::as_str);
        let options = WriteOptions::new().limits(&self.limits).linearity(linearity).tracks(tracks);
        self.write(|job| {
            let written = if let Some(path) = &job.output.path {
                fa_io::write_file(path, machine, names, format, &options)
            } else if let Some(console) = job.output.console() {
                fa_io::write(console, machine, names, format, &options.colour(wants_colour()))
            } else {
                Ok(())
            };
            ignoring_closed_pipe(written.map_err(Failure::from))?;
            for warning in fa_io::compatibility_warnings(machine, format) {
                job.output.warn(warning);
            }
            if job.output.wants_fields() {
                let summary = machine.summary();
                job.output.describe(
                    &format!("{} with {} states", summary.kind, summary.states),
                    summary::fields(&summary),
                )?;
            }
            Ok(true)
        })
    }

    fn format_for(&self, machine: &Machine) -> Outcome<Format> {
        let graph = machine.graph();
        let is_small = graph.state_count() <= MAX_TABLE_STATES
            && graph.alphabet().class_count() <= MAX_TABLE_CLASSES
            && graph.alphabet().variables().is_empty();
        let fits_table = is_small
            && Format::Table.holds(machine.kind())
            && graph.outer_state_count() == graph.state_count();
        let default = match &self.output.path {
            Some(path)
                if fa_io::draw::Picture::from_path(path).is_some()
                    && Format::from_path(path).is_none()
                    && self.options.to.is_none() =>
            {
                return Err(Failure::usage(format!(
                    "{} is the name of a picture; pipe the machine to `fa draw -`, or choose a format with --to",
                    path.display()
                )));
            }
            // A batch keeps each file's own format.
            Some(path) => {
                self.subject.as_ref().and_then(|subject| subject.format).or(Format::from_path(path))
            }
            None if self.options.json => Some(Format::Json),
            None => (fits_table && std::io::stdout().is_terminal()).then_some(Format::Table),
        };
        Ok(self.options.format()?.or(default).unwrap_or(Format::Fa))
    }
}
