//! Names, numbers, strings and f-strings.

use std::borrow::Cow;

use crate::grammar::ast::{ExprKind, Number, Part};
use crate::support::{assert_refused, assert_same, assert_syntax_errors, expr, text};

#[test]
fn names_are_unicode_and_equal_in_normal_form() {
    assert_same("ﬁle.µ = 変数", "file.μ = 変数");
    assert_syntax_errors(&["a€", "a\u{A0}= 1"]);
}

#[test]
fn numbers_have_their_values() {
    for (source, value) in [
        ("1_000", Number::Integer(1000)),
        ("0_0", Number::Integer(0)),
        ("0X_fE", Number::Integer(254)),
        ("0o17", Number::Integer(15)),
        ("0b11", Number::Integer(3)),
        ("18446744073709551616", Number::BigInteger("18446744073709551616")),
        ("09.", Number::Float(9.0)),
        (".5e1_0", Number::Float(5e9)),
        ("1e999", Number::Float(f64::INFINITY)),
        ("010J", Number::Imaginary(10.0)),
    ] {
        assert_eq!(expr(source).kind, ExprKind::Number(value));
    }
    assert_same("1if 0x1for a else.2", "1 if 0x1f or a else 0.2");
    assert_syntax_errors(&["012", "1_", "1__0", "0b2", "0or 1", "1e", "raise 1from a", "1.a"]);
    assert_refused(&[(&"1".repeat(4301), "at most 4300 digits")]);
}

#[test]
fn escapes_are_replaced_and_adjacent_strings_joined() {
    assert_same(r#"'\x41\101\u0041\U00000041' "\N{latin capital letter a}""#, "'AAAAA'");
    assert_same("'a\\\r\nb\\q' R'\\n\\''", r#""ab\\q\\n\\'""#);
    let source = r"b'\xff\777' Rb'\u'";
    let ExprKind::Adjacent(both) = expr(source).kind else { panic!() };
    assert_eq!(both.joined.kind, ExprKind::Bytes(b"\xff\xff\\u".into()));
    let literals = Vec::from_iter(both.literals.iter().map(|&span| text(source, span)));
    assert_eq!(literals, [r"b'\xff\777'", r"Rb'\u'"]);
    assert_eq!(expr(r"'\ud800'").kind, ExprKind::String(b"\xed\xa0\x80".into()));
    assert!(matches!(expr("'''a'b'''").kind, ExprKind::String(Cow::Borrowed(b"a'b"))));
    assert_syntax_errors(&["'a\nb'", "'''a'", "ur'a'", "'\0'"]);
    assert_refused(&[
        (r"'\xé'", "needs 2 hexadecimal digits"),
        (r"'\U00110000'", "no character is above"),
        (r"'\N'", "needs the name of a character"),
        (r"'\N{LATIN_CAPITAL_LETTER_A}'", "no character is named"),
        ("b'é'", "only ASCII"),
    ]);
}

#[test]
fn fstrings_are_split_by_the_rules_of_python_3_11() {
    assert_same("f'{{{a}}}'", "'{' f'{a}' '}'");
    assert_same("f'{a = }{b=:3}{c=!s}'", "f'a = {a!r}b={b:3}c={c!s}'");
    assert_same("f'{a!=b}{c<=d}{e, g}'", "f'{(a != b)}{(c <= d)}{(e, g)}'");
    assert_same("f'{a:=1}'", "f'{(a):=1}'");
    assert_same(r#"f'{"}:"[::2]}'"#, r#"f"{'}:'[::2]}""#);
    assert_same(r"f'\N{DIGIT ONE}\{a}' rf'\N{a}'", r"f'1\\{a}\\N{a}'");
    assert_same("f'''{a +\n    b\n}'''", "f'{a + b}'");
    assert_refused(&[
        ("f'{}'", "expected an expression"),
        ("f'{ }'", "expected an expression"),
        ("f'{a'", "in this f-string"),
        ("f'}'", "must be written `}}`"),
        ("f'{a!x}'", "`s`, `r` or `a`"),
        ("f'{a#}'", "in this f-string"),
        (r#"f'{"\n"}'"#, "in this f-string"),
        ("f'{*a}'", "in this f-string"),
        ("f'{a:{b:{c}}}'", "nested too deeply"),
    ]);
}

#[test]
fn the_expressions_in_fstrings_have_their_spans_in_the_input() {
    let source = "(u'é'\n  rf'''\n{ a + b !r:>{f'{width}'}}''')";
    let field = |parts: &[Part<'static>]| match parts.last() {
        Some(Part::Field(field)) => field.clone(),
        other => panic!("{other:?} is no field"),
    };
    let ExprKind::Adjacent(both) = expr(source).kind else { panic!() };
    let ExprKind::FString(parts) = both.joined.kind else { panic!() };
    let outer = field(&parts);
    assert_eq!(text(source, outer.span), "{ a + b !r:>{f'{width}'}}");
    assert_eq!(text(source, outer.value.span), "a + b");
    let ExprKind::FString(parts) = field(&outer.format.unwrap()).value.kind else { panic!() };
    assert_eq!(text(source, field(&parts).value.span), "width");
}
