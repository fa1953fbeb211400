//! `#[name]` and `#[name(arguments)]`, wherever they stand.

use proc_macro2::{Group, Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::parse::{ParseStream, Parser};
use syn::{Error, LitStr, Result, Token, bracketed, parenthesized};

use super::{Reader, word};
use crate::read::rust::syntax::Name;

/// What to do in place of a `#[cfg]` inside a grammar.
const CONDITIONS: &str = "refuse the phrase in its action, with `=>? if cfg!(…) { Ok(…) } else { Err(…) }`, \
                          or write two grammars, each with a `#[cfg]` above `grammar Name;`";

pub struct Attribute {
    pub name: Name,
    /// What follows the name.
    rest: TokenStream,
    /// As it was written.
    whole: TokenStream,
}

impl Attribute {
    pub fn parse_all(input: ParseStream) -> Result<Vec<Self>> {
        let mut attributes = Vec::new();
        while input.peek(Token![#]) {
            let pound: Token![#] = input.parse()?;
            let brackets: Group = input.fork().parse()?;
            let content;
            bracketed!(content in input);
            content.parse::<Option<Token![::]>>()?;
            let name = Name::word(&word(&content, "expected the name of an attribute")?);
            attributes.push(Self { name, rest: content.parse()?, whole: quote!(#pound #brackets) });
        }
        Ok(attributes)
    }

    pub fn is(&self, name: &str) -> bool {
        self.name.text == name
    }

    /// Parses what is in the parentheses. `example` shows what that should be.
    pub fn arguments<T>(
        &self,
        example: &str,
        parse: impl FnOnce(ParseStream) -> Result<T>,
    ) -> Result<T> {
        if !matches!(self.rest.clone().into_iter().next(), Some(TokenTree::Group(_))) {
            let message = format!("expected arguments, as in `#[{}({example})]`", self.name.text);
            return Err(Error::new(self.name.span, message));
        }
        let in_parentheses = |input: ParseStream| {
            let content;
            parenthesized!(content in input);
            parse(&content)
        };
        in_parentheses.parse2(self.rest.clone())
    }

    /// Calls `setting` after each name in a list like `(a = 1, b)`, to read the rest.
    pub fn settings(
        &self,
        example: &str,
        mut setting: impl FnMut(Ident, ParseStream) -> Result<()>,
    ) -> Result<()> {
        self.arguments(example, |input| {
            while !input.is_empty() {
                setting(word(input, &format!("expected a setting, as in `{example}`"))?, input)?;
                if !input.is_empty() {
                    input.parse::<Token![,]>()?;
                }
            }
            Ok(())
        })
    }

    /// The function of a `#[then]`.
    pub fn function(&self) -> Result<TokenStream> {
        self.arguments("Names::declare", |input| {
            Ok(input.parse::<syn::Path>()?.into_token_stream())
        })
    }

    /// The text of a rule's `#[display]`.
    pub fn rule_display(&self) -> Result<String> {
        let text: LitStr = self.arguments("\"an expression\"", |input| input.parse())?;
        if text.value().trim().is_empty() {
            return Err(Error::new(text.span(), "expected what messages should call the rule"));
        }
        Ok(text.value())
    }

    /// Whether it holds a format or settings, as the `#[display]` of a derive for `Display` does.
    pub fn is_format(&self) -> bool {
        let Some(TokenTree::Group(group)) = self.rest.clone().into_iter().next() else {
            return false;
        };
        group.stream().into_iter().nth(1).is_some() || group.stream().to_string().contains('{')
    }

    /// For an attribute that takes no arguments.
    pub fn flag(&self) -> Result<bool> {
        if self.rest.is_empty() {
            return Ok(true);
        }
        Err(Error::new(self.name.span, format!("`#[{}]` takes no arguments", self.name.text)))
    }
}

impl ToTokens for Attribute {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        self.whole.to_tokens(tokens);
    }
}

impl Reader<'_> {
    /// Has `apply` read each of `attributes` that is `known` on `subject`, and reports the others.
    pub(super) fn apply_attributes(
        &mut self,
        attributes: Vec<Attribute>,
        subject: &str,
        known: &[&str],
        mut apply: impl FnMut(&Attribute) -> Result<()>,
    ) {
        let mut seen = Vec::new();
        for attribute in attributes.iter().filter(|attribute| !attribute.is("doc")) {
            let Name { text: name, span, .. } = &attribute.name;
            if name == "cfg" {
                let message = format!("a macro cannot evaluate `#[cfg]` on {subject}");
                self.report.error(*span, message).help(CONDITIONS);
            } else if !known.contains(&name.as_str()) {
                let advice = match known {
                    [] => "it takes no attributes".to_owned(),
                    _ => format!("it takes `{}`", known.join("`, `")),
                };
                let message = format!("`#[{name}]` is not an attribute of {subject}");
                self.report.error(*span, message).suggest(name, known.iter().copied(), advice);
            } else if seen.contains(&name) {
                self.report.error(*span, format!("`#[{name}]` is given twice"));
            } else {
                seen.push(name);
                apply(attribute).unwrap_or_else(|error| self.report.syntax_error(error));
            }
        }
    }

    pub(super) fn refuse_attributes(&mut self, attributes: Vec<Attribute>, subject: &str) {
        self.apply_attributes(attributes, subject, &[], |_| Ok(()));
    }
}
