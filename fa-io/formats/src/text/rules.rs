//! Files of lexer rules.

use fa_convert::regex::{Parser, Regex, Syntax};
use fa_model::engine::fault::{Parsed, Place, refuse};

use crate::parsing::context::Warnings;
use crate::syntax::expression::{regex_fault, regex_note};
use crate::syntax::scan;
use crate::{Diagnostic, Error, Text};

type Rules<'t> = Vec<(&'t str, Regex)>;

impl Text {
    /// The lexer rules in the text. A line is a name, blanks and a pattern, or a comment after `#`.
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`] if there is no rule, or a pattern is missing or malformed, and
    /// [`Error::Limit`] at a limit that the text was read with.
    pub fn rules(&self) -> Result<Vec<(&str, Regex)>, Error> {
        Ok(self.rules_with_warnings()?.0)
    }

    /// The [`rules`](Self::rules), and what in them may not be as their author meant.
    ///
    /// # Errors
    ///
    /// As for [`rules`](Self::rules).
    ///
    /// ```
    /// use fa_formats::{Limits, Text};
    ///
    /// let text = Text::read("NAME [a-z]+\nTAG <.*?>\n".as_bytes(), "rules", &Limits::none())?;
    /// let (rules, warnings) = text.rules_with_warnings()?;
    /// assert_eq!((rules.len(), warnings[0].position()), (2, Some((2, 7))));
    /// # Ok::<(), fa_formats::Error>(())
    /// ```
    pub fn rules_with_warnings(&self) -> Result<(Rules<'_>, Vec<Diagnostic>), Error> {
        let (parser, mut warnings) =
            (Parser::new(Syntax::Standard).token(true).limits(self.limits()), Warnings::default());
        let mut parse = || -> Parsed<Vec<_>> {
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
                let (regex, doubts) =
                    parser.parse(pattern).map_err(|error| regex_fault(error, pattern))?;
                doubts.into_iter().for_each(|doubt| warnings.add(regex_note(doubt, pattern)));
                rules.push((name, regex));
            }
            if rules.is_empty() {
                refuse!(Place::FILE, "there are no rules");
            }
            Ok(rules)
        };
        let rules = parse().map_err(|fault| Error::of_fault(fault, self.name(), self.as_str()))?;
        Ok((rules, warnings.locate(self.name(), self.as_str())))
    }
}
