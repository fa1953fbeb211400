use lrsub::Grammar;

#[lrsub::ast]
enum NoModule {
    #[rule("a")]
    A,
}

#[lrsub::ast(skip " ";)]
mod no_rules {
    pub struct File;
}

#[lrsub::ast(token N: u8 = r"[0-9]";)]
mod names {
    #[rule(Statment Pattern N)]
    pub struct File(pub Statement, pub Pattern, pub u8);

    #[rule(N N)]
    pub struct Statement(pub u8);

    pub struct Pattern;

    #[rule(N)]
    pub type Digit = u8;
}

#[lrsub::ast]
mod attributes {
    #[inline]
    #[rule(Derived Options Optional)]
    pub struct File(pub Derived, pub Options, pub Optional);

    #[derive(Debug, lrsub::Grammar)]
    #[rule("a")]
    pub struct Derived;

    #[lrsub(lookahead = 2)]
    #[entry(Other)]
    #[rule("b")]
    pub struct Options;

    pub enum Optional {
        #[cfg(test)]
        #[rule("c")]
        C,
    }
}

#[lrsub::ast]
mod generics {
    #[rule("a" => todo!())]
    pub struct File<T>(pub T);

    #[rule("b" => todo!())]
    pub struct Other<U>(pub U);

    #[entry]
    #[rule("c")]
    pub struct Plain;
}

#[lrsub::ast]
mod conflict {
    pub enum Expr {
        #[rule(Expr "+" Expr)]
        Add(Box<Expr>, Box<Expr>),
        #[rule("x")]
        X,
    }
}

#[derive(Grammar)]
#[rule("(" Inner ")")]
struct Outer(Inner);

struct Inner;

#[lrsub::ast]
mod empty {
    #[entry]
    pub struct Empty;
}

#[lrsub::ast(lookahead = 2)]
mod misplaced {
    pub enum Word {
        #[entry]
        #[rule("a" "b"?)]
        A(#[cfg(test)] bool),
    }
}

// Each type is still there, and each parser.
fn main() {
    let _ = NoModule::A;
    let _: names::Statement = names::File::parse("").unwrap().0;
    let _ = attributes::Options::parse("");
}
