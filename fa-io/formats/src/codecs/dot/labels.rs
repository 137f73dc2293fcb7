//! What the labels of a graph's edges read and print.

use fa_model::engine::fault::{Note, Parsed, Place, Remedy, refuse};
use fa_model::{BitVectors, Kind, SymbolSet};

use super::formulas;
use super::fst::{self, Arc};
use super::ranges;
use super::tool::Tool;
use crate::parsing::context::Context;
use crate::parsing::typed::{self, Origin};
use crate::syntax::label::{self, Choice, Dialect};
use crate::syntax::scan;

/// One of the moves that an edge stands for.
pub(super) struct Arrow {
    /// Empty for ε.
    pub word: Vec<SymbolSet>,
    pub output: Option<String>,
}

/// How all labels of a graph are written.
pub(super) enum Notation {
    /// As in `.fa`, by us.
    Own(Dialect),
    /// The same, but by a person or an unknown tool.
    Typed(Dialect),
    /// One symbol an edge.
    Literal,
    /// The same, but `ɛ` is the empty word.
    Pyformlang,
    /// One character or one range of characters an edge.
    Ranges,
    /// Lists like `[0,1], [1,1]`.
    Walnut,
    Foma {
        others: SymbolSet,
    },
    Fstdraw {
        has_pairs: bool,
        are_numbers: bool,
    },
    Formulas(BitVectors),
    Columns(BitVectors),
}

impl Notation {
    /// The notation of an acceptor's distinct `labels`. `is_omega` says that it runs on infinite words.
    pub fn of_acceptor(
        tool: Tool,
        labels: &[&str],
        is_omega: bool,
        context: &mut Context<'_>,
    ) -> Parsed<Self> {
        match tool {
            Tool::Pyformlang => return Ok(Self::Pyformlang),
            Tool::Brics => return Ok(Self::Ranges),
            Tool::Foma => return Self::of_foma(labels, context),
            Tool::Fstdraw => {
                let arcs = || labels.iter().map(|label| fst::without_weight(label).0);
                let has_pairs = arcs().all(|arc| arc.len() > 2 && arc.contains(':'));
                let are_numbers =
                    arcs().all(|arc| arc.bytes().all(|byte| byte.is_ascii_digit() || byte == b':'));
                return Ok(Self::Fstdraw { has_pairs, are_numbers });
            }
            Tool::Mona => {
                if let Some(space) = formulas::space_of_columns(labels)? {
                    return Ok(Self::Columns(space));
                }
            }
            _ => {}
        }
        let is_expected = tool == Tool::Mona || is_omega;
        if let Some(example) = formulas::evidence(labels, is_expected)
            && !context.declares(example)
            && let Some(space) = formulas::space_of(labels)?
        {
            // These have no other likely reading.
            let is_clear = is_expected
                || labels
                    .iter()
                    .any(|label| label.contains(['&', '∧']) && label.contains(['!', '~', '¬']));
            if !is_clear {
                let cause = format!(
                    "labels like `{example}` are read as formulas over bit variables, not as symbols"
                );
                context.warnings.add(Note::new(Place::FILE, cause).remedy(Remedy::LiteralLabels));
            }
            return Ok(Self::Formulas(space));
        }
        Ok(Self::of_any(tool, labels))
    }

    /// The notation where nothing special to acceptors applies.
    pub fn of_any(tool: Tool, labels: &[&str]) -> Self {
        let is_tuples = |label: &&str| {
            label.starts_with('[')
                && label.chars().all(|c| c.is_ascii_digit() || "[], -".contains(c))
        };
        if tool == Tool::Walnut
            && labels.iter().all(|label| is_tuples(label) && label.contains(','))
        {
            return Self::Walnut;
        }
        Self::Typed(Dialect { is_informal: true, ..Dialect::default() })
    }

    fn of_foma(labels: &[&str], context: &mut Context<'_>) -> Parsed<Self> {
        let arcs: Vec<_> =
            labels.iter().filter_map(|label| fst::of_foma(label).ok()).flatten().collect();
        let own = arcs
            .iter()
            .filter_map(|arc| if let Arc::Symbol(symbol) = arc { Some(*symbol) } else { None });
        let has_wildcard = arcs.iter().any(|arc| matches!(arc, Arc::Other));
        Ok(Self::Foma {
            others: if has_wildcard {
                context.symbols_besides(&own.collect())
            } else {
                SymbolSet::default()
            },
        })
    }

    /// Whether blanks and line breaks can be symbols, so that a label must come as it is.
    pub fn is_exact(&self) -> bool {
        matches!(self, Self::Literal | Self::Pyformlang | Self::Foma { .. })
    }

