//! Products, decisions and words, by size.

mod common;

use benches::{dfa, nfa};
use criterion::BenchmarkId;
use fa_model::generate::Family;
use fa_ops::*;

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
        group.bench_function(id("words"), |bench| {
            bench.iter(|| words(&tree, free).unwrap().take(1000).count())
        });
    }
    group.finish();
    criterion.final_summary();
}
