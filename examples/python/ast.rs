//! The syntax tree of Python, close to that of its `ast` module.
//!
//! It borrows names, and strings without escapes, from the input. Names are as they were written:
//! compare them by `unicode::normalize`. An `Error` stands where recovery left a hole.

use std::borrow::Cow;
use std::ops::Range;

/// A range of bytes in the input. Offsets stop growing at 4 GiB.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl From<Range<usize>> for Span {
    fn from(range: Range<usize>) -> Self {
        let narrow = |offset| u32::try_from(offset).unwrap_or(u32::MAX);
        Self { start: narrow(range.start), end: narrow(range.end) }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Name<'a> {
    pub text: &'a str,
    pub span: Span,
}

pub type Block<'a> = Vec<Stmt<'a>>;

#[derive(Clone, Debug, PartialEq)]
pub struct Stmt<'a> {
    pub kind: StmtKind<'a>,
    /// That of a function or a class begins after its decorators.
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub enum StmtKind<'a> {
    Expr(Expr<'a>),
    Assign {
        targets: Vec<Expr<'a>>,
        value: Box<Expr<'a>>,
    },
    AugmentedAssign(Box<Binary<'a>>),
    AnnotatedAssign(Box<AnnotatedAssign<'a>>),
    Delete(Vec<Expr<'a>>),
    Pass,
    Break,
    Continue,
    Return(Option<Expr<'a>>),
    Raise {
        exception: Option<Box<Expr<'a>>>,
        cause: Option<Box<Expr<'a>>>,
    },
    Assert {
        test: Box<Expr<'a>>,
        message: Option<Box<Expr<'a>>>,
    },
    Global(Vec<Name<'a>>),
    Nonlocal(Vec<Name<'a>>),
    Import(Vec<Alias<'a>>),
    ImportFrom(Box<ImportFrom<'a>>),
    /// Two or more statements on one line: `a; b`.
    Sequence(Block<'a>),
    If(Box<If<'a>>),
    While(Box<While<'a>>),
    For(Box<For<'a>>),
    Try(Box<Try<'a>>),
    With(Box<With<'a>>),
    Match {
        subject: Box<Expr<'a>>,
        cases: Vec<Case<'a>>,
    },
    Function(Box<Function<'a>>),
    Class(Box<Class<'a>>),
    Error,
}

#[derive(Clone, Debug, PartialEq)]
pub struct AnnotatedAssign<'a> {
    pub target: Expr<'a>,
    pub annotation: Expr<'a>,
    pub value: Option<Expr<'a>>,
}

/// `a.b as c` in an import. The `*` of `from a import *` is a path of one name.
#[derive(Clone, Debug, PartialEq)]
pub struct Alias<'a> {
    pub path: Vec<Name<'a>>,
    pub rename: Option<Name<'a>>,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub struct ImportFrom<'a> {
    /// How many dots come before the module.
    pub level: usize,
    pub module: Vec<Name<'a>>,
    pub names: Vec<Alias<'a>>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct If<'a> {
    pub first: Branch<'a>,
    pub elifs: Vec<Branch<'a>>,
    pub otherwise: Block<'a>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Branch<'a> {
    pub test: Expr<'a>,
    pub body: Block<'a>,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub struct While<'a> {
    pub test: Expr<'a>,
    pub body: Block<'a>,
    pub otherwise: Block<'a>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct For<'a> {
    pub is_async: bool,
    pub target: Expr<'a>,
    pub iterable: Expr<'a>,
    pub body: Block<'a>,
    pub otherwise: Block<'a>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Try<'a> {
    pub body: Block<'a>,
    /// Whether the handlers are `except*`.
    pub is_star: bool,
    pub handlers: Vec<Handler<'a>>,
    pub otherwise: Block<'a>,
    pub finally: Block<'a>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Handler<'a> {
    pub class: Option<Expr<'a>>,
    pub name: Option<Name<'a>>,
    pub body: Block<'a>,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub struct With<'a> {
    pub is_async: bool,
    pub items: Vec<WithItem<'a>>,
    pub body: Block<'a>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct WithItem<'a> {
    pub manager: Expr<'a>,
    pub target: Option<Expr<'a>>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Case<'a> {
    pub pattern: Pattern<'a>,
    pub guard: Option<Expr<'a>>,
    pub body: Block<'a>,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Function<'a> {
    pub decorators: Vec<Expr<'a>>,
    pub is_async: bool,
    pub name: Name<'a>,
    pub parameters: Vec<Parameter<'a>>,
    pub returns: Option<Expr<'a>>,
    pub body: Block<'a>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Class<'a> {
    pub decorators: Vec<Expr<'a>>,
    pub name: Name<'a>,
    pub arguments: Arguments<'a>,
    pub body: Block<'a>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Parameter<'a> {
    pub kind: ParameterKind,
    pub name: Name<'a>,
    pub annotation: Option<Box<Expr<'a>>>,
    pub default: Option<Box<Expr<'a>>>,
    /// The name and the annotation.
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ParameterKind {
    PositionalOnly,
    Ordinary,
    /// `*args`
    Variadic,
    KeywordOnly,
    /// `**kwargs`
    Keywords,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Expr<'a> {
    pub kind: ExprKind<'a>,
    /// It leaves out parentheses, but for the pair that belongs to a tuple or a generator.
    pub span: Span,
    pub context: Context,
    /// How many pairs of parentheses are around it, its own included, up to 255.
    pub parentheses: u8,
    /// How many expressions lie on the longest path down from this one.
    pub height: u16,
}

/// What is done with an expression.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Context {
    Load,
    Store,
    Delete,
}

#[derive(Clone, Debug, PartialEq)]
pub enum ExprKind<'a> {
    Name(&'a str),
    None,
    Bool(bool),
    Ellipsis,
    Number(Number<'a>),
    String(Text<'a>),
    Bytes(Cow<'a, [u8]>),
    FString(Vec<Part<'a>>),
    Adjacent(Box<Adjacent<'a>>),
    Tuple(Vec<Expr<'a>>),
    List(Vec<Expr<'a>>),
    Set(Vec<Expr<'a>>),
    Dict(Vec<Entry<'a>>),
    Comprehension(Box<Comprehension<'a>>),
    /// An expression and the name after its dot.
    Attribute(Box<Expr<'a>>, &'a str),
    /// An expression and what is in its brackets.
    Subscript(Box<Expr<'a>>, Box<Expr<'a>>),
    Slice(Box<Slice<'a>>),
    Call(Box<Call<'a>>),
    Starred(Box<Expr<'a>>),
    Await(Box<Expr<'a>>),
    Unary(UnaryOp, Box<Expr<'a>>),
    Binary(Box<Binary<'a>>),
    Compare(Box<Compare<'a>>),
    Logical(LogicalOp, Vec<Expr<'a>>),
    Conditional(Box<Conditional<'a>>),
    Lambda(Box<Lambda<'a>>),
    /// `name := value`
    Walrus(Box<Expr<'a>>, Box<Expr<'a>>),
    Yield(Option<Box<Expr<'a>>>),
    YieldFrom(Box<Expr<'a>>),
    Error,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Number<'a> {
    Integer(u64),
    /// One that does not fit in 64 bits, as it was written.
    BigInteger(&'a str),
    Float(f64),
    Imaginary(f64),
}

/// A string's value. It is UTF-8, except that an escape such as `\ud800` puts a surrogate in it.
pub type Text<'a> = Cow<'a, [u8]>;

/// Two or more literals side by side.
#[derive(Clone, Debug, PartialEq)]
pub struct Adjacent<'a> {
    /// The one string, bytes or f-string that they make.
    pub joined: Expr<'a>,
    /// Each begins with its prefix and its quotes.
    pub literals: Vec<Span>,
}

/// A piece of an f-string, or of a field's format. Texts are never empty or adjacent.
#[derive(Clone, Debug, PartialEq)]
pub enum Part<'a> {
    Text(Text<'a>),
    Field(Box<Field<'a>>),
}

/// `{value!conversion:format}`
#[derive(Clone, Debug, PartialEq)]
pub struct Field<'a> {
    pub value: Expr<'a>,
    /// `s`, `r` or `a`.
    pub conversion: Option<char>,
    pub format: Option<Vec<Part<'a>>>,
    pub span: Span,
}

/// `key: value`, or with no key `**value`.
#[derive(Clone, Debug, PartialEq)]
pub struct Entry<'a> {
    pub key: Option<Expr<'a>>,
    pub value: Expr<'a>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Comprehension<'a> {
    pub collector: Collector<'a>,
    pub element: Expr<'a>,
    pub loops: Vec<Loop<'a>>,
}

/// What a comprehension makes.
#[derive(Clone, Debug, PartialEq)]
pub enum Collector<'a> {
    Generator,
    List,
    Set,
    Dict { key: Box<Expr<'a>> },
}

/// `for target in iterable if condition`
#[derive(Clone, Debug, PartialEq)]
pub struct Loop<'a> {
    pub is_async: bool,
    pub target: Expr<'a>,
    pub iterable: Expr<'a>,
    pub conditions: Vec<Expr<'a>>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Slice<'a> {
    pub lower: Option<Expr<'a>>,
    pub upper: Option<Expr<'a>>,
    pub step: Option<Expr<'a>>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Call<'a> {
    pub function: Expr<'a>,
    pub arguments: Arguments<'a>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Arguments<'a> {
    pub positional: Vec<Expr<'a>>,
    pub keywords: Vec<Keyword<'a>>,
}

/// `name=value`, or with no name `**value`.
#[derive(Clone, Debug, PartialEq)]
pub struct Keyword<'a> {
    pub name: Option<&'a str>,
    pub value: Expr<'a>,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Binary<'a> {
    pub left: Expr<'a>,
    pub op: BinaryOp,
    pub right: Expr<'a>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Compare<'a> {
    pub first: Expr<'a>,
    pub rest: Vec<(CompareOp, Expr<'a>)>,
}

/// `then if test else otherwise`
#[derive(Clone, Debug, PartialEq)]
pub struct Conditional<'a> {
    pub then: Expr<'a>,
    pub test: Expr<'a>,
    pub otherwise: Expr<'a>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Lambda<'a> {
    pub parameters: Vec<Parameter<'a>>,
    pub body: Expr<'a>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UnaryOp {
    Plus,
    Minus,
    Invert,
    Not,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BinaryOp {
    Add,
    Subtract,
    Multiply,
    MatrixMultiply,
    Divide,
    FloorDivide,
    Modulo,
    Power,
    ShiftLeft,
    ShiftRight,
    BitAnd,
    BitXor,
    BitOr,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CompareOp {
    Equal,
    NotEqual,
    Less,
    LessEqual,
    Greater,
    GreaterEqual,
    Is,
    IsNot,
    In,
    NotIn,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LogicalOp {
    And,
    Or,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Pattern<'a> {
    pub kind: PatternKind<'a>,
    pub span: Span,
    /// How many patterns lie on the longest path down from this one.
    pub height: u16,
}

#[derive(Clone, Debug, PartialEq)]
pub enum PatternKind<'a> {
    /// `_`
    Wildcard,
    Capture(Name<'a>),
    /// A literal, or a name with dots.
    Value(Expr<'a>),
    Sequence(Vec<Pattern<'a>>),
    /// `*name`, or with no name `*_`.
    Star(Option<Name<'a>>),
    Mapping {
        entries: Vec<(Expr<'a>, Pattern<'a>)>,
        rest: Option<Name<'a>>,
    },
    Class(Box<ClassPattern<'a>>),
    Or(Vec<Pattern<'a>>),
    As(Box<Pattern<'a>>, Name<'a>),
    Error,
}

#[derive(Clone, Debug, PartialEq)]
pub struct ClassPattern<'a> {
    pub class: Expr<'a>,
    pub positional: Vec<Pattern<'a>>,
    pub keywords: Vec<(Name<'a>, Pattern<'a>)>,
}
