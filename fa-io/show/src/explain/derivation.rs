//! A run as a course writes it down: δ* unfolded, and a chain of configurations.

use fa_model::{Nfa, StateId, Word};
use hashbrown::HashSet;

use super::explanation::Explanation;
use super::trace::Trace;

/// A state, and how many symbols have been read.
type Configuration = (StateId, usize);

pub(super) fn add_unfolding(explanation: &mut Explanation, trace: &Trace<'_>) {
    let (graph, word) = (trace.machine.graph(), trace.word);
    let closed =
        |states: String| if graph.has_epsilon_moves() { format!("E({states})") } else { states };
    let mut lines = vec![format!("δ*({}, {word})", trace.states(0))];
    for read in 1..=word.len() {
        let (symbol, rest) = (word.slice(read - 1..read), word.slice(read..word.len()));
        let moved = closed(format!("δ({}, {symbol})", trace.states(read - 1)));
        lines.push(format!("= δ*({moved}, {rest}) = δ*({}, {rest})", trace.states(read)));
    }
    lines.push(format!("= {}", trace.states(word.len())));
    let step = explanation.step("δ* unfolded").calculate(lines);
    step.say(format!(
        "Each line takes the first symbol off the word, by δ*(q, aw) = δ*({}, w), until δ*(q, ε) = q ends it.",
        closed("δ(q, a)".into())
    ));
    if graph.has_epsilon_moves() {
        step.say(format!(
            "E is the ε-closure, and the run begins in E({}).",
            trace.names.set(graph.starts())
        ));
    }
    step.mark(0, trace.sets.concat(), "passed on the way");
}

pub(super) fn add_derivation(explanation: &mut Explanation, trace: &Trace<'_>) {
    let (graph, word) = (trace.machine.graph(), trace.word);
    let run = best_run(graph, word);
    let line = |(at, &(state, read)): (usize, &Configuration)| {
        let sign = if at == 0 { "" } else { "⊢ " };
        format!("{sign}({}, {})", trace.names.get(state), word.slice(read..word.len()))
    };
    let step = explanation.step("The derivation").calculate(run.iter().enumerate().map(line));
    step.say("A configuration is a state and what is left of the word, and ⊢ is one move.");
    if !graph.is_deterministic() {
        step.say(if graph.accepts(word) {
            "One accepting run is enough, and this is a shortest."
        } else {
            "No run accepts. This one reads as much as any."
        });
    }
    step.mark(0, run.iter().map(|at| at.0), "on this run");
}

/// A shortest accepting run, or else a shortest of those that read most.
fn best_run(nfa: &Nfa, word: &Word) -> Vec<Configuration> {
    let mut found: Vec<(Configuration, Option<usize>)> =
        nfa.starts().iter().map(|&start| ((start, 0), None)).collect();
    let mut seen: HashSet<_> = found.iter().map(|entry| entry.0).collect();
    let mut at = 0;
    while let Some(&((state, read), _)) = found.get(at) {
        let class = word.symbols().get(read).and_then(|symbol| nfa.alphabet().class_of(symbol));
        let reading =
            class.iter().flat_map(|&class| nfa.moves(state).on(class)).map(|&to| (to, read + 1));
        let next = reading.chain(nfa.epsilon_moves(state).iter().map(|&to| (to, read)));
        found.extend(next.filter(|&next| seen.insert(next)).map(|next| (next, Some(at))));
        at += 1;
    }
    let merit = |&at: &usize| {
        let (state, read) = found[at].0;
        (read, read == word.len() && nfa.is_accepting(state))
    };
    let best = (0..found.len()).rev().max_by_key(merit);
    let mut run: Vec<_> =
        std::iter::successors(best, |&at| found[at].1).map(|at| found[at].0).collect();
    run.reverse();
    run
}
