//! Soft keywords, `with` items, targets, lists, layout and holes.

use lrsub::Grammar;

use crate::grammar::Python;
use crate::grammar::ast::{ExprKind, ParameterKind, StmtKind};
use crate::support::{assert_refused, assert_same, assert_syntax_errors, expr, parse, shape, text};

fn nested(depth: usize, inner: &str) -> String {
    format!("{}{inner}{}", "(".repeat(depth), ")".repeat(depth))
}

#[test]
fn match_is_a_keyword_where_its_line_ends_in_a_colon() {
    let deep = nested(20, "a,\n b");
    let subjects = [
        " x",
        "(x)",
        " [x]",
        " -x",
        " *a, b",
        " not x",
        " .5",
        " ...",
        "'a'",
        " é",
        " a",
        " \\\n x",
        " (a, # ) '\n b)",
        " (')', \"\"\"\n\"):\n\"\"\", '')",
        " (x) + ''",
        r#" (''"a" ""'')"#,
        &deep,
    ];
    for subject in subjects {
        for end in ["\n", " # why\r\n"] {
            let source = format!("match{subject}:{end}  case 1: pass\n");
            assert!(matches!(parse(&source)[0].kind, StmtKind::Match { .. }), "{source}");
        }
    }
}

#[test]
fn match_is_a_name_everywhere_else() {
    let deep = nested(20, "a,\n b");
    let rests = [
        "",
        " = 1",
        "(x)",
        "[x]: int",
        ": int",
        ".x",
        " -x",
        " * a, b",
        " not in x",
        " in x",
        " is x",
        " if a else b",
        " and x",
        " or x",
        "(x) # so:",
        "({a:\n b})",
        "(lambda:\n x)",
        "('''\n):\n''')",
        "[a:\n]",
        &deep,
    ];
    for rest in rests {
        let source = format!("match{rest}\nif (match):\n  match{rest}");
        let renamed = shape(&parse(&source.replace("match", "other")));
        assert_eq!(shape(&parse(&source)), renamed.replace("other", "match"));
    }
}

#[test]
fn match_before_an_operand_is_a_keyword_even_without_its_colon() {
    assert_refused(&[("match item\n  case 1: pass\n", "`:`")]);
}

#[test]
fn case_and_underscore_are_keywords_only_in_a_match() {
    let module = parse("match case:\n case case: case = _\n case _: _\n case A(_=_x): case(_)\n");
    let shape = shape(&module);
    for part in ["MatchAs - case -", "Name case Store Name _ Load", "MatchAs - -", "[1] _ [1]"] {
        assert!(shape.contains(part), "{shape}");
    }
    assert_syntax_errors(&["match x:\n case _.a: pass", "match x:\n case *a: pass", "case x: y"]);
    assert_refused(&[
        ("match x:\n case 1 as _: pass", "`_` cannot be bound"),
        ("match x:\n case A(a, _=1): pass", "cannot follow a positional pattern"),
        ("match x:\n case 1 + 2: pass", "a real number and an imaginary one"),
    ]);
}

#[test]
fn parentheses_after_with_hold_items_unless_they_must_be_an_expression() {
    for (items, plain) in [
        ("(a, b)", "a, b"),
        ("(a,)", "a"),
        ("(a as b)", "a as b"),
        ("(a, (b := 1), c as d, e,)", "a, (b := 1), c as d, e"),
        ("(a), (b) as c", "a, b as c"),
    ] {
        assert_same(&format!("with {items}: pass"), &format!("with {plain}: pass"));
    }
    for one in ["()", "((a, b))", "(a, b) as c", "(a, *b)", "(a, b := 1)", "(a, b)[0]", "(yield)"] {
        let source = format!("with {one}: pass");
        let StmtKind::With(with) = parse(&source).remove(0).kind else { panic!("{source}") };
        assert!(with.items.len() == 1 && !matches!(with.items[0].manager.kind, ExprKind::Name(_)));
    }
    assert_syntax_errors(&["with (a as b) as c: pass", "with (a as b), c: pass", "with a,: pass"]);
    assert_refused(&[("with (*a, b as c): pass", "cannot be starred")]);
}

