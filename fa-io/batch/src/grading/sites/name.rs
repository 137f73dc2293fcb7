//! What a course site's name for a file says.

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::grading) struct Author {
    pub name: String,
    /// The course site's identifier, which tells namesakes apart.
    pub id: Option<String>,
}

impl Author {
    pub fn named(name: impl Into<String>) -> Self {
        Self { name: name.into(), id: None }
    }

    pub fn with_id(name: impl Into<String>, id: impl Into<String>) -> Self {
        Self { name: name.into(), id: Some(id.into()) }
    }
}

/// When a file was handed in, as far as its name shows.
#[derive(Clone, Debug)]
pub(in crate::grading) struct Attempt {
    /// Only the attempts of one series replace each other.
    pub series: String,
    /// A later attempt has the greater list.
    pub order: Vec<u64>,
}

pub(in crate::grading) struct SiteName {
    pub author: Author,
    /// The author's own name for the file. It is empty for a folder, or a file that the site made.
    pub rest: String,
    pub attempt: Option<Attempt>,
}
