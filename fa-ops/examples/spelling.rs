//! Suggests spellings: the words of a dictionary that are one edit away.

use fa_ops::fa_convert::from_words;
use fa_ops::{LimitError, Limits, intersection, near, words};

fn main() -> Result<(), LimitError> {
    let limits = Limits::none();
    let dictionary = from_words(["stage", "stale", "start", "state", "states", "string"], &limits)?;
    let typed = from_words(["stare"], &limits)?.with_alphabet(&('a'..='z').into(), &limits)?;
    let suggestions = intersection(&dictionary, &near(&typed, 1, &limits)?, &limits)?;
    for word in words(&suggestions, &limits)? {
        println!("{}", word?);
    }
    Ok(())
}
