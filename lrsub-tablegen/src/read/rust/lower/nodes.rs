//! A grammar between expansion and inlining.

use std::rc::Rc;

use super::labels::Label;
use crate::Terminal;
use crate::diagnostic::Place;
use crate::grammar::Precedence;
use crate::read::rust::{Recipe, Type};

/// Everything that the rules of a grammar refer to.
#[derive(Default)]
pub struct Nodes {
    /// A [`Part::Node`] is an index into these.
    pub all: Vec<Node>,
    /// The rules that become nonterminals even if nothing uses them.
    pub roots: Vec<usize>,
    /// The `pub rule`s.
    pub entries: Vec<usize>,
}

/// A rule with its arguments, a group or a repetition.
pub struct Node {
    /// As it is written. Two uses with one name share one node.
    pub name: String,
    pub ty: Type,
    /// Whether an alternative with no action and no bindings keeps its value.
    pub is_significant: bool,
    /// Whether it holds a name that has been reported.
    pub is_unknown: bool,
    /// Whether it is a helper that holds only tokens with one spelling.
    pub is_punctuation: bool,
    pub is_helper: bool,
    pub inlining: Inlining,
    /// How deep arguments nest in it.
    pub depth: usize,
    pub productions: Vec<Production>,
    /// What its `!` does, if it has one.
    pub hole: Option<Recipe>,
    /// What trees call its `!`.
    pub hole_name: Option<String>,
    pub display: Option<String>,
    pub place: Place,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Inlining {
    Never,
    /// Unless one alternative would become too many.
    IfFew,
    Always,
}

#[derive(Clone, Copy)]
pub enum Part {
    /// A token, and where it is written.
    Terminal(Terminal, Place),
    Node(usize),
}

#[derive(Clone, Default)]
pub struct Production {
    pub parts: Vec<Part>,
    pub recipe: Recipe,
    /// Only what `#[prec]` asked for, and where. `#[prec(_)]` asks for none.
    pub precedence: Option<(Option<Precedence>, Place)>,
    pub yields_to: Vec<Terminal>,
    pub priority: Option<i32>,
    pub place: Place,
    /// Before inlining: what trees call it.
    pub name: Option<String>,
    /// Before inlining: one for each part.
    pub labels: Vec<Label>,
    /// After inlining: how it was made.
    pub derivation: Option<Rc<Derivation>>,
}

/// The choices by which inlining made a production.
pub struct Derivation {
    /// Which production of its node it started from.
    pub alternative: usize,
    /// For each part of that, what was put in its place. It is empty if no symbol is left.
    pub parts: Vec<Option<Rc<Derivation>>>,
}
