//! Inputs that are not machines: lists of words, lexer rules, and alphabets.

use std::borrow::Cow;
use std::io::Read;
use std::path::Path;

use fa_model::engine::unquote_word;
use fa_model::{Limits, SymbolSet};

use crate::decode::{LineEnds, decode};
use crate::read::{file_bytes, read_bytes};
use crate::syntax::{label, scan};
use crate::{Diagnostic, Error};

/// Text in any supported encoding, with `\n` for every line end.
///
/// ```
/// use fa_io::{Limits, Text};
///
/// let text = Text::read(&b"\xef\xbb\xbftap\r\n\r\ntop\r\n"[..], "words.txt", &Limits::none())?;
/// assert_eq!(text.lines().collect::<Vec<_>>(), ["tap", "top"]);
/// # Ok::<(), fa_io::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Text {
    name: String,
    text: String,
    warning: Option<Diagnostic>,
}

impl Text {
    /// Reads a stream, which diagnostics call `name`.
    pub fn read(reader: impl Read, name: &str, limits: &Limits) -> Result<Self, Error> {
        Self::decoded(read_bytes(reader, 0, limits)?, name.to_owned(), limits)
    }

    /// Reads a file.
    pub fn read_file(path: impl AsRef<Path>, limits: &Limits) -> Result<Self, Error> {
        Self::decoded(
            file_bytes(path.as_ref(), limits)?,
            path.as_ref().display().to_string(),
            limits,
        )
    }

    /// Like [`read`](Self::read), but leaves the line ends as they are.
    pub fn read_verbatim(reader: impl Read, name: &str, limits: &Limits) -> Result<Self, Error> {
        let (text, warning) = decode(read_bytes(reader, 0, limits)?, name, LineEnds::Keep, limits)?;
        Ok(Self { name: name.to_owned(), text, warning })
    }

    fn decoded(bytes: Vec<u8>, name: String, limits: &Limits) -> Result<Self, Error> {
        let (text, warning) = decode(bytes, &name, LineEnds::Unify, limits)?;
        Ok(Self { name, text, warning })
    }

    /// What diagnostics call the text.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The whole text.
    pub fn as_str(&self) -> &str {
        &self.text
    }

    /// The lines that are not empty.
    pub fn lines(&self) -> impl Iterator<Item = &str> {
        scan::lines(&self.text).filter(|line| !line.is_empty())
    }

    /// The lines as words of characters, each as a [`Word`](fa_model::Word) prints: `ε` is the empty
    /// word, and `$'…'` has escapes.
    pub fn words(&self) -> impl Iterator<Item = Cow<'_, str>> {
        self.lines().map(|line| match line {
            "ε" => Cow::from(""),
            _ => unquote_word(line).map_or(Cow::from(line), Cow::from),
        })
    }

    /// The warning that the encoding was a guess, if it was.
    pub fn warning(&self) -> Option<&Diagnostic> {
        self.warning.as_ref()
    }

    /// The lexer rules in the text. A line is a name, blanks and a pattern, or a comment after `#`.
    #[cfg(feature = "rules")]
    pub fn rules(&self) -> Result<Vec<(&str, fa_convert::regex::Regex)>, Error> {
        use fa_convert::regex::{Regex, Syntax};

        use fa_model::engine::fault::{Parsed, Place, refuse};

        let parse = || -> Parsed<Vec<_>> {
            let mut rules = Vec::new();
            for line in scan::lines(&self.text)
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
                rules.push((
                    name,
                    regex.map_err(|error| crate::formats::regex_fault(error, pattern))?,
                ));
            }
            if rules.is_empty() {
                refuse!(Place::FILE, "there are no rules");
            }
            Ok(rules)
        };
        parse().map_err(|fault| Error::of_fault(fault, &self.name, &self.text))
    }
}

/// An alphabet as people type it: `abc` is three characters. With a blank in it, or as one class,
/// it is written like the `alphabet:` line of a `.fa` file.
///
/// ```
/// use fa_io::parse_alphabet;
///
/// assert_eq!(parse_alphabet("abc")?.len(), 3);
/// assert_eq!(parse_alphabet("SYN ACK")?.len(), 2);
/// assert_eq!(parse_alphabet("[0-9a-f]")?.len(), 16);
/// # Ok::<(), fa_io::Error>(())
/// ```
pub fn parse_alphabet(text: &str) -> Result<SymbolSet, Error> {
    let is_class = text.len() > 2 && text.starts_with('[') && text.ends_with(']');
    let is_list =
        text.split(',').count() > 1 && text.split(',').all(|item| item.chars().count() == 1);
    if !is_class && !is_list && (!text.contains(char::is_whitespace) || text.trim().is_empty()) {
        return Ok(text.chars().collect());
    }
    label::Dialect::default()
        .alphabet(text)
        .map_err(|fault| Error::of_fault(fault, "the alphabet", text))
}