    /// The moves of a label that is not empty. Warnings point to `place`.
    pub fn arrows(
        &self,
        text: &str,
        kind: Kind,
        place: Place,
        context: &mut Context<'_>,
    ) -> Parsed<Vec<Arrow>> {
        let on = |symbols: SymbolSet| Arrow { word: vec![symbols], output: None };
        let on_nothing = || Arrow { word: Vec::new(), output: None };
        Ok(match self {
            Self::Own(_) | Self::Typed(_) => return self.listed_arrows(text, kind, place, context),
            Self::Literal if kind == Kind::Mealy => {
                let Some((input, output)) =
                    text.split_once('/').filter(|parts| !parts.0.is_empty())
                else {
                    return refuse_without_output(text);
                };
                vec![Arrow { output: Some(unpadded(output).into()), ..on(unpadded(input).into()) }]
            }
            Self::Pyformlang if matches!(text, "ɛ" | "ε" | "epsilon") => vec![on_nothing()],
            Self::Literal | Self::Pyformlang => vec![on(unpadded(text).into())],
            Self::Ranges => {
                let Some(ends) = ranges::ends(text) else {
                    refuse!(text, "`{text}` is not a range of characters")
                };
                if ranges::has_surrogate_end(ends) {
                    let cause = "transitions on surrogates are dropped, so characters above U+FFFF are not read as pairs of them";
                    context.warnings.add(Note::new(place, cause));
                }
                vec![on(ranges::characters(ends))]
            }
            Self::Walnut => scan::split(text, |c| c == ',')
                .map(|symbol| on(symbol.replace(' ', "").into()))
                .collect(),
            Self::Foma { others } => {
                let arrow = |arc| match arc {
                    Arc::Symbol(symbol) => on(symbol.into()),
                    Arc::EmptyWord => on_nothing(),
                    Arc::Other => on(others.clone()),
                };
                fst::of_foma(text)?.into_iter().map(arrow).collect()
            }
            &Self::Fstdraw { has_pairs, are_numbers } => {
                let (arc, has_weight) = fst::without_weight(text);
                if has_weight {
                    context.warnings.add(Note::new(place, "weights are dropped"));
                }
                match if has_pairs { fst::of_pair(arc)? } else { arc } {
                    "<eps>" | "<epsilon>" | "@0@" | "ε" => vec![on_nothing()],
                    "0" if are_numbers && !context.declares("0") => {
                        let note = Note::new(
                            place,
                            "`0` is read as ε, as OpenFst numbers it, not as a symbol",
                        );
                        context.warnings.add(note.remedy(Remedy::Alphabet));
                        vec![on_nothing()]
                    }
                    "@_SPACE_@" => vec![on(' '.into())],
                    symbol => vec![on(symbol.into())],
                }
            }
            Self::Formulas(space) => vec![on(formulas::parse(text, space)?.into())],
            Self::Columns(space) => vec![on(formulas::parse_columns(text, space)?.into())],
        })
    }

    fn listed_arrows(
        &self,
        text: &str,
        kind: Kind,
        place: Place,
        context: &mut Context<'_>,
    ) -> Parsed<Vec<Arrow>> {
        let mut arrows = Vec::new();
        for line in text.lines() {
            for (input, output) in
                if kind == Kind::Mealy { pairs(line)? } else { vec![(line, None)] }
            {
                let Choice { symbols, has_empty_word, .. } = self.choice(input, place, context)?;
                if has_empty_word {
                    arrows.push(Arrow { word: Vec::new(), output: None });
                }
                arrows.push(Arrow { word: vec![symbols], output });
            }
        }
        Ok(arrows)
    }

    /// The move of one of our own labels that reads a word.
    pub fn word(&self, text: &str, place: Place, context: &mut Context<'_>) -> Parsed<Arrow> {
        let places = scan::split(text, char::is_whitespace).filter(|label| !label.is_empty());
        let choices: Vec<_> =
            places.map(|label| self.choice(label, place, context)).collect::<Parsed<_>>()?;
        let word =
            choices.into_iter().map(|choice| choice.symbols).filter(|symbols| !symbols.is_empty());
        Ok(Arrow { word: word.collect(), output: None })
    }

    fn choice(&self, text: &str, place: Place, context: &mut Context<'_>) -> Parsed<Choice> {
        // A list may be broken over lines after a comma.
        let text = text.strip_suffix(',').filter(|rest| !rest.is_empty()).unwrap_or(text);
        match self {
            Self::Own(dialect) => dialect.label(text),
            Self::Typed(dialect) => typed::label(text, dialect, Origin::Edge, place, context)
                .map_err(|fault| fault.remedy(Remedy::LiteralLabels)),
            _ => Ok(Choice { symbols: text.into(), ..Choice::default() }),
        }
    }

    /// What a state of a Moore machine prints.
    pub fn output(&self, text: &str) -> Parsed<String> {
        Ok(if matches!(self, Self::Literal) { text.into() } else { label::output(text)?.into() })
    }
}

/// The text without the blanks around it, unless it has nothing else.
fn unpadded(text: &str) -> &str {
    Some(text.trim()).filter(|inner| !inner.is_empty()).unwrap_or(text)
}

fn refuse_without_output<T>(line: &str) -> Parsed<T> {
    refuse!(line, "the label `{line}` has no output, though others have"; "write `in/out` on every edge, or mark the accepting states of an acceptor")
}

/// The inputs and outputs in `a,b/x` or `a/x, b/y`.
fn pairs(line: &str) -> Parsed<Vec<(&str, Option<String>)>> {
    let each: Option<Vec<_>> =
        scan::split(line, |c| c == ',').map(|item| scan::split_once(item, '/')).collect();
    let Some(pairs) = each.or_else(|| Some(vec![scan::split_once(line, '/')?])) else {
        return refuse_without_output(line);
    };
    pairs
        .into_iter()
        .map(|(input, output)| Ok((input, Some(label::output(output)?.into()))))
        .collect()
}
