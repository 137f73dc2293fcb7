//! From bytes to a machine, through the reader of their format.

use std::io::Read;
use std::path::{Path, PathBuf};

use fa_model::engine::fault::{Fault, Note, Parsed, Place, refuse};
use fa_model::{Machine, StateNames, SymbolSet};

use super::given;
use super::options::ReadOptions;
use crate::codecs::att::{SymbolTable, table_beside};
use crate::parsing::context::{Context, Dependence, Warnings};
use crate::parsing::draft::Named;
use crate::text::bytes::{file_bytes, read_bytes};
use crate::text::decode::{LineEnds, decode};
use crate::text::typography;
use crate::{Diagnostic, Error, Form, Format, Text, codecs, detect, foreign};

/// A machine as it was read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Loaded {
    /// The machine.
    pub machine: Machine,
    /// The names of its states.
    pub names: StateNames,
    /// The format that it was read as.
    pub format: Format,
    /// What may not be as its author meant.
    pub warnings: Vec<Diagnostic>,
    /// The first line of a Walnut file, which names its number systems.
    pub tracks: Option<String>,
    /// What it was written as.
    pub form: Form,
}

/// A machine's text, which can be parsed more than once.
pub(crate) struct Source {
    pub name: String,
    pub text: String,
    /// The warning that the encoding was a guess.
    pub guess: Option<Diagnostic>,
    pub format: Format,
    table: Option<SymbolTable>,
    options: ReadOptions,
}

impl Source {
    pub fn of_stream(reader: impl Read, options: &ReadOptions) -> Result<Self, Error> {
        Self::new(read_bytes(reader, 0, &options.limits)?, None, options)
    }

    pub fn of_file(path: &Path, options: &ReadOptions) -> Result<Self, Error> {
        Self::new(file_bytes(path, &options.limits)?, Some(path), options)
    }

    fn new(bytes: Vec<u8>, path: Option<&Path>, options: &ReadOptions) -> Result<Self, Error> {
        let name = options.name.clone().or(path.map(|path| path.display().to_string()));
        let name = name.unwrap_or("input".into());
        let (text, guess) = decode(bytes, &name, LineEnds::Unify, &options.limits)?;
        let format = choose_format(&text, &name, options.format)
            .map_err(|fault| Error::of_fault(fault, &name, &text))?;
        let text = match format {
            Format::Tuple => codecs::tuple::without_latex(text),
            Format::Grammar => codecs::grammar::without_latex(text),
            _ => text,
        };
        let beside = || path.map(table_beside).filter(|path| path.is_file());
        let table_path = format.is_att().then(|| options.symbols.clone().or_else(beside)).flatten();
        let read_table = |path: PathBuf| {
            SymbolTable::parse(&Text::read_file(path, &options.limits)?, options.symbols.is_none())
        };
        let table = match options.symbol_text.as_ref().filter(|_| format.is_att()) {
            Some(text) => Some(SymbolTable::parse(text, true)?),
            None => table_path.map(read_table).transpose()?,
        };
        Ok(Self { name, text, guess, format, table, options: options.clone() })
    }

    /// The machine, where the symbols that are `declared` stay symbols, and how it rests on those.
    pub fn parse(&self, declared: &SymbolSet) -> Result<(Loaded, Dependence), Error> {
        let Self { name, text, format, options, .. } = self;
        let mut context = Context {
            limits: &options.limits,
            warnings: Warnings::default(),
            comma_lists: options.comma_lists,
            literal_labels: options.literal_labels || *format == Format::Aalpy,
            start: options.start.as_deref(),
            accept: &options.accept,
            is_detected: options.format.or(format_by_ending(name.as_ref())).is_none(),
            declared,
            dependence: Dependence::default(),
            form: Form::Machine,
        };
        let (machine, names) = self.decode(&mut context).map_err(|fault| self.explain(fault))?;
        if self.is_typed()
            && let Some(note) = typography::warning(text, |symbol| context.declares(symbol))
        {
            context.warnings.add(note);
        }
        given::check_start(&machine, &names, &mut context);
        let machine = given::with_accepting(machine, &names, &mut context)
            .map_err(|fault| self.explain(fault))?;
        let warnings =
            self.guess.iter().cloned().chain(context.warnings.locate(name, text)).collect();
        let tracks =
            (*format == Format::Walnut).then(|| codecs::walnut::tracks_line(text)).flatten();
        let loaded = Loaded {
            machine,
            names,
            format: *format,
            warnings,
            tracks: tracks.map(String::from),
            form: context.form,
        };
        Ok((loaded, context.dependence))
    }

