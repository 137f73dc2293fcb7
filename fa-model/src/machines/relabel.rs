//! Moving a machine to another alphabet.

use super::dfa::Dfa;
use crate::engine::{Lists, Meter, Refinement, TableBuilder, refine};
use crate::{Alphabet, ClassId, LimitError, Limits, Nfa, Stage, SymbolSet};

impl Nfa {
    /// The same states over exactly `symbols`. New symbols lead nowhere, and moves on others are
    /// dropped. O(m) in the size of the result.
    ///
    /// # Errors
    ///
    /// If a limit is reached.
    ///
    /// ```
    /// use fa_model::{Limits, SymbolSet, generate::Family};
    ///
    /// let nfa = Family::NthFromEnd.generate(2, 2, 0, &Limits::none())?;
    /// let moved = nfa.with_alphabet(&SymbolSet::from_iter("ax".chars()), &Limits::none())?;
    /// assert!(nfa.accepts("ba") && !moved.accepts("ba") && moved.accepts("aa"));
    /// # Ok::<(), fa_model::LimitError>(())
    /// ```
    pub fn with_alphabet(&self, symbols: &SymbolSet, limits: &Limits) -> Result<Self, LimitError> {
        let old = self.alphabet().sets();
        let sets: Vec<_> = old.iter().chain([symbols]).collect();
        let Refinement { alphabet: joint, classes } = refine(&sets, limits)?;
        let kept = &classes[old.len()];
        let (alphabet, _) =
            Alphabet::from_classes(kept.iter().map(|&c| joint.symbols(c).clone()).collect());
        let place = |class: &ClassId| kept.binary_search(class).ok().map(ClassId::new);
        let heirs: Lists<_> = classes.iter().map(|list| list.iter().filter_map(place)).collect();
        relabel(self, alphabet, |class| &heirs[class.index()], limits)
    }
}

impl Dfa {
    /// [`Nfa::with_alphabet`], as a DFA.
    ///
    /// # Errors
    ///
    /// If a limit is reached.
    pub fn with_alphabet(&self, symbols: &SymbolSet, limits: &Limits) -> Result<Self, LimitError> {
        self.0.with_alphabet(symbols, limits).map(Self)
    }
}

/// Both machines over one alphabet, the union of theirs.
///
/// # Errors
///
/// If a limit is reached.
#[expect(clippy::missing_panics_doc, reason = "no input can make it panic")]
pub fn align(a: &Nfa, b: &Nfa, limits: &Limits) -> Result<(Nfa, Nfa), LimitError> {
    let [a, b] = align_all(&[a, b], limits)?.try_into().expect("one result for each machine");
    Ok((a, b))
}

/// [`align`] for any number of machines.
///
/// # Errors
///
/// If a limit is reached.
pub fn align_all(machines: &[&Nfa], limits: &Limits) -> Result<Vec<Nfa>, LimitError> {
    if machines.windows(2).all(|two| two[0].alphabet() == two[1].alphabet()) {
        return Ok(machines.iter().map(|&nfa| nfa.clone()).collect());
    }
    let sets: Vec<_> = machines.iter().flat_map(|nfa| nfa.alphabet().sets()).collect();
    let Refinement { alphabet, classes } = refine(&sets, limits)?;
    let mut aligned = Vec::new();
    let mut offset = 0;
    for nfa in machines {
        aligned.push(relabel(
            nfa,
            alphabet.clone(),
            |class| &classes[offset + class.index()],
            limits,
        )?);
        offset += nfa.alphabet().class_count();
    }
    Ok(aligned)
}

/// Replaces each move by one for each heir of its class.
fn relabel<'a>(
    nfa: &Nfa,
    alphabet: Alphabet,
    heirs: impl Fn(ClassId) -> &'a [ClassId],
    limits: &Limits,
) -> Result<Nfa, LimitError> {
    let old = nfa.alphabet();
    if old.class_count() == alphabet.class_count() && old.classes().all(|c| heirs(c) == [c]) {
        return Ok(nfa.with_moves(alphabet, None));
    }
    let mut meter = Meter::new(limits, Stage::Alphabet);
    let (mut table, mut scratch) = (TableBuilder::new(alphabet.class_count()), Vec::new());
    for row in nfa.table().rows() {
        let moves =
            row.into_iter().flat_map(|(class, to)| heirs(class).iter().map(move |&c| (c, to)));
        let before = table.bytes();
        table.push_moves(moves, &mut scratch);
        meter.hold(table.bytes());
        meter.tick(table.bytes() - before)?;
    }
    Ok(nfa.with_moves(alphabet, Some(table.finish())))
}
