//! State elimination.

use fa_convert::regex::{self, Bypass, Regex, Syntax, Vertex, eliminate_states};
use fa_formats::Error;
use fa_model::{Limits, Nfa, StateNames};

use super::explanation::{Explanation, admit};
use super::tables::grid;

/// State elimination, one state at a time, ending with the shortest expression that is found.
///
/// # Errors
///
/// [`Error::Limit`] if a machine is too large to explain, or a limit is reached.
pub fn state_elimination(
    nfa: &Nfa,
    names: &StateNames,
    syntax: Syntax,
    limits: &Limits,
) -> Result<Explanation, Error> {
    let names = &admit(nfa, names, limits)?;
    let elimination = eliminate_states(nfa, limits)?;
    let text = |regex: &Regex| match regex.to_text(syntax, limits) {
        Ok(text) => Ok(if text == "()" { "ε".into() } else { text }),
        Err(regex::Error::Limit(limit)) => Err(Error::from(limit)),
        Err(other) => Ok(format!("({other})")),
    };
    let name = |vertex| match vertex {
        Vertex::Start => "new start".into(),
        Vertex::State(state) => names.get(state).into_owned(),
        Vertex::End => "new end".into(),
    };
    let mut explanation = Explanation::new("From a machine to an expression by state elimination");
    explanation.figure("The machine", nfa.clone(), names);
    let edges: Vec<_> = elimination
        .edges
        .iter()
        .map(|(from, to, regex)| Ok(vec![name(*from), name(*to), text(regex)?]))
        .collect::<Result<_, Error>>()?;
    let step = explanation.step("Label the edges with expressions").show(grid(
        "From",
        ["To", "Expression"],
        edges,
    ));
    step.say("A new start and a new end are joined to the machine by ε, and states that no accepted word passes are dropped.");
    step.say("Removing a state replaces each path through it by an edge: the way in, its loop any number of times, and the way out.");

    let mut gone = Vec::new();
    for removal in &elimination.steps {
        let row = |path: &Bypass| {
            let before = path.before.as_ref().map_or(Ok("-".into()), text)?;
            Ok(vec![
                format!("{} → {}", name(path.from), name(path.to)),
                text(&path.into)?,
                text(&path.out_of)?,
                before,
                text(&path.after)?,
            ])
        };
        let rows: Vec<_> = removal.bypasses.iter().map(row).collect::<Result<_, Error>>()?;
        let own_loop = removal.self_loop.as_ref().map(text).transpose()?;
        let step = explanation.step(format!("Remove {}", names.get(removal.state))).show(grid(
            "Path",
            ["In", "Out", "Edge before", "Edge after"],
            rows,
        ));
        step.say(own_loop.map_or("It has no loop.".into(), |own| format!("Its loop is {own}")))
            .mark(0, [removal.state], "removed now")
            .mark(0, gone.clone(), "removed before");
        gone.push(removal.state);
    }
    let (found, shortest) =
        (text(&elimination.result)?, text(&Regex::from_nfa(nfa, syntax, limits)?)?);
    let step = explanation
        .step("The expression")
        .say(format!("What is left between the new start and the new end is {found}"));
    if shortest != found {
        step.say(format!("Another order, or a minimal machine for the language, gives {shortest}"));
    }
    Ok(explanation)
}
