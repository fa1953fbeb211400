//! Grammars that include parts from other files.

use crate::support::{Folder, folder};

const LEXICAL: &str = r#"lrsub::grammar! {
    pub part lexical;
    skip " ";
    token NUM = r"[0-9]+";
    rule unused { "?" }
}"#;

const SUMS: &str = r#"pub mod inner { lrsub::grammar! {
    pub part sums;
    include crate::tokens::lexical;
    rule sum { sum "+" NUM, NUM }
} }"#;

/// A package whose `src/main.rs` has a grammar with `declarations`.
fn package(declarations: &str) -> Folder {
    let folder = folder();
    std::fs::create_dir_all(folder.path("src/tokens")).unwrap();
    let main = format!("lrsub::grammar! {{ grammar G; {declarations} pub rule all {{ sum }} }}");
    let folder = folder.with("Cargo.toml", "").with("src/main.rs", main);
    folder.with("src/tokens/mod.rs", LEXICAL).with("src/rules.rs", SUMS)
}

#[test]
fn parts_are_followed_through_a_package_and_may_have_unused_rules() {
    let folder = package("include rules::inner::sums; include lexical;");
    let run = folder.run("check src/main.rs");
    assert_eq!((run.status, &*run.err), (0, ""));
    assert_eq!(folder.feed("parse src/main.rs", "1 + 2").status, 0);
    assert_eq!(folder.feed("parse src/main.rs", "1 +").status, 1);
}

#[test]
fn an_error_in_a_part_quotes_the_file_of_that_part() {
    let folder = package("include sums;").with("src/rules.rs", SUMS.replace("NUM }", "NUMM }"));
    folder.run("check src/main.rs").says(1, &["src/rules.rs:4:29", "NUM, NUMM }"]);
    let json = folder.run("check src/main.rs --format json").json();
    assert_eq!(json["diagnostics"][0]["file"], "src/rules.rs");

    let run = package(r#"include sums; token NUM = "0";"#).run("check src/main.rs");
    run.says(1, &["src/main.rs:1:", "at src/tokens/mod.rs:4:11, it is first declared here"]);
}

#[test]
fn the_command_says_which_parts_it_cannot_follow() {
    let run = package("include other::sums;").run("check src/main.rs");
    run.says(1, &["cannot find the part `other::sums`", "no other crate"]);

    let twice = |path: &str| package(path).with("src/copy.rs", SUMS).run("check src/main.rs");
    twice("include sums;").says(1, &["which of 2 parts `sums` is"]);
    twice("include crate::copy::inner::sums;").says(0, &[]);

    package("").run("check src/rules.rs").says(1, &["`sums` is only a part of a grammar"]);
}

#[test]
fn too_many_includes_are_refused() {
    package(&"include lexical;".repeat(49)).run("check src/main.rs").says(1, &["more than 48"]);
}

#[test]
fn the_paths_of_a_module_of_types_start_inside_it() {
    let file = r#"
        lrsub::grammar! { part own; token A = "outer"; }
        mod language {
            lrsub::grammar! { part own; token A = "inner"; }
            #[lrsub::ast(include super::own;)]
            mod syntax { #[rule(_:A)] pub struct S; }
        }"#;
    assert_eq!(folder().with("g.rs", file).feed("parse g.rs", "inner").status, 0);
}
