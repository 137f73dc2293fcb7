//! Products, decisions and words, by size.

mod common;

use benches::{dfa, nfa};
use criterion::BenchmarkId;
use fa_model::generate::Family;
use fa_ops::*;

/// A random DFA whose states print whether they accept.
fn moore(states: usize) -> Moore {
    let (graph, mut builder) = (dfa(Family::RandomDfa, states, 4), Moore::builder());
    builder.add_states(states).start(graph.start());
    for state in graph.states() {
        builder.output(state, if graph.is_accepting(state) { "1" } else { "0" });
        for (class, target) in graph.moves(state) {
            builder.add_move(state, graph.alphabet().least(class), target);
        }
    }
    builder.build().unwrap()
}

fn main() {
    let (mut criterion, free) = (common::criterion(), &Limits::none());
    let mut group = criterion.benchmark_group("ops");
    for states in [100, 1000] {
        let (a, b, id) =
            (dfa(Family::RandomDfa, states, 4), dfa(Family::RandomDfa, states + 1, 4), |name| {
                BenchmarkId::new(name, states)
            });
        let (guess, rejected) =
            (nfa(Family::RandomNfa, states / 5, 2), complement(&a, free).unwrap());
        group.bench_function(id("product"), |bench| bench.iter(|| intersection(&a, &b, free)));
        group.bench_function(id("shuffle"), |bench| bench.iter(|| shuffle(&a, &b, free)));
        group.bench_function(id("disjoint"), |bench| {
            bench.iter(|| are_disjoint(&a, &rejected, free))
        });
        group.bench_function(id("antichains"), |bench| {
            bench.iter(|| is_subset(&guess, &guess, free))
        });
        group.bench_function(id("universal"), |bench| bench.iter(|| is_universal(&guess, free)));
        let lengths: Vec<_> =
            (1..=states).map(|length| nfa(Family::Chain, length % 50 + 1, 2)).collect();
        let many: Vec<_> = lengths.iter().collect();
        group.bench_function(id("union-of-many"), |bench| {
            bench.iter(|| product_of_all(&many, Operation::Union, free))
        });
        group.bench_function(id("minimal-union"), |bench| {
            bench
                .iter(|| minimal_product(&many, Operation::Union, fa_minimize::Trap::Partial, free))
        });
        group.bench_function(id("nfa-union"), |bench| bench.iter(|| nfa_union(&many, free)));
        group.bench_function(id("concat-of-many"), |bench| bench.iter(|| concat_all(&many, free)));
        group.bench_function(id("count"), |bench| bench.iter(|| count_of_length(&a, 100, free)));
        group.bench_function(id("sample"), |bench| {
            bench.iter(|| Sampler::new(&a, 100, 0, free).unwrap().take(100).count())
        });
    }
    for states in [10_000, 500_000] {
        let (a, tree, id) =
            (dfa(Family::Redundant, states, 4), dfa(Family::Tree, states, 4), |name| {
                BenchmarkId::new(name, states)
            });
        let minimal = fa_minimize::minimize(&a);
        group.bench_function(id("equivalence"), |bench| {
            bench.iter(|| are_equivalent(&a, &minimal, free))
        });
        group.bench_function(id("complement"), |bench| bench.iter(|| complement(&tree, free)));
        group.bench_function(id("reverse"), |bench| bench.iter(|| reverse(&a, free)));
        group.bench_function(id("concat-star"), |bench| {
            bench.iter(|| star(&concat(&a, &tree, free).unwrap(), free))
        });
        group.bench_function(id("near"), |bench| bench.iter(|| near(&tree, 1, free)));
        group.bench_function(id("finite"), |bench| bench.iter(|| is_finite(&a, free)));
        group.bench_function(id("empty"), |bench| bench.iter(|| is_empty(&tree)));
        group.bench_function(id("trim"), |bench| bench.iter(|| a.trimmed()));
        group.bench_function(id("count-all"), |bench| bench.iter(|| count(&tree, free)));
        group.bench_function(id("classes"), |bench| {
            bench.iter(|| fa_minimize::NerodeClasses::new(&a, free))
        });
        let long = Word::from_iter("abcd".chars().cycle().take(states));
        let [x, y] = [1, 2].map(|length| long.slice(0..length));
        group.bench_function(id("run"), |bench| bench.iter(|| a.accepts(&long)));
        group.bench_function(id("pump"), |bench| bench.iter(|| pump(&a, &long)));
        group.bench_function(id("quotient"), |bench| bench.iter(|| quotient(&a, &long, free)));
        group.bench_function(id("distinguish"), |bench| {
            bench.iter(|| distinguish(&a, &x, &y, free))
        });
        let moore = moore(states);
        let mealy = fa_convert::to_mealy(&moore);
        group.bench_function(id("run-moore"), |bench| bench.iter(|| moore.run(&long)));
        group.bench_function(id("to-mealy"), |bench| bench.iter(|| fa_convert::to_mealy(&moore)));
        group.bench_function(id("to-moore"), |bench| {
            bench.iter(|| fa_convert::to_moore(&mealy, free))
        });
        group.bench_function(id("outputs-agree"), |bench| {
            bench.iter(|| outputs_agree(&moore, &mealy, free))
        });
        group.bench_function(id("words"), |bench| {
            bench.iter(|| words(&tree, free).unwrap().take(1000).count())
        });
    }
    group.finish();
    criterion.final_summary();
}
