//! Reads a tuple's parts and moves as a machine.

use std::borrow::Cow;

use fa_model::engine::fault::{Note, Parsed, Place, refuse};
use fa_model::engine::{LabelId, Meter};
use fa_model::{Kind, Stage, StateId};
use hashbrown::HashMap;

use super::parts::{self, Parts};
use super::statements::{self, Statement};
use crate::parsing::context::Context;
use crate::parsing::draft::{Draft, Named, take_given_start};
use crate::parsing::state_table::StateTable;
use crate::parsing::typed::{self, Origin};
use crate::parsing::typos;
use crate::syntax::label::Dialect;
use crate::syntax::moves::{self, EMPTY_SETS, Move};
use crate::syntax::{math, scan};

pub(crate) fn read(text: &str, context: &mut Context<'_>) -> Parsed<Named> {
    let signs = memchr::memchr2_iter(b'=', b'>', text.as_bytes()).count();
    Meter::new(context.limits, Stage::Reading).reserve(signs * size_of::<Statement<'_>>())?;
    let statements = statements::split(text)?;
    let definitions = statements.iter().filter_map(|statement| match *statement {
        Statement::Definition { name, value } => Some((name, value)),
        Statement::Move(_) => None,
    });
    let parts = parts::find(&definitions.collect::<Vec<_>>())?;

    let mut reader = Reader {
        draft: Draft::new(text, StateTable::sorting(text), context.limits),
        dialect: Dialect::default(),
        labels: HashMap::new(),
        are_states_listed: false,
        context,
    };
    reader.declare(&parts)?;
    let is_function = |name: &str| moves::is_delta(name) || Some(name) == parts.function_name;
    for statement in &statements {
        if let &Statement::Move(text) = statement {
            let Some(written) = moves::function(text, is_function).or(moves::arrow(text).map(Ok))
            else {
                refuse!(text, "only δ can give moves here"; "write `δ(p, a) = q`");
            };
            reader.add_move(written?)?;
        }
    }
    for member in parts.relation.into_iter().flat_map(members) {
        reader.add_move(of_relation(member, is_function)?)?;
    }
    reader.mark(&parts)?;

    let (machine, names) = reader.draft.finish(Kind::Nfa, "add a line like `start = q0`")?;
    if parts.states.is_none() {
        for note in typos::notes(text, &machine, &names) {
            context.warnings.add(note.hint("if that is meant, list the states in `Q = {…}`"));
        }
    }
    Ok((machine, names))
}

/// The members of a set, whose braces may be left out.
fn members(set: &str) -> impl Iterator<Item = &str> {
    let list = scan::inside(set, '{').unwrap_or(if EMPTY_SETS.contains(&set) { "" } else { set });
    scan::split(list, |c| matches!(c, ',' | ';')).filter(|member| !member.is_empty())
}

/// `(p, a, q)`, `((p, a), q)` or `(p, a) → q`.
fn of_relation(member: &str, is_function: impl Fn(&str) -> bool) -> Parsed<Move<'_>> {
    if let Some(written) = moves::function(member, |name| name.is_empty() || is_function(name)) {
        return written;
    }
    let items =
        |text| Some(scan::split(scan::inside(text, '(')?, |c| c == ',').collect::<Vec<_>>());
    let mut triple = items(member).unwrap_or_default();
    if let &[pair, to] = triple.as_slice() {
        triple = items(pair).unwrap_or_default();
        triple.push(to);
    }
    match (triple.as_slice(), moves::arrow(member)) {
        (&[from, label, to], _) => Ok(Move { from, label, to }),
        (_, Some(written)) => Ok(written),
        _ => refuse!(member, "this is not a move"; "write `(p, a, q)`"),
    }
}

