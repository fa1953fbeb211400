//! What the tokens of a text are.

use lrsub_runtime::scanner::{Flaw, Lexicon, Modes, Scanner, Token};
use lrsub_tablegen::Terminal;

use crate::lexicons::{BINARY, JSON, Lexer, QUERY, SCRIPT, TEMPLATE};

#[test]
fn a_longer_token_that_fails_gives_way_to_a_shorter_one() {
    let lexer = Lexer::new("literals - -- --->\n NAME = [a-z]+");
    assert_eq!(lexer.show("---x"), "-- - NAME(x)");
    assert_eq!(lexer.show("---->"), "-- -- ?(>)");
}

#[test]
fn length_decides_before_priority_and_priority_before_literals() {
    let lexer = Lexer::new("skip = ,\n literals if add\n NAME = [a-z]+\n HEX priority:1 = [a-f]+");
    assert_eq!(lexer.show("if,iffy,add,adder"), "if NAME(iffy) HEX(add) NAME(adder)");
}

#[test]
fn the_end_comes_again_and_again_with_an_empty_span() {
    let mut scanner = Scanner::new(Lexer::new(JSON).lexicon, b"  ");
    for _ in 0..3 {
        assert_eq!(scanner.next_token(), Token { kind: Terminal::END, start: 2, end: 2 });
    }
}

#[test]
fn a_byte_order_mark_is_skipped_only_at_the_start() {
    assert_eq!(Lexer::new(JSON).show("\u{feff}1\u{feff}"), "NUMBER(1) ?(\u{feff})");
    assert_eq!(Lexer::new(SCRIPT).show("\u{feff}#!lua\n#x"), "# NAME(x)");
}

#[test]
fn an_opening_pattern_wins_a_tie_unless_it_has_less_priority() {
    let show = |rival: &str| Lexer::new(&format!("FIRST = \\Aab\n{rival}")).show("abab");
    assert_eq!(show("literals ab"), "FIRST(ab) ab");
    assert_eq!(show("PAIR = a[a-z]"), "FIRST(ab) PAIR(ab)");
    assert_eq!(show("PAIR priority:1 = a[a-z]"), "PAIR(ab) PAIR(ab)");
}

#[test]
fn an_opening_pattern_is_a_last_resort_in_a_fragment() {
    let fragment = |lexer: Lexer, text| lexer.show_scan(Scanner::fragment(lexer.lexicon, text));
    assert_eq!(fragment(Lexer::new(SCRIPT), b"#x"), "# NAME(x)");
    assert_eq!(fragment(Lexer::new("skip = \\A#!.*\\n\n literals x"), b"#!sh\nx#!"), "x ?(#!)");
}

#[test]
fn keywords_may_ignore_case() {
    assert_eq!(
        Lexer::new(QUERY).show("SeLeCt Intoλ, INTO ſet"),
        "select NAME(Intoλ) , into ?(ſ) NAME(et)"
    );
}

#[test]
fn invalid_tokens_cover_whole_characters_and_say_what_is_wrong() {
    let lexer = Lexer::new(JSON);
    let unfinished = |name| Flaw::Unfinished(Some(lexer.terminal(name)));
    let cases: [(&[u8], _, _); 7] = [
        ("[1, § 2, 3]".as_bytes(), 4..6, Flaw::Stray),
        ("1 §§@2".as_bytes(), 2..7, Flaw::Stray),
        (b"[tru]", 1..4, unfinished("true")),
        (b"[\"ab\r\n1]", 1..4, unfinished("STRING")),
        (b"[\"a\xc3", 1..3, Flaw::InvalidUtf8(3)),
        (b"\"a\xed\xa0\x80\"", 0..2, Flaw::InvalidUtf8(2)),
        (b"1 \xff\xfe@", 2..4, Flaw::InvalidUtf8(2)),
    ];
    for (text, span, flaw) in cases {
        let mut scanner = Scanner::new(lexer.lexicon, text);
        let token =
            (0..9).map(|_| scanner.next_token()).find(|t| t.kind == Terminal::INVALID).unwrap();
        assert_eq!(
            (token.start..token.end, scanner.flaw()),
            (span, flaw),
            "{}",
            text.escape_ascii()
        );
    }
}

#[test]
fn an_unclosed_token_is_cut_at_the_end_of_its_line() {
    let lexer = Lexer::new("skip = \\s\n literals x\n STRING = '[^']*'");
    assert_eq!(lexer.show("x 'x x\r\nx\nx"), "x ?('x x) x x");
}

#[test]
fn a_callback_finds_the_rest_of_its_token() {
    let lexer = Lexer::new(SCRIPT);
    assert_eq!(lexer.show("a <= b\n< c"), "NAME(a) LONG(<= b\n<) NAME(c)");
    assert_eq!(lexer.show("a <= b\nc"), "NAME(a) ?(<= b\nc)");
    assert_eq!(lexer.lexicon.flaw(b"a <= b", 2), Flaw::Unfinished(Some(lexer.terminal("LONG"))));
}

#[test]
fn a_wrong_answer_from_a_callback_splits_no_character_and_leaves_no_text() {
    let mut lexer = Lexer::new(SCRIPT);
    lexer.lexicon = lexer.dfa.leak(|_| |_, _| Some(1));
    assert_eq!(lexer.show("<=→x"), "LONG(<=→) NAME(x)");
    lexer.lexicon = lexer.dfa.leak(|_| |_, _| Some(usize::MAX));
    assert_eq!(lexer.show("<=→x"), "LONG(<=→x)");
}

#[test]
fn a_regex_over_bytes_splits_the_characters_of_bytes_but_not_of_a_str() {
    let lexer = Lexer::new(BINARY);
    assert_eq!(
        lexer.show(b"\"\xff\" #\xc3\xa9"),
        "STRING(\"\u{fffd}\") PAIR(#\u{fffd}) ?(\u{fffd})"
    );
    assert_eq!(lexer.show("a§→a"), "a ?(§→) a");
    let scanner = Scanner::new(lexer.lexicon, "#é→a".as_bytes()).whole_characters();
    assert_eq!(lexer.show_scan(scanner), "?(#) PAIR(é) ?(→) a");
}

#[test]
fn modes_nest_for_interpolation_and_comments() {
    let tokens = Lexer::new(TEMPLATE).show(r#"} "a ${ {if} /* /* " */ */ "b" } if" c"#);
    assert_eq!(tokens, r#"} " TEXT(a ) ${ { if } " TEXT(b) " } TEXT( if) " NAME(c)"#);
}

#[test]
fn a_comment_mode_that_is_never_left_is_an_invalid_token() {
    let lexer = Lexer::new(TEMPLATE);
    assert_eq!(lexer.show("a /* b /* c */"), "NAME(a) ?(/* b /* c */)");
    assert_eq!(lexer.lexicon.flaw(b"a /* b", 2), Flaw::Unfinished(None));
}

#[test]
fn with_a_heap_no_mode_is_one_too_many() {
    let (lexer, text) = (Lexer::new(TEMPLATE), "{".repeat(Modes::MAX_DEPTH + 1));
    assert_eq!(lexer.show(&text), "{ ".repeat(Modes::MAX_DEPTH) + "{");
}

#[test]
fn without_patterns_all_text_is_invalid() {
    for lexicon in [&Lexicon::NONE, Lexer::new("").lexicon] {
        let token = Scanner::new(lexicon, b"a b").next_token();
        assert_eq!(token, Token { kind: Terminal::INVALID, start: 0, end: 3 });
        assert!(!lexicon.would_fuse(b"a", b"b"));
    }
}
