//! Complement, concatenation, star and reversal, which change little of their operands.

use fa_formats::Error;
use fa_model::{Dfa, Limits, Nfa, StateId, StateNames};

use super::explanation::{AFTER, BEFORE, Explanation, admit};
use super::tables::{columns, grid};

/// The names of a machine's states, and then that of an added one.
fn with_name(nfa: &Nfa, names: &StateNames, added: &str) -> StateNames {
    nfa.states().map(|state| names.get(state)).chain([added.into()]).collect()
}

/// The complement of a DFA: its trap, and the swap of accepting and rejecting.
///
/// # Errors
///
/// [`Error::Limit`] if a machine is too large to explain, or a limit is reached.
///
/// ```
/// use fa_formats::{Limits, ReadOptions, read};
/// use fa_show::explain::{self, View};
///
/// let loaded = read("start: p\naccept: q\np a q\n".as_bytes(), &ReadOptions::new())?;
/// let steps = explain::complement(&loaded.machine.graph().to_dfa().unwrap(), &loaded.names, &Limits::none())?;
/// assert!(steps.render(View::Markdown).contains("now {p,∅} do"));
/// # Ok::<(), fa_formats::Error>(())
/// ```
pub fn complement(dfa: &Dfa, names: &StateNames, limits: &Limits) -> Result<Explanation, Error> {
    let names = &admit(dfa, names, limits)?;
    let result = fa_ops::complement(dfa, limits)?;
    let all = &if dfa.is_complete() { names.clone() } else { with_name(dfa, names, "∅") };
    let mut explanation = Explanation::new("The complement");
    let before = explanation.figure(BEFORE, dfa.clone(), names);
    let columns = columns(dfa)?;
    let gaps = |state: StateId| {
        let missing = columns.iter().filter(|column| dfa.next(state, column.1).is_none());
        let symbols = Vec::from_iter(missing.map(|column| column.0.as_str())).join(",");
        (!symbols.is_empty()).then(|| (state, vec![names.get(state).into(), symbols]))
    };
    let (lacking, rows): (Vec<_>, Vec<_>) = dfa.states().filter_map(gaps).unzip();
    let step = explanation.step("Complete the DFA");
    if rows.is_empty() {
        step.say("Every state has a move on every symbol, so each word ends in just one state.");
    } else {
        step.say("A word that runs out of moves is rejected, so it needs a state in which to be accepted.");
        step.say("Each missing move is sent to a trap, ∅, which is never left.");
        step.show(grid("State", ["Has no move on"], rows)).mark(before, lacking, "lacks a move");
    }
    let after = explanation.figure(AFTER, result.clone(), all);
    let [old, new] = [dfa, &result].map(|dfa| Vec::from_iter(dfa.accepting_states()));
    let step = explanation.step("Swap accepting and rejecting");
    step.say(format!("The states {} accepted, and now {} do.", all.set(&old), all.set(&new)));
    step.mark(before, old, "accepting").mark(after, new, "accepting");
    let step = explanation.result("The DFA", result, all)?;
    step.say("Each word ends where it did, and gets the other verdict. That holds only for a complete DFA.");
    Ok(explanation)
}

/// The concatenation of some machines, each with its names, one joint at a time.
///
/// # Errors
///
/// [`Error::Limit`] if a machine is too large to explain, or a limit is reached.
///
/// # Panics
///
/// If there is no machine.
pub fn concatenation(
    operands: &[(&Nfa, &StateNames)],
    limits: &Limits,
) -> Result<Explanation, Error> {
    let mut explanation = Explanation::new("The concatenation");
    let (mut names, mut offsets) = (Vec::new(), Vec::new());
    for (at, &(nfa, own)) in operands.iter().enumerate() {
        let own = admit(nfa, own, limits)?;
        explanation.figure(&format!("Machine {}", at + 1), nfa.clone(), &own);
        offsets.push(names.len());
        names.extend(nfa.states().map(|state| own.get(state).into_owned()));
        names.extend((at > 0).then(|| "joint".into()));
    }
    let machines = Vec::from_iter(operands.iter().map(|operand| operand.0));
    let result = fa_ops::concat_all(&machines, limits)?;
    let names = &admit(&result, &StateNames::from_iter(names), limits)?;
    let after = explanation.figure(AFTER, result.clone(), names);
    let placed = |at: usize| {
        let offset = offsets[at];
        move |state: StateId| StateId::new(offset + state.index())
    };

    let step = explanation.step("Put the machines in a row");
    step.say("They keep their states and moves. A name that is taken gets a prime.");
    for (at, nfa) in machines.iter().enumerate() {
        let states = nfa.states().map(placed(at));
        let meaning = format!("machine {}", at + 1);
        step.mark(at, nfa.states(), &meaning)
            .mark(after, states.clone(), &meaning)
            .add_states(after, states);
    }
    for (at, nfa) in machines.iter().enumerate().skip(1) {
        let ends: Vec<_> = machines[at - 1].accepting_states().map(placed(at - 1)).collect();
        let starts: Vec<_> = nfa.starts().iter().copied().map(placed(at)).collect();
        let joint = StateId::new(offsets[at] + nfa.state_count());
        let step = explanation.step(format!("Join machine {at} to machine {}", at + 1));
        step.say(format!(
            "Wherever a word of the one is over, a word of the other may begin. So ε-moves lead from {}, which no longer accept, \
             through a new state, {}, to {}, which no longer start.",
            names.set(&ends),
            names.get(joint),
            names.set(&starts)
        ));
        step.add_arrows(
            after,
            ends.iter().map(|&end| (end, joint)).chain(starts.iter().map(|&start| (joint, start))),
        );
        step.mark(after, [joint], "new").mark(after, ends, "accepted before").mark(
            after,
            starts,
            "started before",
        );
        step.mark(at - 1, machines[at - 1].accepting_states(), "accepted before").mark(
            at,
            nfa.starts().to_vec(),
            "started before",
        );
    }
    explanation
        .result("The NFA", result, names)?
        .say("It starts as the first machine does, and accepts as the last does.");
    Ok(explanation)
}

