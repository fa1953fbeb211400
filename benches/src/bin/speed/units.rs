//! What skipping the reductions by unit rules gains: each grammar beside itself without those tables.

use std::marker::PhantomData;

use benches::inputs;
use benches::python::Python;
use benches::race::{Race, print_head};
use lrsub::__private::scanner::{Scanner, Token};
use lrsub::__private::tables::{Syntax, Tables};
use lrsub::__private::{Full, Lexeme, RuleId, Spans, Stop, Storage, Terminal};
use lrsub::{Actions, Grammar, Scanned};

use crate::parsers::each;

lrsub::grammar! {
    /// Statements with the 15 levels of expression that C has. Its value is the count of operators.
    grammar Ladder;

    skip r"[ \n]+";
    token NAME = r"[a-z]+";
    token NUMBER = r"[0-9]+";

    pub rule program -> u32 { => 0, a:program b:comma ";" => a + b }

    rule comma -> u32 { assignment, a:comma "," b:assignment => a + b + 1 }
    rule assignment -> u32 { conditional, a:unary "=" b:assignment => a + b + 1 }
    rule conditional -> u32 { or, a:or "?" b:comma ":" c:conditional => a + b + c + 1 }
    rule or -> u32 { and, a:or "||" b:and => a + b + 1 }
    rule and -> u32 { bit_or, a:and "&&" b:bit_or => a + b + 1 }
    rule bit_or -> u32 { bit_xor, a:bit_or "|" b:bit_xor => a + b + 1 }
    rule bit_xor -> u32 { bit_and, a:bit_xor "^" b:bit_and => a + b + 1 }
    rule bit_and -> u32 { equality, a:bit_and "&" b:equality => a + b + 1 }
    rule equality -> u32 { relation, a:equality ("==" | "!=") b:relation => a + b + 1 }
    rule relation -> u32 { shift, a:relation ("<" | ">") b:shift => a + b + 1 }
    rule shift -> u32 { sum, a:shift ("<<" | ">>") b:sum => a + b + 1 }
    rule sum -> u32 { product, a:sum ("+" | "-") b:product => a + b + 1 }
    rule product -> u32 { unary, a:product ("*" | "/") b:unary => a + b + 1 }
    rule unary -> u32 { postfix, ("-" | "!") a:unary => a + 1 }
    rule postfix -> u32 {
        NAME => 0,
        NUMBER => 0,
        "(" comma ")",
        a:postfix "[" b:comma "]" => a + b + 1,
        a:postfix "(" b:comma ")" => a + b + 1,
    }
}

/// Assignments, whose right sides have a few operators each.
fn statements() -> String {
    let mut rng = fastrand::Rng::with_seed(1);
    (0..50_000).map(|_| format!("total = {};\n", expression(&mut rng, 3))).collect()
}

fn expression(rng: &mut fastrand::Rng, depth: u32) -> String {
    let (form, operator) = (rng.u8(..10), "|| && | ^ & == != < > << >> + + + - - * * /".split(' '));
    let operator = rng.choice(Vec::from_iter(operator)).unwrap_or_default();
    let mut inner = || expression(rng, depth - 1);
    match form {
        _ if depth == 0 => "count".into(),
        0..=2 => "size".into(),
        3 => "16".into(),
        4 => format!("items[{}]", inner()),
        5 => format!("call({}, {})", inner(), inner()),
        6 => format!("({})", inner()),
        _ => format!("{} {operator} {}", inner(), inner()),
    }
}

/// `G`, making every reduction.
struct Plain<G>(PhantomData<G>);

impl<G: Grammar> Grammar for Plain<G> {
    const SYNTAX: &'static Syntax =
        &Syntax { tables: Tables { unit_chains: None, ..G::SYNTAX.tables }, ..*G::SYNTAX };

    #[inline(always)]
    fn scan(scanner: &mut Scanner<'_>) -> Token {
        G::scan(scanner)
    }
}

impl<'input, G: Actions<'input>> Actions<'input> for Plain<G> {
    type Output = G::Output;
    type Context = G::Context;
    type Error = G::Error;
    type Token = G::Token;
    type Values<S: Storage> = G::Values<S>;
    type Held = G::Held;

    const SPANS: bool = G::SPANS;

    #[inline(always)]
    fn shift<S: Storage>(
        values: &mut G::Values<S>,
        context: &mut G::Context,
        kind: Terminal,
        lexeme: Lexeme<'input, G::Token>,
    ) -> Result<(), Stop<G::Error>> {
        G::shift::<S>(values, context, kind, lexeme)
    }

    #[inline(always)]
    fn reduce<S: Storage>(
        values: &mut G::Values<S>,
        context: &mut G::Context,
        rule: RuleId,
        spans: Spans<'_>,
        held: &mut G::Held,
    ) -> Result<(), Stop<G::Error>> {
        G::reduce::<S>(values, context, rule, spans, held)
    }

    #[inline(always)]
    fn release<S: Storage>(values: &mut G::Values<S>, held: &mut G::Held) -> Result<(), Full> {
        G::release::<S>(values, held)
    }

    fn finish<S: Storage>(values: &mut G::Values<S>) -> Option<G::Output> {
        G::finish::<S>(values)
    }
}

pub fn all() {
    print_head(&["Speed over making every reduction", "`parse`", "`recognize`"]);
    row::<Ladder>("15 levels of expression, as in C", &[statements()]);
    row::<Python>("Python", &inputs::python());
}

fn row<'t, G: Actions<'t, Context = (), Token = Scanned, Output: PartialEq>>(
    name: &str,
    texts: &'t [String],
) {
    assert!(texts.iter().all(|text| G::parse(text).ok() == Plain::<G>::parse(text).ok()));
    let [parse, plain_parse, recognize, plain_recognize] = Race::default()
        .with_own_clock(|| each(texts, |text| G::parse(text).ok().unwrap()))
        .with_own_clock(|| each(texts, |text| Plain::<G>::parse(text).ok().unwrap()))
        .with_own_clock(|| each(texts, |text| G::recognize(text).unwrap()))
        .with_own_clock(|| each(texts, |text| Plain::<G>::recognize(text).unwrap()))
        .run(21);
    println!(
        "| {name} | {} | {} |",
        parse.ratio_to(&plain_parse),
        recognize.ratio_to(&plain_recognize)
    );
}
