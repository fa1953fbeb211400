//! A language in which indentation makes blocks: `cargo run --example indentation [FILE]`.
//!
//! No pattern can compare one line's indentation with another's, so a small lexer turns its changes
//! into the tokens `Indent` and `Dedent`, which the grammar treats like brackets.

use std::ops::Range;
use std::process::ExitCode;

use lrsub::{Grammar, Tokens};

const SAMPLE: &str = "\
server:
    host: example.org
    limits:
        connections: 100

        timeout: 30 seconds
logging: verbose
";

enum Token<'input> {
    Text(&'input str),
    Colon,
    Newline,
    Indent,
    Dedent,
}

#[derive(Debug, PartialEq, Grammar)]
#[grammar(
    tokens Token<'input>;

    #[display("text")]
    #[sample(Token::Text("text"))]
    token TEXT: &'input str = Token::Text(text) => text;
    token ":" = Token::Colon;
    #[display("the end of the line")]
    token NEWLINE = Token::Newline;
    #[display("deeper indentation")]
    token INDENT = Token::Indent;
    #[display("the end of the block")]
    token DEDENT = Token::Dedent;

    pub rule file -> Vec<Setting<'input>> { Setting* }
)]
enum Setting<'input> {
    #[rule(TEXT ":" TEXT NEWLINE)]
    Value(&'input str, &'input str),
    #[rule(TEXT ":" NEWLINE INDENT Setting+ DEDENT)]
    Section(&'input str, Vec<Setting<'input>>),
}

type Spanned<'input> = (Result<Token<'input>, &'static str>, Range<usize>);

fn lex(text: &str) -> Vec<Spanned<'_>> {
    let mut tokens = Vec::new();
    // The indentation of each open block. Each extends the one before, so tabs need no width.
    let mut open = vec![""];
    let mut next_line = 0;
    for line in text.split_inclusive('\n') {
        let line_start = next_line;
        next_line += line.len();
        let (indentation, content) = (&line[..line.len() - line.trim_start().len()], line.trim());
        if content.is_empty() {
            continue;
        }
        let start = line_start + indentation.len();
        let depth = open.len();
        open.retain(|outer| indentation.starts_with(outer));
        tokens.extend((open.len()..depth).map(|_| (Ok(Token::Dedent), start..start)));
        if open.last() != Some(&indentation) {
            if open.len() < depth {
                tokens.push((Err("this lines up with no line above it"), line_start..start));
            } else {
                tokens.push((Ok(Token::Indent), line_start..start));
                open.push(indentation);
            }
        }
        lex_line(content, start, &mut tokens);
    }
    tokens.extend((1..open.len()).map(|_| (Ok(Token::Dedent), text.len()..text.len())));
    tokens
}

fn lex_line<'input>(line: &'input str, start: usize, tokens: &mut Vec<Spanned<'input>>) {
    let text = |text: &'input str, at| {
        (!text.is_empty()).then(|| (Ok(Token::Text(text)), at..at + text.len()))
    };
    let end = start + line.len();
    match line.split_once(':') {
        Some((name, value)) => {
            let (colon, value) = (start + name.len(), value.trim_start());
            tokens.extend(text(name.trim_end(), start));
            tokens.push((Ok(Token::Colon), colon..colon + 1));
            tokens.extend(text(value, end - value.len()));
        }
        None => tokens.extend(text(line, start)),
    }
    tokens.push((Ok(Token::Newline), end..end));
}

fn parse(text: &str) -> Result<Vec<Setting<'_>>, lrsub::Error> {
    SettingFile::parse(Tokens::new(lex(text)).with_text(text).with_messages())
}

fn main() -> std::io::Result<ExitCode> {
    let text = std::env::args_os().nth(1).map_or(Ok(SAMPLE.into()), std::fs::read_to_string)?;
    let text = text.strip_prefix('\u{FEFF}').unwrap_or(&text);
    match parse(text) {
        Ok(settings) => println!("{settings:#?}"),
        Err(error) => {
            eprintln!("{}", error.render(text));
            return Ok(ExitCode::FAILURE);
        }
    }
    Ok(ExitCode::SUCCESS)
}

#[test]
fn one_line_can_close_several_blocks() {
    use Setting::{Section, Value};
    let nested = Section("a", vec![Section("b", vec![Value("c", "1")])]);
    assert_eq!(parse("a:\r\n\tb:\r\n\t c: 1\r\n\r\nd: 2").unwrap(), [nested, Value("d", "2")]);
}

#[test]
fn a_line_must_line_up_with_an_open_block() {
    let error = parse("a:\n    b: 1\n  c: 2\n").unwrap_err();
    assert!(error.to_string().contains("lines up with no line"), "{error}");
    assert_eq!(error.span(), 12..14);
}
