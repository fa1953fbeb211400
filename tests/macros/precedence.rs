//! How conflicts are settled, and grammars that need the stronger tables.

use lrsub::Grammar;

#[test]
fn a_grammar_that_is_lr1_but_not_lalr1_builds_by_default() {
    lrsub::grammar! {
        grammar Roles;
        skip " ";
        token WORD = r"[a-z]+";
        pub rule line -> &'static str { command ";" }
        rule command -> &'static str { "get" key, "get" path "!", "put" path, "put" key "!" }
        rule key -> &'static str { WORD => "Key" }
        rule path -> &'static str { WORD => "Path" }
    }
    let roles = ["get w ;", "get w ! ;", "put w ;", "put w ! ;"].map(|s| Roles::parse(s).unwrap());
    assert_eq!(roles, ["Key", "Path", "Path", "Key"]);
}

#[test]
fn an_empty_alternative_can_take_a_precedence() {
    lrsub::grammar! {
        grammar Dangling;
        skip " ";
        nonassoc NO_ELSE;
        nonassoc "else";
        pub rule statement -> String {
            "if" yes:statement no:otherwise => format!("if({yes}{no})"),
            "x" => "x".into(),
        }
        rule otherwise -> String {
            #[prec(NO_ELSE)] => String::new(),
            "else" no:statement => format!(", {no}"),
        }
    }
    assert_eq!(Dangling::parse("if if x else x").unwrap(), "if(if(x, x))");
}

lrsub::grammar! {
    grammar Tiers;
    token NAME: String = r"[a-z]";
    left "|";
    left "&";

    pub rule tiered -> String { tier<"|", tier<"&", NAME>> }
    rule tier<Op, Next> -> String {
        a:tier<Op, Next> op:Op b:Next => format!("({a}{op}{b})"),
        Next,
    }

    pub rule flat -> String { binary<"|">, binary<"&">, NAME }
    #[inline]
    rule binary<Op> -> String { a:flat op:Op b:flat => format!("({a}{op}{b})") }
}

#[test]
fn operators_written_once_keep_their_own_precedence() {
    for (input, tree) in [("a|b&c", "(a|(b&c))"), ("a&b|c|d", "(((a&b)|c)|d)")] {
        assert_eq!(Tiers::parse(input).unwrap(), tree);
        assert_eq!(TiersFlat::parse(input).unwrap(), tree);
    }
}

#[test]
fn a_lambda_reaches_as_far_right_as_it_can() {
    lrsub::grammar! {
        grammar Lambda;
        skip " ";
        token ATOM: String = r"[a-z0-9]";
        right "=>";
        nonassoc "<";
        left "+";
        pub rule expr -> String {
            a:expr op:("+" | "<") b:expr => format!("({a} {op} {b})"),
            "fn" name:ATOM "=>" body:expr => format!("(fn {name} => {body})"),
            ATOM,
        }
    }
    assert_eq!(Lambda::parse("1 + fn x => x + 2").unwrap(), "(1 + (fn x => (x + 2)))");
    assert_eq!(Lambda::parse("1 < 2 < 3").unwrap_err().span(), 6..7);
}

#[test]
fn an_alternative_can_yield_to_a_shift_or_to_another_reduction() {
    lrsub::grammar! {
        grammar Calls;
        pub rule statements -> Vec<String> { statement* }
        rule statement -> String { #[yield_to("(")] call, "=" value }
        rule value -> String { #[yield_to("(")] callee }
        rule callee -> String { "f" => "f".into(), call, "(" callee ")" }
        rule call -> String { callee:callee "(" ")" => format!("[{callee}]") }
    }
    assert_eq!(Calls::parse("f()()f()=f()").unwrap(), ["[[f]]", "[f]", "[f]"]);
}

#[test]
fn every_option_builds_a_parser() {
    macro_rules! check {
        ($([$($option:tt)*])*) => {$({
            lrsub::grammar! {
                #[lrsub($($option)*)]
                grammar Depth;
                pub rule depth -> usize { "(" inner:depth ")" => inner + 1, "x" => 0 }
            }
            assert_eq!(Depth::parse("((x))").unwrap(), 2);
            assert!(Depth::check_fragment("x))").is_ok());
            assert!(Depth::check_fragment(")(").is_err());
        })*};
    }
    check! {
        [algorithm = "lr0"] [algorithm = "slr", layout = "compact"] [algorithm = "ielr"]
        [algorithm = "lalr", lookahead = 1, layout = "phf"] [algorithm = "canonical", lookahead = 2]
        [generalized, layout = "packed"]
    }
}

#[test]
fn two_tokens_of_lookahead_decide_what_one_cannot() {
    lrsub::grammar! {
        #[lrsub(lookahead = 2)]
        grammar Yacc;
        skip " ";
        token NAME = r"[a-z]+";
        pub rule rules -> Vec<(&'input str, Vec<&'input str>)> { (NAME ":" NAME*)+ }
    }
    assert_eq!(Yacc::parse("a: b c d: e").unwrap(), [("a", vec!["b", "c"]), ("d", vec!["e"])]);
}

#[test]
fn priority_chooses_between_reductions_and_leaves_precedence_alone() {
    lrsub::grammar! {
        grammar Sql;
        skip " ";
        token NAME: String = r"[a-z]";
        left "and";
        left "between";
        pub rule e -> String {
            NAME,
            a:e "and" b:e => format!("({a} & {b})"),
            #[prec("between")] #[priority(1)] x:e "between" a:e "and" b:e => format!("({x}: {a}..{b})"),
        }
    }
    assert_eq!(Sql::parse("x between a and b and c").unwrap(), "((x: a..b) & c)");
    assert_eq!(Sql::parse("a and b and c").unwrap(), "((a & b) & c)");
    assert_eq!(Sql::parse("a and x between b and c").unwrap(), "(a & (x: b..c))");
}

#[test]
fn a_negative_priority_loses_to_a_shift_also_through_inlining() {
    lrsub::grammar! {
        grammar Branches;
        pub rule s -> String { "i" s:s e:otherwise => format!("({s}{e})"), "x" => "x".into() }
        #[inline]
        rule otherwise -> String { #[priority(-1)] => String::new(), "e" s }
    }
    assert_eq!(Branches::parse("iixex").unwrap(), "((xx))");
}
