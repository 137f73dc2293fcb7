//! An expression as text, by way of its machine where a syntax lacks its signs.

use std::fmt;

use fa_model::engine::Meter;
use fa_model::{Limits, Stage};

use super::{Error, Regex, Syntax};

/// The memory that `Display` may spend on the machine of an expression.
const MAX_DISPLAY_BYTES: usize = 1 << 28;

impl Regex {
    /// The expression as text. Assertions are kept in [`Syntax::Standard`], and elsewhere resolved.
    ///
    /// Only [`Syntax::Textbook`] holds symbols longer than a character, and any depth. It and
    /// [`Syntax::Posix`] cannot list a class of more than 1,000 symbols.
    ///
    /// # Errors
    ///
    /// [`Error::Unprintable`] if the syntax cannot hold it, and [`Error::Limit`] at a limit.
    ///
    /// ```
    /// use fa_convert::Limits;
    /// use fa_convert::regex::{Regex, Syntax};
    ///
    /// let regex = Regex::parse(r"(/\d)+", Syntax::Pcre)?;
    /// assert_eq!(regex.to_text(Syntax::JavaScript, &Limits::none())?, r"(?:\/[0-9])+");
    /// assert_eq!(regex.to_text(Syntax::Posix, &Limits::none())?, "(/[0-9])+");
    /// # Ok::<(), fa_convert::regex::Error>(())
    /// ```
    pub fn to_text(&self, syntax: Syntax, limits: &Limits) -> Result<String, Error> {
        let meter = &mut Meter::new(limits, Stage::Writing);
        if self.is_plain() || syntax == Syntax::Standard && !self.is_utf16 {
            return self.print(syntax, meter);
        }
        Self::from_nfa(&self.to_nfa(limits)?, syntax, limits)?.print(syntax, meter)
    }
}

/// The standard syntax if it can hold the expression, and else the textbook's. Where neither can,
/// it is the textbook's with large sets cut short, which does not parse back.
///
/// ```
/// use fa_convert::regex::{Regex, Syntax};
///
/// assert_eq!(Regex::parse("(a + b)*c", Syntax::Textbook)?.to_string(), "(a|b)*c");
/// assert_eq!(Regex::parse(r#""SYN"*"#, Syntax::Textbook)?.to_string(), r#""SYN"*"#);
/// # Ok::<(), fa_convert::regex::Error>(())
/// ```
impl fmt::Display for Regex {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let limits = if self.is_utf16 {
            Limits::none().max_bytes(MAX_DISPLAY_BYTES)
        } else {
            Limits::none()
        };
        let text = self.to_text(Syntax::Standard, &limits).or_else(|error| {
            if self.is_plain() {
                self.sketch(&mut Meter::new(&limits, Stage::Writing))
            } else {
                Err(error)
            }
        });
        // `to_string` would panic on an error.
        f.pad(&text.unwrap_or_else(|error| format!("({error})")))
    }
}

impl fmt::Debug for Regex {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Regex({self})")
    }
}
