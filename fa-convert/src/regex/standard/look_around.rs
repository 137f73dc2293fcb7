//! regex-syntax refuses look-around. So each is shown to it as a capturing group, in as many bytes.

use std::convert::Infallible;

use hashbrown::HashMap;
use regex_syntax::ast::{self, Ast};

use crate::regex::terms::Side;

/// For the number of each group that stands for a look-around: its side, and whether it is negated.
pub(super) type Groups = HashMap<u32, (Side, bool)>;

/// An opener, what takes its place, and its meaning. `()` and `()?` match nothing.
const OPENERS: [(&str, &str, (Side, bool)); 4] = [
    ("(?=", "(()", (Side::Ahead, false)),
    ("(?!", "(()", (Side::Ahead, true)),
    ("(?<=", "(()?", (Side::Behind, false)),
    ("(?<!", "(()?", (Side::Behind, true)),
];

pub(super) fn parse<E>(
    text: &str,
    tree: impl Fn(&str) -> Result<Ast, E>,
) -> Result<(Ast, Groups), E> {
    // An opener may stand in a class or a comment. Changing its `?` keeps the shape of the tree wherever
    // it stands, and then the tree tells which are groups.
    let harmless = OPENERS.iter().fold(text.to_owned(), |text, (opener, ..)| {
        text.replace(opener, &opener.replace('?', "="))
    });
    let opener_at =
        |start: usize| OPENERS.iter().find(|opener| text[start..].starts_with(opener.0));
    let mut patched = text.as_bytes().to_vec();
    for (start, _) in captures(&tree(&harmless)?) {
        if let Some((_, stand_in, _)) = opener_at(start) {
            let place = &mut patched[start..][..stand_in.len()];
            place.copy_from_slice(stand_in.as_bytes());
            // A repeat of nothing must stay an error.
            if text[start + stand_in.len()..].starts_with(['*', '+', '?', '{']) {
                place[stand_in.len() - 1] = b'|';
            }
        }
    }
    let syntax = tree(&String::from_utf8_lossy(&patched))?;
    let groups = captures(&syntax)
        .into_iter()
        .filter_map(|(start, number)| Some((number, opener_at(start)?.2)));
    let groups = groups.collect();
    Ok((syntax, groups))
}

/// The offset and the number of each capturing group.
fn captures(syntax: &Ast) -> Vec<(usize, u32)> {
    struct Captures(Vec<(usize, u32)>);

    impl ast::Visitor for Captures {
        type Output = Vec<(usize, u32)>;
        type Err = Infallible;

        fn finish(self) -> Result<Self::Output, Infallible> {
            Ok(self.0)
        }

        fn visit_pre(&mut self, syntax: &Ast) -> Result<(), Infallible> {
            if let Ast::Group(group) = syntax {
                self.0
                    .extend(group.capture_index().map(|number| (group.span.start.offset, number)));
            }
            Ok(())
        }
    }

    let Ok(captures) = ast::visit(syntax, Captures(Vec::new()));
    captures
}
