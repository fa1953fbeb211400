//! What a person is told about the mistakes that people make in Python.

use lrsub::Grammar;

use crate::grammar::Python;

/// Each message, and then the repaired text.
fn repaired(source: &str) -> String {
    crate::unicode_tables::install();
    let recovered = Python::recover(source);
    assert!(recovered.value.is_ok(), "{source}");
    let messages = recovered.repairs.iter().map(|repair| format!("{repair}\n"));
    messages.chain(["\n".into(), recovered.repairs.apply(source)]).collect()
}

#[test]
fn a_missing_colon() {
    insta::assert_snapshot!(repaired(
        "def area(w, h)\n    if w < 0\n        return 0\n    else\n        return w * h\n"
    ));
}

#[test]
fn print_as_a_statement() {
    insta::assert_snapshot!(repaired("for name in names:\n    print \"x\"\n    print name, 1\n"));
}

#[test]
fn lines_that_are_indented_wrongly() {
    let sources = [
        "def f(a):\n    b = a\n   c = b\n    return c\n",
        "def f(a):\n    b = a\n      c = b\n    return c\n",
        "if a:\nb = 1\nc = 2\n",
        "def f():\n    if a:\n        b()\n      else:\n        c()\n",
    ];
    insta::assert_snapshot!(sources.map(repaired).join("----\n"));
}

#[test]
fn an_unclosed_bracket_leaves_the_lines_after_it_alone() {
    let sources = [
        "def f(a):\n    b = g(a, 1\n    return b\n\ndef h():\n    pass\n",
        "total = sum(len(x) for x in xs\nprint(total)\ncount = 0\n",
        "if f(a:\n    b()\nc()\n",
    ];
    insta::assert_snapshot!(sources.map(repaired).join("----\n"));
}

#[test]
fn an_assignment_in_a_condition() {
    insta::assert_snapshot!(repaired("if a = 1:\n    b()\nwhile c.d = e:\n    pass\n"));
}

#[test]
fn an_opening_bracket_is_not_dropped_to_join_two_names() {
    let rest = "    if entry:\n        return f(entry, 1)\n".repeat(8);
    let source = format!("def get(key):\n    entry = cache[key\n{rest}");
    assert!(repaired(&source).contains("cache[key]\n"), "{}", repaired(&source));
}
