//! What errors and repairs say, and where they point.

use std::cell::RefCell;

use fastrand::Rng;
use lrsub::{Anchor, EditKind, ErrorKind, Grammar};

use crate::Calc;
use crate::json::Json;
use crate::lua::Lua;

lrsub::grammar! {
    #[lrsub(algorithm = "slr", layout = "compact")]
    grammar Atoms;

    skip " ";
    #[display("a semicolon")]
    token ";";

    pub rule statement { "[" atom "]", atom ";" }
    rule atom { "a", "a" "!" }
}

lrsub::grammar! {
    grammar Log;

    context log: RefCell<Vec<String>>;
    skip " ";
    token WORD = r"[a-z]+";

    pub rule list { item, list "," item }
    rule item { at @ word:WORD => log.get_mut().push(format!("{word}@{at:?}")) }
}

#[test]
fn merged_states_and_default_reductions_do_not_widen_what_is_expected() {
    let message = "expected a semicolon, found `]`";
    assert_eq!(Atoms::recognize("a ! ]").unwrap_err().message().to_string(), message);
    assert_eq!(Atoms::errors("a ! ]").next().unwrap().message().to_string(), message);
    assert_eq!(
        Atoms::check_anchored("a ! ]", Anchor::Start).unwrap_err().message().to_string(),
        message
    );
    assert_eq!(Atoms::repair("a ! ]").repairs.cost(), 1);
    assert_eq!(
        Atoms::repair("a !").repairs[0].message().to_string(),
        "missing semicolon at the end of input"
    );
    assert_eq!(
        Atoms::parse("a ]").unwrap_err().message().to_string(),
        "expected a semicolon or `!`, found `]`"
    );
}

#[test]
fn lines_and_columns_count_characters_past_a_byte_order_mark() {
    let place =
        |text: &str| Json::recognize(text).unwrap_err().position().map(|at| (at.line, at.column));
    assert_eq!(place("\u{feff}[1 2]"), Some((1, 4)));
    assert_eq!(place("[\r\n\t\"é✓\" 2]"), Some((2, 7)));
    assert_eq!(place("[1,\r\n"), Some((2, 1)));
    assert_eq!(place("[1,\r2 3]"), Some((1, 7)));
}

#[test]
fn excerpts_mark_the_span_and_show_nothing_that_a_terminal_would_obey() {
    let long = format!("[{}x{}]", "1, ".repeat(50), ", 2".repeat(50));
    let inputs: [&[u8]; 7] = [
        b"{\"a\": 1\n\t\"b\": 2}",
        b"[1, \x1b[31m]",
        b"[\"caf\xe9\"]",
        b"[\"open\r\n]",
        "[\"日本\" 1]".as_bytes(),
        b"[tru",
        long.as_bytes(),
    ];
    let render = |input: &[u8]| Json::parse(input).unwrap_err().render(input).to_string();
    insta::assert_snapshot!(inputs.map(render).join("\n\n"));
}

/// So showing every error of a large file takes linear time.
#[test]
fn an_excerpt_depends_on_no_text_far_from_its_span() {
    let (lines, line) = ("1,\n".repeat(500), "2, ".repeat(500));
    let text = format!("[{lines}{line}3 4, {line}5]");
    let (error, repairs) = (Json::parse(&text).unwrap_err(), Json::repair(&text).repairs);
    let near = error.span().start - 130..error.span().end + 130;
    let mut masked = vec![b'\n'; text.len()];
    masked[near.clone()].copy_from_slice(&text.as_bytes()[near]);
    assert_eq!(error.render(&masked).to_string(), error.render(&text).to_string());
    assert_eq!(repairs[0].render(&masked).to_string(), repairs[0].render(&text).to_string());
    assert!(error.render(&masked).to_string().contains("line 501, column 1503"));
}

#[test]
fn a_keyword_in_the_place_of_a_name_is_called_one() {
    let error = Lua::recognize("goto end").unwrap_err();
    assert_eq!(error.to_string(), "line 1, column 6: expected a name, found the keyword `end`");
    assert_eq!((error.kind(), error.found().literal()), (ErrorKind::UnexpectedToken, Some("end")));
}

#[test]
fn the_wrong_stretch_is_what_no_context_could_cure() {
    let stretch = |text: &'static str| {
        Calc::wrong_stretch(text, &Calc::recognize(text).unwrap_err()).map(|span| &text[span])
    };
    assert_eq!(stretch("1 + (2 * * 3)"), Some("* *"));
    assert_eq!(stretch("1 + (2 * 3"), Some("(2 * 3"));
    assert_eq!(stretch("1 + 2 )"), None);
}

