//! Reads JFLAP's XML: finds out what it holds, and reads expressions and grammars.

use fa_convert::grammar::{Grammar, Item, Rule};
use fa_convert::regex::{self, Parser, Syntax};
use fa_model::engine::Meter;
use fa_model::engine::fault::{Note, Parsed, refuse};
use fa_model::{Kind, Stage, StateNames, SymbolSet};
use roxmltree::{Document, Node};

use super::automaton;
use super::declared::Declared;
use super::elements::{child, is_typed_empty_word, part, place, text_of};
use crate::Form;
use crate::parsing::context::Context;
use crate::parsing::draft::Named;
use crate::syntax::expression::regex_fault;
use crate::syntax::scan;

/// The XML parser recurses on the depth. JFLAP's own files stay under ten.
const MAX_DEPTH: usize = 64;
/// It compares each attribute of a tag with all the others. JFLAP's own tags have up to three.
const MAX_ATTRIBUTES: usize = 64;
/// It copies the namespaces for each tag that adds one. JFLAP uses none.
const MAX_NAMESPACES: usize = 64;
/// The XML parser's node for a tag.
const BYTES_PER_TAG: usize = 100;

pub(crate) fn read(text: &str, context: &mut Context<'_>) -> Parsed<Named> {
    let text = text.trim_start();
    check_bounds(text)?;
    Meter::new(context.limits, Stage::Reading)
        .reserve(BYTES_PER_TAG * memchr::memchr_iter(b'<', text.as_bytes()).count())?;
    let document = match Document::parse(text) {
        Ok(document) => document,
        Err(roxmltree::Error::DtdDetected) => refuse!(
            &text[text.find("<!DOCTYPE").unwrap_or(0)..],
            "a DOCTYPE is refused, because its entities can expand without bound"
        ),
        Err(error) => {
            let line = scan::lines(text).nth(error.pos().row as usize - 1).unwrap_or(text);
            let column =
                line.char_indices().nth(error.pos().col as usize - 1).map_or(0, |(at, _)| at);
            refuse!(&line[column..], "this is not the XML that JFLAP saves: {error}");
        }
    };
    let root = document.root_element();
    // JFLAP 8 gives the type as an attribute, and wraps the machine in those of its editor.
    let is_wrapper =
        |name: &str| matches!(name, "editor_panel" | "transition_graph" | "block_editor_panel");
    let nested = root
        .descendants()
        .find_map(|node| Some((node, node.attribute("type").filter(|name| !is_wrapper(name))?)));
    let Some((structure, name)) = text_of(root, "type").map(|name| (root, name.trim())).or(nested)
    else {
        refuse!(place(root), "this XML is not from JFLAP: it has no `<structure>` with a type");
    };
    match name.to_ascii_lowercase().as_str() {
        "fa" | "fsa" => automaton::read(structure, Kind::Nfa, context),
        "moore" | "moore_machine" => automaton::read(structure, Kind::Moore, context),
        "mealy" | "mealy_machine" => automaton::read(structure, Kind::Mealy, context),
        "re" | "regex" => expression(structure, context),
        "grammar" => grammar(structure, context),
        "pda" => refuse!(place(structure), "this is a pushdown automaton, not a finite automaton"),
        other if other.contains("turing") || other.ends_with("tm") => {
            refuse!(place(structure), "this is a Turing machine, not a finite automaton")
        }
        _ => refuse!(
            place(structure),
            "JFLAP's type `{name}` is not a finite automaton, a regular expression or a grammar"
        ),
    }
}

/// Refuses what would take the XML parser long, since it cannot be interrupted.
fn check_bounds(text: &str) -> Parsed<()> {
    let (mut rest, mut depth, mut namespaces) = (text, 0_usize, 0);
    while let Some(start) = rest.find('<') {
        rest = &rest[start..];
        let skipped = [("<!--", "-->"), ("<![CDATA[", "]]>"), ("<?", "?>")]
            .into_iter()
            .find(|marks| rest.starts_with(marks.0));
        let (mut quote, mut attributes) = (None, 0);
        let ends_tag = |byte: u8| {
            if quote.is_none() && matches!(byte, b'"' | b'\'') || quote == Some(byte) {
                quote = quote.xor(Some(byte));
            }
            attributes += usize::from(byte == b'=' && quote.is_none());
            byte == b'>' && quote.is_none()
        };
        let end = match skipped {
            Some((opener, closer)) => {
                rest[opener.len()..].find(closer).map(|len| opener.len() + len)
            }
            None => rest.bytes().position(ends_tag),
        };
        if attributes > MAX_ATTRIBUTES {
            refuse!(rest, "this tag has more than {MAX_ATTRIBUTES} attributes");
        }
        let Some(end) = end else { break };
        if attributes > 0 {
            namespaces += rest[..end].matches("xmlns").count().min(attributes);
        }
        if namespaces > MAX_NAMESPACES {
            refuse!(rest, "the XML declares more than {MAX_NAMESPACES} namespaces");
        }
        if rest.starts_with("</") {
            depth = depth.saturating_sub(1);
        } else if skipped.is_none() && !rest[..end].ends_with('/') && !rest.starts_with("<!") {
            depth += 1;
        }
        if depth > MAX_DEPTH {
            refuse!(rest, "the XML nests deeper than {MAX_DEPTH} levels");
        }
        rest = &rest[end..];
    }
    Ok(())
}

