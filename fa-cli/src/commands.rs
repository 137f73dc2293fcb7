//! Each command as calls to the libraries. Each returns whether its answer is yes.

mod bench;
mod combine;
mod convert;
mod decide;
mod distinguish;
mod inspect;
mod minimize;
mod nerode;
mod packaging;
mod run;
pub mod scan;
mod words;

use fa_convert::regex::Syntax;
use fa_io::explain;
use fa_ops::Operation;

use crate::arguments::command::{Combined, Command};
use crate::failure::{Failure, Outcome};
use crate::job::Job;
use crate::minimizing::Method;
use decide::Question;

pub fn dispatch(command: &Command, job: &mut Job<'_>) -> Outcome<bool> {
    use Command::*;
    let operands = command.operands();
    let first = || operands[0];
    match command {
        Info(_) => inspect::info(job, first()),
        Run { words, file, tests, from_state, trace, .. } => {
            let mut operand = job.load(first())?;
            if let Some(name) = from_state {
                operand = operand.started_at(operand.state(name)?)?;
            }
            match tests {
                Some(tests) => run::test(job, &job.made_acceptor(operand)?, tests, *trace),
                None => run::run(job, &operand, words, file.as_deref(), *trace),
            }
        }
        Closure { states, .. } => inspect::closure(job, first(), states),
        Draw { word, .. } => inspect::draw(job, first(), word.as_deref()),

        Convert { thompson, .. } => convert::convert(job, first(), *thompson),
        Determinize(_) => convert::determinize(job, first()),
        RemoveEpsilon(_) => convert::remove_epsilon(job, first()),
        Trim(_) => convert::trim(job, first()),
        Minimize { algorithm, strategy, verify, .. } => minimize::minimize(
            job,
            first(),
            Method { algorithm: *algorithm, strategy: *strategy },
            *verify,
        ),
        Reduce(_) => minimize::reduce(job, first()),
        MergeRows(_) => minimize::merge_rows(job, first()),
        ToRegex { textbook: true, .. } => convert::to_regex(job, first(), Syntax::Textbook),
        ToRegex { syntax, .. } => convert::to_regex(job, first(), syntax.unwrap_or_default()),
        ToMoore(_) => convert::to_moore(job, first()),
        ToMealy(_) => convert::to_mealy(job, first()),

        Union(Combined { nfa: true, .. }) => combine::as_nfa(job, &operands, fa_ops::nfa_union),
        Intersect(Combined { nfa: true, .. }) => {
            combine::as_nfa(job, &operands, fa_ops::nfa_intersection)
        }
        Union(_) => combine::product(job, &operands, Operation::Union),
        Intersect(_) => combine::product(job, &operands, Operation::Intersection),
        Difference(_) => combine::product(job, &operands, Operation::Difference),
        Xor(_) => combine::product(job, &operands, Operation::SymmetricDifference),
        Complement(_) => combine::complement(job, first()),
        Concat(_) => combine::concat(job, &operands),
        Shuffle(_) => combine::fold(job, &operands, fa_ops::shuffle),
        Star(_) => combine::on_same_states(job, first(), fa_ops::star, explain::star),
        Reverse(_) => combine::on_same_states(job, first(), fa_ops::reverse, explain::reversal),
        Quotient { word, states, .. } => combine::quotient(job, first(), word, *states),
        Near { edits, .. } => combine::near(job, first(), *edits),

        Equiv(_) => decide::decide(job, &operands, Question::Equivalent),
        Subset(_) => decide::decide(job, &operands, Question::Subset),
        Disjoint(_) => decide::decide(job, &operands, Question::Disjoint),
        Empty(_) => decide::decide(job, &operands, Question::Empty),
        Universal(_) => decide::decide(job, &operands, Question::Universal),
        Finite(_) => decide::decide(job, &operands, Question::Finite),

        Words { limit, max_length, .. } => words::list(job, first(), *limit, *max_length),
        Count { length, .. } => words::count(job, first(), *length),
        Sample { length, limit, seed, .. } => words::sample(job, first(), *length, *limit, *seed),
        Classes(_) => nerode::classes(job, first()),
        Distinguish { x, y, states: false, .. } => distinguish::words(job, first(), x, y),
        Distinguish { x, y, .. } => distinguish::states(job, first(), x, y),
        Pump { word, .. } => nerode::pump(job, first(), word),

        Search { .. } | Lex { .. } => scan::scan(job, command),
        Generate { family, states, seed } => convert::generate(job, *family, states.get(), *seed),
        Bench { .. } => bench::bench(job, &operands),
        Completions { shell } => packaging::completions(job, *shell),
        Man { out_dir } => packaging::man(job, out_dir.as_deref()),
        Batch(_) | Grade(_) => Err(Failure::usage("this command cannot run in a batch")),
    }
}
