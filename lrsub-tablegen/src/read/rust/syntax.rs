//! A grammar as it was written, by either macro.

use proc_macro2::{Ident, Span, TokenStream};
use syn::ext::IdentExt;

use super::{Code, Extent, Interface, Type};
use crate::diagnostic::Place;
use crate::grammar::{Associativity, Costs, PatternKind};
use crate::options::Options;

pub struct Source {
    /// Lowering adds the entries.
    pub interface: Interface,
    pub options: Options,
    /// Whether every literal matches in either case.
    pub ignore_case: bool,
    pub tokens: Vec<TokenDeclaration>,
    /// `pattern NAME = r"…";`
    pub patterns: Vec<(Name, TextPattern)>,
    /// Loosest first.
    pub levels: Vec<Level>,
    pub rules: Vec<Rule>,
    pub mistakes: Vec<MistakeDeclaration>,
    pub layout: Option<LayoutDeclaration>,
    /// The type of the scanner's state.
    pub state: Option<TokenStream>,
    /// The words in declarations that could not be read, which are not to be called unknown.
    pub excused: Vec<String>,
    /// What is left of the alternatives that could not be read, each with the name of its rule.
    pub salvaged: Vec<(Ident, Alternative)>,
}

/// A name, or a literal in quotes.
#[derive(Clone)]
pub struct Name {
    pub text: String,
    pub is_literal: bool,
    pub span: Span,
}

impl Name {
    pub fn word(word: &Ident) -> Self {
        Self { text: word.unraw().to_string(), is_literal: false, span: word.span() }
    }

    /// As it is written in a grammar, which keeps names and literals apart.
    pub fn spelling(&self) -> String {
        if self.is_literal { format!("{:?}", self.text) } else { self.text.clone() }
    }
}

/// `token` or `skip`.
pub struct TokenDeclaration {
    /// `None` for `skip`.
    pub name: Option<Name>,
    /// The name in `skip NAME = …`.
    pub skip_name: Option<Name>,
    pub ty: Option<Type>,
    pub matcher: Matcher,
    pub code: Option<Code>,
    pub attributes: TokenAttributes,
    /// The modes of the block that it stands in.
    pub modes: Vec<Name>,
    /// The keyword.
    pub span: Span,
}

pub enum Matcher {
    /// Patterns for the scanner.
    Text(Vec<TextPattern>),
    /// A Rust pattern for tokens from outside.
    Outside(TokenStream),
}

pub struct TextPattern {
    pub text: String,
    pub kind: PatternKind,
    /// The function after `if`.
    pub guard: Option<TokenStream>,
    pub callback: Option<TokenStream>,
    pub span: Span,
}

#[derive(Clone, Default)]
pub struct TokenAttributes {
    pub docs: TokenStream,
    pub display: Option<String>,
    pub priority: i32,
    pub ignore_case: bool,
    pub is_contextual: bool,
    pub costs: Option<Costs>,
    pub sample: Option<TokenStream>,
    pub switch: Option<Switch>,
    pub then: Option<TokenStream>,
    /// The first attribute that only a scanner can obey.
    pub for_scanner: Option<Name>,
    /// The first attribute that means nothing for skipped text.
    pub for_token: Option<Name>,
}

#[derive(Clone)]
pub enum Switch {
    Push(Name),
    Pop,
}

/// `left`, `right`, `nonassoc` or `precedence`.
pub struct Level {
    pub associativity: Associativity,
    pub names: Vec<Name>,
}

/// `mistake "a" B | "c" for TOKEN => "message";`
pub struct MistakeDeclaration {
    /// A literal in one of these is any text, and a name is a token.
    pub patterns: Vec<Vec<Name>>,
    pub meant: Option<Name>,
    pub message: Option<String>,
}

