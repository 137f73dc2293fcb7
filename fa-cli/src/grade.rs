//! `grade`: reads an assignment and its submissions, and writes the marks wherever they are wanted.

use std::path::{Path, PathBuf};

use fa_io::ReadOptions;
use fa_io::batch::Runner;
use fa_io::batch::grading::transfer::{self, Ticket};
use fa_io::batch::grading::{Assignment, Class, Grader, Submissions};
use fa_io::draw::Engine;

use crate::allocator;
use crate::arguments::command::Command;
use crate::arguments::grade::Grade;
use crate::arguments::options::Options;
use crate::arguments::source::is_dash;
use crate::backstop::{Backstop, Request};
use crate::failure::{Failure, Outcome};
use crate::guard::Guard;
use crate::job::{Job, save};
use crate::output::Output;
use crate::terminal::{as_cell, as_lines};

pub fn run(command: &Command, grade: &Grade, options: &Options) -> Outcome {
    check_flags(grade, options)?;
    let max_bytes = options.max_bytes();
    let job = Job::new(options, options.limits(max_bytes, None), Output::to_user(options));
    let mut guard = Guard::new(&job, command, options)?;
    let Job { limits, mut output, .. } = job;
    let assignment = Assignment::read_file(&grade.assignment, &limits)?;
    assignment.warnings().iter().for_each(|warning| output.warn(warning));
    let read =
        if grade.gradescope.is_some() { Submissions::of_student } else { Submissions::of_class };
    let submissions = read(&grade.submissions, &assignment)?;

    guard.reads(assignment.files().iter().chain(submissions.files()));
    // A file that was skipped may be replaced if it holds earlier results, but not if it is a machine.
    let is_handed_in = |path: &&PathBuf| {
        let options = ReadOptions::new().limits(&limits);
        path.is_file()
            && lies_in(path, &grade.submissions)
            && fa_io::read_file(path, &options).is_ok()
    };
    guard.reads(
        [&options.output, &options.report, &grade.csv, &grade.gradescope]
            .into_iter()
            .flatten()
            .filter(is_handed_in),
    );
    guard.writes(grade.csv.as_deref(), "--csv")?;
    guard.writes(grade.gradescope.as_deref(), "--gradescope")?;
    for page in grade.feedback.iter().flat_map(|folder| submissions.feedback_paths(folder)) {
        guard.writes(Some(&page), "--feedback")?;
    }
    guard.check()?;

    let class = mark(grade, options, &submissions, max_bytes)?;
    write(grade, options, &class, &mut output)?;
    class.all_skipped().for_each(|skipped| output.note(as_cell(skipped.to_string())));
    let count = submissions.student_count();
    let students = if count == 1 { "student" } else { "students" };
    output.note(format!("found {count} {students}; the layout is {}", submissions.layout()));
    if class.students.is_empty() {
        output.warn(format!("{} has no submissions", grade.submissions.display()));
    }
    output.finish(true)
}

impl Request for Ticket {
    type Answer = transfer::Outcome;

    fn max_bytes(&self) -> usize {
        self.max_bytes
    }
}

fn mark(
    grade: &Grade,
    options: &Options,
    submissions: &Submissions<'_>,
    max_bytes: usize,
) -> Outcome<Class> {
    let (jobs, timeout) =
        (options.jobs(grade.jobs), options.timeout.unwrap_or(Grader::DEFAULT_TIMEOUT));
    let has_pages = options.report.is_some() || grade.feedback.is_some();
    let grader = Grader::new()
        .runner(Runner::new().jobs(jobs).max_bytes(max_bytes))
        .limits(&options.limits(max_bytes, None).memory_gauge(allocator::since_mark))
        .timeout(timeout)
        .diagrams(has_pages.then(|| options.engine(Engine::Positions)));
    let attempt = |ticket: &Ticket| {
        let outcome = grader.attempt(submissions, *ticket);
        if outcome.wants_memory {
            allocator::release();
        }
        outcome
    };
    let backstop =
        Backstop::start(jobs.get().min(submissions.student_count()), Some(timeout), &attempt);
    Ok(grader.grade_with(submissions, |ticket| backstop.run(&ticket))?)
}

fn check_flags(grade: &Grade, options: &Options) -> Outcome {
    let Options { from, alphabet, symbols, start, accept, to, explain, .. } = options;
    let is_set = [
        from.is_some(),
        alphabet.is_some(),
        symbols.is_some(),
        start.is_some(),
        !accept.is_empty(),
        to.is_some(),
        explain.is_some(),
    ];
    if is_set.contains(&true) || options.comma_lists || options.literal_labels || options.search {
        return Err(Failure::usage(
            "`grade` takes no flags for reading or explaining; set `alphabet`, `syntax` or `comma_lists` in the assignment",
        ));
    }
    let is_printed = |path: &Option<PathBuf>| path.as_deref().is_some_and(is_dash);
    if [options.json, is_printed(&grade.csv), is_printed(&grade.gradescope)]
        .iter()
        .filter(|&&is| is)
        .count()
        > 1
    {
        return Err(Failure::usage(
            "only one of --json, --csv and --gradescope can go to standard output; give the others a file",
        ));
    }
    if grade.feedback.as_ref().is_some_and(|folder| lies_in(folder, &grade.submissions)) {
        return Err(Failure::usage(
            "the folder for --feedback would be taken for a student's; choose one outside the submissions",
        ));
    }
    Ok(())
}

/// The path need not exist yet.
fn lies_in(path: &Path, folder: &Path) -> bool {
    let Ok(path) = std::path::absolute(path) else { return false };
    let existing = path.ancestors().find_map(|part| part.canonicalize().ok());
    existing.zip(folder.canonicalize().ok()).is_some_and(|(path, folder)| path.starts_with(folder))
}

fn write(grade: &Grade, options: &Options, class: &Class, output: &mut Output) -> Outcome {
    // This makes the folder, which the other outputs may lie in.
    if let Some(folder) = &grade.feedback {
        class.write_feedback(folder)?;
    }
    if let Some(path) = &options.report {
        save(path, &class.to_html())?;
    }
    let mut others: Vec<(&Path, String)> = Vec::new();
    if let Some(path) = &grade.csv {
        let mut csv = Vec::new();
        class.write_csv(&mut csv)?;
        others.push((path, String::from_utf8_lossy(&csv).into()));
    }
    if let (Some(path), [student]) = (&grade.gradescope, &class.students[..]) {
        others.push((path, format!("{:#}\n", student.to_gradescope())));
    }
    for (path, text) in &others {
        if is_dash(path) { output.text(&as_lines(text.clone()))? } else { save(path, text)? }
    }
    if others.iter().any(|(path, _)| is_dash(path)) {
        Ok(())
    } else if options.json {
        class
            .students
            .iter()
            .try_for_each(|student| output.text(&as_lines(format!("{}\n", student.to_json()))))
    } else {
        output.text(&class.to_string())
    }
}
