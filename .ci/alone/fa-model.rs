//! features: serde

use fa_model::graph::petgraph::algo::is_cyclic_directed;
use fa_model::{Dfa, Limits};

fn main() -> Result<(), fa_model::BuildError> {
    let next = |&count: &u8, _: &char| Some((count + 1) % 2);
    let (even, _) = Dfa::explore(0, ['a'], next, |&count| count == 0, &Limits::none())?;
    assert!(even.accepts(b"aa") && is_cyclic_directed(&even));
    assert_eq!(Dfa::from_graph(&even.to_graph())?, even);
    Ok(())
}
