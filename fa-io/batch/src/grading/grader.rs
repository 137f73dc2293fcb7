//! Marks every student's every exercise, on all cores.

use std::time::Duration;

use fa_formats::Error;
use fa_model::{Limits, Resource};
use fa_show::draw::Engine;

use super::exercise::Exercise;
use super::marking::Marker;
use super::results::{Class, Mark, Standing, Student};
use super::submissions::{Candidates, Content, MAX_FILE_MEGABYTES, Submissions};
use crate::Runner;
use crate::workers::guarded;

/// The choices for grading. See the [module](super) for an example.
#[derive(Debug)]
pub struct Grader {
    runner: Runner,
    limits: Limits,
    timeout: Duration,
    engine: Option<Engine>,
}

impl Default for Grader {
    fn default() -> Self {
        Self {
            runner: Runner::new().max_bytes(1 << 30),
            limits: Limits::none(),
            timeout: Duration::from_secs(10),
            engine: None,
        }
    }
}

impl Grader {
    /// A [`Runner`] with a gigabyte, ten seconds for each file, and no diagrams.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the runner, for its jobs and its memory. Grading keeps no journal.
    #[must_use]
    pub fn runner(self, runner: Runner) -> Self {
        Self { runner, ..self }
    }

    /// Sets the limits for each file, but for its memory and its time.
    #[must_use]
    pub fn limits(self, limits: &Limits) -> Self {
        Self { limits: limits.clone(), ..self }
    }

    /// Sets the time for each file.
    #[must_use]
    pub fn timeout(self, timeout: Duration) -> Self {
        Self { timeout, ..self }
    }

    /// Sets what lays out the diagrams for the pages. Without an engine they have none.
    #[must_use]
    pub fn diagrams(self, engine: impl Into<Option<Engine>>) -> Self {
        Self { engine: engine.into(), ..self }
    }

    /// Grades submissions by their assignment. Whatever goes wrong with one file is that file's mark.
    ///
    /// # Errors
    ///
    /// If no thread can be started.
    pub fn grade(&self, submissions: &Submissions<'_>) -> Result<Class, Error> {
        let assignment = submissions.assignment;
        let all: Vec<_> = submissions.students.iter().collect();
        let workers = self.runner.workers(all.len());
        let grade_one = |at: usize| {
            let (author, handed) = all[at];
            let mark = |(exercise, candidates)| {
                workers
                    .with_enough_memory(
                        |max_bytes| self.mark(exercise, candidates, max_bytes),
                        |tried| tried.1,
                    )
                    .0
            };
            // Namesakes are next to each other.
            let has_namesake = [at.wrapping_sub(1), at + 1]
                .iter()
                .any(|&other| all.get(other).is_some_and(|other| other.0.name == author.name));
            Student {
                name: author
                    .id
                    .as_ref()
                    .filter(|_| has_namesake)
                    .map_or(author.name.clone(), |id| format!("{} ({id})", author.name)),
                id: author.id.clone(),
                exercises: assignment.exercises.iter().zip(&handed.exercises).map(mark).collect(),
                skipped: handed.skipped.clone(),
            }
        };
        let mut students = Vec::new();
        workers.run(grade_one, |student| {
            students.push(student);
            Ok(())
        })?;
        let exercises = assignment.exercises.iter().map(|exercise| exercise.name.clone()).collect();
        Ok(Class {
            title: assignment.title.clone(),
            exercises,
            students,
            skipped: submissions.strays.clone(),
        })
    }

    /// The mark, and whether more memory might give another.
    fn mark(&self, exercise: &Exercise, candidates: &Candidates, max_bytes: usize) -> (Mark, bool) {
        let failed = |standing, message: String| Mark::new(exercise, standing, message);
        let (name, content) = match (&candidates.names[..], &candidates.content) {
            ([name], Some(content)) => (name, content),
            ([], _) => {
                return (failed(Standing::Missing, "no file is for this exercise".into()), false);
            }
            (names, _) => {
                let message = format!(
                    "{} files could be for this exercise, and none is graded: {}",
                    names.len(),
                    names.join(", ")
                );
                return (failed(Standing::Error, message), false);
            }
        };
        let (limits, mut wants_memory) =
            (self.limits.clone().max_bytes(max_bytes).timeout(self.timeout), false);
        let marker = Marker { exercise, engine: self.engine, limits: &limits };
        let mark = match content {
            Content::TooLarge => {
                failed(Standing::Limit, format!("{name} has more than {MAX_FILE_MEGABYTES} MB"))
            }
            Content::Unreadable(cause) => failed(Standing::Error, format!("{name}: {cause}")),
            Content::Bytes(bytes) => match guarded(|| marker.mark(name, bytes)) {
                Ok(Ok(mark)) => mark,
                Ok(Err(Error::Limit(limit))) => {
                    wants_memory = matches!(limit.resource(), Resource::Bytes(_));
                    failed(Standing::Limit, limit.to_string())
                }
                Ok(Err(Error::Invalid(diagnostic))) => {
                    failed(Standing::Error, format!("{diagnostic:#}"))
                }
                Ok(Err(error)) => failed(Standing::Error, error.to_string()),
                Err(panic) => failed(Standing::Error, panic),
            },
        };
        (Mark { file: Some(name.clone()), ..mark }, wants_memory)
    }
}
