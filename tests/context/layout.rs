//! Line ends and indentation, as users of such languages expect them.

use lrsub::push::TextFeed;
use lrsub::tree::{Outcome, Role};
use lrsub::{Anchor, ErrorKind, Grammar};

use crate::grammars::{Blocks, Go, Js};

/// The tokens of a valid text, with `;`, `{` and `}` for those that are implied.
fn tokens(text: &str) -> String {
    let tree = Blocks::tree(text).unwrap();
    assert!(tree.is_valid(), "{text:?}: {:?}", tree.repairs());
    let leaves = tree.root().leaves().filter(|leaf| leaf.role() == Role::Token);
    let show = |leaf: lrsub::tree::Leaf| match leaf.name() {
        "NEWLINE" => ";".to_owned(),
        "INDENT" => "{".to_owned(),
        "DEDENT" => "}".to_owned(),
        _ => leaf.text().into_owned(),
    };
    leaves.map(show).collect()
}

fn repaired(text: &str) -> (String, Vec<String>) {
    let repairs = Blocks::repair(text).repairs;
    (repairs.apply(text), repairs.iter().map(ToString::to_string).collect())
}

#[test]
fn blank_lines_comments_and_the_kind_of_line_break_make_no_difference() {
    for text in [
        "if a:\n  b = c\nd = e\n",
        "if a:\n  b = c\nd = e",
        "\u{feff}\n\n  # x\nif a: # \\\n\n      \n\tb = c\n # x\n\nd = e\n   ",
        "if a:\r\n  b = c\r\n\r\nd = \\\r\n    e\r\n",
    ] {
        assert_eq!(tokens(text), "ifa:;{b=c;}d=e;", "{text:?}");
    }
    assert_eq!(tokens("if a:\n if b:\n  c = (\nd,\n    )"), "ifa:;{ifb:;{c=(d,);}}");
    assert_eq!(tokens("# only this"), "");
}

#[test]
fn a_line_that_is_level_with_no_block_is_an_error_there() {
    for text in ["if a:\n    b = c\n  d = e\n", "if a:\n\tb = c\n        d = e\n"] {
        let error = Blocks::parse(text).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::InvalidText);
        assert_eq!(error.position().unwrap().line, 3);
        assert_eq!(
            error.message().to_string(),
            "the indentation of this line matches no open block"
        );
    }
    let error = Blocks::parse("a = b\n  c = d\n").unwrap_err().to_string();
    assert_eq!(error, "line 2, column 3: expected NAME, `if` or end of input, found an indent");
    let error = Blocks::parse("if a # b\n  c = d\n").unwrap_err().to_string();
    assert_eq!(error, "line 1, column 5: expected `:`, found end of line");
}

#[test]
fn wrong_indentation_is_mended_as_one_mistake() {
    for (text, meant, message) in [
        (
            "if a:\n    b = c\n   d = e\n",
            "if a:\n    b = c\n    d = e\n",
            "line 3, column 1: this line is not indented far enough",
        ),
        (
            "if a:\n    b = c\n d = e\n",
            "if a:\n    b = c\nd = e\n",
            "line 3, column 1: this line is indented too far",
        ),
        (
            "if a:\n     b = c\n    d = e\n    f = g\n",
            "if a:\n    b = c\n    d = e\n    f = g\n",
            "line 2, column 1: this line is indented too far",
        ),
        (
            "if a:\nb = c\n",
            "if a:\n    b = c\n",
            "line 2, column 1: this line is not indented far enough",
        ),
        (
            "a = b\n  if c:\n    d = e\n  f = g\n",
            "a = b\nif c:\n  d = e\nf = g\n",
            "line 2, column 1: these 3 lines are indented too far",
        ),
        (
            "if a:\n\tb = c\n        d = e\n",
            "if a:\n\tb = c\n\td = e\n",
            "line 3, column 1: this line is indented with other tabs and spaces than the block",
        ),
        (
            "a =\n    b\n",
            "a = \\\n    b\n",
            "line 1, column 4: missing `\\` to go on in the next line",
        ),
    ] {
        assert_eq!(repaired(text), (meant.to_owned(), vec![message.to_owned()]));
    }
}

#[test]
fn lines_that_a_repair_makes_up_are_indented() {
    assert_eq!(repaired("if a:\r\n  if b: # c\r\n").0, "if a:\r\n  if b: # c\r\n    x = x\r\n");
    assert_eq!(repaired("if a:\n  b = c d = e\n").0, "if a:\n  b = c \n  d = e\n");
}

