//! The inside of an f-string: its text, and where its expressions are.
//!
//! Python 3.11 finds the end of an expression by its brackets and quotes, and only then parses it.

use std::ops::Range;

use super::error::{Invalid, invalid};

pub enum Piece<'a> {
    Text(&'a str),
    Placeholder(Placeholder<'a>),
}

/// `{code=!conversion:format}`
pub struct Placeholder<'a> {
    pub span: Range<usize>,
    pub code: Range<usize>,
    /// The `=` that asks for the code to be printed too, with the blanks after it.
    pub echo: Option<Range<usize>>,
    pub conversion: Option<char>,
    pub format: Option<Vec<Piece<'a>>>,
}

impl Piece<'_> {
    fn has_placeholder_in_format(&self) -> bool {
        let is_placeholder = |piece: &Self| matches!(piece, Self::Placeholder(_));
        matches!(self, Self::Placeholder(it) if it.format.iter().flatten().any(is_placeholder))
    }
}

lrsub::grammar! {
    /// What is between the quotes of an f-string.
    pub grammar Template;

    error Invalid;

    // The same characters are text in one place and code in another, so the parser decides.
    #[contextual] token "{{" "}}" "(" ")" "[" "]" "!" ":";

    // The braces of `\N{…}` are text, but a backslash escapes no other brace.
    #[contextual] #[display("text")] #[priority(3)]
    token TEXT = r"([^{}\\]|\\[^{}]|\\N\{[^}]*\})+|\\";
    #[contextual] #[display("text")] #[priority(2)]
    token RAW_TEXT = r"[^{}]+";

    #[contextual] #[display("an expression with no `\\` or `#`")]
    token CODE =
        r#"([^\\#'"()\[\]{}!=:]|[!=<>]=)+"#
        | r#"'[^\\']+'"# | r#"''(?!')"#
        | r#""[^\\"]+""# | r#"""(?!")"#
        | r#"'''('{0,2}[^\\'])*'''"#
        | r#""""("{0,2}[^\\"])*""""#;
    #[contextual] #[display("`=`")]
    token EQUALS = r"=[ \t\n\r\x0B\x0C]*";
    #[contextual] #[display("`s`, `r` or `a`")] #[priority(1)]
    token CONVERSION: char = r"[sra]";

    pub rule cooked -> Vec<Piece<'input>> { (piece<TEXT> | brace)* }
    pub rule raw -> Vec<Piece<'input>> { (piece<RAW_TEXT> | brace)* }

    rule brace -> Piece<'input> {
        "{{" => Piece::Text("{"),
        "}}" => Piece::Text("}"),
        "}" =>? invalid("a `}` that closes no field must be written `}}`"),
    }

    rule piece<Text> -> Piece<'input> {
        text:Text => Piece::Text(text),
        #[span(span)]
        "{" code @ code echo:echo? conversion:("!" CONVERSION)? format:format<Text>? "}" => {
            Piece::Placeholder(Placeholder { span, code, echo, conversion, format })
        }
    }

    rule echo -> Range<usize> { at @ EQUALS => at }

    rule format<Text> -> Vec<Piece<'input>> {
        ":" pieces:piece<Text>* =>? match pieces.iter().any(Piece::has_placeholder_in_format) {
            true => invalid("fields are nested too deeply"),
            false => Ok(pieces),
        }
    }

    #[display("an expression")]
    rule code { _:(_:CODE | group)+ }

    rule group { "(" nested ")", "[" nested "]", "{" nested "}" }

    rule nested { _:(_:CODE | _:EQUALS | _:"!" | _:":" | group)* }
}
