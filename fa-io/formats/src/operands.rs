//! The operands of one job, read together.

mod company;
#[cfg(feature = "regex")]
mod expression;
mod operand;

use std::collections::BTreeSet;
use std::io::Read;
use std::path::Path;

#[cfg(feature = "regex")]
use fa_convert::regex::{Parser, Syntax};
use fa_model::engine::fault::{Note, Place, Remedy};
use fa_model::{Alphabet, LimitError, Limits, Machine, SymbolSet, Word};

use crate::parsing::context::Dependence;
use crate::read::Source;
use crate::{Diagnostic, Error, Form, Loaded, ReadOptions, Severity, Text};
use company::Company;
#[cfg(feature = "regex")]
use expression::Expression;
pub use operand::Operand;

/// Files, expressions and lists that are read in the light of each other.
///
/// A symbol that one of them or the alphabet declares stays a symbol in the others, even where it looks
/// like notation: `^` in an expression, `0` in AT&T text, `1-5` on an edge, a blank after a word. And
/// `Σ` and foma's "any other symbol" stand for the symbols of all.
///
/// ```
/// # #[cfg(feature = "regex")] {
/// use fa_formats::fa_convert::regex::Syntax;
/// use fa_formats::{Limits, Operands, ReadOptions};
///
/// let mut operands = Operands::new(&Limits::none());
/// operands.add_expression("Σ^2", Syntax::Textbook)?;
/// operands.add_stream("start: p\np a,b p\n".as_bytes(), &ReadOptions::new())?;
/// assert!(operands.finish()?[0].machine.accepts("ba"));
/// # }
/// # Ok::<(), fa_formats::Error>(())
/// ```
pub struct Operands {
    members: Vec<Member>,
    /// Those of the machines that take part, but were read before.
    beside: Vec<Alphabet>,
    alphabet: Option<SymbolSet>,
    keeps_other_symbols: bool,
    keeps_blanks: bool,
    #[cfg(feature = "regex")]
    is_search: bool,
    limits: Limits,
}

/// How a list of lines is a language.
#[derive(Clone, Copy)]
enum List {
    Words,
    Keywords,
}

/// An operand that the others may still change.
enum Member {
    /// The text is kept only if other symbols could change its meaning.
    File {
        name: String,
        loaded: Loaded,
        text: Option<Box<(Source, Dependence)>>,
    },
    List(List, Text),
    #[cfg(feature = "regex")]
    Textbook(Expression),
    #[cfg(feature = "regex")]
    Expression {
        name: String,
        operand: Operand,
        /// The symbols that it spells out.
        listed: SymbolSet,
    },
}

impl Operands {
    /// No operands yet.
    pub fn new(limits: &Limits) -> Self {
        Self {
            members: Vec::new(),
            beside: Vec::new(),
            alphabet: None,
            keeps_other_symbols: false,
            keeps_blanks: false,
            #[cfg(feature = "regex")]
            is_search: false,
            limits: limits.clone(),
        }
    }

    /// Sets the alphabet of every operand. A symbol that it leaves out gets a warning.
    #[must_use]
    pub fn alphabet(self, alphabet: impl Into<Option<SymbolSet>>) -> Self {
        Self { alphabet: alphabet.into(), ..self }
    }

    /// Sets whether an operand keeps the symbols that it spells out but the [`alphabet`](Self::alphabet)
    /// lacks. The alphabet then only says what `Σ`, `.` and other large classes stand for.
    ///
    /// ```
    /// use fa_formats::{Limits, Operands, ReadOptions, parse_alphabet};
    ///
    /// let mut operands = Operands::new(&Limits::none()).alphabet(parse_alphabet("ab")?).keep_other_symbols(true);
    /// operands.add_stream("start: p\naccept: r\np [^a] q\nq c r\n".as_bytes(), &ReadOptions::new())?;
    /// let machine = operands.finish()?.remove(0).machine;
    /// assert!(machine.accepts("bc") && !machine.accepts("zc"));
    /// # Ok::<(), fa_formats::Error>(())
    /// ```
    #[must_use]
    pub fn keep_other_symbols(self, keeps_other_symbols: bool) -> Self {
        Self { keeps_other_symbols, ..self }
    }

