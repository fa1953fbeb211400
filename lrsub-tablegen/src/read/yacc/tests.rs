use super::{YaccFile, read};
use crate::Terminal;
use crate::grammar::{Associativity, Grammar, Symbol};
use crate::options::Algorithm;

fn grammar(text: &str) -> Grammar {
    let file = read(text);
    file.grammar.unwrap_or_else(|| panic!("{text}\n{:?}", file.diagnostics))
}

fn productions(text: &str) -> String {
    let grammar = grammar(text);
    let lines = grammar.rules[1..].iter().map(|rule| {
        let right = rule.right.iter().map(|&symbol| format!(" {}", grammar.spell(symbol)));
        format!("{}:{}", grammar.nonterminal(rule.left).name, right.collect::<String>())
    });
    lines.collect::<Vec<_>>().join("; ")
}

#[test]
fn braces_and_apostrophes_in_actions_are_passed_over() {
    let actions = [
        r#"{ puts("}\"}"); c = '}'; d = '\''; e = '"'; f = '\\'; }"#,
        "{ /* don't } */ x; // can't }\n }",
        "{ fn f<'a>(x: &'a str) -> &'a str { 'outer: loop { break 'outer } } }",
        r##"{ let s = r#"}" "#; let t = r"\"; let c = '\u{7d}'; b'{' }"##,
        r#"{ auto s = R"x(})" )x"; int n = 1'000; f(1'0,'}'); g('ab','}', '}}'); }"#,
        "{\n#if 0\nit's off\n#endif\n}",
        "{ é = 'é'; \"two\nlines }\" }",
        "= { old(); }",
        "{ if (a) <% b; } if (c) { d; %> e = f <<% g; }",
    ];
    for action in actions {
        assert_eq!(productions(&format!("%%\ns: 'a' {action} | 'b';")), r#"s: "a"; s: "b""#);
    }
}

#[test]
fn declarations_about_code_change_nothing() {
    let text = r#"
        %{ char *s = "%}"; /* %} */ %}
        %require "3.2" %name-prefix="x" %name_prefix "y" %pure_parser %locations
        %define api.value.type {struct { int a; }} %define parse.error verbose %define api.pure
        %union value { int n; } %code requires { #include <map> }
        %destructor { free($$); } <*> <> A %printer { } <int>; %param {int *a} {int b}
        %token <std::map<int, std::vector<a->b>>> A 0x101 B, C
        %type <n> s
        #line 3 "x.y"
        %%
        s: A B C
        %%
        int main() { ' " /*"#;
    assert_eq!(productions(text), "s: A B C");
}

#[test]
fn semicolons_may_be_missing_or_doubled() {
    let text = "%% a[x]: b[y] c b: 'x' ;; | %empty ; %token T; c : T | error";
    assert_eq!(productions(text), r#"a: b c; b: "x"; b:; c: T; c: error"#);
}

#[test]
fn a_mid_rule_action_is_an_empty_rule_before_its_own() {
    let text = "%left 'a' %% s: {} 'a' <int>{}[n] {} | 'a' {} %prec 'a' | %?{ p } 'b'";
    assert_eq!(productions(text), r#"$@1:; $@2:; s: $@1 "a" $@2; s: "a"; $@3:; s: $@3 "b""#);
    let grammar = grammar(text);
    assert_eq!(grammar.nonterminal(grammar.start().unwrap()).name, "s");
}

#[test]
fn an_alias_is_its_token_even_before_it_is_declared() {
    let text =
        r#"%left "+" %token PLUS "+" N _("number") END 0 "eof" %% s: "number" "+" '+' "eof""#;
    assert_eq!(productions(text), r#"s: N PLUS "+" $end"#);
    let grammar = grammar(text);
    assert!(grammar.terminal(Terminal(1)).precedence.is_some());
    assert_eq!(grammar.rules[1].right[3], Symbol::Terminal(Terminal::END));
}

#[test]
fn escapes_name_one_token_however_spelt() {
    let grammar = grammar(r"%% s: '\n' '\012' '\xA' '\u000a' '\'' '\\'");
    let names: Vec<_> = grammar.terminals[1..].iter().map(|info| info.name.as_str()).collect();
    assert_eq!(names, ["\n", "'", "\\"]);
}

#[test]
fn a_rule_binds_like_its_prec_or_else_its_last_token() {
    let rules = "%% s: s '+' s | s '+' 'x' | '+' s %prec NEG | %prec '+'";
    let levels = |head: &str| -> Vec<_> {
        let grammar = grammar(&format!("{head} %left '+' %precedence NEG {rules}"));
        grammar.rules[1..].iter().map(|rule| rule.precedence.map(|it| it.associativity)).collect()
    };
    let (left, unspecified) = (Some(Associativity::Left), Some(Associativity::Unspecified));
    assert_eq!(levels(""), [left, None, unspecified, left]);
    assert_eq!(levels("%no-default-prec"), [None, None, unspecified, left]);
}

#[test]
fn settings_are_kept() {
    let file = read("%expect 2 %expect-rr 1 %glr-parser %define lr.type canonical-lr %% s: ;");
    assert_eq!(file.settings.expected.counts(), [2, 1]);
    assert_eq!(file.settings.algorithm, Some(Algorithm::Canonical));
    assert!(file.settings.generalized);
}

#[test]
fn the_grmtools_dialect_is_read() {
    let text = r#"
        %grmtools{yacckind: Grmtools, test_files: ["*.txt"]}
        %start Expr
        %parse-param arena: &'a Arena<'a>
        %avoid_insert "INT"
        %epp INT "an integer"
        %expect-unused Unmatched "UNMATCHED"
        %left '+'
        %%
        Unmatched->(): "UNMATCHED" { };
        Expr -> Result<std::vec::Vec<&'input str>, [u8; 2]>:
              Expr "+" Expr { /* /* } */ } */ Ok($1?) }
            | 'INT' "Expr" '\' { $lexer.span_str($span) }
            ;"#;
    let expected = r#"Unmatched: "UNMATCHED"; Expr: Expr "+" Expr; Expr: "INT" "Expr" "\\""#;
    assert_eq!(productions(text), expected);
    let grammar = grammar(text);
    let int = grammar.terminals.iter().find(|info| info.name == "INT").unwrap();
    assert_eq!((int.display.as_deref(), int.costs.insert), (Some("an integer"), Some(2)));
    assert!(grammar.rules[2].precedence.is_some());
}

#[test]
fn only_grmtools_makes_one_token_of_a_name_in_quotes() {
    let text = r#"%token A B %% s: "A" B "B""#;
    assert_eq!(productions(text), r#"s: "A" B "B""#);
    let warnings: Vec<_> = read(text).diagnostics.into_iter().map(|it| it.message).collect();
    assert_eq!(warnings, [r#""A" is not the token `A`, which no rule uses"#]);
    assert_eq!(productions(&format!("%grmtools{{}} {text}")), "s: A B B");
    assert_eq!(productions(r#"%left A "A" %% s: A "A""#), r#"s: A "A""#);
}

#[test]
fn tokens_of_grmtools_have_no_escapes_even_before_the_file_shows_its_dialect() {
    for head in ["%grmtools{}", "%left '\\'\n", r"%left '\' '/'", r#"%left "a\""#] {
        let text = format!(r#"{head} %% s -> (): '\' "a\" '\n' ''' '\\' {{ /* /* */ }} */ }};"#);
        assert_eq!(productions(&text), r#"s: "\\" "a\\" "\\n" "'" "\\\\""#);
    }
    let grammar = grammar(r#"%epp '\' "a \"\\\"" %% s: '\';"#);
    assert_eq!(grammar.terminals[1].display.as_deref(), Some(r#"a "\""#));
}

#[test]
fn a_backtick_quotes_only_in_go() {
    let rules = "%% s: 'a' { ` } | 'b' { ` } | 'c';";
    for head in ["", "%{ package a; %}"] {
        assert_eq!(productions(&format!("{head} {rules}")), r#"s: "a"; s: "b"; s: "c""#);
    }
    assert_eq!(productions(&format!("%{{\npackage a\n%}} {rules}")), r#"s: "a"; s: "c""#);
}

fn mistakes(text: &str) -> Vec<(&str, String)> {
    let YaccFile { grammar, diagnostics, places, .. } = read(text);
    assert!(grammar.is_none(), "{text}");
    diagnostics.into_iter().map(|it| (&text[places.range(it.place).unwrap()], it.message)).collect()
}

#[test]
fn a_malformed_file_gets_its_place_and_cause() {
    let cases = [
        ("", "", "expected `%%`"),
        ("%token A\ns: A;", "s", "a rule before `%%`"),
        ("%%\n%%", "%%", "no rules"),
        ("%tokn A %% s: ;", "%tokn", "not a directive"),
        ("%{ int a;", "%{", "never closed"),
        ("%% s: { {} ;", "{", "never closed"),
        ("%% s: /* ;", "/*", "never closed"),
        ("%token <a A %% s: A { a->b > c }", "<", "never closed"),
        ("%% s: 'a ;\n", "'a ;", "closing `'`"),
        (r"%% s: '\q';", "\\", "escape"),
        ("%% s: '';", "''", "empty"),
        ("%% s 'a';", "'a'", "expected `:` after the rule name `s`"),
        ("%% s: 'a'*;", "*", "no meaning"),
        ("%% s: %empty 'a';", "%empty", "not empty"),
        ("%% s: 'a' %prec;", ";", "expected a token"),
        ("%% s: 'a' %prec s;", "s", "needs a token"),
        ("%expect many %% s: ;", "many", "expected a number"),
        ("%token s %% s: ;", "s", "is a token"),
        ("%left A %right A %% s: A;", "A", "already has a precedence"),
        ("%implicit_tokens ws %% s: ;", "%implicit_tokens", "not supported"),
        ("%define lr.keep-unreachable-state yes %% s: ;", "yes", "`true` or `false`"),
        (r"%% s: '\'' | '\n' { ;", "{", "never closed"),
        ("%start t %% s: ;", "t", "has no rule"),
    ];
    for (text, place, cause) in cases {
        let found = mistakes(text);
        assert!(
            matches!(&found[..], [(at, it)] if *at == place && it.contains(cause)),
            "{found:?}"
        );
    }
}

#[test]
fn each_undefined_name_is_reported_once() {
    let places: Vec<_> = mistakes("%% s: a b a | c;").into_iter().map(|(place, _)| place).collect();
    assert_eq!(places, ["a", "b", "c"]);
}

#[test]
fn a_misspelt_name_suggests_the_near_one() {
    let file = read("%token NUMBER %% list: lsit NUMBR | ;");
    let help: Vec<_> = file.diagnostics.iter().flat_map(|it| &it.help).collect();
    assert_eq!(help, ["did you mean `list`?", "did you mean `NUMBER`?"]);
}

#[test]
fn a_grammar_past_the_limits_is_refused() {
    assert!(mistakes(&format!("%% s: {}", "'a' ".repeat(256)))[0].1.contains("at most 255"));
    assert!(mistakes(&format!("%% s: {}", "|".repeat(70_000)))[0].1.contains("at most 16000"));
}

#[test]
fn a_file_cut_off_anywhere_gets_a_grammar_or_an_error() {
    let text =
        r##"%{é%} %token <a<b>> A _("é") %% s[x] -> T: '\x41' { r#"é"# R"(é)" '\é' 'é' } %prec A"##;
    for (start, _) in text.char_indices() {
        for (length, _) in text[start..].char_indices() {
            let piece = &text[start..start + length];
            let file = read(piece);
            assert_eq!(file.grammar.is_none(), file.diagnostics.iter().any(|it| it.is_error()));
            for diagnostic in file.diagnostics {
                assert!(piece.get(file.places.range(diagnostic.place).unwrap()).is_some());
            }
        }
    }
}
