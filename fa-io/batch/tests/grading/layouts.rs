//! Every student is found, once.

use fa_batch::fa_formats::Limits;
use fa_batch::grading::{Assignment, Layout, Submissions};

use crate::classes::{ENDS_AB, Files, TWO, grade, grade_at, grade_zip, rows, unpack, zipped};

const RIGHT: &[u8] = ENDS_AB.as_bytes();
const WRONG: &[u8] = b"start: p\naccept: p\np a,b p\n";

#[track_caller]
fn check(assignment: &str, files: Files<'_>, layout: Layout, expected: &[&str]) {
    assert_eq!(rows(&grade(assignment, files)), expected);
    let folder = tempfile::tempdir().unwrap();
    unpack(folder.path(), files);
    let assignment = Assignment::parse(assignment, "hw.toml", &Limits::none()).unwrap();
    assert_eq!(Submissions::of_class(folder.path(), &assignment).unwrap().layout(), layout);
}

#[test]
fn each_student_may_have_a_zip() {
    let (a, b) =
        (zipped(&[("q1.fa", RIGHT)]), zipped(&[("hw/q1.fa", WRONG), ("hw/q10.fa", RIGHT)]));
    let expected = ["a: ok missing", "b: no ok"];
    check(TWO, &[("a.zip", &a), ("b.ZIP", &b)], Layout::Folders, &expected);
    // A zip that was unpacked beside itself is not a second answer.
    check(TWO, &[("a.zip", &a), ("a/q1.fa", RIGHT), ("b.zip", &b)], Layout::Folders, &expected);
}

#[test]
fn outer_folders_are_not_students() {
    let expected = ["a: ok missing", "b: no missing"];
    for outer in ["class/", "course/hw1/"] {
        let paths = ["a/q1.fa", "b/q1.fa"].map(|path| format!("{outer}{path}"));
        check(TWO, &[(&paths[0], RIGHT), (&paths[1], WRONG)], Layout::Folders, &expected);
    }
    let files: Files<'_> = &[("hw/a_11_901_q1.fa", RIGHT), ("hw/b_12_902_q1.fa", WRONG)];
    check(TWO, files, Layout::Canvas, &expected);
    let download = zipped(&[("a/q1.fa", RIGHT), ("b/q1.fa", WRONG)]);
    let folder = tempfile::tempdir().unwrap();
    unpack(folder.path(), &[("in/download.zip", &download)]);
    assert_eq!(rows(&grade_at(TWO, folder.path(), "in")), expected);
}

#[test]
fn a_lone_student_with_a_folder_for_each_exercise_is_one_student() {
    let files: Files<'_> = &[("a/q1/answer.fa", RIGHT), ("a/q10/answer.fa", WRONG)];
    check(TWO, files, Layout::Folders, &["a: ok no"]);
}

#[test]
fn hidden_folders_are_neither_students_nor_candidates() {
    let files: Files<'_> = &[
        ("a/q1.fa", RIGHT),
        ("a/.ipynb_checkpoints/q1-checkpoint.fa", WRONG),
        ("a/.git/q10.fa", WRONG),
        (".idea/q1.fa", WRONG),
        ("__MACOSX/a/q1.fa", WRONG),
    ];
    check(TWO, files, Layout::Folders, &["a: ok missing"]);
}

#[test]
fn two_entries_of_one_name_are_that_student_s_fault_alone() {
    let mut zip =
        zipped(&[("a/q1.fa", RIGHT), ("a/q7.fa", WRONG), ("a/q10.fa", RIGHT), ("b/q1.fa", RIGHT)]);
    // The writer refuses a name twice.
    while let Some(at) = zip.windows(7).position(|name| name == b"a/q7.fa") {
        zip[at + 3] = b'1';
    }
    let folder = tempfile::tempdir().unwrap();
    unpack(folder.path(), &[("in.zip", &zip)]);
    assert_eq!(rows(&grade_at(TWO, folder.path(), "in.zip")), ["a: error ok", "b: ok missing"]);
}

#[test]
fn a_path_past_the_limit_is_skipped() {
    let deep = format!("a/{}q1.fa", "d/".repeat(20_000));
    let class = grade_zip(TWO, &[(&deep, RIGHT), ("b/q1.fa", RIGHT)]);
    assert_eq!(rows(&class), ["a: missing missing", "b: ok missing"]);
    assert!(class.students[0].skipped[0].reason.contains("path"));
}

