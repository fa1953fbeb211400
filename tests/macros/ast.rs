//! A module of types as one grammar.

use lrsub::Grammar;

#[lrsub::ast(skip r"\s+"; token NAME = r"[a-z]+"; left "+";)]
mod syntax {
    #[derive(Debug, PartialEq)]
    #[rule(Stmt*)]
    pub struct File(pub Vec<Stmt>);

    #[derive(Debug, PartialEq)]
    pub enum Stmt {
        #[rule("let" NAME "=" Expr ";")]
        Let { name: String, value: Expr },
        #[rule(!)]
        Error,
    }

    #[derive(Debug, PartialEq)]
    pub enum Expr {
        #[rule(Expr "+" Expr)]
        Add(Box<Expr>, Box<Expr>),
        #[rule(NAME)]
        Name(String),
    }
}

lrsub::grammar! {
    grammar Written;

    skip r"\s+";
    token NAME = r"[a-z]+";
    left "+";

    pub rule File { Stmt* }
    rule Stmt { "let" NAME "=" Expr ";", ! }
    rule Expr { Expr "+" Expr, NAME }
}

#[test]
fn the_first_type_parses_and_builds_the_others() {
    use syntax::{Expr, File, Stmt};
    let name = |text: &str| Box::new(Expr::Name(text.into()));
    let value = Expr::Add(Expr::Add(name("a"), name("b")).into(), name("c"));
    let statement = Stmt::Let { name: "x".into(), value };
    assert_eq!(File::parse("let x = a + b + c;").unwrap(), File(vec![statement]));

    let broken = File::recover("let x = a;\nthis is no code at all\nlet y = b;").value.unwrap();
    assert!(matches!(broken.0[..], [Stmt::Let { .. }, Stmt::Error, Stmt::Let { .. }]));
}

#[test]
fn a_module_has_the_tables_of_the_same_rules_written_out() {
    assert_eq!(crate::tables_of::<syntax::File>(), crate::tables_of::<Written>());
}

#[lrsub::ast(
    skip " ";
    token NAME = r"[a-z]+";
    left "+";
    left "*";
    right NEG;
    pub rule names -> Vec<&'a str> { NAME+ }
)]
#[lrsub(kinds = kind, views = view)]
mod calls {
    //! Other items stay as they are.
    #![allow(clippy::inline_always)]

    use std::ops::{Deref, Range};

    #[derive(Debug, PartialEq)]
    pub struct At(pub usize, pub usize);

    impl From<Range<usize>> for At {
        fn from(span: Range<usize>) -> Self {
            Self(span.start, span.end)
        }
    }

