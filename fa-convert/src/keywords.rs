//! The DFA that finds keywords, after Aho and Corasick.
//!
//! A state is the longest suffix of the text that begins some keyword. The trie of the keywords is
//! completed breadth-first: a missing move is that of the state's longest proper suffix, whose row
//! is already whole. So the cost is one step for each cell of the table, with no subsets.

use fa_model::engine::{Meter, NONE, Table, bits_where};
use fa_model::{ClassId, Dfa, LimitError, Limits, Nfa, Stage, StateId, SymbolSet};

use crate::word_list::characters_of;

/// The complete DFA, over all of Unicode, of the texts that end in a keyword. It has a state for
/// each distinct prefix, numbered breadth-first. O(nk).
///
/// # Errors
///
/// If a limit is reached.
///
/// ```
/// use fa_convert::{Limits, from_keywords};
///
/// let dfa = from_keywords(["web", "ebay"], &Limits::none())?;
/// assert_eq!(dfa.state_count(), 8);
/// assert!(dfa.accepts("my webay") && !dfa.accepts("webs"));
/// # Ok::<(), fa_convert::LimitError>(())
/// ```
pub fn from_keywords<'a>(
    keywords: impl IntoIterator<Item = &'a str>,
    limits: &Limits,
) -> Result<Dfa, LimitError> {
    let keywords: Vec<&str> = keywords.into_iter().collect();
    let alphabet = characters_of(&keywords, Some(SymbolSet::unicode()), limits)?;
    let classes =
        keywords.iter().map(|keyword| keyword.chars().filter_map(|c| alphabet.class_of_char(c)));
    let trie = KeywordTrie::new(classes, alphabet.class_count(), limits)?;
    let states = trie.keyword.len();
    let accepting = bits_where(states, |state| trie.longest_match[state] != NONE);
    let table = Table::full(states, alphabet.class_count(), trie.targets);
    Ok(Dfa::from_table(alphabet, table, StateId::new(0), accepting).canonical(limits)?.0)
}

/// The NFA that guesses where a keyword begins, for the language of [`from_keywords`]. State 0 loops on
/// every character, and each keyword in turn has a state for each of its characters.
///
/// # Errors
///
/// If a limit is reached.
///
/// ```
/// use fa_convert::{Limits, keyword_nfa};
///
/// let nfa = keyword_nfa(["web", "ebay"], &Limits::none())?;
/// assert!(nfa.state_count() == 8 && nfa.accepts("my webay") && !nfa.is_deterministic());
/// # Ok::<(), fa_convert::LimitError>(())
/// ```
pub fn keyword_nfa<'a>(
    keywords: impl IntoIterator<Item = &'a str>,
    limits: &Limits,
) -> Result<Nfa, LimitError> {
    let (mut builder, mut meter) = (Nfa::builder(), Meter::new(limits, Stage::Building));
    let start = builder.add_state();
    builder.start(start).add_move(start, SymbolSet::unicode(), start);
    for keyword in keywords {
        let mut state = start;
        for c in keyword.chars() {
            let next = builder.add_state();
            builder.add_move(state, c, next);
            meter.grown(builder.state_count(), builder.bytes(), 8)?;
            state = next;
        }
        builder.accept(state);
    }
    crate::build(builder, limits)
}

/// The completed trie. State 0 is the start.
#[derive(Debug)]
pub struct KeywordTrie {
    /// A full table.
    pub targets: Vec<StateId>,
    /// For each state, the first keyword that it spells, or `NONE`.
    pub keyword: Vec<u32>,
    /// For each state, its longest proper suffix.
    pub suffix: Vec<u32>,
    /// For each state, its longest suffix that spells a keyword, itself included, or `NONE`.
    pub longest_match: Vec<u32>,
    /// The states, breadth-first.
    pub order: Vec<u32>,
}

impl KeywordTrie {
    /// Builds it from keywords over `width` classes.
    ///
    /// # Errors
    ///
    /// If a limit is reached.
    pub fn new(
        keywords: impl Iterator<Item = impl Iterator<Item = ClassId>>,
        width: usize,
        limits: &Limits,
    ) -> Result<Self, LimitError> {
        let mut meter = Meter::new(limits, Stage::Building);
        // No move of the trie leads to the root, so it stands for a missing one.
        let root = StateId::new(0);
        let (mut targets, mut keyword) = (vec![root; width], vec![NONE]);
        for (index, classes) in keywords.enumerate() {
            let mut state = 0;
            for class in classes {
                let cell = state * width + class.index();
                if targets[cell] == root {
                    targets[cell] = StateId::new(keyword.len());
                    targets.resize(targets.len() + width, root);
                    keyword.push(NONE);
                    meter.grown(
                        keyword.len(),
                        size_of_val(&*targets) + 16 * keyword.len(),
                        width,
                    )?;
                }
                state = targets[cell].index();
            }
            keyword[state] = keyword[state].min(index as u32);
        }

        let (mut suffix, mut longest_match) = (vec![0; keyword.len()], vec![NONE; keyword.len()]);
        let mut order = vec![0];
        for at in 0..keyword.len() {
            let state = order[at] as usize;
            let shorter = suffix[state] as usize;
            longest_match[state] =
                if keyword[state] == NONE { longest_match[shorter] } else { state as u32 };
            for class in 0..width {
                let fallback = if state == 0 { root } else { targets[shorter * width + class] };
                let target = &mut targets[state * width + class];
                if *target == root {
                    *target = fallback;
                } else {
                    suffix[target.index()] = fallback.into();
                    order.push((*target).into());
                }
            }
            meter.tick(width)?;
        }
        Ok(Self { targets, keyword, suffix, longest_match, order })
    }
}