#[test]
fn canvas_names_students_groups_and_anonymous_work() {
    let files: Files<'_> = &[
        ("anon_4Fz9a_901_q1.fa", RIGHT),
        ("LATE_anon_77777_902_q1.fa", WRONG),
        ("late_LATE_13_903_q1.fa", RIGHT),
        ("quiz14_question_55_904_q10.fa", RIGHT),
        ("team_3_4821_99310_q1.fa", RIGHT),
        ("team_4_4822_99311_q1.fa", WRONG),
        ("typed_15_text.html", b"<p>a</p>"),
        ("typed_LATE_15_link.html", b"<p>a</p>"),
    ];
    let expected = [
        "anon_4Fz9a: ok missing",
        "anon_77777: no missing",
        "late: ok missing",
        "quiz: missing ok",
        "team_3: ok missing",
        "team_4: no missing",
        "typed: missing missing",
    ];
    check(TWO, files, Layout::Canvas, &expected);
}

#[test]
fn canvas_s_suffix_is_not_part_of_the_exercise_s_name() {
    let assignment = "[[exercise]]\nname = 'q1'\nsolution = 're:[ab]*ab'\n[[exercise]]\nname = 'q1-1'\n\
                      solution = 're:[ab]*ab'\nfiles = ['other.fa']";
    let files: Files<'_> =
        &[("a_11_901_q1.fa", WRONG), ("a_11_950_q1-1.fa", RIGHT), ("b_12_902_other-2.fa", RIGHT)];
    check(assignment, files, Layout::Canvas, &["a: ok missing", "b: missing ok"]);
    assert!(grade(assignment, files).students[0].skipped[0].reason.contains("later"));
}

#[test]
fn photos_and_dated_files_are_not_canvas_s() {
    for name in ["IMG_20240101_123456_1.jpg", "scan_2024_03_15_page.pdf", "notes_15_03_2024.txt"] {
        check(TWO, &[("a/q1.fa", RIGHT), (name, b"")], Layout::Folders, &["a: ok missing"]);
        check(TWO, &[("a_11_901_q1.fa", RIGHT), (name, b"")], Layout::Canvas, &["a: ok missing"]);
        assert_eq!(rows(&grade(TWO, &[("q1.fa", RIGHT), (name, b"")])), ["in: ok missing"]);
    }
    let dated: Files<'_> = &[("q1_2024_03_15.fa", RIGHT), ("q10_20240315_1200_final.fa", WRONG)];
    check(TWO, dated, Layout::OneStudent, &["in: ok no"]);
}

#[test]
fn blackboard_s_latest_attempt_counts() {
    let files: Files<'_> = &[
        ("Home_work 1_a_b_attempt_2024-01-05-23-59-07.txt", b"Name: A"),
        ("Home_work 1_a_b_attempt_2024-01-05-23-59-07_q1.fa", WRONG),
        ("Home_work 1_a_b_attempt_2024-01-05-23-59-07_q10.fa", RIGHT),
        ("Home_work 1_a_b_attempt_2024-01-06-08-00-00_Q1 fixed.fa", RIGHT),
        ("Home_work 1_c_attempt_2024-01-04-10-00-00.txt", b"Name: C"),
    ];
    check(TWO, files, Layout::Blackboard, &["a_b: ok ok", "c: missing missing"]);
}

#[test]
fn brightspace_s_latest_attempt_counts() {
    let files: Files<'_> = &[
        ("101-77 - Student A - Jan 5, 2024 1159 PM/q1.fa", RIGHT),
        ("101-77 - Student A - Jan 5, 2024 1201 AM/q1.fa", WRONG),
        ("102-77 - Group 2024 - B - 6 February 2024 905 AM - q1 - final.fa", WRONG),
        ("index.html", b""),
    ];
    check(
        TWO,
        files,
        Layout::Brightspace,
        &["Group 2024 - B: no missing", "Student A: ok missing"],
    );
}

#[test]
fn names_are_compared_in_nfc() {
    let (composed, decomposed) = ("Zo\u{eb}", "Zoe\u{308}");
    let paths = [format!("{composed}/q1.fa"), format!("{decomposed}/q10.fa")];
    let assignment = format!("students = ['{decomposed}']\n{TWO}");
    let class = grade_zip(&assignment, &[(&paths[0], RIGHT), (&paths[1], RIGHT)]);
    assert_eq!(rows(&class), [format!("{composed}: ok ok")]);
}

#[test]
fn the_assignment_overrides_the_layout() {
    let with = |layout| format!("layout = '{layout}'\n{TWO}");
    let nested: Files<'_> = &[("a/draft/q1.fa", RIGHT), ("a/final/q10.fa", RIGHT)];
    check(TWO, nested, Layout::Folders, &["draft: ok missing", "final: missing ok"]);
    check(&with("folders"), nested, Layout::Folders, &["a: ok ok"]);
    let numbered: Files<'_> = &[("a_11_901_q1.fa", RIGHT), ("b_12_902_q10.fa", RIGHT)];
    check(&with("one-student"), numbered, Layout::OneStudent, &["in: ok ok"]);
    let error = Assignment::parse(&with("mooodle"), "hw.toml", &Limits::none()).unwrap_err();
    assert!(error.to_string().contains("`moodle`"), "{error}");
}
