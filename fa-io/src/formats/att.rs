//! The AT&T text of OpenFst, foma and HFST.

use std::io::Write;
use std::path::Path;

use fa_model::engine::RawMove;
use fa_model::{Kind, Label, Limits, Nfa, StateId, SymbolSet};
use hashbrown::HashMap;

use crate::diagnostic::{Note, Parsed, Place, Warnings, refuse};
use crate::draft::{Draft, Named};
use crate::edges::{Listing, isolated_states};
use crate::read::Context;
use crate::state_table::StateTable;
use crate::syntax::scan;
use crate::write::Sink;
use crate::{Error, Format, Text};

/// The spelling of ε that foma and HFST need. OpenFst takes any that its table names.
const EPSILON: &str = "@0@";
const EPSILONS: [&str; 4] = [EPSILON, "<eps>", "<epsilon>", "@_EPSILON_SYMBOL_@"];
const BLANKS: [(&str, &str); 2] = [("@_SPACE_@", " "), ("@_TAB_@", "\t")];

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
            .map_err(|fault| fault.locate(text.name(), text.as_str()))?;
        Ok(table)
    }
}

pub(crate) fn read(
    text: &str,
    table: Option<&SymbolTable>,
    context: &mut Context<'_>,
) -> Parsed<Named> {
    let mut draft = Draft::new(text, StateTable::sorting(text), context.limits);
    // What a label means depends on all the others, so they are only numbered for now.
    let mut labels = Labels::default();
    let (mut fields, mut separator) = (Vec::new(), None);
    for line in scan::lines(text) {
        if let Some((from, to, label)) = plain_arc(line).filter(|_| separator.is_none())
            && let Some(from) = draft.states.add_number(from)
            && let Some(to) = draft.states.add_number(to)
        {
            draft.moves.push(RawMove { from, label: labels.number(label), to });
            draft.tick()?;
            continue;
        }
        split_fields(line, &mut fields);
        let (from, arc, weight) = match *fields {
            [] => continue,
            [mark @ "--"] => {
                separator = Some(mark);
                continue;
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
        if let Some(mark) = separator {
            refuse!(mark, "the file holds several machines, split by `--`"; "put each in a file of its own");
        }
        let from = state(&mut draft, from)?;
        if draft.starts.is_empty() {
            draft.starts.push((from, line.into()));
        }
        // An infinite weight is how OpenFst writes "not final".
        if weight.map_or(Ok(false), |weight| is_infinite(weight, &mut context.warnings))? {
            continue;
        }
        match arc {
            None => draft.accepting.push(from),
            Some((to, label)) => {
                let to = state(&mut draft, to)?;
                draft.moves.push(RawMove { from, label: labels.number(label), to });
            }
        }
        draft.tick()?;
    }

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

#[derive(Default)]
struct Labels<'t> {
    texts: Vec<&'t str>,
    ids: HashMap<&'t str, Label>,
    /// Labels of up to seven bytes, which nearly all are, by those bytes as a number.
    short: HashMap<u64, Label>,
}

impl<'t> Labels<'t> {
    #[inline]
    fn number(&mut self, text: &'t str) -> Label {
        let fresh = || {
            self.texts.push(text);
            Label::nth(self.texts.len() - 1)
        };
        match text.len() {
            ..8 => *self
                .short
                .entry(text.bytes().fold(1, |key, byte| key << 8 | u64::from(byte)))
                .or_insert_with(fresh),
            _ => *self.ids.entry(text).or_insert_with(fresh),
        }
    }
}

/// An arc as programs write it, with single blanks and no weight, read in one pass.
#[inline]
fn plain_arc(line: &str) -> Option<(usize, usize, &str)> {
    let (bytes, mut at) = (line.as_bytes(), 0);
    let mut number = || {
        let (start, mut value) = (at, 0);
        while bytes.get(at)?.is_ascii_digit() && at < start + 9 {
            (value, at) = (value * 10 + usize::from(bytes[at] - b'0'), at + 1);
        }
        at += 1;
        (at > start + 1 && matches!(bytes[at - 1], b'\t' | b' ')).then_some(value)
    };
    let (from, to) = (number()?, number()?);
    let (label, rest) =
        line[at..].split_at(bytes[at..].iter().take_while(|&&byte| byte > b' ').count());
    (!label.is_empty() && (rest.is_empty() || rest.strip_prefix(['\t', ' ']) == Some(label)))
        .then_some((from, to, label))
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

fn with_blanks(label: &str) -> String {
    BLANKS.iter().fold(label.to_owned(), |text, (name, blank)| text.replace(name, blank))
}

fn is_flag_diacritic(label: &str) -> bool {
    matches!(
        label.as_bytes(),
        [b'@', b'P' | b'N' | b'R' | b'D' | b'C' | b'U' | b'E', b'.', .., b'@']
    )
}

fn is_wildcard(label: &str) -> bool {
    matches!(label, "@_IDENTITY_SYMBOL_@" | "@_UNKNOWN_SYMBOL_@")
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

/// The start becomes state 0, as foma requires. An ε-loop, which changes nothing and is dropped on
/// reading, stands in where the format has no other way to say something.
pub(crate) fn write(
    out: &mut Sink<'_>,
    table: Option<&mut dyn Write>,
    nfa: &Nfa,
) -> Result<(), Error> {
    let listing = Listing::new(nfa.alphabet(), Format::Att)?;
    let spell = |symbol: &String| {
        let label =
            BLANKS.iter().fold(symbol.clone(), |text, (name, blank)| text.replace(blank, name));
        let is_special =
            EPSILONS.contains(&label.as_str()) || is_wildcard(&label) || is_flag_diacritic(&label);
        if is_special
            || with_blanks(&label) != *symbol
            || label.contains(|c: char| c.is_control() || c.is_whitespace())
        {
            return Err(Error::unsupported(
                Format::Att,
                format!("the symbol {}", scan::quoted(symbol)),
            ));
        }
        Ok(label)
    };
    let labels: Vec<String> = listing.symbols.iter().map(spell).collect::<Result<_, _>>()?;
    let arc = |out: &mut Sink<'_>, from, to, label: &str| {
        out.number(from).text("\t").number(to).text("\t").text(label).text("\t").line(label)
    };

    let zero = StateId::new(0);
    let first = if let &[only] = nfa.starts() { only } else { StateId::new(nfa.state_count()) };
    let id = |state: StateId| {
        if state == first {
            zero
        } else if state == zero {
            first
        } else {
            state
        }
    };
    let zero_needs_company = table.is_none()
        && !nfa.has_epsilon_moves()
        && labels.iter().any(|label| label.parse() == Ok(0_u64));
    if let starts @ [_, _, ..] = nfa.starts() {
        starts.iter().try_for_each(|&start| arc(out, zero, id(start), EPSILON))?;
    } else if zero_needs_company
        || nfa.moves(first).is_empty() && nfa.epsilon_moves(first).is_empty()
    {
        arc(out, zero, zero, EPSILON)?;
    }
    let in_order = || {
        (0..=nfa.state_count())
            .map(StateId::new)
            .map(id)
            .filter(|state| state.index() < nfa.state_count())
    };
    let mut row = Vec::new();
    for state in in_order() {
        nfa.epsilon_moves(state).iter().try_for_each(|&to| arc(out, id(state), id(to), EPSILON))?;
        listing.row(nfa, state, &mut row);
        row.iter().try_for_each(|&(symbol, to)| arc(out, id(state), id(to), &labels[symbol]))?;
    }
    for state in isolated_states(nfa).filter(|&state| state != first && !nfa.is_accepting(state)) {
        arc(out, id(state), id(state), EPSILON)?;
    }
    in_order()
        .filter(|&state| nfa.is_accepting(state))
        .try_for_each(|state| out.number(id(state)).end_line())?;
    if let Some(table) = table {
        let names = [EPSILON].into_iter().chain(labels.iter().map(String::as_str));
        names.enumerate().try_for_each(|(number, name)| writeln!(table, "{name}\t{number}"))?;
    }
    Ok(())
}
