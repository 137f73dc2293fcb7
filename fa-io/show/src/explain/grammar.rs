//! From a linear grammar to an NFA, and back.

use fa_convert::grammar::{self, Grammar, Item, Linearity, Rule};
use fa_formats::Error;
use fa_model::{Limits, Nfa, StateId, StateNames};

use super::explanation::{AFTER, Explanation, admit};
use super::tables::{count, grid};
use crate::draw::{show_symbols, show_text};

fn item(item: &Item) -> String {
    match item {
        Item::Variable(name) => show_text(name),
        Item::Terminal(set) if set.len() == 1 => show_symbols(set),
        Item::Terminal(set) => format!("[{}]", show_symbols(set)),
    }
}

/// Blanks part the items unless each is one character.
fn row<'a>(items: impl IntoIterator<Item = &'a Item>) -> String {
    let texts: Vec<_> = items.into_iter().map(item).collect();
    show_text(&texts.join(if texts.iter().all(|text| text.chars().count() == 1) {
        ""
    } else {
        " "
    }))
}

fn move_for(rule: &Rule, (from, to): (StateId, StateId), names: &StateNames) -> String {
    let terminals = row(rule.body.iter().filter(|item| matches!(item, Item::Terminal(_))));
    format!("a move from {} to {} on {terminals}", names.get(from), names.get(to))
}

fn next_variable(rule: &Rule) -> Option<&str> {
    rule.body
        .iter()
        .find_map(|item| if let Item::Variable(name) = item { Some(name.as_str()) } else { None })
}

fn spell(rule: &Rule) -> String {
    format!("{} → {}", show_text(&rule.variable), row(&rule.body))
}

/// The move between the states of a rule's own variable and its other one.
fn directed(linearity: Linearity, own: StateId, other: StateId) -> (StateId, StateId) {
    if linearity == Linearity::Right { (own, other) } else { (other, own) }
}

fn name(linearity: Linearity) -> &'static str {
    if linearity == Linearity::Right { "right-linear" } else { "left-linear" }
}

fn failure(error: grammar::Error) -> Error {
    match error {
        grammar::Error::Limit(limit) => limit.into(),
        other => Error::refusal("the grammar".as_ref(), other.to_string()),
    }
}

/// The NFA for a linear grammar, one variable at a time.
///
/// # Errors
///
/// [`Error::Invalid`] if the grammar is not linear, and [`Error::Limit`] if it is too large to explain
/// or a limit is reached.
///
/// ```
/// use fa_formats::fa_convert::grammar::{Grammar, Linearity};
/// use fa_formats::{Limits, ReadOptions, read};
/// use fa_show::explain::{self, View};
///
/// let loaded = read("start: p\naccept: q\np a q\n".as_bytes(), &ReadOptions::new())?;
/// let (nfa, limits) = (loaded.machine.graph(), Limits::none());
/// let there = explain::to_grammar(nfa, &loaded.names, Linearity::Right, &limits)?;
/// let back = explain::from_grammar(&Grammar::from_nfa(nfa, Linearity::Right, &limits)?, &limits)?;
/// assert!([there, back].iter().all(|steps| steps.render(View::Text).contains("S → aA")));
/// # Ok::<(), fa_formats::Error>(())
/// ```
pub fn from_grammar(grammar: &Grammar, limits: &Limits) -> Result<Explanation, Error> {
    let ((nfa, names), variables) = grammar.to_nfa_with_variables(limits).map_err(failure)?;
    let (names, linearity) = (&admit(&nfa, &names, limits)?, grammar.linearity().map_err(failure)?);
    let state = |variable| variables.iter().position(|&known| known == variable).map(StateId::new);
    let (root_role, leaf_role) = if linearity == Linearity::Right {
        ("is the start", "accepts")
    } else {
        ("accepts", "is a start")
    };

    let mut explanation = Explanation::new(format!("From a {} grammar to an NFA", name(linearity)));
    let figure = explanation.figure(AFTER, nfa.clone(), names);
    let step = explanation.step("A state for each variable");
    step.say(match linearity {
        Linearity::Right => "A variable derives the words that are accepted from its state.",
        Linearity::Left => "A variable derives the words that lead to its state.",
    });
    step.say(format!(
        "So the state of the start variable, {}, {root_role}.",
        show_text(grammar.start())
    ));
    if let Some(added) = state(None) {
        step.say(format!(
            "One more state, {}, stands for no variable, and {leaf_role}.",
            names.get(added)
        ));
    }
    step.add_states(figure, nfa.states().take(variables.len())).mark(
        figure,
        state(Some(grammar.start())),
        "the start variable",
    );

    for (own, variable) in
        nfa.states().zip(&variables).filter_map(|(own, variable)| Some((own, (*variable)?)))
    {
        let (mut rows, mut arrows) = (Vec::new(), Vec::new());
        for rule in grammar.rules().iter().filter(|rule| rule.variable == variable) {
            let other = state(next_variable(rule)).filter(|_| !rule.body.is_empty());
            let arrow = other.map(|other| directed(linearity, own, other));
            let effect = match arrow {
                Some(arrow) => move_for(rule, arrow, names),
                None => format!("{} {leaf_role}", names.get(own)),
            };
            rows.push(vec![spell(rule), effect]);
            arrows.extend(arrow);
        }
        let step = explanation.step(format!("The rules of {}", show_text(variable)));
        if rows.is_empty() {
            step.say("It has none, and so derives nothing.")
        } else {
            step.show(grid("Rule", ["Becomes"], rows))
        };
        step.mark(figure, [own], "this variable").add_arrows(figure, arrows);
    }
    let step = explanation
        .result("The NFA", nfa.clone(), names)?
        .say("Each derivation is a run, and each accepting run a derivation.");
    if nfa.state_count() > variables.len() {
        step.say("A move on several symbols passes states of its own, whose names begin with _.");
    }
    Ok(explanation)
}

