//! Joins adjacent string literals into one value, and parses the expressions in f-strings.

use std::ops::Range;

use lrsub::Grammar;

use super::PythonField;
use super::ast::{Adjacent, Expr, ExprKind, Field, Part, Span, Text};
use super::error::{Checked, Invalid, invalid};
use super::literals::{Escapes, unescape};
use super::template::{Piece, Placeholder, Template, TemplateRaw};

/// A string token, taken apart.
#[derive(Clone, Copy)]
struct Literal<'a> {
    is_raw: bool,
    is_formatted: bool,
    /// What is between the quotes.
    body: &'a str,
    /// Where the body begins in the input.
    offset: usize,
}

impl<'a> Literal<'a> {
    #[inline]
    fn new(token: &'a str, start: usize) -> Self {
        let (prefix, quoted) =
            token.split_at(token.bytes().take_while(u8::is_ascii_alphabetic).count());
        let quotes =
            if let [b'"', b'"', _, ..] | [b'\'', b'\'', _, ..] = quoted.as_bytes() { 3 } else { 1 };
        let has = |letter: u8| prefix.bytes().any(|byte| byte.to_ascii_lowercase() == letter);
        Self {
            is_raw: has(b'r'),
            is_formatted: has(b'f'),
            body: &quoted[quotes..quoted.len() - quotes],
            offset: start + prefix.len() + quotes,
        }
    }

    fn unescape(self, text: &'a str, escapes: Escapes) -> Checked<Text<'a>> {
        unescape(text, if self.is_raw { Escapes::None } else { escapes })
    }

    fn span(self, in_body: Range<usize>) -> Span {
        (self.offset + in_body.start..self.offset + in_body.end).into()
    }
}

/// A string literal with no other beside it.
#[inline]
pub fn single(token: &str, span: Range<usize>) -> Checked<Expr<'_>> {
    let literal = Literal::new(token, span.start);
    if literal.is_formatted {
        return Strings::default().and(token, span.clone())?.into_expr(ExprKind::String, span);
    }
    Ok(ExprKind::String(literal.unescape(literal.body, Escapes::Unicode)?).leaf(span))
}

fn append<'a>(text: &mut Text<'a>, more: Text<'a>) {
    if text.is_empty() { *text = more } else { text.to_mut().extend_from_slice(&more) }
}

/// The string literals that have been read so far.
#[derive(Default)]
pub struct Strings<'a> {
    is_formatted: bool,
    /// Everything up to the last field.
    parts: Vec<Part<'a>>,
    /// The text since then.
    text: Text<'a>,
    literals: Vec<Span>,
}

impl<'a> Strings<'a> {
    /// Adds a bytes literal.
    pub fn and_bytes(mut self, token: &'a str, span: Range<usize>) -> Checked<Self> {
        if !token.is_ascii() {
            return invalid("a bytes literal can hold only ASCII characters");
        }
        let literal = self.open(token, span);
        append(&mut self.text, literal.unescape(literal.body, Escapes::Bytes)?);
        Ok(self)
    }

    /// Adds a string literal.
    pub fn and(mut self, token: &'a str, span: Range<usize>) -> Checked<Self> {
        let literal = self.open(token, span);
        if !literal.is_formatted {
            append(&mut self.text, literal.unescape(literal.body, Escapes::Unicode)?);
            return Ok(self);
        }
        let body = literal.body;
        let pieces = if literal.is_raw { TemplateRaw::parse(body) } else { Template::parse(body) };
        self.and_pieces(pieces.map_err(in_fstring)?, literal)
    }

    fn open(&mut self, token: &'a str, span: Range<usize>) -> Literal<'a> {
        self.literals.push(span.clone().into());
        Literal::new(token, span.start)
    }

    /// The expression at `span`. Unless it is an f-string, `kind` makes it of the text.
    pub fn into_expr(
        mut self,
        kind: fn(Text<'a>) -> ExprKind<'a>,
        span: Range<usize>,
    ) -> Checked<Expr<'a>> {
        let literals = std::mem::take(&mut self.literals);
        let joined = match self.is_formatted {
            true => ExprKind::FString(self.into_parts()).at(span.clone())?,
            false => kind(self.text).leaf(span.clone()),
        };
        if literals.len() == 1 {
            return Ok(joined);
        }
        ExprKind::Adjacent(Box::new(Adjacent { joined, literals })).at(span)
    }

    fn and_pieces(mut self, pieces: Vec<Piece<'a>>, literal: Literal<'a>) -> Checked<Self> {
        self.is_formatted = true;
        for piece in pieces {
            match piece {
                Piece::Text(text) => {
                    append(&mut self.text, literal.unescape(text, Escapes::Unicode)?)
                }
                Piece::Placeholder(placeholder) => self.push_field(placeholder, literal)?,
            }
        }
        Ok(self)
    }

    fn push_field(&mut self, placeholder: Placeholder<'a>, literal: Literal<'a>) -> Checked<()> {
        let Placeholder { span, code, echo, mut conversion, format } = placeholder;
        // With the `{` before it, the code may have line breaks.
        let mut value =
            PythonField::parse(&literal.body[span.start..code.end]).map_err(in_fstring)?;
        value.shift(literal.span(span.clone()).start);
        if let Some(echo) = echo {
            append(&mut self.text, unescape(&literal.body[code.start..echo.end], Escapes::None)?);
            conversion = conversion.or(format.is_none().then_some('r'));
        }
        let format = format.map(|pieces| Self::default().and_pieces(pieces, literal));
        let format = format.transpose()?.map(Self::into_parts);
        self.end_text();
        let field = Field { value, conversion, format, span: literal.span(span) };
        self.parts.push(Part::Field(Box::new(field)));
        Ok(())
    }

    fn end_text(&mut self) {
        if !self.text.is_empty() {
            self.parts.push(Part::Text(std::mem::take(&mut self.text)));
        }
    }

    fn into_parts(mut self) -> Vec<Part<'a>> {
        self.end_text();
        self.parts
    }
}

fn in_fstring(error: lrsub::Error<Invalid>) -> Invalid {
    Invalid(format!("in this f-string: {}", error.message()).into())
}
