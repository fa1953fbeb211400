//! Tokens in context, which the command runs with no generated code.

use crate::support::folder;

#[test]
fn layout_and_contextual_tokens_work_in_the_drivers() {
    let grammar = r#"grammar! { grammar G; skip " "; token N = r"[a-z]+"; #[contextual] token "do";
        layout { line_end EOL; indent IN OUT; }
        pub rule all { line+ } rule line { N EOL, N "do" EOL IN line+ OUT } }"#;
    let folder = folder()
        .with("g.rs", grammar)
        .with("good", "do do\n  a\n  do\nb")
        .with("bad", "a do\n    b\n  c\n")
        .with("piece", "    b\n  c do\n");
    folder.run("parse g.rs good").says(0, &[]);
    folder.run("fragment g.rs piece").says(0, &[]);
    folder.run("parse g.rs bad").says(1, &["bad:3"]);
    folder.run("recover g.rs bad").says(1, &["not indented far enough"]);
}

#[test]
fn a_state_is_run_only_on_tokens() {
    let grammar =
        r#"grammar! { grammar G; state S; token N = r"[a-z]+" if S::knows; pub rule all { N } }"#;
    let folder = folder().with("g.rs", grammar).with("input", "N");
    folder.run("parse g.rs input").says(1, &["--tokens"]);
    folder.run("parse g.rs input --tokens").says(0, &[]);
}