/// The linear grammar for an NFA, one state at a time. See [`from_grammar`] for an example.
///
/// # Errors
///
/// [`Error::Limit`] if the machine is too large to explain, or a limit is reached.
pub fn to_grammar(
    nfa: &Nfa,
    names: &StateNames,
    linearity: Linearity,
    limits: &Limits,
) -> Result<Explanation, Error> {
    let names = &admit(nfa, names, limits)?;
    let (grammar, mut variables) = Grammar::from_nfa_with_variables(nfa, linearity, limits)?;
    variables.retain(|(state, _)| state.index() < nfa.state_count());
    let state =
        |variable: &str| variables.iter().find(|known| known.1 == variable).map(|known| known.0);
    let (meaning, root_role, leaf_role) = match linearity {
        Linearity::Right => ("are accepted from it", "is a start", "accepts"),
        Linearity::Left => ("lead to it", "accepts", "is a start"),
    };
    let mut explanation =
        Explanation::new(format!("From a machine to a {} grammar", name(linearity)));
    let figure = explanation.figure("The machine", nfa.clone(), names);
    let step = explanation.step("A variable for each state");
    step.say(format!(
        "The variable of a state derives the words that {meaning}. The start variable is {}.",
        grammar.start()
    ));
    let useless: Vec<_> =
        nfa.states().filter(|&own| variables.iter().all(|known| known.0 != own)).collect();
    if !useless.is_empty() {
        step.say(format!("No accepted word passes {}, so they need none.", names.set(&useless)));
    }
    step.show(grid(
        "State",
        ["Variable"],
        variables.iter().map(|(own, variable)| vec![names.get(*own).into(), variable.clone()]),
    ));
    step.mark(figure, useless, "needs no variable");

    let mut lines = Vec::new();
    for rules in grammar.rules().chunk_by(|a, b| a.variable == b.variable) {
        let (variable, own) = (&rules[0].variable, state(&rules[0].variable));
        let reason = |rule: &Rule| match (own, next_variable(rule).and_then(state)) {
            (Some(own), Some(other)) => move_for(rule, directed(linearity, own, other), names),
            (None, Some(root)) => format!("{} {root_role}", names.get(root)),
            (own, None) => {
                format!("{} {leaf_role}", own.map(|own| names.get(own)).unwrap_or_default())
            }
        };
        let step = explanation.step(format!("The rules of {variable}"));
        step.show(grid(
            "Rule",
            ["Comes from"],
            rules.iter().map(|rule| vec![spell(rule), reason(rule)]),
        ));
        step.mark(figure, own, "its state");
        lines.push(format!(
            "{variable} → {}",
            Vec::from_iter(rules.iter().map(|rule| row(&rule.body))).join(" | ")
        ));
    }
    let step = explanation.step("The grammar").calculate(lines);
    step.say(format!(
        "It has {}. Each accepting run is a derivation, and each derivation a run.",
        count(grammar.rules().len(), "rule")
    ));
    Ok(explanation)
}
