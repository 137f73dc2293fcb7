//! Whose a file is, and for which exercise, by its name.

use std::path::Path;

use fa_formats::Format;

use super::exercise::Exercise;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Author {
    pub name: String,
    /// The course site's number, which tells namesakes apart.
    pub id: Option<String>,
}

fn is_number(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// The author in a name from Moodle or Canvas, and the rest of the name.
pub(super) fn from_course_site(name: &str) -> Option<(Author, String)> {
    // Moodle: `Name_123_assignsubmission_file_rest`, for a file or a folder.
    if let Some((who, rest)) = name.split_once("_assignsubmission_") {
        let (name, id) = who
            .rsplit_once('_')
            .filter(|parts| is_number(parts.1))
            .map_or((who, None), |(name, id)| (name, Some(id)));
        let author = Author { name: name.into(), id: id.map(String::from) };
        return Some((author, rest.split_once('_').map_or("", |parts| parts.1).into()));
    }
    // Canvas: `name_123_456_rest` or `name_LATE_123_456_rest`.
    let parts: Vec<_> = name.split('_').collect();
    let at = (1..parts.len().saturating_sub(2))
        .find(|&at| is_number(parts[at]) && is_number(parts[at + 1]))?;
    let is_late = at > 1 && parts[at - 1].eq_ignore_ascii_case("late");
    let author =
        Author { name: parts[..at - usize::from(is_late)].join("_"), id: Some(parts[at].into()) };
    Some((author, parts[at + 2..].join("_")))
}

/// What systems and tools leave in folders.
pub(super) fn is_litter(name: &str) -> bool {
    name.starts_with("._")
        || ["__MACOSX", ".DS_Store", "Thumbs.db", "desktop.ini", ".git"].contains(&name)
}

/// The runs of letters and of digits, in lower case and without leading zeros.
pub(super) fn tokens(name: &str) -> Vec<String> {
    let lower: Vec<char> = name.to_lowercase().chars().collect();
    let runs = lower.chunk_by(|a, b| {
        a.is_alphabetic() && b.is_alphabetic() || a.is_numeric() && b.is_numeric()
    });
    let token = |run: &[char]| {
        run[run.iter().take(run.len() - 1).take_while(|&&c| c == '0').count()..].iter().collect()
    };
    runs.filter(|run| run[0].is_alphanumeric()).map(token).collect()
}

/// The name without what a browser adds to a second download, as in `q1 (2)`.
fn without_copy_number(stem: &str) -> &str {
    let parts = stem.trim_end().strip_suffix(')').and_then(|rest| rest.rsplit_once('('));
    parts.filter(|parts| is_number(parts.1) && !parts.0.is_empty()).map_or(stem, |parts| parts.0)
}

/// The exercises that a student's file is for, or why it is for none. `path` has `/` between its parts.
pub(super) fn exercises_for(
    path: &str,
    exercises: &[Exercise],
) -> Result<Vec<usize>, &'static str> {
    let (folder, name) = path.rsplit_once('/').unwrap_or(("", path));
    let any_case = glob::MatchOptions { case_sensitive: false, ..Default::default() };
    let is_listed = |&at: &usize| {
        exercises[at]
            .files
            .iter()
            .any(|glob| [path, name].iter().any(|text| glob.matches_with(text, any_case)))
    };
    let listed: Vec<_> = (0..exercises.len()).filter(is_listed).collect();
    if !listed.is_empty() {
        return Ok(listed);
    }
    let (stem, ending) = name.rsplit_once('.').unwrap_or((name, ""));
    // In `q1.2` the dot begins no ending.
    let (stem, ending) = if is_number(ending) { (name, "") } else { (stem, ending) };
    let named = [without_copy_number(stem), folder]
        .map(|text| named_in(text, exercises))
        .into_iter()
        .find(|named| !named.is_empty());
    let is_readable = ending.is_empty()
        || ending.eq_ignore_ascii_case("xml")
        || Format::from_path(Path::new(name)).is_some();
    match named {
        None => Err("its name is that of no exercise"),
        Some(_) if !is_readable => {
            Err("its ending is not that of a machine, an expression or a grammar")
        }
        Some(named) if named.len() > 1 => Err("its name fits several exercises"),
        Some(named) => Ok(named),
    }
}

/// The exercises whose names stand in a text, unless only as a part of another's, as `q1` does in `q1a`.
fn named_in(text: &str, exercises: &[Exercise]) -> Vec<usize> {
    let has = |whole: &[String], part: &[String]| whole.windows(part.len()).any(|run| run == part);
    let by_name = exercises.iter().enumerate().filter(|(_, exercise)| exercise.files.is_empty());
    let own = tokens(text);
    let found: Vec<_> = by_name
        .map(|(at, exercise)| (at, tokens(&exercise.name)))
        .filter(|(_, name)| has(&own, name))
        .collect();
    let is_whole = |(at, name): &&(usize, Vec<String>)| {
        found.iter().all(|other| other.0 == *at || !has(&other.1, name))
    };
    found.iter().filter(is_whole).map(|found| found.0).collect()
}
