//! How the derive fills fields.

use std::ops::Range;
use std::rc::Rc;

use lrsub::Grammar;

#[derive(Debug, PartialEq, Grammar)]
#[grammar(
    skip " ";
    token NUM: i64 = r"[0-9]+";
    token NAME = r"[a-z]+";
    left "+" "plus";
    right NEG;
    pub rule many -> Vec<Expr<'a>> { Expr+ % ";" }
)]
#[rule("(" Expr ")")]
enum Expr<'a> {
    #[rule(NUM)]
    #[rule("#" NUM)]
    #[rule("zero" => Expr::Number(0))]
    Number(i64),
    #[rule(NAME)]
    Name(&'a str, #[span] Range<usize>),
    #[rule(Expr op @ ("+" | "plus") Expr)]
    Add { left: Box<Self>, op: Range<usize>, right: Rc<Self> },
    #[rule("-" Expr)]
    #[prec(NEG)]
    Negate(Box<Self>),
    #[rule("[" Expr* %% "," "]" "!"?)]
    List(Vec<Self>),
    #[rule("{" (NAME "=" Expr)* "}")]
    Record(Vec<(String, Rc<Self>)>),
    #[rule("<" "mut"? NAME (":" Expr)? ">")]
    Declare(bool, String, Option<Box<Self>>),
    #[rule("|" then:Expr "if" _:NAME test:Expr "|")]
    Guard { test: Box<Self>, then: Box<Self> },
    #[rule("nil")]
    Nil,
}

use Expr::{Add, Declare, Guard, List, Name, Negate, Nil, Number, Record};

fn parse(input: &str) -> Expr<'_> {
    Expr::parse(input).unwrap()
}

#[test]
fn a_variant_can_have_several_rules_and_parentheses_need_none() {
    assert_eq!(["1", "#1", "((1))", "zero"].map(parse), [1, 1, 1, 0].map(Number));
}

#[test]
fn fields_can_borrow_text_and_hold_spans() {
    assert_eq!(parse(" abc "), Name("abc", 1..4));
    let sum = Add { left: Negate(Nil.into()).into(), op: 5..9, right: Number(2).into() };
    assert_eq!(parse("-nil plus 2"), sum);
}

#[test]
fn lists_and_options_are_converted_item_by_item() {
    assert_eq!(parse("[1, nil,]!"), List(vec![Number(1), Nil]));
    assert_eq!(parse("{a = 1}"), Record(vec![("a".into(), Number(1).into())]));
    assert_eq!(parse("<mut a: 1>"), Declare(true, "a".into(), Some(Number(1).into())));
    assert_eq!(parse("<a>"), Declare(false, "a".into(), None));
}

#[test]
fn a_named_symbol_fills_the_field_of_that_name() {
    assert_eq!(parse("|1 if so 2|"), Guard { test: Number(2).into(), then: Number(1).into() });
}

#[test]
fn a_further_pub_rule_gets_a_parser_of_its_own() {
    assert_eq!(ExprMany::parse("1; nil").unwrap(), [Number(1), Nil]);
}

#[test]
fn a_struct_is_one_variant() {
    #[derive(Debug, PartialEq, Grammar)]
    #[grammar(token N: u8 = r"[0-9]+"; token TAG = r"[a-z]+";)]
    #[rule(N "." N ("-" TAG)?)]
    struct Version<'input> {
        major: u8,
        minor: u32,
        tag: Option<&'input str>,
    }
    assert_eq!(Version::parse("1.2-rc").unwrap(), Version { major: 1, minor: 2, tag: Some("rc") });
}

#[test]
fn the_derive_takes_a_context_and_fallible_actions() {
    #[derive(Debug, PartialEq, Grammar)]
    #[grammar(
        context names: Vec<&'static str>;
        error ();
        token NAME = r"[a-z]+";
        rule known -> usize { name:NAME =>? names.iter().position(|&one| one == name).ok_or(()) }
    )]
    enum Symbol {
        #[rule(known)]
        Known(usize),
    }
    assert_eq!(Symbol::parse_with(&mut vec!["a", "b"], "b").unwrap(), Symbol::Known(1));
    assert_eq!(Symbol::parse_with(&mut vec![], "b").unwrap_err().action_error(), Some(&()));
}

#[test]
fn both_macros_give_equal_tables() {
    #[derive(Grammar)]
    #[grammar(skip " "; token N = r"[0-9]+"; left "+"; right NEG;)]
    #[allow(dead_code)]
    enum Tree {
        #[rule(Tree "+" Tree)]
        Add(Box<Tree>, Box<Tree>),
        #[rule(#[prec(NEG)] "-" Tree)]
        Negate(Box<Tree>),
        #[rule("[" Tree* % "," "]")]
        List(Vec<Tree>),
        #[rule(N)]
        Number(String),
    }
    lrsub::grammar! {
        grammar Written;
        skip " "; token N = r"[0-9]+"; left "+"; right NEG;
        pub rule Tree { Tree "+" Tree, #[prec(NEG)] "-" Tree, "[" Tree* % "," "]", N }
    }
    assert_eq!(crate::tables_of::<Tree>(), crate::tables_of::<Written>());
}
