//! Words that the user typed, and what to say when a machine cannot read them.

use fa_io::Form;
use fa_model::Word;

use super::Job;
use crate::operand::Operand;

impl Job<'_> {
    /// A word over a machine's alphabet, with a note if it is none.
    pub fn word(&mut self, operand: &Operand, text: &str) -> Word {
        let (word, fault) = self.parse(operand, text);
        if let Some(fault) = fault {
            self.output.note(fault);
        }
        word
    }

    /// A word that is meant to lead to a state, so that the state's name is a likely mistake.
    pub fn prefix(&mut self, operand: &Operand, text: &str) -> Word {
        let (word, fault) = self.parse(operand, text);
        match fault {
            Some(fault) if operand.has_known_names && operand.state(text).is_ok() => {
                self.output.warn(format!(
                    "{fault}; `{text}` is read as a word, so for the state pass --states"
                ));
            }
            Some(fault) => self.output.warn(format!("{fault}, so nothing can follow `{text}`")),
            None => {}
        }
        word
    }

    fn parse(&mut self, operand: &Operand, text: &str) -> (Word, Option<String>) {
        let alphabet = operand.graph().alphabet();
        let word = Word::parse_textbook(text, alphabet);
        if may_mean_its_blanks(operand, text) && !word.iter().any(has_blank) {
            self.output.warn(format!(
                "`{text}` is read as {word}, since no blank is in the alphabet; to keep the blanks, type \"$'{text}'\""
            ));
        }
        let fault = alphabet.first_unknown(&word).map(|symbol| {
            let shown = Word::from_iter([symbol]);
            match &*Word::splits(symbol, alphabet) {
                [one, other] => format!("`{shown}` is not in the alphabet: it could be `{one}` or `{other}`, which blanks tell apart"),
                _ => format!("`{shown}` is not in the alphabet"),
            }
        });
        (word, fault)
    }
}

fn has_blank(text: &str) -> bool {
    text.contains(char::is_whitespace)
}

/// Blanks between symbols only separate them, as in `0 1 1`, except to someone who tests a pattern.
fn may_mean_its_blanks(operand: &Operand, text: &str) -> bool {
    operand.graph().alphabet().is_characters()
        && (text.trim() != text || matches!(operand.form, Form::Expression(_)) && has_blank(text))
}
