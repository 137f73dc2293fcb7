//! features:

use fa_show::explain::{self, View};
use fa_show::fa_minimize::Options;
use fa_show::fa_model::{Limits, StateNames, generate::Family};

fn main() -> Result<(), fa_show::Error> {
    let dfa = Family::Chain.generate(3, 2, 0, &Limits::none())?.to_dfa().unwrap();
    let steps = explain::minimization(&dfa, &StateNames::default(), &Options::new())?;
    assert!(steps.render(View::Latex).contains("tabular"));
    Ok(())
}
