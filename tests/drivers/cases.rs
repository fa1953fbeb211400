//! Slips that must not cost the text around them, each with the one repair that it should get.

use lrsub::{EditKind, Grammar};

use crate::Calc;
use crate::lua::Lua;

/// The message of each repair, and the repaired text, which is a sentence.
fn repaired<G: Grammar>(text: &str) -> (Vec<String>, String) {
    let repairs = G::repair(text).repairs;
    let new = repairs.apply(text);
    assert_eq!(G::recognize(&new), Ok(()), "{new}");
    (repairs.iter().map(|repair| repair.message().to_string()).collect(), new)
}

#[track_caller]
fn assert_becomes<G: Grammar>(text: &str, message: &str, expected: &str) {
    assert_eq!(repaired::<G>(text), (vec![message.to_owned()], expected.to_owned()));
}

/// The same, with good functions after the text.
#[track_caller]
fn assert_lua_becomes(text: &str, message: &str, expected: &str) {
    assert_becomes::<Lua>(text, message, expected);
    let rest = functions(100);
    assert_becomes::<Lua>(&format!("{text}\n{rest}"), message, &format!("{expected}\n{rest}"));
}

fn functions(count: usize) -> String {
    (0..count).map(|n| format!("function f{n}(a, b)\n  return a + b * {n}\nend\n\n")).collect()
}

#[test]
fn a_split_word_is_joined() {
    let body = "area(w, h)\n  return w:cut(1, -2) == h:cut(1, #w-1);\nend";
    let message = "expected `function`, found `funct=ion`";
    assert_lua_becomes(
        &format!("local funct=ion {body}"),
        message,
        &format!("local function {body}"),
    );
}

#[test]
fn signs_that_are_swapped_or_foreign_are_respelt() {
    assert_lua_becomes("x = a =< b", "expected `<=`, found `=<`", "x = a <= b");
    assert_lua_becomes("x = a != b", "unexpected `!=`: Lua writes `~=`", "x = a ~= b");
    assert_lua_becomes("x = a&&b", "unexpected `&&`: Lua writes `and`", "x = a and b");
}

#[test]
fn a_keyword_is_parted_from_the_word_that_it_ran_into() {
    assert_lua_becomes(
        "if x thenprint(x) end",
        "missing a space after `then`",
        "if x then print(x) end",
    );
}

#[test]
fn an_open_string_or_comment_is_closed_with_no_text_lost() {
    let message = "unfinished string `\"hello world`: missing `\"`";
    assert_lua_becomes("print(\"hello world)", message, "print(\"hello world\")");
    let (messages, text) = repaired::<Lua>(&format!("--[[ a note\n{}", functions(100)));
    assert_eq!((messages.len(), text), (1, format!("--[[ a note]]\n{}", functions(100))));
}

