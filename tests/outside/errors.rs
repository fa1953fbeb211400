//! The lexer's own errors come back to the caller.

use std::rc::Rc;

use lrsub::{ErrorKind, Fixed, Grammar, Parser, Tokens};

#[cfg(feature = "alloc")]
use crate::Stray;
use crate::{List, lex};

#[cfg(feature = "alloc")]
#[test]
fn an_error_has_the_lexers_error_only_if_that_was_kept_and_is_at_fault() {
    let error = List::parse(lex("[1,?]").with_errors().with_messages()).unwrap_err();
    assert_eq!(error.clone().lexer_error(), Some(&Stray('?')));
    assert_eq!(error.lexer_error::<String>(), None);
    assert_eq!(error.message().to_string(), "what is ?");
    for tokens in [lex("[1,?]"), lex("[,?]").with_errors(), lex("x?").with_errors()] {
        assert_eq!(List::parse(tokens).unwrap_err().lexer_error::<Stray>(), None);
    }
    let errors = List::errors(lex("[?1,x,!2]").with_errors());
    let strays: Vec<_> = errors.map(|error| error.lexer_error().map(|it: &Stray| it.0)).collect();
    assert_eq!(strays, [Some('?'), None, Some('!')]);
}

#[cfg(feature = "alloc")]
#[test]
fn each_of_the_lexers_errors_is_in_one_repair() {
    let strays = |repairs: &[lrsub::Repair]| -> String {
        repairs.iter().flat_map(|repair| repair.lexer_errors::<Stray>()).map(|it| it.0).collect()
    };
    for text in crate::all_texts("[1]?!", 4) {
        let expected = text.replace(['[', '1', ']'], "");
        assert_eq!(strays(&List::recover(lex(&text).with_errors()).repairs), expected);
        assert_eq!(
            strays(List::tree_of_tokens(lex(&text).with_errors()).unwrap().repairs()),
            expected
        );
    }
}

#[test]
fn an_error_of_any_type_can_be_handed_over_as_it_is_read() {
    struct Awkward<'a>(&'a str, Rc<()>);
    let text = String::from("?1");
    let items = [(Err(Awkward(&text[..1], Rc::new(()))), 0..1), (Ok('1'), 1..2)];
    let mut seen = None;
    let tokens = Tokens::new(items).on_error(|error, span| seen = Some((error, span)));
    let recovered = Parser::<List, Fixed>::new().recover(tokens);
    let (Awkward(part, _shared), span) = seen.unwrap();
    assert_eq!((part, span, recovered.value), ("?", recovered.repairs[0].span(), Ok(1)));
}

#[test]
fn an_error_that_is_handed_over_keeps_its_message_and_its_line() {
    let error = List::parse(lex("[?").with_messages().on_error(|_, _| ())).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::InvalidText);
    assert_eq!(error.to_string(), "line 1, column 2: what is ?");
}