    #[derive(Debug, PartialEq)]
    #[rule(NAME "(" Expr* % "," ")")]
    pub struct Call<'a> {
        callee: &'a str,
        pub arguments: Vec<Expr<'a>>,
    }

    impl Deref for Call<'_> {
        type Target = str;

        #[inline(always)]
        fn deref(&self) -> &str {
            self.callee
        }
    }

    #[derive(Debug, PartialEq)]
    #[entry]
    #[display("an expression")]
    #[rule("(" Expr ")")]
    pub enum Expr<'text> {
        #[rule(Expr Operator Expr)]
        Binary(Box<Self>, Operator, Box<Self>),
        #[rule("-" Expr)]
        #[prec(NEG)]
        Negate(Box<Self>),
        #[rule(NAME)]
        Name(&'text str, #[span] At),
        #[rule(Digit)]
        Digit(Digit),
        #[rule(Call)]
        Call { call: Call<'text> },
        #[rule(!)]
        Error(#[span] At),
    }

    #[derive(Debug, PartialEq)]
    #[inline]
    pub enum Operator {
        #[rule("+")]
        Add,
        #[rule("*")]
        Multiply,
    }

    #[derive(Debug, PartialEq)]
    #[entry]
    #[grammar(token DIGIT: u8 = r"[0-9]";)]
    #[rule(DIGIT)]
    pub struct Digit(pub u8);
}

use calls::{At, Call, Digit, Expr, Operator};

#[test]
fn each_type_borrows_under_its_own_name_for_the_lifetime() {
    let text = String::from("f( x)");
    let call = Call::parse(&text).unwrap();
    assert_eq!((&*call, &call.arguments[..]), ("f", &[Expr::Name("x", At(3, 4))][..]));
}

#[test]
fn an_entry_parses_itself_and_a_pub_rule_gets_a_type() {
    assert_eq!(Expr::parse("(x)").unwrap(), Expr::Name("x", At(1, 2)));
    assert_eq!(Digit::parse("7").unwrap(), Digit(7));
    assert_eq!(calls::CallNames::parse("a b").unwrap(), ["a", "b"]);
    assert!(Call::parse("x").is_err());
}

#[test]
fn an_inlined_type_keeps_the_precedence_of_each_operator() {
    let digit = |value| Box::new(Expr::Digit(Digit(value)));
    let product = Expr::Binary(Expr::Negate(digit(1)).into(), Operator::Multiply, digit(2));
    let sum = Expr::Binary(product.into(), Operator::Add, digit(3));
    assert_eq!(Expr::parse("-1 * 2 + 3").unwrap(), sum);
}

#[test]
fn a_type_has_its_own_hole_and_its_own_name_in_messages() {
    let message = Expr::parse("-").unwrap_err().message().to_string();
    assert!(message.starts_with("expected an expression"), "{message}");
    assert_eq!(Expr::recover("-").value.unwrap(), Expr::Negate(Expr::Error(At(1, 1)).into()));
}

#[test]
fn types_variants_and_fields_name_the_tree() {
    let tree = Expr::tree("f(x, 1)").unwrap();
    assert_eq!(tree.root().kind(), calls::kind::Expr::Call);
    let call = tree.root().field("call").and_then(lrsub::tree::Element::node).unwrap();
    assert_eq!((call.kind(), call.fields("arguments").count()), (calls::kind::Call, 2));
    assert_eq!(calls::view::Call::cast(call).unwrap().callee().unwrap().text(), "f");
}

#[lrsub::ast(token NUM: N = r"[0-9]+"; error &'static str;)]
mod generic {
    use std::str::FromStr;

    #[rule(Number Sign Number)]
    pub struct Pair<N>(pub Number<N>, pub Sign, pub Number<N>)
    where
        N: FromStr<Err: std::fmt::Display>;

    #[entry]
    #[rule(NUM)]
    pub struct Number<N>(pub N);

    #[rule("+")]
    #[rule("-" =>? Err("no minus"))]
    pub struct Sign;
}

#[test]
fn types_share_the_parameters_of_the_first() {
    let generic::Pair(left, generic::Sign, right) = generic::Pair::<u8>::parse("1+2").unwrap();
    assert_eq!((left.0, right.0), (1, 2));
    assert_eq!(generic::Number::<u16>::parse("300").unwrap().0, 300);
    let error = generic::Pair::<u8>::parse("1-2").err().unwrap();
    assert_eq!(error.action_error(), Some(&"no minus"));
}

#[lrsub::ast(
    skip r"[ \n]+";
    token NAME = r"[a-z]+";
    #[contextual] token "do";
    layout { line_end END; indent INDENT DEDENT; }
)]
mod outline {
    #[rule(Line*)]
    pub struct Block<'a>(pub Vec<Line<'a>>);

    #[rule(NAME "do"? _:END (_:INDENT Block _:DEDENT)?)]
    pub struct Line<'a>(pub &'a str, pub bool, pub Option<Block<'a>>);
}

#[test]
fn the_header_takes_layout_and_contextual_tokens() {
    let outline::Block(lines) = outline::Block::parse("do do\n  a\n  b\nc\n").unwrap();
    let shape =
        |line: &outline::Line<'static>| (line.0, line.1, line.2.as_ref().map(|it| it.0.len()));
    assert!(lines.iter().map(shape).eq([("do", true, Some(2)), ("c", false, None)]));
}

macro_rules! module_of {
    ($visibility:vis $name:ident $($item:item)*) => {
        #[lrsub::ast]
        $visibility mod $name { $($item)* }
    };
}

module_of! { made
    #[rule("(" Inner ")")] pub struct Outer(pub Inner);
    #[derive(Debug, PartialEq)] pub enum Inner { #[rule("a")] A, #[rule("b")] B }
}

#[test]
fn a_macro_can_write_the_module() {
    assert_eq!(made::Outer::parse("(b)").unwrap().0, made::Inner::B);
}
