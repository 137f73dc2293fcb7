//! Sets for JavaScript without its `u` flag, where a character above U+FFFF is two units.

use fa_model::SymbolSet;

use super::brackets::{JAVASCRIPT, of_fixed_width};
use super::spelling::{Binding, Spelling, require_characters};
use crate::regex::utf16::{self, FIRST_PAIRED, FIRST_SURROGATE, HALF};

pub(super) fn spell(set: &SymbolSet) -> Spelling {
    require_characters(set)?;
    let single = utf16::unpaired(set);
    let mut choices = pairs(set);
    let binding = if choices.is_empty() { Binding::Atom } else { Binding::Concat };
    if !single.is_empty() {
        choices.push(units(&single, lacks_no_pair(set)));
    }
    Ok((choices.join("|"), if choices.len() == 1 { binding } else { Binding::Union }))
}

/// A class for under a star, where the two halves of a character can just as well be read in turn.
pub(super) fn spell_starred(set: &SymbolSet) -> Option<String> {
    let others = SymbolSet::unicode().without(set);
    let class =
        || if others.is_empty() { r"[\s\S]".into() } else { format!("[^{}]", inside(&others)) };
    (lacks_no_pair(set) && require_characters(set).is_ok()).then(class)
}

fn lacks_no_pair(set: &SymbolSet) -> bool {
    !utf16::has_surrogates(&SymbolSet::unicode().without(set))
}

/// With `is_negated` the class takes all pairs under the `u` flag, and so the whole is right there too.
fn units(set: &SymbolSet, is_negated: bool) -> String {
    if is_negated {
        let others = utf16::unpaired(&SymbolSet::unicode()).without(set);
        format!(r"[^{}\ud800-\udfff]", inside(&others))
    } else if spans_surrogates(set) {
        format!("[{}]", inside(set))
    } else {
        JAVASCRIPT.positive(set)
    }
}

fn spans_surrogates(set: &SymbolSet) -> bool {
    set.ranges().any(|range| range.contains(&'\u{d7ff}') && range.contains(&'\u{e000}'))
}

/// No range may run across the surrogates, which are units like any other here.
fn inside(set: &SymbolSet) -> String {
    let below = set.without(&('\u{e000}'..=char::MAX).into());
    JAVASCRIPT.inside(&below) + &JAVASCRIPT.inside(&set.without(&below))
}

/// The paired characters of a set: runs of high surrogates, each with its low ones.
fn pairs(set: &SymbolSet) -> Vec<String> {
    let mut lows_of = vec![Vec::new(); HALF as usize];
    for range in set.ranges().filter(|range| u32::from(*range.end()) >= FIRST_PAIRED) {
        let [first, last] =
            [range.start(), range.end()].map(|&c| u32::from(c).saturating_sub(FIRST_PAIRED));
        for high in first / HALF..=last / HALF {
            let row = high * HALF;
            lows_of[high as usize].push((first.max(row) - row, (last - row).min(HALF - 1)));
        }
    }
    let (mut choices, mut high) = (Vec::new(), 0);
    for run in lows_of.chunk_by(|a, b| a == b) {
        let highs = (high, high + run.len() as u32 - 1);
        if !run[0].is_empty() {
            choices.push(
                surrogates(&[highs], FIRST_SURROGATE)
                    + &surrogates(&run[0], FIRST_SURROGATE + HALF),
            );
        }
        high = highs.1 + 1;
    }
    choices
}

fn surrogates(ranges: &[(u32, u32)], base: u32) -> String {
    let unit = |offset| of_fixed_width(base + offset);
    let range = |&(first, last): &(u32, u32)| {
        if first == last { unit(first) } else { format!("{}-{}", unit(first), unit(last)) }
    };
    match ranges {
        &[(first, last)] if first == last => unit(first),
        _ => format!("[{}]", ranges.iter().map(range).collect::<String>()),
    }
}