/// The star of a machine: its new start, and the moves back to it.
///
/// # Errors
///
/// [`Error::Limit`] if a machine is too large to explain, or a limit is reached.
pub fn star(nfa: &Nfa, names: &StateNames, limits: &Limits) -> Result<Explanation, Error> {
    let names = &admit(nfa, names, limits)?;
    let (result, all) = (fa_ops::star(nfa, limits)?, &with_name(nfa, names, "new"));
    let (hub, finals) = (StateId::new(nfa.state_count()), Vec::from_iter(nfa.accepting_states()));
    let mut explanation = Explanation::new("The star");
    explanation.figure(BEFORE, nfa.clone(), names);
    let after = explanation.figure(AFTER, result.clone(), all);
    let step = explanation.step("Add a start");
    step.say(format!(
        "The state {} is the start, and accepts the empty word. It has ε-moves to {}.",
        all.get(hub),
        all.set(nfa.starts())
    ));
    step.say("Making the old start accept would be wrong if a move led back to it.");
    step.mark(after, [hub], "new")
        .mark(after, nfa.starts().to_vec(), "started before")
        .add_states(after, result.states());
    let step = explanation.step("Lead back to it");
    step.say(format!(
        "When a word of the machine is over, the input may end or another word may begin. So {} get ε-moves to {}, and need not accept themselves.",
        all.set(&finals),
        all.get(hub)
    ));
    step.add_arrows(after, finals.iter().map(|&state| (state, hub)));
    step.mark(after, [hub], "new").mark(after, finals, "accepted before");
    explanation
        .result("The NFA", result, all)?
        .say("Each way round reads one word of the machine.");
    Ok(explanation)
}

/// The reverse of a machine: its arrows turned, and its starts and accepting states swapped.
///
/// # Errors
///
/// [`Error::Limit`] if a machine is too large to explain, or a limit is reached.
pub fn reversal(nfa: &Nfa, names: &StateNames, limits: &Limits) -> Result<Explanation, Error> {
    let names = &admit(nfa, names, limits)?;
    let result = fa_ops::reverse(nfa, limits)?;
    let (all, finals) =
        (&*names.covering(result.state_count()), Vec::from_iter(nfa.accepting_states()));
    let mut explanation = Explanation::new("The reverse");
    let before = explanation.figure(BEFORE, nfa.clone(), names);
    let after = explanation.figure(AFTER, result.clone(), all);
    let step = explanation.step("Turn every arrow round");
    step.say("A move from p to q becomes a move from q to p on the same symbol, so each path can be walked backwards.");
    let step = explanation.step("Swap the ends");
    step.say(format!(
        "A reversed run begins where an accepted word ended, so the starts are {}.",
        all.set(result.starts())
    ));
    if finals.is_empty() {
        step.say("No state accepted, so that start is new, and has no moves.");
    }
    step.say(format!(
        "It ends where a run began, so the accepting states are {}.",
        all.set(nfa.starts())
    ));
    let both = finals.iter().copied().filter(|state| nfa.starts().contains(state));
    for figure in [before, after] {
        step.mark(figure, finals.clone(), "accepted, and now starts");
        step.mark(figure, nfa.starts().to_vec(), "started, and now accepts").mark(
            figure,
            both.clone(),
            "starts and accepts",
        );
    }
    explanation
        .result("The reversed machine", result, all)?
        .say("It accepts the words of the machine, read backwards.");
    Ok(explanation)
}
