#![deny(warnings)]

lrsub::grammar! {
    grammar Comma;
    token NUM: i64 = r"[0-9]+";
    pub rule expr -> i64 {
        a:NUM "+" b:NUM => a + b
        "(" expr ")",
    }
}

lrsub::grammar! {
    grammar Attributes;
    pub rule word {
        #[cfg(unix)] "a",
        #[priority] "b",
        #[priority(high)] "c",
        #[priority(1)] !,
    }
}

lrsub::grammar! {
    grammar Semicolon;
    left "+"
    left "*";
    pub rule expr { "1", expr "+" expr => (), expr "*" expr => () }
}

lrsub::grammar! {
    grammar NeverReduced;
    nonassoc LOW;
    nonassoc "x";
    pub rule s { "go" opt "x" => () }
    rule opt { #[prec(LOW)] () => (), "x" => () }
}

lrsub::grammar! {
    grammar Between;
    left "and";
    left "between";
    pub rule e { "x", e "and" e => (), #[prec("between")] e "between" e "and" e => () }
}

lrsub::grammar! {
    #[lrsub(height_limit = 0)]
    grammar Flat;
    pub rule one { "1" }
}

fn main() {}
