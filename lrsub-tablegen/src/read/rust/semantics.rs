//! How tokens and productions get their values.

use std::collections::BTreeSet;
use std::fmt;
use std::ops::Range;

use proc_macro2::{Ident, Span, TokenStream};
use syn::Member;

use super::Type;
use crate::diagnostic::Place;
use crate::grammar::Symbol;
use crate::{Nonterminal, Terminal};

/// Everything that the macros need to emit actions.
#[derive(Debug, Default)]
pub struct Semantics {
    /// Indexed by terminal.
    pub tokens: Vec<TokenValue>,
    /// Indexed by nonterminal.
    pub types: Vec<Type>,
    /// Indexed by rule.
    pub recipes: Vec<Recipe>,
    /// The recipes for the productions of hidden terminals, until those are added.
    pub(super) hidden: Vec<Recipe>,
    /// The user's code. The productions that inlining makes of one alternative share its action.
    pub actions: Vec<Action>,
    /// The path behind each name that a pattern gives as its callback.
    pub callbacks: Vec<(String, TokenStream)>,
    /// The functions on the scanner's state.
    pub hooks: Hooks,
    /// The symbols whose values something reads. None has the type `()`.
    pub kept: BTreeSet<Symbol>,
}

impl Semantics {
    /// The type of the value of `symbol`.
    pub fn type_of(&self, symbol: Symbol) -> &Type {
        match symbol {
            Symbol::Terminal(terminal) => &self.tokens[terminal.index()].ty,
            Symbol::Nonterminal(nonterminal) => &self.types[nonterminal.index()],
        }
    }
}

/// A scanner state of the user's own, and the paths of the functions on it.
#[derive(Debug, Default)]
pub struct Hooks {
    /// Its type, if any token depends on it.
    pub state: Option<TokenStream>,
    /// The `if` of each pattern that has one, with its `with`.
    pub guards: Vec<(TokenStream, Option<TokenStream>)>,
    /// Each `#[then]` of a token.
    pub after_tokens: Vec<(Terminal, TokenStream)>,
    /// Each `#[then]` of a rule.
    pub after_rules: Vec<(Nonterminal, TokenStream)>,
}

/// The value of a kind of token.
#[derive(Clone, Debug, Default)]
pub struct TokenValue {
    /// Its type.
    pub ty: Type,
    /// Whether its value says no more than its kind does, as with a literal.
    pub is_constant: bool,
    /// How it is made.
    pub conversion: Conversion,
    /// For a token from outside: the Rust pattern that matches it.
    pub pattern: Option<TokenStream>,
    /// For a token from outside: the one that recovery inserts.
    pub sample: Option<TokenStream>,
}

/// The way from a token to its value.
#[derive(Clone, Debug, Default)]
pub enum Conversion {
    /// The value is the token's text, or the outside token itself.
    #[default]
    None,
    /// The type's `FromStr` reads the text.
    FromStr,
    /// A function is given the text, which is of this type.
    Function(Code, Type),
    /// An expression uses the bindings of [`TokenValue::pattern`].
    Payload(Code),
}

/// A Rust expression after `=>` or `=>?`.
#[derive(Clone, Debug)]
pub struct Code {
    /// The expression.
    pub tokens: TokenStream,
    /// Whether it gives a `Result`.
    pub is_fallible: bool,
}

/// A function to be emitted.
#[derive(Debug)]
pub struct Action {
    /// Each parameter's name and type.
    pub parameters: Vec<(Binding, Type)>,
    /// The type of its value.
    pub output: Type,
    /// Its body.
    pub body: Body,
    /// The alternative that it belongs to.
    pub place: Place,
}

impl Action {
    /// Whether it gives a `Result`.
    pub fn is_fallible(&self) -> bool {
        matches!(self.body, Body::Code(Code { is_fallible: true, .. }))
    }
}

/// What an action calls one of its parameters.
#[derive(Clone, Debug)]
pub enum Binding {
    /// The user's pattern.
    Written(TokenStream),
    /// It has no name that the user can see. Errors about it belong at this place.
    Hidden(Span),
}

/// How an action makes its value.
pub enum Body {
    /// By the user's code.
    Code(Code),
    /// It gives its one parameter, and leaves it to the compiler whether the types agree.
    Parameter,
    /// It builds the struct or variant at this path. Each parameter fills one field, in this order.
    Construct(Vec<Ident>, Vec<(Member, Cast)>),
}

// syn's `Member` is not `Debug` without a feature that would slow users' builds.
impl fmt::Debug for Body {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Body").finish_non_exhaustive()
    }
}

/// The way from a symbol's value to the type of a field.
#[derive(Debug)]
pub enum Cast {
    /// The types are the same.
    None,
    /// By `From`, which boxes a value or makes it a `String`.
    From,
    /// From an `Option` to whether it holds a value.
    IsSome,
    /// Inside an `Option`.
    Option(Box<Cast>),
    /// For each item of a `Vec`.
    List(Box<Cast>),
    /// For each part of a tuple.
    Tuple(Vec<Cast>),
}

/// What reducing by a production does.
#[derive(Clone, Debug, Default)]
pub struct Recipe {
    /// These run in order, even if nothing reads their values. Inlining makes more than one.
    pub calls: Vec<Call>,
    /// The value of the left side.
    pub result: Value,
}

/// One run of an action.
#[derive(Clone, Debug)]
pub struct Call {
    /// An index into [`Semantics::actions`].
    pub action: usize,
    /// A value for each parameter.
    pub arguments: Vec<Value>,
}

/// An expression with no side effects. A recipe uses each symbol and each call at most once.
#[derive(Clone, Debug, Default)]
pub enum Value {
    /// `()`.
    #[default]
    Unit,
    /// The value of the symbol at this position of the right side.
    Symbol(usize),
    /// What this one of [`Recipe::calls`] gave.
    Call(usize),
    /// The span of these symbols of the right side.
    Span(Range<usize>),
    /// A `Vec` of the texts of a named skip.
    Skipped {
        /// As in [`Pattern::skip_kind`](crate::grammar::Pattern::skip_kind).
        kind: u8,
        /// Whether they are bytes.
        is_bytes: bool,
        /// They come just before the symbol at this position of the right side, or after its last.
        before: usize,
    },
    /// Two or more values.
    Tuple(Vec<Value>),
    /// `None`.
    Absent,
    /// `Some`.
    Present(Box<Value>),
    /// An empty `Vec`.
    EmptyList,
    /// A `Vec`, and an item to add to it.
    Append(Box<Value>, Box<Value>),
}

impl Value {
    /// Calls `visit` on this value and all that it is made of.
    pub fn walk(&self, visit: &mut impl FnMut(&Self)) {
        visit(self);
        match self {
            Self::Tuple(values) => values.iter().for_each(|value| value.walk(visit)),
            Self::Present(value) => value.walk(visit),
            Self::Append(list, item) => [list, item].iter().for_each(|value| value.walk(visit)),
            _ => {}
        }
    }

    /// A copy in which `replace` has given each part that is not made of other values.
    pub(super) fn map_leaves(&self, replace: &impl Fn(&Self) -> Self) -> Self {
        let map = |value: &Self| value.map_leaves(replace);
        match self {
            Self::Tuple(values) => Self::Tuple(values.iter().map(map).collect()),
            Self::Present(value) => Self::Present(map(value).into()),
            Self::Append(list, item) => Self::Append(map(list).into(), map(item).into()),
            leaf => replace(leaf),
        }
    }
}

impl From<Value> for Recipe {
    fn from(result: Value) -> Self {
        Self { calls: Vec::new(), result }
    }
}
