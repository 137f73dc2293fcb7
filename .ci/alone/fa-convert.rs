//! features: fst

use fa_convert::fst::{IntoStreamer, Set};
use fa_convert::regex::Regex;
use fa_convert::{ByteDfa, Limits, determinize};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let limits = Limits::none();
    let dfa = determinize(&r"\w+".parse::<Regex>()?.to_nfa(&limits)?, &limits)?;
    let set = Set::from_iter(["a b", "æø"])?;
    assert_eq!(set.search(ByteDfa::new(&dfa, &limits)?).into_stream().into_strs()?, ["æø"]);
    Ok(())
}
