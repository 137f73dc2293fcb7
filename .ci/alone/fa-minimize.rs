//! features: regex

use fa_minimize::fa_convert::regex::Regex;
use fa_minimize::{Limits, Options, minimize_by_key, minimize_nfa};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let nfa = "(a|b)*abb".parse::<Regex>()?.to_nfa(&Limits::none())?;
    let dfa = minimize_nfa(&nfa, &Options::new())?;
    assert_eq!(minimize_by_key(&dfa, |_| (), &Options::new())?.machine().state_count(), 4);
    Ok(())
}
