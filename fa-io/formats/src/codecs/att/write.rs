//! Writes AT&T text and its symbol tables.

use std::io::Write;
use std::ops::Range;

use fa_model::{Nfa, StateId};

use crate::printing::sink::Sink;
use crate::printing::symbols::{Listing, isolated_states};
use crate::syntax::scan;
use crate::{Error, Format};

use super::conventions::{BLANKS, EPSILON, EPSILONS, is_flag_diacritic, is_wildcard, with_blanks};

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
    let in_order = |numbers: Range<usize>| {
        numbers.map(StateId::new).map(id).filter(|state| state.index() < nfa.state_count())
    };
    let count = nfa.state_count() + 1;
    out.by_states(nfa, count, Vec::new, |out, row, numbers| {
        for state in in_order(numbers) {
            for &to in nfa.epsilon_moves(state) {
                arc(out, id(state), id(to), EPSILON)?;
            }
            listing.row(nfa, state, row);
            row.iter()
                .try_for_each(|&(symbol, to)| arc(out, id(state), id(to), &labels[symbol]))?;
        }
        Ok(())
    })?;
    for state in isolated_states(nfa).filter(|&state| state != first && !nfa.is_accepting(state)) {
        arc(out, id(state), id(state), EPSILON)?;
    }
    in_order(0..count)
        .filter(|&state| nfa.is_accepting(state))
        .try_for_each(|state| out.number(id(state)).end_line())?;
    if let Some(table) = table {
        let names = [EPSILON].into_iter().chain(labels.iter().map(String::as_str));
        names.enumerate().try_for_each(|(number, name)| writeln!(table, "{name}\t{number}"))?;
    }
    Ok(())
}