    /// Sets whether the blanks at the ends of a list's lines are always symbols.
    #[must_use]
    pub fn keep_blanks(self, keeps_blanks: bool) -> Self {
        Self { keeps_blanks, ..self }
    }

    /// Sets whether an expression stands for the texts that [contain a match](Parser::search).
    #[cfg(feature = "regex")]
    #[must_use]
    pub fn search(self, is_search: bool) -> Self {
        Self { is_search, ..self }
    }

    /// Takes note of a machine that was read before. It is not among the results.
    pub fn beside(&mut self, machine: &Machine) {
        self.beside.push(machine.graph().alphabet().clone());
    }

    /// Adds a machine's file.
    ///
    /// # Errors
    ///
    /// As for [`read_file`](crate::read_file).
    pub fn add_file(&mut self, path: impl AsRef<Path>, options: &ReadOptions) -> Result<(), Error> {
        self.add_source(Source::of_file(path.as_ref(), options)?)
    }

    /// Adds a machine from a stream.
    ///
    /// # Errors
    ///
    /// As for [`read`](crate::read()).
    pub fn add_stream(&mut self, reader: impl Read, options: &ReadOptions) -> Result<(), Error> {
        self.add_source(Source::of_stream(reader, options)?)
    }

    fn add_source(&mut self, source: Source) -> Result<(), Error> {
        #[cfg(feature = "regex")]
        if let Some(syntax) = source.format.syntax() {
            return self.push_expression(Expression::of_file(source, syntax));
        }
        let (loaded, dependence) =
            source.parse(self.alphabet.as_ref().unwrap_or(&SymbolSet::default()))?;
        let (name, is_settled) =
            (source.name.clone(), dependence.is_none() || self.alphabet.is_some());
        let text = (!is_settled).then(|| Box::new((source, dependence)));
        self.members.push(Member::File { name, loaded, text });
        Ok(())
    }

    /// Adds the language of the [words](Text::words) of a text.
    pub fn add_words(&mut self, text: Text) {
        self.members.push(Member::List(List::Words, text));
    }

    /// Adds the language of whatever ends in one of the lines of a text.
    pub fn add_keywords(&mut self, text: Text) {
        self.members.push(Member::List(List::Keywords, text));
    }

