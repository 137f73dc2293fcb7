//! Right- and left-linear grammars, to and from NFAs.
//!
//! ```
//! use fa_convert::Limits;
//! use fa_convert::grammar::{Grammar, Item, Rule};
//!
//! // S → Sa | b
//! let [a, b] = ['a', 'b'].map(|c| Item::Terminal(c.into()));
//! let rules = vec![Rule::new("S", [Item::Variable("S".into()), a]), Rule::new("S", [b])];
//! let (nfa, _names) = Grammar::new("S", rules).to_nfa(&Limits::none())?;
//! assert!(nfa.accepts("baa") && !nfa.accepts("ab"));
//! # Ok::<(), fa_convert::grammar::Error>(())
//! ```

use fa_model::engine::{Meter, reverse};
use fa_model::{LimitError, Limits, Nfa, Stage, StateId, StateNames, SymbolSet};
use hashbrown::HashMap;

/// A rule with its names and its set of terminals.
const BYTES_PER_RULE: usize = 320;

type NamedNfa = (Nfa, StateNames);

/// A part of a rule's right side.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Item {
    /// Any one of these symbols.
    Terminal(SymbolSet),
    /// A variable, by name.
    Variable(String),
}

/// A rule, `variable → body`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Rule {
    /// The left side.
    pub variable: String,
    /// The right side, which is empty for ε.
    pub body: Vec<Item>,
}

impl Rule {
    /// The rule `variable → body`.
    pub fn new(variable: impl Into<String>, body: impl IntoIterator<Item = Item>) -> Self {
        Self { variable: variable.into(), body: body.into_iter().collect() }
    }

    /// The variable of the body and its terminals, if no variable stands elsewhere than at `end`.
    fn split(&self, end: Linearity) -> Option<(Option<&str>, &[Item])> {
        let outermost =
            if end == Linearity::Right { self.body.split_last() } else { self.body.split_first() };
        let (variable, terminals) = match outermost {
            Some((Item::Variable(name), rest)) => (Some(name.as_str()), rest),
            _ => (None, self.body.as_slice()),
        };
        terminals
            .iter()
            .all(|item| matches!(item, Item::Terminal(_)))
            .then_some((variable, terminals))
    }
}

/// The end of a rule at which its variable stands.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Linearity {
    /// `A → aB`
    #[default]
    Right,
    /// `A → Ba`
    Left,
}

/// Why a grammar has no NFA. Rules are counted from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// This rule has two variables, or one between terminals.
    #[error("rule {0} is neither right-linear nor left-linear")]
    NotLinear(usize),
    /// The first rule is only right-linear, and the second only left-linear.
    #[error("rule {0} is right-linear but rule {1} is left-linear")]
    Mixed(usize, usize),
    /// This rule has a terminal whose text is empty.
    #[error("rule {0} has an empty terminal")]
    EmptyTerminal(usize),
    /// A limit was reached.
    #[error(transparent)]
    Limit(#[from] LimitError),
}

/// A grammar, which need not be linear until it is converted.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Grammar {
    start: String,
    rules: Vec<Rule>,
}

impl Grammar {
    /// The grammar of these rules. A variable without a rule derives nothing.
    pub fn new(start: impl Into<String>, rules: Vec<Rule>) -> Self {
        Self { start: start.into(), rules }
    }

    /// The start variable.
    pub fn start(&self) -> &str {
        &self.start
    }

    /// The rules.
    pub fn rules(&self) -> &[Rule] {
        &self.rules
    }

    /// The end at which its variables stand. If they could be at either, it is the right one.
    ///
    /// # Errors
    ///
    /// If there is no such end, or a terminal is empty.
    pub fn linearity(&self) -> Result<Linearity, Error> {
        let fails = |end| move |rule: &Rule| rule.split(end).is_none();
        let (not_right, not_left) = (fails(Linearity::Right), fails(Linearity::Left));
        let first = |holds: &dyn Fn(&Rule) -> bool| self.rules.iter().position(holds);
        let is_empty = |item: &Item| matches!(item, Item::Terminal(set) if set.contains(""));
        if let Some(rule) = first(&|rule| rule.body.iter().any(is_empty)) {
            return Err(Error::EmptyTerminal(rule));
        }
        match (
            first(&|rule| not_right(rule) && not_left(rule)),
            first(&not_left),
            first(&not_right),
        ) {
            (Some(rule), ..) => Err(Error::NotLinear(rule)),
            (_, Some(right), Some(left)) => Err(Error::Mixed(right, left)),
            (_, _, Some(_)) => Ok(Linearity::Left),
            _ => Ok(Linearity::Right),
        }
    }

    /// The NFA with a state for each variable, and one more if a rule has only terminals. Linear time.
    ///
    /// # Errors
    ///
    /// If the grammar is neither right-linear nor left-linear, or a limit is reached.
    pub fn to_nfa(&self, limits: &Limits) -> Result<(Nfa, StateNames), Error> {
        Ok(self.to_nfa_with_variables(limits)?.0)
    }