fn expression(structure: Node<'_, '_>, context: &mut Context<'_>) -> Parsed<Named> {
    let holding = |parent| {
        ["expression", "exp"]
            .into_iter()
            .find_map(|tag| child(parent, tag).zip(text_of(parent, tag)))
    };
    let Some((node, text)) = structure.descendants().find_map(holding) else {
        refuse!(place(structure), "the file has no `<expression>`");
    };
    let declared = Declared::new(structure, &["input_alph"]);
    for (c, meant) in [
        ('|', "write `+` for union"),
        ('[', "list the symbols with `+`"),
        ('.', "concatenation needs no sign"),
        (' ', "remove the spaces"),
    ] {
        if text.contains(c)
            && !(declared.has_names() && declared.symbols().any(|symbol| symbol.contains(c)))
        {
            context.warnings.add(
                Note::new(place(node), format!("`{c}` is a letter in a JFLAP expression"))
                    .hint(meant),
            );
        }
    }
    let parse = |text: &str, syntax| Parser::new(syntax).limits(context.limits).parse(text);
    let parsed = if declared.has_names() {
        parse(&in_textbook_syntax(text, &declared), Syntax::Textbook)
    } else {
        parse(if text.is_empty() { "!" } else { text }, Syntax::Jflap)
    };
    let (regex, _) = parsed.map_err(|error| match error {
        regex::Error::Parse { message, .. } => Note::new(place(node), message).into(),
        other => regex_fault(other, text).at(place(node)),
    })?;
    let nfa = regex.to_nfa(context.limits)?;
    context.form = Form::Expression(regex);
    let used = nfa.alphabet().listed_symbols();
    let symbols = SymbolSet::union([&used, &declared.symbols().collect()])?;
    let nfa = if declared.symbols().next().is_some() {
        nfa.with_alphabet(&symbols, context.limits)?
    } else {
        nfa
    };
    Ok((nfa.into(), StateNames::default()))
}

/// That syntax can quote a symbol of several characters.
fn in_textbook_syntax(text: &str, declared: &Declared<'_>) -> String {
    let piece = |piece: &str| match piece {
        "!" | "λ" | "ε" => "ε".to_owned(),
        "+" | "*" | "(" | ")" => piece.to_owned(),
        _ => format!("\"{}\"", piece.replace('\\', "\\\\").replace('"', "\\\"")),
    };
    declared.split(if text.is_empty() { "!" } else { text }).into_iter().map(piece).collect()
}

fn grammar(structure: Node<'_, '_>, context: &mut Context<'_>) -> Parsed<Named> {
    let (mut rules, mut shown) = (Vec::new(), Vec::new());
    let variables = Declared::new(structure, &["variable_alph"]);
    let declared = Declared::new(structure, &["variable_alph", "terminal_alph"]);
    let is_variable = |symbol: &str| {
        variables.contains(symbol)
            || !declared.contains(symbol) && symbol.parse().is_ok_and(char::is_uppercase)
    };
    for production in structure.descendants().filter(|node| node.has_tag_name("production")) {
        let side = |names: [&str; 2]| {
            names.into_iter().find_map(|name| text_of(production, name)).unwrap_or_default()
        };
        let (left, right) = (side(["left", "lhs"]), side(["right", "rhs"]));
        if !is_variable(left) {
            refuse!(
                place(production),
                "the rule `{left} -> {right}` is not linear: its left side must be one capital"
            );
        }
        if right.contains(['|', ' ']) {
            let note = Note::new(
                place(production),
                format!(
                    "in `{left} -> {right}`, a bar or a space is a terminal, as it is to JFLAP"
                ),
            );
            context.warnings.add(note.hint("give each alternative its own row"));
        }
        let body = if is_typed_empty_word(right, production, context) { "" } else { right };
        let item = |symbol: &str| {
            if is_variable(symbol) {
                Item::Variable(symbol.into())
            } else {
                Item::Terminal(symbol.into())
            }
        };
        rules.push(Rule::new(left, declared.split(body).into_iter().map(item)));
        shown.push((format!("{left} -> {right}"), place(production)));
    }
    let declared = part(structure, "start_var").and_then(|node| text_of(node, "value"));
    let Some(start) =
        declared.map(String::from).or(rules.first().map(|rule| rule.variable.clone()))
    else {
        refuse!(place(structure), "the grammar has no rule, and so no start");
    };
    crate::codecs::grammar::to_machine(Grammar::new(start, rules), &shown, context)
}
