//! The work on one file and its outcome, as they pass between processes. Not public API.

use fa_model::Word;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::requirement::{Requirement, Unmet};
use super::results::{Mark, Run, Standing};
use crate::Mistake;

/// One attempt at one file.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Ticket {
    pub(super) student: usize,
    pub(super) exercise: usize,
    /// The memory that the attempt may use.
    pub max_bytes: usize,
}

/// The result of an attempt.
#[derive(Debug, Serialize, Deserialize)]
pub struct Outcome {
    #[serde(with = "MarkFields")]
    pub(super) mark: Mark,
    /// Whether more memory might give another mark.
    pub wants_memory: bool,
}

// The public types get no serde of their own, which would have to stay as it is.

#[derive(Serialize, Deserialize)]
#[serde(remote = "Mark")]
struct MarkFields {
    name: String,
    #[serde(with = "StandingVariants")]
    standing: Standing,
    #[serde(with = "exact")]
    points: f64,
    #[serde(with = "exact")]
    max_points: f64,
    file: Option<String>,
    message: String,
    #[serde(with = "word")]
    witness: Option<Word>,
    #[serde(with = "mistake")]
    mistake: Option<Mistake>,
    #[serde(with = "unmet")]
    unmet: Vec<Unmet>,
    repair: Vec<String>,
    warnings: Vec<String>,
    shows_repair: bool,
    run: Option<Run>,
    picture: Option<String>,
}

#[derive(Serialize, Deserialize)]
#[serde(remote = "Standing")]
enum StandingVariants {
    Ok,
    No,
    Missing,
    Error,
    Limit,
}

#[derive(Serialize, Deserialize)]
#[serde(remote = "Requirement")]
enum RequirementVariants {
    Dfa,
    Nfa,
    NoEpsilon,
    Complete,
    Minimal,
    Regex,
    Grammar,
    Moore,
    Mealy,
    MaxStates(usize),
}

#[derive(Serialize, Deserialize)]
struct UnmetFields(#[serde(with = "RequirementVariants")] Requirement, String);

/// Defines a module for serde's `with`, which passes a type as another.
macro_rules! passed_as {
    ($module:ident: $own:ty => $other:ty, $there:expr, $back:expr) => {
        mod $module {
            use super::*;

            pub fn serialize<S: Serializer>(
                value: &$own,
                serializer: S,
            ) -> Result<S::Ok, S::Error> {
                let there: fn(&$own) -> $other = $there;
                there(value).serialize(serializer)
            }

            pub fn deserialize<'de, D: Deserializer<'de>>(
                deserializer: D,
            ) -> Result<$own, D::Error> {
                <$other>::deserialize(deserializer).map($back)
            }
        }
    };
}

passed_as!(exact: f64 => u64, |points| points.to_bits(), f64::from_bits);
passed_as!(word: Option<Word> => Option<Vec<String>>,
    |word| word.as_ref().map(|word| word.symbols().to_vec()),
    |symbols| symbols.map(Word::from_iter));
passed_as!(mistake: Option<Mistake> => Option<bool>,
    |mistake| mistake.map(|mistake| mistake == Mistake::WronglyAccepts),
    |accepts| accepts.map(|accepts| if accepts { Mistake::WronglyAccepts } else { Mistake::WronglyRejects }));
passed_as!(unmet: Vec<Unmet> => Vec<UnmetFields>,
    |all| all.iter().map(|unmet| UnmetFields(unmet.requirement, unmet.reason.clone())).collect(),
    |all| all.into_iter().map(|UnmetFields(requirement, reason)| Unmet { requirement, reason }).collect());
