//! Reads AT&T text and its symbol tables.

use std::path::Path;

use fa_model::engine::fault::{Note, Parsed, Place, refuse};
use fa_model::engine::{LabelId, RawMove};
use fa_model::{Kind, Limits, StateId, SymbolSet};
use hashbrown::HashMap;

use crate::parsing::context::Context;
use crate::parsing::context::Warnings;
use crate::parsing::draft::{Draft, Named, add_run};
use crate::parsing::plain::{self, Fields, LineReader, Run};
use crate::parsing::state_table::StateTable;
use crate::{Error, Text};

use super::conventions::{EPSILON, EPSILONS, is_flag_diacritic, is_wildcard, with_blanks};

/// A `.syms` file: a name and a number on each line.
pub(crate) struct SymbolTable {
    file: String,
    numbers: HashMap<String, u64>,
    names: HashMap<u64, String>,
}

impl SymbolTable {
    pub fn read(path: &Path, limits: &Limits) -> Result<Self, Error> {
        let text = Text::read_file(path, limits)?;
        let mut table =
            Self { file: text.name().to_owned(), numbers: HashMap::new(), names: HashMap::new() };
        let add = |line: &str| -> Parsed<()> {
            let entry = line
                .trim()
                .rsplit_once([' ', '\t'])
                .and_then(|(name, number)| Some((name.trim_end(), number.parse().ok()?)));
            let Some((name, number)) = entry else {
                refuse!(line, "a line of a symbol table needs a name and a number")
            };
            table.numbers.insert(name.to_owned(), number);
            table.names.insert(number, name.to_owned());
            Ok(())
        };
        text.lines()
            .filter(|line| !line.trim().is_empty())
            .try_for_each(add)
            .map_err(|fault| Error::of_fault(fault, text.name(), text.as_str()))?;
        Ok(table)
    }
}

pub(crate) fn read(
    text: &str,
    table: Option<&SymbolTable>,
    context: &mut Context<'_>,
) -> Parsed<Named> {
    let mut reader = Reader {
        draft: Draft::new(text, StateTable::sorting(text), context.limits),
        labels: Labels::default(),
        warnings: &mut context.warnings,
        fields: Vec::new(),
        separator: None,
    };
    plain::read(text, Fields::Att, &mut reader)?;
    let Reader { mut draft, labels, .. } = reader;

    let symbols = resolve(&labels.texts, table, &mut context.warnings)?;
    draft.labels = symbols
        .iter()
        .map(|symbol| symbol.as_deref().map(SymbolSet::from).unwrap_or_default())
        .collect();
    if symbols.contains(&None) {
        let epsilon = draft.moves.extract_if(.., |m| symbols[m.label.index()].is_none());
        draft.words.extend(
            epsilon.filter(|m| m.from != m.to).map(|m| (m.from, Vec::new(), m.to, Place::FILE)),
        );
    }
    if let Some(table) = table {
        let declared = table
            .numbers
            .iter()
            .filter(|&(name, &number)| number != 0 && !EPSILONS.contains(&name.as_str()));
        let declared: Vec<_> = declared.map(|(name, _)| with_blanks(name)).collect();
        draft.label(SymbolSet::from_iter(declared.iter().map(String::as_str)));
    }
    draft.finish(Kind::Nfa, "the first line's state is the start")
}

struct Reader<'t, 'w> {
    draft: Draft<'t>,
    /// What a label means depends on all the others, so they are only numbered for now.
    labels: Labels<'t>,
    warnings: &'w mut Warnings,
    fields: Vec<&'t str>,
    separator: Option<&'t str>,
}

impl<'t> LineReader<'t> for Reader<'t, '_> {
    fn line(&mut self, line: &'t str) -> Parsed<()> {
        let Self { draft, labels, warnings, fields, separator } = self;
        split_fields(line, fields);
        let (from, arc, weight) = match **fields {
            [] => return Ok(()),
            [mark @ "--"] => {
                *separator = Some(mark);
                return Ok(());
            }
            [state] => (state, None, None),
            [state, weight] => (state, None, Some(weight)),
            [from, to, label] => (from, Some((to, label)), None),
            [from, to, input, output] | [from, to, input, output, _]
                if input == output || EPSILONS.contains(&input) && EPSILONS.contains(&output) =>
            {
                (from, Some((to, input)), fields.get(4).copied())
            }
            [_, _, input, output] | [_, _, input, output, _] => refuse!(
                input, "this is a transducer: the arc reads `{input}` but writes `{output}`";
                "only acceptors are read; a weight goes after the label written twice"
            ),
            _ => {
                refuse!(line, "a line has at most five fields: from, to, input, output and weight")
            }
        };
        if let Some(mark) = *separator {
            refuse!(mark, "the file holds several machines, split by `--`"; "put each in a file of its own");
        }
        let from = state(draft, from)?;
        if draft.starts.is_empty() {
            draft.starts.push((from, line.into()));
        }
        // An infinite weight is how OpenFst writes "not final".
        if weight.map_or(Ok(false), |weight| is_infinite(weight, warnings))? {
            return Ok(());
        }
        match arc {
            None => draft.accepting.push(from),
            Some((to, label)) => {
                let to = state(draft, to)?;
                draft.moves.push(RawMove { from, label: labels.number(label), to });
            }
        }
        draft.tick()
    }

