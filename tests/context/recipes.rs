//! The grammars of docs/recipes.md, each through every driver.

use lrsub::Grammar;

use crate::drivers::exercise;
use crate::grammars::{Blocks, C, Generics, Go, Js, Shell, Slashes, Soft};

#[test]
fn these_are_the_grammars_of_the_manual() {
    let squeeze =
        |text: &str| text.replace("pub grammar", "grammar").split_whitespace().collect::<String>();
    let (own, manual) =
        (squeeze(include_str!("grammars.rs")), include_str!("../../docs/recipes.md"));
    let (on_tokens, _) = manual.split_once("## A language inside another").unwrap();
    let grammars =
        on_tokens.split("lrsub::grammar! {").skip(1).map(|it| it.split("\n}\n").next().unwrap());
    assert_eq!(
        grammars.inspect(|grammar| assert!(own.contains(&squeeze(grammar)), "{grammar}")).count(),
        8
    );
}

#[test]
fn a_shift_is_two_closers_in_a_type() {
    exercise(Generics::parser(), "List<List<T>> = a >> b;\nA<B<C, D<E>>> = a>>b>c;\nT<U> = x;\n");
}

#[test]
fn a_slash_divides_after_a_value() {
    exercise(Slashes::parser(), "a / b / c;\n/ b /;\n(/x;/ / y) / /(/ / z;\n");
}

#[test]
fn go_ends_a_line_after_some_tokens() {
    exercise(
        Go::parser(),
        "a +\n b // c\nreturn /* d\n */ e\nif c {\n  f(\n    d,\n  )\n  if g { h }\n}\nx; y",
    );
}

#[test]
fn javascript_ends_a_line_where_it_must() {
    exercise(
        Js::parser(),
        "a\n + b\n (c)\n++d\nreturn\n{ e }\nfor (a; b) {\n  f++\n  return g()\n};\nh",
    );
}

#[test]
fn a_soft_keyword_is_a_name_elsewhere() {
    exercise(
        Soft::parser(),
        "import from from import;\nimport = from;\nfrom = import;\nimport\n a from b;",
    );
}

#[test]
fn indentation_makes_blocks() {
    let text = "if a:\n    b = (c,\n d)\n    if (e):\n        f = g # \\\n\n  # note\n        if h:\n          i = j\nelse:\n\te = \\\nf\ng = ()";
    exercise(Blocks::parser(), text);
    exercise(Blocks::parser(), &text.replace('\n', "\r\n"));
}

#[test]
fn a_here_document_ends_at_its_word() {
    crate::drivers::exercise_whole(
        Shell::parser(),
        "cat <<A x <<B\n$ B\nA\nB\nls\n\nsort <<C\n<<D\nC\n",
    );
    assert!(Shell::check_fragment("x <<A\n$ B\nA\nls").is_ok());
}

#[test]
fn a_typedef_name_is_a_type_in_its_scope() {
    exercise(
        C::parser(),
        "typedef int T;\nT * p;\n{ int T; T * p; typedef int * U; U u; }\nfor (int T) T * U;\nT * p;",
    );
}