    /// For the worked steps: the NFA with its names, and the variable of each state that is not inside a word.
    #[doc(hidden)]
    pub fn to_nfa_with_variables(
        &self,
        limits: &Limits,
    ) -> Result<(NamedNfa, Vec<Option<&str>>), Error> {
        let end = self.linearity()?;
        let mut builder = Nfa::builder();
        let (mut states, mut variables) = (HashMap::new(), Vec::new());
        let mut state = |variable| {
            *states.entry(variable).or_insert_with(|| {
                variables.push(variable);
                StateId::new(variables.len() - 1)
            })
        };
        let (root, mut leaves) = (state(Some(self.start.as_str())), Vec::new());
        for rule in &self.rules {
            let own = state(Some(rule.variable.as_str()));
            let Some((variable, terminals)) = rule.split(end).filter(|_| !rule.body.is_empty())
            else {
                leaves.push(own);
                continue;
            };
            let other = state(variable);
            if variable.is_none() {
                leaves.push(other);
            }
            let word = terminals.iter().filter_map(|item| {
                if let Item::Terminal(set) = item { Some(set.clone()) } else { None }
            });
            let (from, to) = if end == Linearity::Right { (own, other) } else { (other, own) };
            builder.add_word(from, word, to);
        }
        if end == Linearity::Left && leaves.is_empty() {
            leaves.push(state(None));
        }
        let (starts, finals) =
            if end == Linearity::Right { (vec![root], leaves) } else { (leaves, vec![root]) };
        for start in starts {
            builder.start(start);
        }
        for state in finals {
            builder.accept(state);
        }
        builder.add_states(variables.len());
        let nfa = crate::build(builder, limits)?;
        let added = if end == Linearity::Right { "end" } else { "begin" };
        let names = StateNames::from_iter(variables.iter().map(|name| name.unwrap_or(added)));
        let names = names.covering(nfa.state_count()).into_owned();
        Ok(((nfa, names), variables))
    }

    /// A grammar with a variable for each useful state, and a rule for each move on a class. The
    /// variables are capitals, numbered if there are many, and none is a symbol too. O(m).
    ///
    /// # Errors
    ///
    /// If a limit is reached.
    pub fn from_nfa(nfa: &Nfa, linearity: Linearity, limits: &Limits) -> Result<Self, LimitError> {
        Ok(Self::from_nfa_with_variables(nfa, linearity, limits)?.0)
    }

    /// For the worked steps: the grammar, and each useful state with its variable.
    #[doc(hidden)]
    pub fn from_nfa_with_variables(
        nfa: &Nfa,
        linearity: Linearity,
        limits: &Limits,
    ) -> Result<(Self, Vec<(StateId, String)>), LimitError> {
        let mut meter = Meter::new(limits, Stage::Writing);
        let (nfa, kept) =
            if linearity == Linearity::Left { reverse(nfa, limits)? } else { nfa.clone() }
                .trimmed();
        let letters = "SABCDEFGHIJKLMNOPQRTUVWXYZ"
            .chars()
            .map(String::from)
            .filter(|_| nfa.state_count() < 20);
        let mut names = letters
            .chain((0..).map(|n| format!("Q{n}")))
            .filter(|name| nfa.alphabet().class_of(name).is_none());
        let mut order: Vec<_> = nfa.states().collect();
        order.sort_by_key(|state| nfa.starts().binary_search(state).is_err());
        let start = names.next().unwrap_or_default();
        let mut variables = vec![start.clone(); nfa.state_count()];
        let is_single = nfa.starts().len() == 1;
        order
            .iter()
            .skip(usize::from(is_single))
            .zip(names)
            .for_each(|(state, name)| variables[state.index()] = name);

        let variable = |state: &StateId| Item::Variable(variables[state.index()].clone());
        let mut rules: Vec<_> = nfa
            .starts()
            .iter()
            .filter(|_| !is_single)
            .map(|state| Rule::new(&start, [variable(state)]))
            .collect();
        for state in order {
            let own = &variables[state.index()];
            for (class, target) in nfa.moves(state) {
                let mut body =
                    [Item::Terminal(nfa.alphabet().symbols(class).clone()), variable(&target)];
                if linearity == Linearity::Left {
                    body.reverse();
                }
                rules.push(Rule::new(own, body));
            }
            rules.extend(
                nfa.epsilon_moves(state).iter().map(|target| Rule::new(own, [variable(target)])),
            );
            if nfa.is_accepting(state) {
                rules.push(Rule::new(own, []));
            }
            meter.hold(BYTES_PER_RULE * rules.len());
            meter.tick(64 * nfa.moves(state).len())?;
        }
        Ok((Self { start, rules }, kept.into_iter().zip(variables).collect()))
    }
}
