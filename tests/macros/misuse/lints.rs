#![deny(warnings)]

lrsub::grammar! {
    grammar Brackets;
    token N = r"[0-9]+";
    #[push(inner)] token "(";
    mode inner { #[pop] token ")"; token N = r"[0-9]+"; }
    pub rule list { "(" N* % "," ")" => () }
}

lrsub::grammar! {
    grammar Shifts;
    left ">";
    left SHIFT;
    pub rule expr {
        "1",
        expr ">" expr => (),
        #[prec(SHIFT)] expr ">" ">" expr => (),
        #[prec(SHIFT)] "(" expr ")" => (),
    }
}

// One of its two rules has a use for the attribute.
#[derive(lrsub::Grammar)]
#[grammar(left "+"; left NEG;)]
#[allow(dead_code)]
enum Shared {
    #[rule("1")]
    One,
    #[rule(Shared "+" Shared)]
    Sum(Box<Shared>, Box<Shared>),
    #[prec(NEG)]
    #[rule("-" Shared)]
    #[rule("neg(" Shared ")")]
    Negative(Box<Shared>),
}

fn main() {}