#[test]
fn a_bad_escape_is_one_edit_at_the_escape() {
    let text = r#"path = "C:\dir""#;
    assert_lua_becomes(text, r"invalid escape in `\d`: write `\\d`", r#"path = "C:\\dir""#);
    let repairs = Lua::repair(text).repairs;
    let [edit] = repairs[0].edits() else { panic!("{repairs:?}") };
    assert_eq!((edit.kind(), &text[edit.span()]), (EditKind::Replace, r"\d"));
}

#[test]
fn quotes_inside_a_string_are_escaped() {
    let message = r#"`"` ends the string too early: write `\"`"#;
    assert_becomes::<Lua>(
        r#"print("say "good day" now")"#,
        message,
        r#"print("say \"good day\" now")"#,
    );
}

#[test]
fn a_pair_of_brackets_is_one_mistake() {
    lrsub::grammar! {
        grammar Tests;
        skip r"\s+";
        token NAME = r"[a-z]+";
        left "&&";
        left "<";
        pub rule test { "if" "(" expr ")" NAME ";" => () }
        rule expr { NAME => (), "(" expr ")" => (), expr "&&" expr => (), expr "<" expr => () }
    }
    let (text, message) =
        ("if (a < b) && (b < c) go;", "missing `(` and `)` around `(a < b) && (b < c)`");
    assert_becomes::<Tests>(text, message, "if ((a < b) && (b < c)) go;");
}

#[test]
fn a_missing_end_goes_before_the_whole_functions_that_follow() {
    let (messages, text) = repaired::<Lua>(&format!("function f(a)\n\n{}", functions(10)));
    assert_eq!(messages, ["missing `end` to close the `function` on line 1"]);
    assert_eq!(text.strip_suffix(&functions(10)).map(str::trim_end), Some("function f(a) end"));
}

#[test]
fn a_line_that_stops_at_a_dot_lacks_a_name() {
    let (messages, text) = repaired::<Lua>("x = foo.\nlocal y = 1\n");
    assert_eq!(
        (messages, &*text),
        (vec!["missing name before `local`".into()], "x = foo.x\nlocal y = 1\n")
    );
}

#[test]
fn repairs_are_spaced_as_a_person_would() {
    for (text, expected) in [("(20 + § 1)", "(20 + 1)"), ("1 +", "1 + 1"), ("(1+2", "(1+2)")] {
        assert_eq!(repaired::<Calc>(text).1, expected);
    }
    assert_lua_becomes("if a tehn b() end", "expected `then`, found `tehn`", "if a then b() end");
    assert_eq!(repaired::<Lua>("if a then f(20 + 1").1, "if a then f(20 + 1) end");
}

macro_rules! statements {
    ($($head:tt)*) => {
        lrsub::grammar! {
            $($head)*
            skip r"\s+";
            token NUM = r"[0-9]+";
            token ID = r"[a-z]+";
            pub rule all { s* => () }
            rule s { ID "=" e ";" => (), "{" s* "}" => () }
            rule e { e "+" e => (), "(" e ")" => (), NUM => (), ID => () }
        }
    };
}

#[test]
fn many_errors_cost_the_same_with_conflicts_as_with_precedence() {
    statements!(#[lrsub(generalized)] grammar Ambiguous;);
    statements!(grammar Settled; left "+";);
    let text = "x = 1 + 2 ; y = ( 1 + ;\n".repeat(500);
    let costs = [Ambiguous::repair(&text), Settled::repair(&text)].map(|it| it.repairs.cost());
    assert_eq!(costs, [500, 500]);
}

#[test]
fn a_string_that_is_scanned_in_a_mode_is_closed() {
    lrsub::grammar! {
        grammar Pairs;
        skip r"\s+";
        token N = r"[a-z]+";
        #[push(text)] token "'";
        mode text { token TEXT = r"[^'\n]+"; #[pop] token "'"; }
        pub rule all { (N "=" "'" TEXT? "'")* => () }
    }
    for lines in [2, 1000] {
        let rest = "b = 'x y'\n".repeat(lines);
        let (messages, text) = repaired::<Pairs>(&format!("a = 'oops\n{rest}"));
        assert_eq!((messages.len(), text), (1, format!("a = 'oops'\n{rest}")));
    }
}

#[test]
fn an_open_interpolation_loses_no_statement() {
    lrsub::grammar! {
        grammar Templates;
        skip r"\s+";
        token NAME = r"[a-z]+";
        #[push(text)] token "'";
        #[pop] token "}";
        mode text { token TEXT = r"[^'{]+"; #[push(main)] token "{"; #[pop] token "'"; }
        pub rule file -> usize { all:(expr ";")* => all.len() }
        rule expr { NAME => (), "'" (_:TEXT | "{" expr "}")* "'" => () }
    }
    let text = format!("'a {{b';\n{}", "c;\n".repeat(100));
    let recovered = Templates::recover(&text);
    assert_eq!((recovered.repairs.len(), recovered.value), (1, Ok(101)));
}

#[test]
fn nothing_is_put_into_a_comment_or_after_the_mode_that_it_belongs_to() {
    lrsub::grammar! {
        grammar Lines;
        skip r"[ \t]+" | r"#[^\n]*";
        token NL = r"\n";
        token ID = r"[a-z]+";
        token NUM = r"[0-9]+";
        pub rule all { (ID "=" NUM NL)* => () }
    }
    lrsub::grammar! {
        grammar Xml;
        token TEXT = r"[^<]+";
        skip r"<!--[^-]*-->";
        #[push(tag)] token "<" "</";
        mode tag { skip r"\s+"; token NAME = r"[a-z]+"; #[pop] token ">" "/>"; }
        pub rule all { node* => () }
        rule node { TEXT => (), "<" NAME "/>" => (), "<" NAME ">" node* "</" NAME ">" => () }
    }
    assert!(repaired::<Lines>("x = # note\n1\n").1.contains("# note\n"));
    assert_eq!(repaired::<Lines>("x = # note\n").1, "x = 1 # note\n");
    assert_eq!(repaired::<Xml>("<p>hi</p").1, "<p>hi</p>");
}

#[test]
fn a_missing_value_is_not_told_as_a_keyword() {
    lrsub::grammar! {
        grammar Settings;
        skip " ";
        #[display("a name")] token NAME = r"[a-z]+";
        #[display("a number")] token NUM = r"[0-9]+";
        pub rule file { (("set" name | "return" value) ";")* => () }
        rule name { NAME => (), "vacuum" => (), "zone" => () }
        rule value { NUM => (), "false" => () }
    }
    assert_becomes::<Settings>("set ;", "missing name before `;`", "set x;");
    assert_becomes::<Settings>("set a; set ;", "missing name before `;`", "set a; set x;");
    assert_becomes::<Settings>("return ;", "missing number before `;`", "return 1;");
    assert_becomes::<Settings>("return return;", "expected a number, found `return`", "return 1;");
}

#[test]
fn a_separator_is_put_in_before_a_name_is_taken_out() {
    lrsub::grammar! {
        grammar Calls;
        error &'static str;
        skip " ";
        token NAME = r"[a-z]+";
        pub rule file -> usize { all:(stmt ";")* => all.len() }
        rule stmt { expr => (), place:expr "=" expr =>? if place { Ok(()) } else { Err("no place") } }
        rule expr -> bool { NAME => true, NAME "(" NAME ")" => false }
    }
    assert_becomes::<Calls>("g(a) b = c;", "missing `;` before `b`", "g(a); b = c;");
    assert_eq!(Calls::recover("g(a) b = c;").value, Ok(2));
}

#[test]
fn a_paragraph_of_prose_is_dropped_and_not_made_into_a_program() {
    let prose = "Checks if the service is open to a crash, caused by a null pointer.\n".repeat(12);
    let (messages, text) = repaired::<Lua>(&format!("{0}{prose}{0}", functions(3)));
    assert!(messages.len() <= 2 && !text.contains("service"), "{messages:?}");
    assert_eq!(text.matches("function").count(), 6);
}

#[test]
fn lines_that_only_lack_separators_are_kept() {
    let text = format!("x = {{\n{}}}", "  { 1, 2 } 3\n  'four'\n".repeat(40));
    let kept = repaired::<Lua>(&text).1;
    assert!(kept.matches("{ 1, 2 }").count() > 30, "{kept}");
}

#[test]
fn a_repair_that_the_parser_later_fails_before_does_not_cost_the_file() {
    let line = "A reply with accept state 2 (Remote can't support version) means that we\n";
    for start in 0..line.len() {
        let (_, text) = repaired::<Lua>(&format!("{0}{1}{0}", functions(2), &line[start..]));
        assert!(text.matches("function").count() >= 4, "{text}");
    }
}

#[test]
fn a_block_that_has_lost_its_first_line_is_opened_again() {
    let body =
        "    local a, b = f(1, 2)\n    if not a then return false, b end\n    return a\n  end\n}\n";
    let (messages, text) =
        repaired::<Lua>(&format!("t = {{\n  first = 1,\n{body}{}", functions(3)));
    assert_eq!(messages, ["missing `function`, `(` and `)` before `local`"]);
    assert!(text.contains(body.trim_start()));
}
