use lrsub::Grammar;

lrsub::grammar! {
    grammar ThreeMistakes;
    token NUMBER: i64 = r"[0-9]+";
    left NEGATE;
    pub rule expression -> i64 {
        "(" inner:expresion ")" => inner,
        #[prec(NEGATED)] "-" inner:expression => -inner,
        n:NUMBER while => n,
    }
}

lrsub::grammar! {
    grammar Twice;
    token A = "a";
    token A = "b";
    left "+";
    right "+" s;
    pub rule s { A }
    rule s { A A }
    rule A { s }
    rule pair<X, X> { X }
    pub rule a_b { A }
    pub rule aB { A }
}

lrsub::grammar! {
    grammar Parameters;
    left HIGH;
    pub rule s { pair, pair<s, s>, s<s>, HIGH, #[yield_to("(")] "x" }
    pub rule pair<X> { X X }
}

lrsub::grammar! {
    grammar Values;
    token N: i64 = r"[0-9]+";
    pub rule s -> i64 {
        "a" "b",
        x:(N | "c") => x,
        at @ N,
        "d" N => 0,
        "e" =>? Ok(0),
    }
}

lrsub::grammar! {
    grammar Recursive;
    pub rule s { nested }
    #[inline]
    rule nested { "(" nested? ")" }
}

lrsub::grammar! {
    grammar Growing;
    pub rule s { grow<"x"> }
    rule grow<X> { X, grow<X+> }
}

lrsub::grammar! {}

lrsub::grammar! {
    grammar Empty;
}

// Callers of a broken grammar get no errors of their own.
fn main() {
    let _: i64 = ThreeMistakes::parse("1").unwrap();
    let _ = Empty::check_fragment("");
}
