//! Puts questions to Node, Python, PCRE and grep.

use std::io::Write;
use std::process::{Command, Output, Stdio};

use fa_convert::regex::Syntax;
use serde_json::json;

pub struct Question {
    pub pattern: String,
    pub words: Vec<String>,
    pub is_search: bool,
}

/// For each question, whether each word matches, or `None` if the engine refuses the pattern.
pub fn ask(syntax: Syntax, questions: &[Question]) -> Vec<Option<Vec<bool>>> {
    let (program, arguments) = match syntax {
        Syntax::Posix => return questions.iter().map(grep).collect(),
        Syntax::JavaScript => ("node", ["-e", include_str!("verdicts.js"), "js"]),
        _ => ("python3", ["-c", include_str!("verdicts.py"), syntax.name()]),
    };
    let as_json =
        |q: &Question| json!({"pattern": q.pattern, "words": q.words, "search": q.is_search});
    let input = serde_json::Value::from_iter(questions.iter().map(as_json)).to_string();
    let output = run(Command::new(program).args(arguments), &input);
    assert!(output.status.success(), "{program} failed");
    serde_json::from_slice(&output.stdout).unwrap()
}

fn grep(question: &Question) -> Option<Vec<bool>> {
    let lines: String = question.words.iter().map(|word| format!("{word}\n")).collect();
    let arguments = ["-Exan", "--", &question.pattern];
    let output = run(Command::new("grep").args(arguments).env("LC_ALL", "C.UTF-8"), &lines);
    let found = String::from_utf8(output.stdout).unwrap();
    let has_line = |number| found.split('\n').any(|line| line.starts_with(&format!("{number}:")));
    (output.status.code()? < 2).then(|| (1..=question.words.len()).map(has_line).collect())
}

fn run(command: &mut Command, input: &str) -> Output {
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    // One that stops early shows in its exit code.
    _ = child.stdin.take().unwrap().write_all(input.as_bytes());
    child.wait_with_output().unwrap()
}
