//! `#[lrsub::ast]`, its options and the attributes that only it reads.

use lrsub::Grammar;

#[lrsub::ast(skip " "; token NUM: u8 = r"[0-9]+";)]
#[lrsub(algorithm = "lalr")]
mod syntax {
    #[derive(Debug, PartialEq)]
    #[rule(Value "," Value)]
    pub struct Pair(pub Value, pub Value);

    #[derive(Debug, PartialEq)]
    #[entry]
    #[display("a value")]
    pub enum Value {
        #[rule(Sign NUM)]
        Signed(Sign, u8),
        #[rule(Sign NUM "!")]
        Loud(Sign, u8),
        #[rule(!)]
        Error(#[span] std::ops::Range<usize>),
    }

    #[derive(Debug, PartialEq)]
    #[inline]
    pub enum Sign {
        #[rule("+")]
        Plus,
        #[rule("-")]
        Minus,
    }
}

#[test]
fn the_first_type_and_each_entry_are_grammars() {
    use syntax::{Pair, Sign, Value};
    assert_eq!(Value::parse("-1!").unwrap(), Value::Loud(Sign::Minus, 1));
    let pair = Pair(Value::Signed(Sign::Plus, 1), Value::Error(3..3));
    assert_eq!(Pair::recover("+1,").value.unwrap(), pair);
}
