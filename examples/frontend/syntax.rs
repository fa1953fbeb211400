//! The language: its syntax tree, which is also its grammar.

pub use tree::*;

#[lrsub::ast(
    skip r"\s+";
    skip COMMENT = r"//.*";
    #[display("a name")]
    token NAME = r"[a-z_][a-z0-9_]*";
    #[display("a number")]
    token NUMBER: i64 = r"[0-9]+";

    nonassoc "<" "==";
    left "+" "-";
    left "*";
)]
mod tree {
    use std::ops::Range;

    /// A file, with the comments after its last function.
    #[rule(Function* COMMENT*)]
    pub struct File<'a>(pub Vec<Function<'a>>, pub Vec<&'a str>);

    #[rule(COMMENT* "fn" Name "(" Parameter* %% "," ")" "->" Type Block)]
    pub struct Function<'a> {
        pub comments: Vec<&'a str>,
        pub name: Name<'a>,
        pub parameters: Vec<Parameter<'a>>,
        pub result: Type,
        pub body: Block<'a>,
    }

    #[rule(Name ":" Type)]
    pub struct Parameter<'a>(pub Name<'a>, pub Type);

    /// A name that a repair made up has an empty span.
    #[rule(NAME)]
    pub struct Name<'a> {
        pub text: &'a str,
        #[span]
        pub at: Range<usize>,
    }

    #[derive(Clone, Copy, PartialEq)]
    #[display("a type")]
    pub enum Type {
        #[rule("int")]
        Int,
        #[rule("bool")]
        Bool,
        #[rule(!)]
        Unknown,
    }

    /// Each statement comes with the comments before it. Those after the last are `comments`.
    #[rule("{" (COMMENT* Statement)* COMMENT* "}")]
    pub struct Block<'a> {
        pub statements: Vec<(Vec<&'a str>, Statement<'a>)>,
        pub comments: Vec<&'a str>,
        #[span]
        pub at: Range<usize>,
    }

    #[display("a statement")]
    pub enum Statement<'a> {
        #[rule("let" Name "=" Expr ";")]
        Let(Name<'a>, Expr<'a>),
        #[rule("if" Expr Block)]
        If(Expr<'a>, Block<'a>),
        #[rule("return" Expr ";")]
        Return(Expr<'a>),
        #[rule(!)]
        Error,
    }

    #[rule(ExprKind)]
    pub struct Expr<'a> {
        pub kind: Box<ExprKind<'a>>,
        #[span]
        pub at: Range<usize>,
    }

    #[display("an expression")]
    pub enum ExprKind<'a> {
        #[rule(Expr Operator Expr)]
        Binary(Expr<'a>, Operator, Expr<'a>),
        #[rule("(" Expr ")")]
        Group(Expr<'a>),
        #[rule(Name "(" Expr* %% "," ")")]
        Call(Name<'a>, Vec<Expr<'a>>),
        #[rule(Name)]
        Variable(Name<'a>),
        #[rule(NUMBER)]
        Number(i64),
        #[rule(!)]
        Error,
    }

    #[derive(Clone, Copy)]
    #[inline]
    pub enum Operator {
        #[rule("<")]
        Less,
        #[rule("==")]
        Equal,
        #[rule("+")]
        Add,
        #[rule("-")]
        Subtract,
        #[rule("*")]
        Multiply,
    }
}
