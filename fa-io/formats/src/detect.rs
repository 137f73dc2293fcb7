//! Telling a format by its content.

use crate::Format;
use crate::codecs::{ba, grammar, native};

/// The format that some text looks like.
pub(crate) fn from_content(text: &str) -> Option<Format> {
    let is_comment = |line: &str| line.starts_with('#') || line.starts_with("//");
    let lines = || text.lines().map(str::trim).filter(|line| !line.is_empty() && !is_comment(line));
    let (first, head) = (lines().next()?, lines().take(200));
    let opens_graph = |line: &str| {
        let word = line.split(|c: char| !c.is_alphabetic()).next().unwrap_or_default();
        ["digraph", "strict", "graph"].iter().any(|known| word.eq_ignore_ascii_case(known))
    };
    let is_rule = |line: &str| line.starts_with('|') || grammar::split_rule(line).is_some();
    let is_numbered = |line: &str| {
        line.split_whitespace()
            .next()
            .is_some_and(|field| field == "--" || field.parse::<u64>().is_ok())
    };
    let name =
        if first.starts_with("<?xml") || first.starts_with('<') && text.contains("<structure") {
            "jflap"
        } else if text
            .trim_start()
            .strip_prefix('{')
            .is_some_and(|rest| rest.trim_start().starts_with('"'))
        {
            "json"
        } else if crate::codecs::tuple::looks_like(text) {
            "tuple"
        } else if crate::codecs::timbuk::looks_like(head.clone()) {
            "timbuk"
        } else if crate::codecs::walnut::looks_like(lines()) {
            "walnut"
        } else if ba::looks_like(head.clone()) {
            "ba"
        } else if first.starts_with('@') && first.contains("FA") {
            "mata"
        } else if (opens_graph(first) || first.starts_with("/*"))
            && text.contains('{')
            && text.trim_end().contains('}')
        {
            "dot"
        } else if native::has_keys(text) {
            "fa"
        } else if !first.starts_with('|') && head.clone().all(is_rule) {
            "grammar"
        } else if head.clone().all(is_numbered)
            && !text.contains(" initial")
            && !text.contains(" start")
        {
            "att"
        } else {
            return None;
        };
    name.parse().ok()
}
