//! Hunks, fragments with a header, and lists of tokens.

use std::ops::Range;

use fastrand::Rng;
use lrsub::tree::{Hunk, Role};
use lrsub::{Anchor, Grammar};
use lrsub_tablegen::options::Options;

use crate::Calc;
use crate::checks::assert_lossless;
use crate::lua::Lua;
use crate::random::{PIECES, compile, derive};
use crate::support::grammars::random_text;

lrsub::grammar! {
    grammar Script;

    skip r"\s+" | r"\A#![^\n]*";
    skip BLOCK = r"/\*([^*]|\*+[^*/])*\*+/";
    token NAME = r"[a-z]+";
    #[contextual] token REGEX = r"/[^/*\n]+/";
    #[push(template)] token "`";
    #[push(main)] token "{";
    #[pop] token "}";
    mode template {
        #[pop] token END = "`";
        #[push(main)] token "${";
        token TEXT = r"[^`$]+";
    }
    left "/";

    pub rule file { statement* => () }
    rule statement { "#"? expr ";" => (), "{" statement* "}" => () }
    rule expr { NAME => (), REGEX => (), expr "/" expr => (), "`" (TEXT | "${" expr "}")* END => () }
}

fn hunk<G: Grammar>(text: &str) -> Hunk {
    let hunk = G::hunk(text).unwrap();
    assert_lossless(hunk.tree(), text.as_bytes());
    hunk
}

/// The text that is cut at each end of a correct hunk.
#[track_caller]
fn cuts<G: Grammar>(text: &str) -> [&str; 2] {
    let hunk = hunk::<G>(text);
    assert!(hunk.errors().is_empty() && hunk.tree().is_valid(), "{:?}", hunk.errors());
    [hunk.cut_start(), hunk.cut_end()].map(|span| &text[span.unwrap_or_default()])
}

fn marks(hunk: &Hunk) -> Vec<Range<usize>> {
    let is_mark = |role| !matches!(role, Role::Token | Role::Skipped);
    hunk.tree().root().leaves().filter(|it| is_mark(it.role())).map(|it| it.span()).collect()
}

#[test]
fn a_hunk_may_begin_and_end_inside_what_a_callback_reads() {
    assert_eq!(cuts::<Lua>("it's over]==])\nf([[and so\n"), ["it's over]==]", "[[and so\n"]);
    assert_eq!(cuts::<Lua>("x = 1\n--[[ it's\n"), ["", "--[[ it's\n"]);
    assert_eq!(cuts::<Lua>("x = a[b[1]]\n"), ["", ""]);
    assert!(Lua::check_fragment("x = [[open\n").is_err());
}

#[test]
fn a_hunk_may_begin_and_end_inside_a_comment_which_keeps_its_kind() {
    let text = "the end. */ a;\n/* b\n";
    assert_eq!(cuts::<Script>(text), ["the end. */", "/* b\n"]);
    let names: Vec<_> = hunk::<Script>(text).tree().root().leaves().map(|it| it.name()).collect();
    assert_eq!(names, ["BLOCK", "$skipped", "NAME", ";", "$skipped", "BLOCK"]);
    assert_eq!(cuts::<Calc>("a */ b /* c */ */ 1 + /* d /* e */\n")[0], "a */ b /* c */ */");
    assert_eq!(cuts::<Calc>("1 + /* d /* e */\n")[1], "/* d /* e */\n");
}

#[test]
fn a_hunk_may_begin_and_end_in_another_mode() {
    assert_eq!(cuts::<Script>("so, ${a}!`; b; `and.\n"), ["so, ${a}!`", "`and.\n"]);
    assert_eq!(cuts::<Script>("a / b}, no?`;\n"), ["a / b}, no?`", ""]);
}

#[derive(Clone, Default, PartialEq)]
struct Delimiter(Vec<u8>);

impl Delimiter {
    fn set(&mut self, opener: &[u8]) {
        self.0 = opener[2..].to_vec();
    }

    fn is_set(&self, _: &[u8]) -> bool {
        !self.0.is_empty()
    }

    fn find(&self, _: &[u8], rest: &[u8]) -> Option<usize> {
        Some(rest.windows(self.0.len()).position(|it| it == self.0)? + self.0.len())
    }
}

lrsub::grammar! {
    grammar Shell;

    state Delimiter;
    skip r" +";
    token WORD = r"\w+";
    #[then(Delimiter::set)] token HERE = r"<<\w+";
    token BODY = "\n" if Delimiter::is_set with Delimiter::find;

    pub rule command { WORD+ HERE BODY => () }
}