#[test]
fn targets_are_checked() {
    parse("a, (b.c, [*d[0]]), () = e = f; del a, (b, [c.d]),; (a): int; f().a += 1");
    assert_refused(&[
        ("a, f() = 1", "cannot assign to a function call"),
        ("a = b + 1 = c", "cannot assign to the result of an operator"),
        ("for None in a: pass", "cannot assign to `None`"),
        ("[a for 1 in b]", "cannot assign to a literal"),
        ("with a as {b}: pass", "cannot assign to a set"),
        ("del (a, *b)", "cannot delete a starred expression"),
        ("(a, b) += 1", "cannot use augmented assignment on a tuple"),
        ("[a]: int", "cannot annotate a list"),
        ("(a).b: int", "cannot begin with a target in parentheses"),
    ]);
    assert_eq!(Python::parse("a = f() = 1").unwrap_err().span(), 4..7);
}

#[test]
fn what_the_tables_can_refuse_needs_no_action() {
    assert_syntax_errors(&[
        "if x = 1: pass",
        "print 'x'",
        "a + b += 1",
        "for a + b in c: pass",
        "a := 1",
        "(*a)",
        "a + not b",
        "f(a for a in b, c)",
        "'a' b'b'",
        "a; if b: pass",
        "try: a\nexcept A: b\nexcept* B: c",
        "from a import b,",
    ]);
}

#[test]
fn arguments_and_parameters_must_be_in_order() {
    parse("f(a, *b, c, d=1, *e, **g, h=2,)");
    let ExprKind::Lambda(lambda) = expr("lambda a, /, b=1, *c, d, **e,: 0").kind else { panic!() };
    use ParameterKind::*;
    let kinds = lambda.parameters.iter().map(|parameter| parameter.kind);
    assert!(kinds.eq([PositionalOnly, Ordinary, Variadic, KeywordOnly, Keywords]));
    assert_refused(&[
        ("f(a=1, b)", "a positional argument cannot follow"),
        ("f(*a, **b, c=1, *d)", "a `*` argument cannot follow"),
        ("def f(a=1, /, b): pass", "`b` needs a default"),
        ("def f(/): pass", "`/` must follow"),
        ("def f(a, /, b, /): pass", "`/` may appear only once"),
        ("def f(*a, /): pass", "`/` must come before"),
        ("def f(*, a, *b): pass", "`*` may appear only once"),
        ("def f(*, **a): pass", "must follow a bare `*`"),
        ("lambda **a, b: 0", "must be the last"),
    ]);
}

#[test]
fn operators_bind_as_in_python() {
    assert_same("-a ** -b * c + d << e & f", "((((-(a ** (-b))) * c) + d) << e) & f");
    assert_same("not a < b is not c or d and e", "(not (a < b is not c)) or (d and e)");
    assert_ne!(shape(&parse("a or b or c")), shape(&parse("(a or b) or c")));
}

#[test]
fn spans_leave_out_what_is_around_a_phrase() {
    for (source, spanned) in [
        ("((a))", "a"),
        ("((a, b)) # c", "(a, b)"),
        ("(a) + (b)", "(a) + (b)"),
        ("((a for a in b))", "(a for a in b)"),
        ("a, ;", "a,"),
    ] {
        assert_eq!(text(source, expr(source).span), spanned);
    }
    let source = "@d\ndef f():\n  if a:\n    b  # c\n\n# d\ne\n";
    assert_eq!(text(source, parse(source)[0].span), "def f():\n  if a:\n    b");
}

#[test]
fn line_ends_and_indentation_of_every_kind_mean_the_same() {
    let plain = "if a:\n  if b:\n    c = '''\n''' + \\\n(d,\ne)\n\n # f\n  g\nh\n";
    assert_same(&plain.replace('\n', "\r\n"), plain);
    assert_same(&plain.replace("  ", "\t"), plain);
    assert_same(&format!("\u{FEFF}{}", plain.trim_end()), plain);
    assert!(parse("").is_empty() && parse("  # only\n\n").is_empty());
    assert_syntax_errors(&[" a", "if a:\nb", "if a:\n    b\n  c", "if a:\n\tb\n        c", "a \\"]);
}

#[test]
fn what_is_missing_or_invalid_becomes_a_hole() {
    for (source, expected) in [
        ("a =\nb\n", "[2] Assign [1] Name a Store Error Expr Name b Load"),
        ("f() = 1\nb\n", "[2] Error Expr Name b Load"),
        ("a + '\\x'\n", "[1] Expr BinOp Name a Load Add Error"),
        ("match a:\n case 1 as _: pass\n", "[1] Match Name a Load [1] match_case Error - [1] Pass"),
    ] {
        assert_eq!(shape(&Python::recover(source).value.unwrap()), expected);
    }
    assert_refused(&[("a = ", "expected an expression")]);
}
