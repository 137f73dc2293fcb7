//! `fa batch`.

use std::io::{BufRead, BufReader};

use serde_json::{Value, json};

use crate::common::{Ran, Sandbox};

fn without_times(ran: &Ran) -> Vec<Value> {
    let mut records = ran.json();
    records.iter_mut().for_each(|record| record["time_s"] = Value::Null);
    records
}

fn submissions() -> Sandbox {
    let fa = Sandbox::new();
    fa.write("in/ann.fa", fa.read("ends-ab.fa"))
        .write("in/=bob.fa", fa.read("no-aa.fa"))
        .write("in/late/cy.fa", "junk\n");
    fa.write("in/di.fa", "start: 0\naccept: 2\n0 a 1\n1 b 2\n3 a 3\n");
    fa
}

#[test]
fn grading_gives_the_mistake_and_the_sizes() {
    let fa = submissions();
    let ran = fa
        .run("fa batch in --json --csv marks.csv --report marks.html -- equiv ends-ab.fa {}")
        .exits(2)
        .says("4 files: 1 ok, 2 no, 1 error");
    let fields = ["file", "status", "witness", "mistake", "states", "minimal_states"];
    assert_eq!(
        ran.json()
            .iter()
            .map(|record| json!(fields.map(|field| &record[field])))
            .collect::<Vec<_>>(),
        [
            json!(["in/=bob.fa", "no", [], "wrongly accepts", 3, 3]),
            json!(["in/ann.fa", "ok", null, null, 3, 3]),
            json!(["in/di.fa", "no", ["a", "a", "b"], "wrongly rejects", 4, 3]),
            json!(["in/late/cy.fa", "error", null, null, null, null]),
        ]
    );
    assert!(fa.read("marks.csv").contains("\nin/di.fa,no,false,aab,wrongly rejects,4,3,"));
    assert_eq!(fa.read("marks.html").matches("<svg").count(), 3);
}

#[test]
fn a_closed_pipe_does_not_cost_the_report() {
    let fa = submissions();
    let mut child = fa
        .command(&shlex::split("fa batch in --report r.html -- info {}").unwrap())
        .spawn()
        .unwrap();
    drop(child.stdout.take());
    assert_eq!(child.wait().unwrap().code(), Some(2));
    assert!(fa.read("r.html").contains("4 files"));
}

#[test]
fn shards_cover_every_file_once() {
    let fa = submissions();
    let mut files: Vec<_> = (1..=3)
        .flat_map(|k| {
            without_times(&fa.run(&format!("fa batch in --shard {k}/3 --json -- info {{}}")))
        })
        .collect();
    files.sort_by_key(|record| record["file"].to_string());
    assert_eq!(files, without_times(&fa.run("fa batch in --json -- info {}")));
}

#[test]
fn inputs_are_overwritten_only_when_asked() {
    let fa = submissions();
    fa.run("fa batch in --out-dir in -- complement {}").exits(2).says("--overwrite");
    fa.run("fa batch in -- complement {} -o out.fa").exits(2).says("--out-dir");
    for resume in ["", "--resume"] {
        fa.run(&format!("fa batch in/ann.fa --out-dir in --overwrite {resume} -- complement {{}}"))
            .exits(0);
        fa.run("fa run in/ann.fa ab").exits(1);
    }
}

#[test]
fn a_file_passes_whatever_runs_beside_it() {
    let fa = Sandbox::new();
    for (name, states) in [("a", 17), ("b", 40), ("c", 17), ("d", 17)] {
        fa.write(
            &format!("in/{name}.fa"),
            fa.run(&format!("fa generate nth-from-end --states {states}")).out,
        );
    }
    let [alone, together] = [1, 4].map(|jobs| {
        without_times(
            &fa.run(&format!(
                "fa batch in --json --jobs {jobs} --max-memory 6M -- determinize {{}}"
            ))
            .exits(3),
        )
    });
    assert_eq!(
        alone.iter().map(|record| &record["status"]).collect::<Vec<_>>(),
        ["ok", "limit", "ok", "ok"]
    );
    assert_eq!(alone, together);
}

#[test]
fn a_killed_batch_resumes_to_the_same_results() {
    let fa = Sandbox::new();
    let machine = fa.run("fa generate nth-from-end --states 9").out;
    // The results fill the pipe, so the batch cannot end before it is killed.
    (0..900).for_each(|file| _ = fa.write(&format!("in/{file:03}.fa"), &machine));
    let line = "fa batch in --json --out-dir out --resume -- determinize {}";
    let mut child =
        fa.command(&shlex::split(&line.replace("--resume", "")).unwrap()).spawn().unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
    assert_eq!(lines.by_ref().take(20).count(), 20);
    child.kill().unwrap();
    assert!(!child.wait().unwrap().success());

    let (whole, outputs) = (fa.run("fa determinize in/000.fa").out, || {
        std::fs::read_dir(fa.path("out"))
            .unwrap()
            .map(|entry| entry.unwrap().file_name().into_string().unwrap())
    });
    assert!(
        outputs()
            .filter(|name| !name.starts_with('.'))
            .all(|name| fa.read(&format!("out/{name}")) == whole)
    );
    let resumed = fa.run(line).exits(0);
    let reused: usize = resumed.err.split(['(', ' ']).rev().nth(4).unwrap().parse().unwrap();
    assert!((20..900).contains(&reused), "{}", resumed.err);
    assert_eq!(outputs().count(), 900);
    assert_eq!(without_times(&resumed), without_times(&fa.run(&line.replace("--resume", ""))));
}
