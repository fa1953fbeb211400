//! Cuts a yacc file into tokens, up to its second `%%`.

use std::ops::Range;

use super::code::Language;
use super::{Dialect, Malformed, code, literal};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Name,
    Character(String),
    String(String),
    Number(usize),
    /// Without its `%`, and with `-` for `_`.
    Directive(String),
    /// `<type>`
    Tag,
    /// `[name]`
    Reference,
    /// `{ … }` or `%?{ … }`
    Code,
    /// `%{ … %}`
    Prologue,
    /// `:` or `-> Type:`
    Colon,
    Bar,
    Semicolon,
    Equals,
    /// `%%`
    Divider,
    End,
}

#[derive(Clone, Debug)]
pub(super) struct Token {
    pub kind: Kind,
    pub range: Range<usize>,
}

pub(super) struct Tokens {
    /// The last is [`Kind::End`].
    pub list: Vec<Token>,
    pub dialect: Dialect,
}

const GRMTOOLS_DIRECTIVES: [&str; 7] = [
    "actiontype",
    "avoid-insert",
    "epp",
    "expect-unused",
    "grmtools",
    "implicit-tokens",
    "parse-generics",
];

/// The sign of a grmtools file may come after text that the dialects cut differently, such as `'\'`. So
/// unless the text is plainly Bison's, it is cut a second time.
pub(super) fn tokenize(text: &str) -> Result<Tokens, Malformed> {
    let cut = |dialect, language| {
        let mut lexer = Lexer { text, at: 0, dialect, language, has_grmtools_sign: false };
        (lexer.tokens(), lexer.has_grmtools_sign)
    };
    let (as_bison, has_sign) = cut(Dialect::Bison, Language::C);
    if as_bison.is_ok() && !has_sign {
        return as_bison;
    }
    let (as_grmtools, has_later_sign) = cut(Dialect::Grmtools, Language::Rust);
    if has_sign || has_later_sign { as_grmtools } else { as_bison }
}

struct Lexer<'a> {
    text: &'a str,
    at: usize,
    dialect: Dialect,
    language: Language,
    /// Whether it has met something that only grmtools allows.
    has_grmtools_sign: bool,
}

impl<'a> Lexer<'a> {
    fn tokens(&mut self) -> Result<Tokens, Malformed> {
        let (mut list, mut in_rules) = (Vec::<Token>::new(), false);
        loop {
            self.skip_space()?;
            let start = self.at;
            let kind = match &list[..] {
                [.., Token { kind: Kind::Directive(name), .. }, _] if name == "epp" => {
                    self.display_name()?
                }
                _ => self.token()?,
            };
            match kind {
                Kind::End => break,
                Kind::Divider if in_rules => break,
                Kind::Divider => in_rules = true,
                Kind::Prologue if code::is_go(&self.text[start..self.at]) => {
                    self.language = Language::Go;
                }
                _ => {}
            }
            list.push(Token { kind, range: start..self.at });
        }
        let end = list.last().map_or(0, |token| token.range.end);
        list.push(Token { kind: Kind::End, range: end..end });
        Ok(Tokens { list, dialect: self.dialect })
    }

    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    /// Commas count as space, as they did in the first yacc.
    fn skip_space(&mut self) -> Result<(), Malformed> {
        loop {
            self.take_while(|c| c.is_whitespace() || matches!(c, ',' | '\u{feff}' | '\x1a'));
            if let Some(end) = code::comment_end(self.text, self.at, false)? {
                self.at = end;
            } else if self.rest().starts_with("#line") || self.rest().starts_with("# ") {
                self.at = code::line_end(self.text, self.at);
            } else {
                return Ok(());
            }
        }
    }

    fn take_while(&mut self, belongs: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let length = rest.find(|c| !belongs(c)).unwrap_or(rest.len());
        self.at += length;
        &rest[..length]
    }

    fn token(&mut self) -> Result<Kind, Malformed> {
        let (text, start, rest) = (self.text, self.at, self.rest());
        let Some(first) = rest.chars().next() else { return Ok(Kind::End) };
        let (kind, end) = match first {
            ':' => (Kind::Colon, start + 1),
            '|' => (Kind::Bar, start + 1),
            ';' => (Kind::Semicolon, start + 1),
            '=' => (Kind::Equals, start + 1),
            '{' => (Kind::Code, code::braces_end(text, start, self.language)?),
            '<' => (Kind::Tag, self.tag_end()?),
            '[' => (Kind::Reference, self.reference_end()?),
            '%' => return self.percent(),
            '\'' | '"' => return self.quoted(),
            '_' if rest.starts_with("_(") => return self.translated(),
            '-' if rest.starts_with("->") => (Kind::Colon, self.rule_type_end()?),
            '0'..='9' => return self.number(),
            _ if first.is_alphabetic() || matches!(first, '_' | '.' | '$') => {
                self.name();
                return Ok(Kind::Name);
            }
            _ => return Err(stray(first, start)),
        };
        self.at = end;
        Ok(kind)
    }