#[test]
fn a_stray_character_is_one_repair_on_its_own_bytes() {
    let result = Json::recover("[1, § 2, 3]");
    let [repair] = &result.repairs[..] else { panic!("{:?}", result.repairs) };
    assert_eq!((repair.span(), repair.edits()[0].kind()), (4..6, EditKind::Delete));
    assert_eq!(result.value, Json::parse("[1, 2, 3]"));
}

#[test]
fn a_made_up_token_has_text_that_its_action_can_read() {
    let result = Calc::recover("7 -");
    assert_eq!((result.repairs.apply("7 -").as_str(), result.value), ("7 - 1", Ok(6)));
}

#[test]
fn equal_repairs_are_ranked_the_same_way_in_every_process() {
    let result = Calc::recover("4 * * 5");
    let ranked = [&result.repairs[..], result.repairs[0].alternatives()].concat();
    let lines: Vec<_> = ranked.iter().map(ToString::to_string).collect();
    insta::assert_snapshot!(lines.join("\n"));
}

#[test]
fn each_action_runs_once_in_the_order_of_the_repaired_input() {
    let mut log = RefCell::default();
    assert_eq!(Log::recover_with(&mut log, "a, b, c, d e, f, g h, i").value, Ok(()));
    let expected = "a@0..1 b@3..4 c@6..7 d@9..10 e@11..12 f@14..15 g@17..18 h@19..20 i@22..23";
    assert_eq!(log.take().join(" "), expected);
    assert_eq!(Log::recover_with(&mut log, "").value, Ok(()));
    assert_eq!(log.take(), ["x@0..0"]);
}

#[test]
fn nothing_is_put_before_a_line_that_must_be_the_first() {
    lrsub::grammar! {
        grammar Script;

        skip r"\s+" | r"\A#!.*";
        pub rule script { "run" }
    }
    for (text, repaired) in [("#!/", "#!/\nrun"), ("#!/\n", "#!/\nrun"), ("", "run")] {
        assert_eq!(Script::repair(text).repairs.apply(text), repaired);
    }
}

#[test]
fn an_edit_at_the_start_makes_no_header_of_tokens() {
    lrsub::grammar! {
        grammar Marks;

        skip r"\s+" | r"\A#!.*";
        pub rule marks { "#" "!" "run", "?" "?" "?" "?" "?" }
    }
    let cases = [
        ("!run", " #!run"),
        ("run#!run", " #!run"),
        ("?!run", " #!run"),
        ("\u{feff}!run", "\u{feff} #!run"),
        (" !run", " #!run"),
        ("#run", "# !run"),
    ];
    for (text, repaired) in cases {
        assert_eq!(Marks::repair(text).repairs.apply(text), repaired);
    }
    let (mut rng, pieces) = (Rng::with_seed(2), ["#", "!", "run", "?", " ", "\n", "§"]);
    for _ in 0..500 {
        let text: String = (0..rng.usize(..7)).map(|_| pieces[rng.usize(..pieces.len())]).collect();
        let repaired = Marks::repair(&text).repairs.apply(&text);
        assert_eq!(Marks::recognize(&repaired), Ok(()), "{text:?} became {repaired:?}");
    }
}

#[test]
fn a_word_that_is_put_in_is_kept_apart_from_its_neighbours() {
    lrsub::grammar! {
        grammar Order;

        skip " ";
        pub rule order { "move" "to" "x" }
    }
    assert_eq!(Order::repair("move x").repairs.apply("move x"), "move to x");
}

#[test]
fn a_token_that_must_be_the_first_is_put_at_the_very_start() {
    lrsub::grammar! {
        grammar Versioned;

        skip r"\s+";
        token VERSION = r"\A%v[0-9]";
        pub rule file { VERSION "run" }
    }
    for text in ["run", "\n  run", "", " "] {
        let result = Versioned::repair(text);
        let repaired = result.repairs.apply(text);
        assert_eq!(Versioned::recognize(&repaired), Ok(()), "{text:?} became {repaired:?}");
        assert_eq!(result.repairs[0].position().map(|at| (at.line, at.column)), Some((1, 1)));
    }
}

#[test]
fn the_edits_give_a_text_that_parses_even_where_tokens_would_run_together() {
    let pieces = [
        "x", "1", "0x", ".", "..", "-", "--", "[", "[[", "]", "]]", "=", "(", ")", "\"", "end",
        "if", "do", "<", "/", ":", "~", "\n", " ", "§", "#", "e", "{", "}", ",",
    ];
    let mut rng = Rng::with_seed(1);
    for _ in 0..400 {
        let text: String = (0..rng.usize(..9)).map(|_| pieces[rng.usize(..pieces.len())]).collect();
        let result = Lua::parser().step_budget(10_000).repair(&text);
        let repaired = result.repairs.apply(&text);
        assert_eq!(Lua::recognize(&repaired), Ok(()), "{text:?} became {repaired:?}");
    }
}
