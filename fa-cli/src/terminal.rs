//! Text that is safe for a terminal, colour, and standard error, which messages share with the spinner.

use std::borrow::Cow;
use std::fmt;
use std::io::{self, IsTerminal, Write};
use std::sync::{LazyLock, Mutex, PoisonError};
use std::time::Instant;

use indicatif::ProgressBar;

/// The spinner, and when something else last used the terminal.
pub static DISPLAY: Mutex<(Option<ProgressBar>, Option<Instant>)> = Mutex::new((None, None));

/// Takes the spinner off the terminal for a while, before something is printed.
pub fn clear_progress() {
    let mut display = DISPLAY.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(spinner) = display.0.take() {
        spinner.finish_and_clear();
    }
    display.1 = Some(Instant::now());
}

/// Prints a line to stderr. If that fails there is no one left to tell.
pub fn complain(message: fmt::Arguments<'_>) {
    clear_progress();
    let _ = writeln!(
        io::stderr(),
        "{}",
        painted(&as_lines(message.to_string()), has_colour(&io::stderr()))
    );
}

/// Text whose control characters, but for its line ends and tabs, cannot steer a terminal. The
/// escapes are JSON's, so a line of JSON keeps its value.
pub fn as_lines(text: String) -> String {
    escaping(text, |c| c.is_control() && c != '\n' && c != '\t')
}

/// A name or a piece of text that also keeps to its line and its column.
pub fn as_cell(text: impl Into<String>) -> String {
    escaping(text.into(), char::is_control)
}

fn escaping(text: String, needs_escape: impl Fn(char) -> bool) -> String {
    if !text.contains(&needs_escape) {
        return text;
    }
    let escaped = |c: char| match c {
        _ if !needs_escape(c) => c.into(),
        '\n' | '\r' | '\t' => c.escape_default().to_string(),
        _ => format!("\\u{:04x}", u32::from(c)),
    };
    text.chars().map(escaped).collect()
}

/// Colour is for a terminal, unless `NO_COLOR` is set to something.
fn has_colour(stream: &impl IsTerminal) -> bool {
    stream.is_terminal() && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
}

/// Whether standard output has colour.
pub fn wants_colour() -> bool {
    static HAS_COLOUR: LazyLock<bool> = LazyLock::new(|| has_colour(&io::stdout()));
    *HAS_COLOUR
}

/// A line with the verdict or the kind of message that it begins with in colour.
pub fn painted(line: &str, has_colour: bool) -> Cow<'_, str> {
    let Some(end) = has_colour.then(|| line.find([':', '\t'])).flatten() else {
        return line.into();
    };
    let (word, rest) = line.split_at(end);
    let colour = match word {
        "no" | "reject" | "error" | "limit" => 31,
        "yes" | "accept" | "ok" => 32,
        "warning" => 33,
        "note" => 36,
        _ => return line.into(),
    };
    format!("\x1b[1;{colour}m{word}\x1b[0m{rest}").into()
}