    /// Adds an expression.
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`] if it is malformed, and [`Error::Limit`] at a limit. In the textbook syntax
    /// some faults depend on the others, and show only in [`finish`](Self::finish).
    #[cfg(feature = "regex")]
    pub fn add_expression(&mut self, text: &str, syntax: Syntax) -> Result<(), Error> {
        self.push_expression(Expression::typed(text, syntax))
    }

    #[cfg(feature = "regex")]
    fn push_expression(&mut self, expression: Expression) -> Result<(), Error> {
        self.members.push(if expression.syntax == Syntax::Textbook {
            expression.check_textbook(&self.limits)?;
            Member::Textbook(expression)
        } else {
            let (operand, listed) = expression
                .read(&Parser::new(expression.syntax).search(self.is_search), &self.limits)?;
            Member::Expression { name: expression.name, operand, listed }
        });
        Ok(())
    }

    /// The operands, in the order in which they were added.
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`] if one is malformed in this company, and [`Error::Limit`] at a limit.
    pub fn finish(mut self) -> Result<Vec<Operand>, Error> {
        let members = std::mem::take(&mut self.members);
        let needs_company: Vec<_> =
            members.iter().map(|member| self.needs_company(member)).collect();
        let mut each = Vec::new();
        if self.alphabet.is_none() && needs_company.contains(&true) {
            let all = members
                .iter()
                .map(Member::company)
                .chain(self.beside.iter().map(Company::of_machine));
            each = all.collect::<Result<_, _>>()?;
        }
        let settle = |(at, member): (usize, Member)| {
            let others = each.iter().enumerate().filter(|other| needs_company[at] && other.0 != at);
            let company = match &self.alphabet {
                Some(alphabet) => Company::of(alphabet.clone()),
                None => Company::joint(others.map(|other| other.1))?,
            };
            self.settle(member, &company)
        };
        members.into_iter().enumerate().map(settle).collect()
    }

    fn needs_company(&self, member: &Member) -> bool {
        match member {
            Member::File { text, .. } => text.is_some(),
            Member::List(_, text) => !self.keeps_blanks && text.has_padded_lines(),
            #[cfg(feature = "regex")]
            _ => matches!(member, Member::Textbook(_)),
        }
    }

    fn settle(&self, member: Member, company: &Company) -> Result<Operand, Error> {
        let (name, mut operand, own) = match member {
            Member::File { name, mut loaded, text } => {
                if let Some((source, _)) =
                    text.as_deref().filter(|text| text.1.is_affected_by(&company.declared))
                {
                    loaded = source.parse(&company.declared)?.0;
                }
                let Loaded { machine, names, format, warnings, tracks, form } = loaded;
                let operand = Operand::unnamed(machine, form, warnings);
                (name, Operand { names, format: Some(format), tracks, ..operand }, None)
            }
            Member::List(list, text) => {
                (text.name().to_owned(), self.list(list, text, company)?, None)
            }
            #[cfg(feature = "regex")]
            Member::Textbook(expression) => {
                let parser = Parser::new(Syntax::Textbook)
                    .search(self.is_search)
                    .declared(company.declared.clone());
                let (operand, listed) =
                    expression.read(&parser.alphabet(company.all.clone()), &self.limits)?;
                (expression.name, operand, Some(listed))
            }
            #[cfg(feature = "regex")]
            Member::Expression { name, operand, listed } => (name, operand, Some(listed)),
        };
        if let Some(alphabet) = &self.alphabet {
            let own = own.unwrap_or_else(|| operand.machine.graph().alphabet().listed_symbols());
            let symbols = if self.keeps_other_symbols {
                SymbolSet::union([alphabet, &own])?
            } else {
                operand.warnings.extend(left_out(&own, alphabet, &name));
                alphabet.clone()
            };
            operand.machine = operand.machine.with_alphabet(&symbols, &self.limits)?;
        }
        Ok(operand)
    }

    fn list(&self, list: List, mut text: Text, company: &Company) -> Result<Operand, Error> {
        let mut warnings = Vec::from_iter(text.warning().cloned());
        if !self.keeps_blanks {
            warnings.extend(text.trim_lines(&company.declared));
        }
        let machine = match list {
            List::Words => {
                let words: Vec<_> = text.words().collect();
                fa_convert::from_words(words.iter().map(AsRef::as_ref), &self.limits)?.into()
            }
            List::Keywords => fa_convert::from_keywords(text.lines(), &self.limits)?.into(),
        };
        let form = match list {
            List::Words => Form::Words,
            List::Keywords => Form::Keywords(text.as_str().into()),
        };
        Ok(Operand::unnamed(machine, form, warnings))
    }
}

impl std::fmt::Debug for Operands {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Operands").field("count", &self.members.len()).finish_non_exhaustive()
    }
}

impl Member {
    /// What it has for certain, whatever the others are.
    fn company(&self) -> Result<Company, LimitError> {
        match self {
            Self::File { loaded, .. } => Company::of_machine(loaded.machine.graph().alphabet()),
            Self::List(list, text) => {
                let mut letters = BTreeSet::new();
                text.words().for_each(|word| letters.extend(word.trim().chars()));
                let company = Company::of(letters.into_iter().collect());
                Ok(match list {
                    List::Words => company,
                    List::Keywords => Company { all: SymbolSet::unicode(), ..company },
                })
            }
            #[cfg(feature = "regex")]
            Self::Textbook(expression) => {
                Ok(Company::of(Parser::new(Syntax::Textbook).textbook_symbols(&expression.text)))
            }
            #[cfg(feature = "regex")]
            Self::Expression { operand, .. } => {
                Company::of_machine(operand.machine.graph().alphabet())
            }
        }
    }
}

fn left_out(own: &SymbolSet, alphabet: &SymbolSet, name: &str) -> Option<Diagnostic> {
    let lost = own.without(alphabet).first()?;
    let shown = Word::from_iter([&lost]);
    let mut note = Note::new(
        Place::FILE,
        format!("the alphabet leaves out `{shown}`, so any transitions on it are dropped"),
    )
    .remedy(Remedy::Alphabet);
    if lost.chars().nth(1).is_some() && alphabet.names().is_empty() {
        note = note.hint("write longer symbols as a list, like `{SYN}` or `SYN,ACK`");
    }
    Some(Diagnostic::of_note(note, Severity::Warning, name, ""))
}
