//! features:

use fa_ops::fa_convert::{lexer, regex::Regex};
use fa_ops::{Limits, is_subset, scan::Lexer};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let limits = Limits::none();
    let rules: [(&str, Regex); 2] = [("IF", "if".parse()?), ("NAME", "[a-z]+".parse()?)];
    assert!(
        is_subset(&rules[0].1.to_nfa(&limits)?, &rules[1].1.to_nfa(&limits)?, &limits)?.holds()
    );
    let lexer = Lexer::new(&lexer::compile(&rules, &limits)?.machine, &limits)?;
    assert_eq!(lexer.tokens("iffy").next().transpose()?.map(|token| token.name), Some("NAME"));
    Ok(())
}
