//! Blackboard: `Title_user_attempt_2024-01-05-23-59-07_rest`, and a receipt with `.txt` for `_rest`.
//!
//! The word `attempt` is translated, and both the title and the user may have underscores.

use super::name::{Attempt, Author, SiteName};
use crate::grading::naming::is_number;

const TIME: &str = "2024-01-05-23-59-07";

/// The names of one download.
pub(in crate::grading) struct Blackboard {
    /// The title with its underscore, if several users' names show where it ends.
    title: Option<String>,
}

struct Parts<'n> {
    title_and_user: &'n str,
    time: Vec<u64>,
    rest: &'n str,
}

fn split(name: &str) -> Option<Parts<'_>> {
    name.match_indices('_').find_map(|(at, _)| {
        let (time, rest) = name[at + 1..].split_at_checked(TIME.len())?;
        let is_time = time
            .split('-')
            .map(|field| is_number(field).then_some(field.len()))
            .eq(TIME.split('-').map(|field| Some(field.len())));
        let (title_and_user, word) = name[..at].rsplit_once('_')?;
        let is_attempt =
            title_and_user.contains('_') && word.chars().all(|c| c.is_alphabetic() || c == ' ');
        (is_time && is_attempt).then(|| Parts {
            title_and_user,
            time: time.split('-').flat_map(str::parse).collect(),
            rest,
        })
    })
}

impl Blackboard {
    pub fn new<'n>(names: impl Iterator<Item = &'n str>) -> Self {
        let all: Vec<_> = names.filter_map(split).map(|parts| parts.title_and_user).collect();
        let title =
            all.iter().min().zip(all.iter().max()).filter(|(first, last)| first != last).and_then(
                |(first, last)| {
                    let ends = first.rmatch_indices('_').map(|(at, _)| &first[..=at]);
                    ends.into_iter().find(|title| last.starts_with(title))
                },
            );
        Self { title: title.map(String::from) }
    }

    /// Whether a name has the English word, which no other file is likely to have before a time.
    pub fn is_certain(name: &str) -> bool {
        name.contains("_attempt_") || split(name).is_some_and(|parts| parts.rest == ".txt")
    }

    pub fn parse(&self, name: &str) -> Option<SiteName> {
        let Parts { title_and_user, time, rest } = split(name)?;
        let after_title = self.title.as_ref().and_then(|title| title_and_user.strip_prefix(title));
        let user = after_title.or_else(|| title_and_user.rsplit('_').next())?;
        let rest = if ["", ".txt"].contains(&rest) { "" } else { rest.strip_prefix('_')? };
        let attempt = Attempt { series: String::new(), order: time };
        Some(SiteName {
            author: Author::with_id(user, user),
            rest: rest.into(),
            attempt: Some(attempt),
        })
    }
}
