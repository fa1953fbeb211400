//! The warning about a token from outside that recovery cannot insert.

use lrsub_tablegen::read::rust::read_file;

fn warns(attribute: &str, rules: &str) -> bool {
    let text = format!(
        r#"grammar! {{ grammar G; tokens T; token "," = T::Comma; token "default" = T::Default;
        {attribute} token NAME: u8 = T::Name(n) => n; pub rule all {rules} }}"#
    );
    let warnings = read_file(&text).unwrap().warnings;
    assert!(warnings.iter().all(|it| it.message.contains("cannot insert `NAME`")), "{warnings:?}");
    !warnings.is_empty()
}

#[test]
fn it_comes_where_the_token_can_be_missing() {
    for rules in [
        r#"{ "," (NAME | "default") }"#,
        r#"{ "," value } rule value { NAME, "default" }"#,
        r#"{ "default" NAME* % "," }"#,
        r#"{ "," NAME+ }"#,
        r#"{ pair, ! } rule pair { "," NAME }"#,
    ] {
        assert!(warns("", rules), "{rules}");
        assert!(!warns("#[never_insert]", rules) && !warns("#[sample(T::Name(0))]", rules));
    }
}

#[test]
fn it_does_not_come_where_the_token_is_optional_or_a_hole_covers_it() {
    for rules in [
        r#"{ "," NAME? }"#,
        r#"{ "," NAME* }"#,
        r#"{ "," value } rule value { NAME, "default", ! }"#,
        r#"{ "," value } rule value { name, ! } rule name { NAME }"#,
        r#"{ "default" NAME+ % ",", ! }"#,
    ] {
        assert!(!warns("", rules), "{rules}");
    }
}