    fn name(&mut self) -> &'a str {
        let name = self.take_while(|c| c.is_alphanumeric() || matches!(c, '_' | '.' | '-' | '$'));
        match name.strip_suffix('-') {
            Some(before_arrow) if self.rest().starts_with('>') => {
                self.at -= 1;
                before_arrow
            }
            _ => name,
        }
    }

    fn number(&mut self) -> Result<Kind, Malformed> {
        let start = self.at;
        let digits = self.take_while(|c| c.is_ascii_alphanumeric() || c == '_');
        let number = match digits.strip_prefix("0x").or(digits.strip_prefix("0X")) {
            Some(hex) => u32::from_str_radix(hex, 16),
            None => digits.parse(),
        };
        let message = || format!("`{digits}` is neither a name nor a number that yacc allows");
        let number = number.map_err(|_| Malformed::new(start..self.at, message()))?;
        Ok(Kind::Number(number as usize))
    }

    fn quoted(&mut self) -> Result<Kind, Malformed> {
        let start = self.at;
        let (value, end) = match self.dialect {
            Dialect::Bison => literal::read(self.text, start)?,
            Dialect::Grmtools => literal::read_verbatim(self.text, start)?,
        };
        self.at = end;
        if self.text[start..].starts_with('"') {
            return Ok(Kind::String(value));
        }
        match value.chars().count() {
            0 => return Err(Malformed::new(start..end, "a token in quotes cannot be empty")),
            1 => {}
            // Read verbatim, Bison's `'\n'` is long too, and so is what follows its `'\''`.
            _ if self.dialect == Dialect::Grmtools && value.contains(['\\', ' ']) => {}
            _ => self.has_grmtools_sign = true,
        }
        Ok(Kind::Character(value))
    }

    /// The string of an `%epp`, which unlike a token of grmtools has escapes.
    fn display_name(&mut self) -> Result<Kind, Malformed> {
        if !self.rest().starts_with(['\'', '"']) {
            return self.token();
        }
        let (value, end) = literal::read(self.text, self.at)?;
        self.at = end;
        Ok(Kind::String(value))
    }

    /// `_("alias")`
    fn translated(&mut self) -> Result<Kind, Malformed> {
        let start = self.at;
        self.at += 2;
        self.skip_space()?;
        if self.rest().starts_with('"') {
            let string = self.quoted()?;
            self.skip_space()?;
            if self.rest().starts_with(')') {
                self.at += 1;
                return Ok(string);
            }
        }
        Err(Malformed::new(start..start + 2, "`_(` must be followed by a string and `)`"))
    }

    fn percent(&mut self) -> Result<Kind, Malformed> {
        let (text, start) = (self.text, self.at);
        let shorthand = |name: &str| (Kind::Directive(name.into()), start + 2);
        let (kind, end) = match text.as_bytes().get(start + 1) {
            Some(b'%') => (Kind::Divider, start + 2),
            Some(b'{') => (Kind::Prologue, code::prologue_end(text, start, self.language)?),
            Some(b'?') if text[start + 2..].trim_start().starts_with('{') => {
                (Kind::Code, code::braces_end(text, start, self.language)?)
            }
            Some(b'<') => shorthand("left"),
            Some(b'>') => shorthand("right"),
            Some(b'2') => shorthand("nonassoc"),
            Some(b'0') => shorthand("token"),
            Some(b'=') => shorthand("prec"),
            Some(letter) if letter.is_ascii_alphabetic() => return Ok(self.directive()),
            Some(b'}') => return Err(Malformed::new(start..start + 2, "this `%}` closes no `%{`")),
            _ => return Err(stray('%', start)),
        };
        self.at = end;
        Ok(kind)
    }

    fn directive(&mut self) -> Kind {
        self.at += 1;
        let name = self.name().replace('_', "-").to_ascii_lowercase();
        let takes_rust_line = match name.as_str() {
            "actiontype" | "parse-generics" => true,
            "parse-param" => self.rest().trim_start().starts_with(|c: char| !"{/".contains(c)),
            _ => false,
        };
        if takes_rust_line {
            self.at = code::line_end(self.text, self.at);
        }
        self.has_grmtools_sign |= takes_rust_line || GRMTOOLS_DIRECTIVES.contains(&name.as_str());
        Kind::Directive(name)
    }

    fn tag_end(&self) -> Result<usize, Malformed> {
        let (rest, mut depth) = (self.rest().as_bytes(), 0usize);
        for (offset, byte) in rest.iter().enumerate() {
            match byte {
                b'<' => depth += 1,
                b'>' if rest[offset - 1] == b'-' => {}
                b'>' if depth == 1 => return Ok(self.at + offset + 1),
                b'>' => depth -= 1,
                b'%' => break,
                _ => {}
            }
        }
        Err(Malformed::new(self.at..self.at + 1, "this `<` is never closed"))
    }

    fn reference_end(&self) -> Result<usize, Malformed> {
        let rest = self.rest();
        match rest.find([']', '\n']) {
            Some(offset) if rest[offset..].starts_with(']') => Ok(self.at + offset + 1),
            _ => Err(Malformed::new(self.at..self.at + 1, "this `[` is never closed")),
        }
    }

    /// The type in `Rule -> Type:` runs to the first colon that is not half of a `::`.
    fn rule_type_end(&mut self) -> Result<usize, Malformed> {
        self.has_grmtools_sign = true;
        let mut at = self.at;
        loop {
            match self.text.as_bytes()[at..] {
                [b':', b':', ..] => at += 2,
                [b':', ..] => return Ok(at + 1),
                [] | [b'|' | b'"' | b'%', ..] => break,
                _ => at += 1,
            }
        }
        Err(Malformed::new(self.at..self.at + 2, "the type after `->` must be followed by `:`"))
    }
}

fn stray(character: char, at: usize) -> Malformed {
    let shown = character.escape_debug();
    let range = at..at + character.len_utf8();
    let error = Malformed::new(range, format!("`{shown}` has no meaning here"));
    match character {
        '}' => error.help("an action before it may lack its `{`"),
        '*' | '+' | '?' | '(' | ')' => {
            error.help(format!("yacc has no repetitions or groups; for the token, write '{shown}'"))
        }
        _ if character.is_ascii_punctuation() => {
            error.help(format!("for the token, write '{shown}'"))
        }
        _ => error,
    }
}