#[test]
fn a_bracket_that_is_never_closed_takes_no_later_line() {
    let rest = "d = (e, (f))\nif f:\n  g = h\n".repeat(200);
    for (line, meant) in [("a = (b, c\n", "a = (b, c)\n"), ("a = ((b, (c\n", "a = ((b, (c)))\n")] {
        let (text, messages) = repaired(&format!("{line}{rest}"));
        assert_eq!((text, messages.len()), (format!("{meant}{rest}"), 1));
        assert_eq!(Blocks::errors(&format!("{line}{rest}")).count(), 1);
    }
}

#[test]
fn a_fragment_may_begin_in_any_block_or_bracket_but_must_agree_with_itself() {
    for text in [
        "    a = b\nelse:\n",
        "b,\n      c,\n d)\n  e = f",
        "a = b\n  c = d\n",
        "c\n   d = e\n  else:",
    ] {
        Blocks::check_fragment(text).unwrap_or_else(|error| panic!("{text:?}: {error}"));
    }
    for text in [
        "\na = b\n  c = d",
        "\nif a:\nb = c",
        "\nif a:\n    b = c\n  d = e",
        "a,\nb = c",
        "a = b\nc)",
    ] {
        assert!(Blocks::check_fragment(text).is_err(), "{text:?}");
    }
}

#[test]
fn what_can_come_next_follows_the_indentation_so_far() {
    let next = |text| {
        Vec::from_iter(Blocks::next_tokens(text, Anchor::Start).unwrap().map(|it| it.name()))
    };
    assert_eq!(next("if a:"), ["NEWLINE"]);
    assert_eq!(next("if a:\n"), ["INDENT"]);
    assert_eq!(next("if a:\n  "), ["NAME", "if"]);
    assert_eq!(next("if a:\n  b = c\n"), ["NAME", "if", "else", "$end"]);
}

#[test]
fn a_feed_passes_over_a_refused_token_and_can_be_finished_at_any_line() {
    let mut feed = TextFeed::new(Blocks::parser());
    feed.push("if a:\n").unwrap();
    assert!(!feed.is_complete());
    assert_eq!(feed.push("  b = c (\n").unwrap_err().span(), 14..15);
    assert_eq!(feed.finish().unwrap(), 1);
    feed.push("d = e").unwrap();
    assert_eq!(feed.finish().unwrap(), 2);
}

#[test]
fn a_comment_with_a_line_break_in_it_ends_a_line() {
    assert_eq!(Go::parse("a /* \n */ b").unwrap(), 2);
    assert!(Go::parse("a /* */ b").is_err());
    assert!(Js::parse("{ a b }").is_err());
}

#[test]
fn a_phrase_ends_with_its_last_written_token() {
    let tree = Blocks::tree("if a:\n  b = c # d\n\n# e\nf = g\n").unwrap();
    let first = tree.root().children().find_map(|child| child.node()).unwrap();
    assert_eq!(first.text(), "if a:\n  b = c");
}

#[test]
fn an_edit_of_a_long_text_is_parsed_again_only_nearby() {
    let text = "if a:\n  b = (c)\n  d = e\n".repeat(500);
    let middle = text.len() / 2;
    let script = "{\n  a = b\n}\n".replace('=', "+").repeat(1000);
    for (mut tree, span, new) in [
        (Blocks::tree(&text), middle + 8..middle + 9, "name"),
        (Blocks::tree(&text), middle..middle, "x = y\n"),
        (Blocks::tree(&text), middle + 16..middle + 18, ""),
        (Js::tree(&script), 6004..6004, "c\n"),
    ] {
        let reparse = tree.as_mut().unwrap().edit(span, new).unwrap();
        assert!(matches!(reparse.outcome, Outcome::Smallest | Outcome::Larger), "{reparse:?}");
        assert!(lrsub_runtime::api::inspect::reparse_steps(&reparse) < 200, "{new:?} {reparse:?}");
    }
}

lrsub::grammar! {
    /// No text is a sentence, since the last line has an end too.
    grammar Separated;
    skip " ";
    layout { line_end NEWLINE; }
    pub rule lines { "a" "b", lines NEWLINE "c" }
}

#[test]
fn recovery_ends_though_each_repair_implies_a_token_that_needs_another() {
    for text in ["", "a b", "a b\nc", "b b c"] {
        assert!(Separated::repair(text).repairs.len() < 20);
        assert!(!Separated::tree(text).unwrap().is_valid());
    }
}
