//! What is printed reads back.

use crate::common::Sandbox;

#[test]
fn listed_words_are_the_machine_s_words() {
    let fa = Sandbox::new();
    fa.write("names.fa", "start: p\naccept: r\np \"New York\" q\nq x,\"ε\" r\n");
    let characters = r"'re:a\nb|ε| c|\t|\x24\x27x\x27|'";
    for (machine, count) in [("names.fa", 2), (characters, 6)] {
        fa.run(&format!("fa words {machine} -o list.txt")).exits(0);
        assert_eq!(fa.read("list.txt").lines().count(), count);
        fa.run(&format!("fa run {machine} --words list.txt")).exits(0);
    }
    fa.run(&format!("fa equiv words:list.txt {characters}")).exits(0);
}

#[test]
fn a_batch_prints_a_witness_as_the_command_does() {
    let fa = Sandbox::new();
    fa.write("names.fa", "alphabet: a b ab\nstart: p\naccept: r\np a q\nq b r\n");
    fa.write("blanks.fa", "start: p\naccept: q\np a \" \" \" \" b q\n");
    let csv = fa.run("fa batch names.fa blanks.fa --csv -- equiv {} textbook:∅").exits(1).out;
    assert!(
        csv.contains("names.fa,no,false,a b,") && csv.contains("wrongly accepts a b,"),
        "{csv}"
    );
    fa.run("fa batch blanks.fa -- empty {}").prints("no\tblanks.fa\tno: $'a  b' is accepted");
}
