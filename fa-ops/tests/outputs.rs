//! States and classes of machines with output, against their runs.

use fa_ops::fa_minimize::{Minimizable, NerodeClasses};
use fa_ops::fa_model::{Machine, Transduction};
use fa_ops::{Printer, outputs_agree};
use proptest::prelude::*;
use testkit::{Plain, free, mealys, moores, words};

/// What is printed on `suffix` once `prefix` has been read, and whether all of it can be read.
fn after(
    run: &impl Fn(&str) -> Transduction,
    is_moore: bool,
    prefix: &str,
    suffix: &str,
) -> (Vec<String>, bool) {
    let (whole, before) = (run(&format!("{prefix}{suffix}")), run(prefix).output.len());
    (whole.output.symbols()[before - usize::from(is_moore)..].to_vec(), whole.finished)
}

fn check<M: Minimizable + Into<Machine>>(machine: &M, run: impl Fn(&str) -> Transduction) {
    let (found, any): (_, Machine) =
        (NerodeClasses::of_machine(machine, &free()).unwrap(), machine.clone().into());
    let (printer, is_moore) = (Printer::of(&any).unwrap(), matches!(any, Machine::Moore(_)));
    let firsts: Vec<_> =
        found.classes().map(|class| Plain::text(&found.first_word(class))).collect();
    let started: Vec<_> =
        found.classes().map(|class| printer.started_at(found.origins().of(class)[0])).collect();
    let witness = |a: &Machine, b: &Machine| {
        let verdict =
            outputs_agree(Printer::of(a).unwrap(), Printer::of(b).unwrap(), &free()).unwrap();
        verdict.witness().map(Plain::text)
    };
    for p in found.classes() {
        let (x, own) = (&firsts[p.index()], &started[p.index()]);
        assert!(found.origins().of(p).contains(run(x).states.last().unwrap()));
        assert!(
            found
                .origins()
                .of(p)
                .iter()
                .all(|&state| witness(own, &printer.started_at(state)).is_none())
        );
        for q in found.classes().take(p.index()) {
            let suffix = Plain::text(&found.distinguishing_word(p, q).unwrap());
            let differs = |word: &String| {
                after(&run, is_moore, x, word) != after(&run, is_moore, &firsts[q.index()], word)
            };
            assert!(differs(&suffix));
            let shorter = words("abc", suffix.len().min(3)).into_iter().find(differs);
            assert!(shorter.is_none_or(|first| first == suffix));
            assert_eq!(witness(own, &started[q.index()]), Some(suffix));
        }
    }
}

proptest! {
    #![proptest_config(testkit::config())]

    #[test]
    fn the_first_suffix_that_prints_differently_parts_two_classes(moore in moores(), mealy in mealys()) {
        check(&moore, |word| moore.run(word));
        check(&mealy, |word| mealy.run(word));
    }
}