    /// Whether a person is likely to have typed or pasted the text.
    fn is_typed(&self) -> bool {
        match self.format {
            #[cfg(feature = "tables")]
            Format::Table | Format::Csv | Format::Tsv | Format::Markdown => true,
            Format::Grammar | Format::Tuple => true,
            Format::Fa => !codecs::native::declares_type(&self.text),
            _ => false,
        }
    }

    fn decode(&self, context: &mut Context<'_>) -> Parsed<Named> {
        let (text, format) = (&self.text, self.format);
        match format {
            Format::Fa => codecs::native::read(text, context),
            #[cfg(feature = "tables")]
            Format::Table | Format::Csv | Format::Tsv | Format::Markdown => {
                codecs::table::read(text, format, &codecs::tuple::preamble(text), context)
            }
            #[cfg(feature = "json")]
            Format::Json => codecs::json::read(text, context),
            Format::Att | Format::Foma => {
                codecs::att::read(text, format, self.table.as_ref(), context)
            }
            Format::Mata => codecs::mata::read(text, context),
            #[cfg(feature = "jflap")]
            Format::Jflap => codecs::jflap::read(text, context),
            Format::Dot | Format::Aalpy => codecs::dot::read(text, context),
            Format::Ba => codecs::ba::read(text, context),
            Format::Grammar => codecs::grammar::read(text, context),
            Format::Tuple => codecs::tuple::read(text, context),
            Format::Timbuk => codecs::timbuk::read(text, context),
            Format::Walnut => codecs::walnut::read(text, context),
            #[cfg(feature = "regex")]
            Format::Regex
            | Format::Textbook
            | Format::JavaScript
            | Format::Python
            | Format::Pcre => codecs::expression::read(text, format, context),
        }
    }

    /// A parser's fault may come of another format or encoding than it took the text for.
    fn explain(&self, fault: Fault) -> Error {
        let fault = match (fault, foreign::format_of(&self.text)) {
            (Fault::Invalid(_), Some((cause, hint))) => {
                Note::new(Place::FILE, cause).hint(hint).into()
            }
            (Fault::Invalid(note), None) if self.guess.is_some() => note
                .hint("the file is not UTF-8, so its marks may be garbled; save it as UTF-8")
                .into(),
            (other, _) => other,
        };
        Error::of_fault(fault, &self.name, &self.text)
    }
}

fn choose_format(text: &str, name: &str, given: Option<Format>) -> Parsed<Format> {
    let told = given.or(format_by_ending(name.as_ref()));
    #[cfg(feature = "regex")]
    if let Some(format) =
        told.filter(|format| format.syntax().is_some() && text.contains(|c| c != '\n'))
    {
        // Released versions save `.fa` text under this ending, as under any that they do not know.
        let is_machine = text.trim_end().contains('\n') && codecs::native::declares_type(text);
        return Ok(if given.is_none() && is_machine { Format::Fa } else { format });
    }
    if text.trim_start().is_empty() && !told.is_some_and(Format::is_att) {
        refuse!(Place::FILE, "the file is empty");
    }
    if let Some((cause, hint)) = told.is_none().then(|| foreign::other_notation(text)).flatten() {
        refuse!(Place::FILE, "{cause}"; "{hint}");
    }
    match told.or_else(|| detect::from_content(text)).or("table".parse().ok()) {
        Some(Format::Fa) if told.is_some() && detect::is_tuple(text) => Ok(Format::Tuple),
        // A page may hold a grammar in place of a table.
        #[cfg(feature = "tables")]
        Some(Format::Markdown) if given.is_none() && codecs::grammar::looks_like(text) => {
            Ok(Format::Grammar)
        }
        Some(format) => Ok(format),
        None => Err(foreign::unrecognised().into()),
    }
}

/// Anything may be saved as `.txt`, so there the content decides.
pub(super) fn format_by_ending(path: &Path) -> Option<Format> {
    Format::from_path(path).filter(|format| format.extension() != "txt")
}