    fn plain_label(&mut self, label: &'t str) -> Option<LabelId> {
        Some(self.labels.number(label))
    }

    fn run(&mut self, run: &Run<'_, 't>) -> Parsed<bool> {
        Ok(self.separator.is_none() && add_run(&mut self.draft, run)?)
    }
}

#[derive(Default)]
struct Labels<'t> {
    texts: Vec<&'t str>,
    ids: HashMap<&'t str, LabelId>,
}

impl<'t> Labels<'t> {
    #[inline]
    fn number(&mut self, text: &'t str) -> LabelId {
        *self.ids.entry(text).or_insert_with(|| {
            self.texts.push(text);
            LabelId::nth(self.texts.len() - 1)
        })
    }
}

#[inline]
fn split_fields<'t>(line: &'t str, fields: &mut Vec<&'t str>) {
    fields.clear();
    fields.extend(line.split_ascii_whitespace());
    // foma writes a space as it is, between tabs.
    let length: usize = fields.iter().map(|field| field.len() + 1).sum();
    if (length != line.len() + 1 || fields.len() > 4) && line.contains('\t') {
        let by_tabs: Vec<_> = line
            .trim_matches('\t')
            .split('\t')
            .map(|field| if field == " " { field } else { field.trim() })
            .collect();
        if matches!(*by_tabs, [from, to, input, output, ..] if input == output && input.contains(' ') && is_number(from) && is_number(to))
        {
            *fields = by_tabs;
        }
    }
}

fn is_number(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

#[inline]
fn state<'t>(draft: &mut Draft<'t>, field: &'t str) -> Parsed<StateId> {
    if !is_number(field) {
        refuse!(field, "`{field}` is not the number of a state"; "a line is `FROM TO LABEL`, or `STATE` for a final state");
    }
    let zeros = field.bytes().take(field.len() - 1).take_while(|&byte| byte == b'0').count();
    Ok(draft.states.add(&field[zeros..]))
}

fn is_infinite(weight: &str, warnings: &mut Warnings) -> Parsed<bool> {
    let Ok(value) = weight.parse::<f64>() else {
        refuse!(weight, "`{weight}` is not a weight"; "an arc is `FROM TO LABEL`")
    };
    if value != f64::INFINITY {
        warnings.add(Note::new(weight, "weights are dropped"));
    }
    Ok(value == f64::INFINITY)
}

/// The symbol of each label, or `None` for ε.
fn resolve(
    labels: &[&str],
    table: Option<&SymbolTable>,
    warnings: &mut Warnings,
) -> Parsed<Vec<Option<String>>> {
    let are_numbers = labels.iter().all(|label| is_number(label));
    let are_names =
        table.is_some_and(|table| labels.iter().all(|&label| table.numbers.contains_key(label)));
    let symbol = |&label: &&str| -> Parsed<Option<String>> {
        let (name, number) = match table {
            None => (label, label.parse::<u64>().ok().filter(|_| are_numbers)),
            Some(table) if are_numbers && !are_names => match label
                .parse::<u64>()
                .ok()
                .and_then(|number| table.names.get_key_value(&number))
            {
                Some((&number, name)) => (name.as_str(), Some(number)),
                None if label == "0" => (EPSILON, None),
                None => {
                    refuse!(label, "the number {label} is not in the symbol table {}", table.file)
                }
            },
            Some(table) => match table.numbers.get(label) {
                None if !EPSILONS.contains(&label) => {
                    refuse!(label, "`{label}` is not in the symbol table {}", table.file)
                }
                number => (label, number.copied()),
            },
        };
        if is_wildcard(name) {
            refuse!(label, "`{name}` stands for every symbol outside the alphabet, which is not supported"; "put the symbols themselves in its place");
        }
        if is_flag_diacritic(name) {
            warnings.add(
                Note::new(label, "flag diacritics are read as ordinary symbols")
                    .hint("eliminate the flags in foma or HFST first"),
            );
        }
        if table.is_some()
            && number == Some(0)
            && name.chars().all(char::is_alphanumeric)
            && !name.contains("eps")
            && name != "ε"
        {
            warnings.add(Note::new(
                label,
                format!("`{name}` is number 0 in the symbol table, and so the empty word"),
            ));
        }
        Ok((number != Some(0) && !EPSILONS.contains(&name)).then(|| with_blanks(name)))
    };
    labels.iter().map(symbol).collect()
}
