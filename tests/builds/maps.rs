//! A program that reads every kind of `phf` map in the tables. `.ci/builds` runs it.

use lrsub::Grammar;

lrsub::grammar! {
    #[lrsub(layout = "phf", lookahead = 2)]
    grammar Far;

    pub rule sentence -> u8 { one "x" "y" => 1, two "x" "z" => 2, "(" sentence ")" }
    rule one { "a" }
    rule two { "a" }
}

lrsub::grammar! {
    #[lrsub(layout = "packed")]
    grammar Sum;

    pub rule sum { term, sum "+" term }
    rule term { "1", "(" sum ")" }
}

fn main() {
    assert_eq!(Far::parse("(axy)").unwrap(), 1);
    assert_eq!(Far::parse("((axz))").unwrap(), 2);
    assert!(Far::parse("axx").is_err());
    assert!(Sum::check_fragment("1))+(").is_ok());
    assert!(Sum::check_fragment("1)(").is_err());
}
