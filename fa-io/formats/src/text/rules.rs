//! Files of lexer rules.

use fa_convert::regex::{Regex, Syntax};
use fa_model::engine::fault::{Parsed, Place, refuse};

use crate::syntax::expression::regex_fault;
use crate::syntax::scan;
use crate::{Error, Text};

impl Text {
    /// The lexer rules in the text. A line is a name, blanks and a pattern, or a comment after `#`.
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`] if there is no rule, or a pattern is missing or malformed.
    pub fn rules(&self) -> Result<Vec<(&str, Regex)>, Error> {
        let parse = || -> Parsed<Vec<_>> {
            let mut rules = Vec::new();
            for line in scan::lines(self.as_str())
                .filter(|line| !line.trim().is_empty() && !line.trim().starts_with('#'))
            {
                let Some((name, rest)) = line
                    .trim_start()
                    .split_once(char::is_whitespace)
                    .filter(|parts| !parts.1.trim().is_empty())
                else {
                    refuse!(line, "the rule `{}` has no pattern", line.trim(); "write a name, a space and a pattern");
                };
                let (rest, trimmed) = (rest.trim_start(), rest.trim());
                let escapes_blank =
                    trimmed.bytes().rev().take_while(|&byte| byte == b'\\').count() % 2 == 1;
                let pattern =
                    rest.get(..trimmed.len() + usize::from(escapes_blank)).unwrap_or(trimmed);
                let regex = Regex::parse(pattern, Syntax::Standard);
                rules.push((name, regex.map_err(|error| regex_fault(error, pattern))?));
            }
            if rules.is_empty() {
                refuse!(Place::FILE, "there are no rules");
            }
            Ok(rules)
        };
        parse().map_err(|fault| Error::of_fault(fault, self.name(), self.as_str()))
    }
}