#[test]
fn a_hunk_may_end_inside_a_here_document() {
    assert_eq!(cuts::<Shell>("cat <<EOF\nso?\n"), ["", "\nso?\n"]);
    assert_eq!(cuts::<Shell>("cat <<EOF\nso?\nEOF"), ["", ""]);
    assert_eq!(lexed::<Shell>("cat <<EOF\nso?").last(), Some(&("BODY", "\nso?", true)));
}

lrsub::grammar! {
    #[lrsub(lookahead = 2)]
    grammar Rules;

    skip " ";
    token NAME = r"\w+";

    pub rule file { production* => () }
    rule production { NAME ":" symbol* => () }
    rule symbol { NAME => () }
}

lrsub::grammar! {
    #[lrsub(generalized)]
    grammar Mirror;

    pub rule mirror { "a" mirror "a" => (), "b" mirror "b" => (), "a" "a" => (), "(" mirror ")" => () }
}

#[test]
fn hunks_have_nodes_with_more_lookahead_and_with_conflicts() {
    let rules = hunk::<Rules>(": a b : c d : e");
    assert!(rules.tree().root().nodes().map(|it| it.text()).eq([": a", "b : c", "d : e"]));
    let inside = r#"(mirror "(" (mirror "b" (mirror "a" "a") "b") ")")"#;
    assert!(hunk::<Mirror>("b(baab)").tree().to_string().contains(inside));
}

#[test]
fn a_hunk_begins_only_inside_what_it_shows_the_end_of() {
    assert!(!hunk::<Lua>("just some, some words.\nAnd more!\n").errors().is_empty());
    assert!(!hunk::<Script>("} a b\n").errors().is_empty());
    assert!(!hunk::<Calc>("1 1\n").errors().is_empty());
}

#[test]
fn a_string_that_its_line_leaves_open_is_an_error() {
    assert_eq!(marks(&hunk::<Lua>("f()\nx = 'open\n")).len(), 1);
    assert_eq!(cuts::<Lua>("f()\nx = 'open"), ["", "'open"]);
    assert_eq!(cuts::<Script>("a / b"), ["", ""]);
}

#[test]
fn a_cut_phrase_is_a_node_only_if_its_kind_is_known() {
    let shown = |text| hunk::<Calc>(text).tree().to_string();
    assert_eq!(
        shown("1 ) * [ 2"),
        r#"(expr (expr (expr NUM:"1") ")") "*" (expr "[" (sign) (expr NUM:"2")))"#
    );
    // An `end` may close a statement or a function, and an `until` only a statement.
    let children = |text| {
        let hunk = hunk::<Lua>(text);
        hunk.tree().root().nodes().map(|node| node.text().into_owned()).collect::<Vec<_>>()
    };
    assert_eq!(children("break end g()"), ["break", "g()"]);
    assert_eq!(children("f() until x if y then g()"), ["f() until x", "if y then g()"]);
}

#[test]
fn a_cut_phrase_has_its_kind_and_fields_if_its_alternative_is_known() {
    let hunk = hunk::<Lua>("break until done for i");
    let [repeat, either] = hunk.tree().root().nodes().collect::<Vec<_>>()[..] else { panic!() };
    assert_eq!((repeat.kind().name(), either.kind().name()), ("RepeatStatement", "statement"));
    assert_eq!(repeat.field("condition").unwrap().span(), 12..16);
    assert!(Lua::run_actions(hunk.tree()).value.is_err());
    let open = Lua::hunk("if a then").unwrap();
    assert_eq!(open.tree().root().nodes().next().unwrap().kind().name(), "IfStatement");
}

#[test]
fn every_element_of_a_hunk_can_be_navigated() {
    for text in ["a, b) end else x = = {", "s]] .. f(", "", "? ?", "1 } until x --[[", "c) then"] {
        let hunk = hunk::<Lua>(text);
        let mut open = vec![hunk.tree().root()];
        while let Some(node) = open.pop() {
            let children: Vec<_> = node.children().collect();
            for (index, &child) in children.iter().enumerate() {
                assert_eq!(child.parent(), Some(node), "{text:?}");
                assert_eq!(child.next_sibling(), children.get(index + 1).copied(), "{text:?}");
                assert!(
                    child.field_name().is_none_or(|name| node.fields(name).any(|it| it == child))
                );
            }
            open.extend(node.nodes());
        }
    }
}

#[test]
fn only_the_tokens_of_errors_are_marked() {
    let hunk = hunk::<Lua>("end\nx = = 1\nf(y) ?\nif z then\n");
    assert_eq!(marks(&hunk), [8..9, 17..18]);
    assert!(hunk.errors().iter().map(|error| error.span()).eq([8..9, 17..18]));
    assert!(hunk.tree().root().nodes().any(|node| node.text() == "if z then"));
    assert!(hunk.tree().clone().edit(0..0, " ").is_err());
}

