lrsub::grammar! {
    pub(crate) part expressions;

    include crate::sharing::lexical::lexical;
    left "+";
    left "*";

    rule expr -> i64 {
        a:expr "+" b:expr => a + b,
        a:expr "*" b:expr => a * b,
        "(" expr ")",
        NUM,
        name:NAME => names[name],
    }
}