/// A name without its quotes, or without the blanks inside its brackets. `q₀` is `q0`.
pub(super) fn state_name(text: &str) -> Parsed<Cow<'_, str>> {
    if text.is_empty() || scan::top_level(text).any(|(_, c)| c.is_whitespace()) {
        refuse!(text, "`{text}` is not the name of one state"; "put commas between states, and a name with a blank in quotes");
    }
    if text.starts_with('"') || text.bytes().all(|byte| byte.is_ascii_graphic()) {
        return scan::literal(text);
    }
    Ok(text.chars().filter(|c| !c.is_whitespace()).map(math::raised_from_subscript).collect())
}

struct Reader<'t, 'c, 'o> {
    draft: Draft<'t>,
    dialect: Dialect,
    /// The symbols of each label, and whether it has ε.
    labels: HashMap<&'t str, (Option<LabelId>, bool)>,
    are_states_listed: bool,
    context: &'c mut Context<'o>,
}

impl<'t> Reader<'t, '_, '_> {
    fn declare(&mut self, parts: &Parts<'t>) -> Parsed<()> {
        for name in parts.states.into_iter().flat_map(members) {
            if matches!(name, "…" | "...") {
                refuse!(name, "it is not clear which states `{name}` stands for"; "list them all");
            }
            self.state(name)?;
            self.draft.tick()?;
        }
        self.are_states_listed = parts.states.is_some();
        if let Some(set) = parts.alphabet {
            let list = scan::inside(set, '{').unwrap_or(if set == "∅" { "" } else { set });
            self.dialect.alphabet = Some(self.dialect.alphabet(list)?);
            self.draft.alphabet = self.dialect.alphabet.clone();
        }
        Ok(())
    }

    fn mark(&mut self, parts: &Parts<'t>) -> Parsed<()> {
        if let Some(start) = parts.start {
            let starts = self.targets(start)?.into_iter().map(|state| (state, start.into()));
            self.draft.starts.extend(starts);
        }
        take_given_start(&mut self.draft, self.context)?;
        if let Some(q0) = self.draft.states.find("q0").filter(|_| self.draft.starts.is_empty()) {
            let note = Note::new(Place::FILE, "no start is named, so `q0` is taken");
            self.context.warnings.add(note.hint("add a line like `start = q0`"));
            self.draft.starts.push((q0, Place::FILE));
        }
        let Some(accepting) = parts.accepting else {
            refuse!(Place::FILE, "the accepting states are not given"; "add a line like `F = {{q1}}`");
        };
        // F is a set even where a state has the name of that set.
        self.draft.accepting =
            members(accepting).map(|name| self.state(name)).collect::<Parsed<_>>()?;
        Ok(())
    }

    fn state(&mut self, text: &'t str) -> Parsed<StateId> {
        let name = state_name(text)?;
        if self.are_states_listed && self.draft.states.find(&name).is_none() {
            let guess = typos::did_you_mean(&name, self.draft.states.names());
            refuse!(text, "`{text}` is not among the states{guess}"; "add it to them, or mend the name");
        }
        Ok(self.draft.states.add(name))
    }

    /// The state of this name, if there is one, and else the members of the set.
    fn targets(&mut self, text: &'t str) -> Parsed<Vec<StateId>> {
        match state_name(text).ok().and_then(|name| self.draft.states.find(&name)) {
            Some(state) => Ok(vec![state]),
            None => members(text).map(|name| self.state(name)).collect(),
        }
    }

    fn add_move(&mut self, Move { from, label, to }: Move<'t>) -> Parsed<()> {
        if !self.labels.contains_key(label) {
            let choice =
                typed::label(label, &self.dialect, Origin::Move, label.into(), self.context)?;
            let symbols = (!choice.symbols.is_empty()).then(|| self.draft.label(choice.symbols));
            self.labels.insert(label, (symbols, choice.has_empty_word));
        }
        let ((symbols, has_empty_word), source) = (self.labels[label], self.state(from)?);
        for target in self.targets(to)? {
            if let Some(symbols) = symbols {
                self.draft.add_move(source, symbols, target, label);
            }
            if has_empty_word {
                self.draft.add_word(source, Vec::new(), target, label);
            }
        }
        self.draft.tick()
    }
}
