//! Files as people save them, and terminals and pipes as they are.

use std::process::Stdio;

use crate::support::{CALC, STATEMENTS, first_errors, folder};

/// `text` in each way that an editor may save it.
fn savings(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    vec![
        text.trim_end().into(),
        text.replace('\n', "\r\n").into(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        marked.chars().map(u32::from).flat_map(u32::to_le_bytes).collect(),
        marked.into(),
    ]
}

#[test]
fn a_module_of_types_is_a_grammar_under_any_file_name() {
    let module = r#"#[lrsub::ast(skip " ";)]
        mod syntax {
            #[rule("(" Item* ")")] struct List(Vec<Item>);
            enum Item { #[rule("x")] X, #[rule(List)] List(List) }
        }"#;
    let folder = folder().with("g.rs", module).with("g", module.replace("Item*", "Iten*"));
    assert_eq!(first_errors(&folder.answers("parse g.rs", "(x (x))\n(x))")), [None, Some(3)]);
    folder.run("check g").says(1, &["g:3:24", "did you mean `Item`?"]);
}

#[test]
fn a_grammar_is_the_same_however_it_is_saved() {
    for (name, text) in [("g.y", STATEMENTS.to_owned()), ("g.rs", format!("// café\n{CALC}"))] {
        let check =
            |bytes: &[u8]| folder().with(name, bytes).run(&format!("check {name} --format json"));
        let clean = check(text.as_bytes());
        let latin1 = text.chars().map(|character| character as u8).collect();
        let unmarked = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let returns = text.replace('\n', "\r").into();
        for bytes in savings(&text).into_iter().chain([latin1, unmarked, returns]) {
            assert_eq!(check(&bytes), clean);
        }
    }
}

#[test]
fn an_input_is_the_same_however_it_is_saved() {
    let folder = folder();
    for (flag, text) in [("", "1 + 2\n\n3 4\n"), ("--tokens", "NUM + NUM\n\nNUM NUM\n")] {
        for bytes in savings(text) {
            let lines =
                folder.feed(&format!("parse calc.rs {flag} --each-line --format json"), &bytes);
            assert_eq!(first_errors(&lines.lines()), [None, Some(0), Some(1)]);
            folder.feed(&format!("parse calc.rs {flag}"), &bytes).says(1, &["<stdin>:3:1"]);
        }
    }
}

#[test]
fn utf16_input_without_a_mark_is_named_as_the_cause() {
    let bytes: Vec<_> = "1 + 2".encode_utf16().flat_map(u16::to_le_bytes).collect();
    folder().feed("parse calc.rs", bytes).says(1, &["UTF-16"]);
}

#[test]
fn paths_may_have_spaces_and_any_extension() {
    let folder = folder().with("my grammar.txt", CALC).with("an input", "1");
    let run = folder.pipe(folder.command("parse").args(["my grammar.txt", "an input"]), "");
    assert_eq!(run.out, "an input: ok\n");
}

#[test]
fn control_characters_never_reach_the_terminal() {
    let hostile = "\x1b[2J\u{9b}\u{202e}\x07";
    let folder = folder().with("g.y", format!("/* {hostile} */ %% s: s s | \"{hostile}\"; t: ;"));
    let lines = [
        "errors calc.rs",
        "errors calc.rs --format json",
        "errors g.y",
        "recover g.y",
        "recover calc.rs",
        "check g.y",
        "classify g.y",
    ];
    for line in lines.into_iter().chain([
        "generate g.y",
        "convert g.y",
        "report g.y",
        "report g.y --format dot",
    ]) {
        let run = folder.feed(line, [hostile.as_bytes(), b"\xff"].concat());
        assert!(!(run.out + &run.err).contains(['\x1b', '\u{9b}', '\u{202e}', '\x07']), "{line}");
    }
}

#[test]
fn no_color_turns_colour_off() {
    let folder = folder();
    let is_coloured = |variables: &[(&str, &str)]| {
        folder
            .pipe(folder.command("parse calc.rs").envs(variables.iter().copied()), "+")
            .err
            .contains('\x1b')
    };
    assert!(is_coloured(&[("CLICOLOR_FORCE", "1")]));
    assert!(!is_coloured(&[("CLICOLOR_FORCE", "1"), ("NO_COLOR", "1")]));
    assert!(!is_coloured(&[]));
}

#[test]
fn a_closed_pipe_is_quiet() {
    let folder = folder().with("lines", "1\n".repeat(50_000));
    for line in
        ["generate calc.rs --count 100000000", "parse calc.rs --each-line lines", "report calc.rs"]
    {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output = folder.command(line).stdout(writer).stderr(Stdio::piped()).output().unwrap();
        assert_eq!((output.status.code(), &*output.stderr), (Some(0), &b""[..]), "{line}");
    }
}

#[test]
fn a_lone_carriage_return_ends_no_line() {
    let folder = folder();
    folder.feed("parse calc.rs", "1 +\r2 3").says(1, &["<stdin>:1:7"]);
    folder.feed("parse calc.rs", "1 +\r\n2 +\r3 4").says(1, &["<stdin>:2:7"]);
    assert_eq!(first_errors(&folder.answers("parse calc.rs", "1 +\r2\n3\r\n")), [None, None]);
    assert_eq!(folder.with("g.y", "%%\ns: 'a' // \r | b\n;").run("check g.y").err, "");
}

#[test]
fn a_file_of_lines_may_have_carriage_returns_alone() {
    let folder = folder();
    let lines = folder.feed("parse calc.rs --each-line --format json", "1 + 2\r3 4\r").lines();
    assert_eq!(first_errors(&lines), [None, Some(1)]);
    folder.feed("parse calc.rs --tokens", "NUM +\rNUM NUM").says(1, &["<stdin>:2:5"]);
}
