//! features:

use fa_io::explain::{self, View};
use fa_io::fa_convert::{determinize, regex::Regex};
use fa_io::fa_minimize::Options;
use fa_io::fa_ops::Operation;
use fa_io::{Limits, StateNames};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let (limits, names) = (Limits::none(), &StateNames::default());
    let dfa = &determinize(&"a*b".parse::<Regex>()?.to_nfa(&limits)?, &limits)?;
    let product = explain::product([(dfa, names), (dfa, names)], Operation::Union, &limits)?;
    let steps = product.then(explain::minimization(dfa, names, &Options::new())?);
    assert!(steps.render(View::Text).contains("pair"));
    Ok(())
}