#[test]
fn long_hunks_of_any_shape_have_trees() {
    for piece in ["(", "end ", "x = 1\n", "= ", "a .. ", "]]", "'\n"] {
        hunk::<Lua>(&piece.repeat(2_000));
    }
    hunk::<Script>(&"/* ? ".repeat(2_000));
    assert_eq!(marks(&hunk::<Calc>(&"1 ".repeat(70_000))).len(), 35_000);
}

#[test]
fn a_fragment_may_begin_with_a_header() {
    let text = "#!/bin/script\na;";
    assert!(
        Script::check_fragment(text).is_ok() && Script::check_anchored(text, Anchor::End).is_ok()
    );
    assert_eq!(Script::next_tokens("#!x\na", Anchor::Neither).unwrap().count(), 2);
    assert!(!Script::complete(text, 1).unwrap().list.is_empty());
    assert_eq!(cuts::<Script>(text), ["", ""]);
    // After a header comes the start of a sentence.
    assert_eq!(Script::check_fragment("#!x\n} a;").unwrap_err().span(), 4..5);
    assert!(Lua::check_fragment("#!/bin/lua\nf()").is_ok() && Lua::check_fragment("#t)").is_ok());
}

#[test]
fn a_feed_agrees_about_a_header() {
    for text in ["#!x\na;", "#a; }", "#!x\n} a;", "\u{feff}#!x\na", "#a a\n"] {
        for anchor in [Anchor::Neither, Anchor::End] {
            let mut feed = lrsub::push::TextFeed::fragment(Script::parser(), anchor);
            let fed =
                text.bytes().try_for_each(|byte| feed.push([byte])).and_then(|()| feed.check());
            let whole = Script::check_anchored(text, anchor);
            assert_eq!(fed.map_err(|it| it.span()), whole.map_err(|it| it.span()), "{text:?}");
        }
    }
}

fn lexed<G: Grammar>(text: &str) -> Vec<(&'static str, &str, bool)> {
    assert_eq!(G::lex(text).map(|item| &text[item.span()]).collect::<String>(), text);
    let items = G::lex(text).map(|it| (it.name(), &text[it.span()], it.is_unfinished()));
    items.filter(|item| !item.1.trim().is_empty()).collect()
}

#[test]
fn what_is_never_closed_is_listed_as_what_it_begins_like() {
    let (short, long) = (("STRING", "'a", true), ("STRING", "[[b\nc", true));
    assert_eq!(lexed::<Lua>("'a\n?[[b\nc"), [short, ("$invalid", "?", false), long]);
    assert_eq!(lexed::<Calc>("1 /* a /* b */ c").last().map(|it| it.2), Some(true));
}

#[test]
fn contextual_tokens_are_listed_after_an_error_too() {
    let names: Vec<_> =
        lexed::<Script>(";; a / b / c; /x/ /* d */").iter().map(|it| it.0).collect();
    assert_eq!(names, [";", ";", "NAME", "/", "NAME", "/", "NAME", ";", "REGEX", "BLOCK"]);
}

#[test]
fn any_text_has_a_lossless_hunk_and_list_under_any_tables() {
    let (rng, mut sentences) = (&mut Rng::with_seed(1), 0);
    for round in 0..300 {
        let options = match round % 3 {
            0 => Options::default(),
            1 => Options { lookahead: 2, ..Options::default() },
            _ => Options { generalized: true, ..Options::default() },
        };
        let Some(syntax) = compile(&random_text(rng), options, rng) else { continue };
        let parser = &mut syntax.parser();
        for _ in 0..10 {
            let noise = (0..rng.usize(..12)).map(|_| PIECES[rng.usize(..PIECES.len())]).collect();
            let text = derive(syntax, 40, rng).filter(|_| rng.bool()).unwrap_or(noise);
            let hunk = parser.hunk(&text).unwrap();
            assert_lossless(hunk.tree(), text.as_bytes());
            assert_eq!(marks(&hunk).len(), hunk.errors().len(), "{text:?}");
            assert!(hunk.errors().is_empty() || parser.check_fragment(&text).is_err(), "{text:?}");
            let listed: Vec<_> = parser.lex(&text).map(|it| (it.name(), it.span())).collect();
            assert_eq!(listed.iter().map(|it| &text[it.1.clone()]).collect::<String>(), text);
            if parser.recognize(&text).is_ok() {
                let tree = parser.tree(&text).unwrap();
                assert!(
                    tree.root().leaves().map(|it| (it.name(), it.span())).eq(listed),
                    "{text:?}"
                );
                sentences += 1;
            }
        }
    }
    assert!(sentences > 200);
}
