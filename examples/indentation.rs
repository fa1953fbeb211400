//! A language in which indentation makes blocks: `cargo run --example indentation [FILE]`.

use std::process::ExitCode;

use lrsub::Grammar;

const SAMPLE: &str = "\
server:
    host: example.org
    limits:
        connections: 100

        timeout: 30 seconds
logging: verbose
";

#[derive(Debug, PartialEq, Grammar)]
#[grammar(
    skip r"[ \t]+";
    #[display("a name")]
    token NAME = r"\w+";
    // The rest of the line, where the parser wants that.
    #[contextual]
    #[display("a value")]
    token VALUE = r"\S([^\r\n]*\S)?";

    layout {
        line_end NEWLINE;
        indent INDENT DEDENT;
    }

    pub rule file -> Vec<Setting<'input>> { Setting* }
)]
enum Setting<'input> {
    #[rule(NAME ":" VALUE NEWLINE)]
    Value(&'input str, &'input str),
    #[rule(NAME ":" NEWLINE INDENT Setting+ DEDENT)]
    Section(&'input str, Vec<Setting<'input>>),
}

fn main() -> std::io::Result<ExitCode> {
    let text = std::env::args_os().nth(1).map_or(Ok(SAMPLE.into()), std::fs::read_to_string)?;
    match SettingFile::parse(&text) {
        Ok(settings) => println!("{settings:#?}"),
        Err(error) => {
            eprintln!("{}", error.render(&text));
            return Ok(ExitCode::FAILURE);
        }
    }
    Ok(ExitCode::SUCCESS)
}

#[test]
fn one_line_can_close_several_blocks() {
    use Setting::{Section, Value};
    let nested = Section("a", vec![Section("b", vec![Value("c", "1")])]);
    assert_eq!(
        SettingFile::parse("a:\r\n\tb:\r\n\t c: 1\r\n\r\nd: 2").unwrap(),
        [nested, Value("d", "2")]
    );
}

#[test]
fn a_line_must_line_up_with_an_open_block() {
    let error = SettingFile::parse("a:\n    b: 1\n  c: 2\n").unwrap_err();
    assert_eq!(error.position().map(|it| it.line), Some(3), "{error}");
}
