//! Looking things up in JFLAP's XML.

use fa_model::engine::fault::{Note, Place};
use roxmltree::Node;

use crate::parsing::context::Context;

pub(super) fn place(node: Node<'_, '_>) -> Place {
    node.document().input_text()[node.range()].into()
}

pub(super) fn child<'a, 't>(node: Node<'a, 't>, name: &str) -> Option<Node<'a, 't>> {
    node.children().find(|child| child.has_tag_name(name))
}

/// The text of a child element, which is empty if the element is.
pub(super) fn text_of<'a>(node: Node<'a, '_>, name: &str) -> Option<&'a str> {
    child(node, name).map(|element| {
        element.children().filter(Node::is_text).find_map(|text| text.text()).unwrap_or_default()
    })
}

/// The part of a JFLAP 8 structure that has this type.
pub(super) fn part<'a, 't>(structure: Node<'a, 't>, name: &str) -> Option<Node<'a, 't>> {
    structure.children().find(|child| child.attribute("type") == Some(name))
}

/// Whether text is a typed `λ` or `ε`, of which it warns.
pub(super) fn is_typed_empty_word(
    text: &str,
    node: Node<'_, '_>,
    context: &mut Context<'_>,
) -> bool {
    let is_typed = matches!(text.trim(), "λ" | "ε" | "Λ" | "ϵ");
    if is_typed {
        let note = Note::new(
            place(node),
            format!("`{}` is read as the empty word, though to JFLAP it is a letter", text.trim()),
        );
        context.warnings.add(note.hint("in JFLAP, leave the field empty"));
    }
    is_typed
}
