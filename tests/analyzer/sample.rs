type Number = i64;

lrsub::grammar! {
    part lexical;

    skip " ";
    /// A word in small letters.
    token WORD = r"[a-z]+";
    rule length -> usize { text:WORD => text.len() }
}

lrsub::grammar! {
    pub grammar Calc;

    include lexical;
    /// A whole number.
    token NUM: i64 = r"[0-9]+";
    token MINUS = "-";
    left "+" MINUS;
    right NEG;

    pub rule all -> Vec<i64> { (expr ";")* }

    /// Something with a value.
    pub rule expr -> i64 {
        a:expr "+" b:expr => a.saturating_add(b),
        #[prec(NEG)] MINUS operand:expr => -operand,
        "abs" inner:closed<expr> => inner.abs(),
        size:length ":" type => size as i64,
        atom,
    }

    rule atom -> Number { NUM }
    rule type { WORD }
    rule closed<X> -> X { "(" X ")" }
}

pub use CalcExpr as Second;

#[derive(lrsub::Grammar)]
#[grammar(token LEAF: u8 = r"[0-9]";)]
pub enum Tree {
    #[rule("(" Tree Tree ")")]
    Fork(Box<Self>, Box<Self>),
    #[rule(LEAF)]
    Leaf(u8),
}

#[lrsub::ast(token BIT: u8 = r"[01]";)]
pub mod syntax {
    #[rule(Digit+)]
    pub struct Binary(pub Vec<Digit>);

    /// A zero or a one.
    #[rule(BIT)]
    pub struct Digit(pub u8);
}
