//! Holes and named rules in fixed buffers.

use lrsub::{ErrorKind, Fixed, Grammar, Parser};

lrsub::grammar! {
    grammar Sum;

    #[never_insert]
    token NUM: u8 = r"[0-9]+";

    pub rule sum -> u32 { term, a:sum "+" b:term => a + b }
    #[display("a term")]
    rule term -> u32 { n:NUM => n.into(), ! => 1000 }
}

type Room<const FAILURES: usize> = Fixed<16, 32, 16, 64, 2, FAILURES>;

#[test]
fn failures_fall_to_holes_for_as_long_as_there_is_room_to_report_them() {
    let text = "300+1+400+";
    let recovered = Parser::<Sum, Room<2>>::new().recover(text);
    assert!(recovered.failures.iter().map(|it| it.span()).eq([0..3, 6..9]));
    assert_eq!(recovered.value.unwrap(), 3001);

    let recovered = Parser::<Sum, Room<1>>::new().recover(text);
    let error = recovered.value.unwrap_err();
    assert_eq!(
        (recovered.failures.len(), error.kind(), error.span()),
        (1, ErrorKind::InvalidValue, 6..9)
    );
    assert_eq!(Parser::<Sum, Room<0>>::new().recover(text).value.unwrap_err().span(), 0..3);
}

#[test]
fn a_message_names_a_rule() {
    assert_eq!(Sum::parse("1++").unwrap_err().message().to_string(), "expected a term, found `+`");
}