/// `layout { … }`
pub struct LayoutDeclaration {
    pub line_ends: Vec<(Name, LineEnd)>,
    pub indent: Option<[Name; 2]>,
    /// Each opener, and then its closer.
    pub brackets: Vec<Name>,
    pub continuation: Option<Name>,
    /// The keyword.
    pub span: Span,
}

impl LayoutDeclaration {
    pub fn new(span: Span) -> Self {
        Self { line_ends: Vec::new(), indent: None, brackets: Vec::new(), continuation: None, span }
    }
}

/// Where a `line_end` implies its token.
pub enum LineEnd {
    Always,
    After(Vec<Name>),
    Before(Vec<Name>),
    Needed,
    NeededBefore(Vec<Name>),
}

pub struct Rule {
    pub name: Ident,
    pub docs: TokenStream,
    pub is_public: bool,
    pub is_inline: bool,
    /// Whether it is written as an enum or a struct.
    pub is_type: bool,
    /// What `#[display]` calls it.
    pub display: Option<String>,
    /// The function of its `#[then]`.
    pub then: Option<TokenStream>,
    pub parameters: Vec<Ident>,
    pub ty: Type,
    pub alternatives: Vec<Alternative>,
}

impl Rule {
    pub fn is_entry(&self) -> bool {
        self.is_public && self.parameters.is_empty()
    }
}

pub struct Alternative {
    pub attributes: AlternativeAttributes,
    pub items: Vec<Item>,
    pub outcome: Outcome,
    pub extent: Extent,
}

impl Alternative {
    /// Whether it is just `!`.
    pub fn is_hole(&self) -> bool {
        matches!(&self.items[..], [only] if matches!(only.symbol.kind, SymbolKind::Hole))
    }
}

#[derive(Clone, Default)]
pub struct AlternativeAttributes {
    /// The name in `#[prec]`, and its place, which all that is made of the attribute shares.
    pub precedence: Option<(Name, Place)>,
    pub yields_to: Vec<Name>,
    /// The number in `#[priority]`, and where the attribute is.
    pub priority: Option<(i32, Span)>,
    /// The name for the span of the whole.
    pub span: Option<Ident>,
    /// What trees call it: the name in `#[name]`, or that of its variant.
    pub name: Option<Name>,
}

/// How an alternative makes its value.
pub enum Outcome {
    /// From the values of its symbols, as they are.
    Implied,
    Code(Code),
    /// By filling the fields of a variant or a struct.
    Construct(Constructor),
}

#[derive(Clone)]
pub struct Constructor {
    pub path: Vec<Ident>,
    pub fields: Vec<Field>,
}

#[derive(Clone)]
pub struct Field {
    pub member: syn::Member,
    pub ty: syn::Type,
    /// Whether it is marked `#[span]`.
    pub is_span: bool,
}

/// `span @ binding:symbol`
pub struct Item {
    pub span: Option<Ident>,
    pub binding: Option<TokenStream>,
    /// Whether it is written `_:symbol`, which is no binding, or is `!`, which has no value.
    pub is_discarded: bool,
    pub symbol: Symbol,
}

impl Item {
    /// Whether the derive gives it the next field in order.
    pub fn takes_a_field(&self) -> bool {
        let is_literal = matches!(&self.symbol.kind, SymbolKind::Named(name, _) if name.is_literal);
        self.binding.is_none() && !self.is_discarded && !is_literal
    }
}

pub struct Symbol {
    pub kind: SymbolKind,
    pub extent: Extent,
}

pub enum SymbolKind {
    /// A token, a parameter, or a rule with its arguments.
    Named(Name, Vec<Symbol>),
    /// Sequences, of which one must match.
    Group(Vec<Vec<Item>>),
    Optional(Box<Symbol>),
    List(Box<List>),
    /// `!`. It is only ever the one symbol of an alternative.
    Hole,
}

pub struct List {
    pub item: Symbol,
    pub may_be_empty: bool,
    pub separator: Option<Symbol>,
    pub may_end_in_separator: bool,
}
