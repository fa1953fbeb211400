//! Cuts the module under `#[ast]` into items. They are not parsed, so any Rust can stand among them.

use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};

/// A module with its items in braces.
pub struct Module {
    /// Its attributes, its visibility, `mod` and its name.
    pub head: TokenStream,
    /// Where the braces are.
    pub braces: Span,
    /// All that is in them.
    pub items: Vec<Item>,
}

/// Tokens up to a `;` or a block, or an inner attribute. A struct or an enum is always just one.
pub struct Item(pub TokenStream);

impl Module {
    /// Gives `None` if `tokens` are no such module.
    pub fn split(tokens: TokenStream) -> Option<Self> {
        let mut head = flatten(tokens);
        let [.., TokenTree::Ident(keyword), _, TokenTree::Group(body)] = &head[..] else {
            return None;
        };
        if keyword != "mod" {
            return None;
        }
        let (braces, body) = (body.span(), flatten(body.stream()));
        let (mut rest, mut items) = (&body[..], Vec::new());
        while !rest.is_empty() {
            let (item, after) = rest.split_at(item_length(rest));
            items.push(Item(item.iter().cloned().collect()));
            rest = after;
        }
        head.pop();
        Some(Self { head: head.into_iter().collect(), braces, items })
    }
}

impl Item {
    /// Whether it declares a struct or an enum.
    pub fn is_type(&self) -> bool {
        let is_keyword = |word| word == "struct" || word == "enum";
        self.0
            .clone()
            .into_iter()
            .any(|it| matches!(it, TokenTree::Ident(w) if is_keyword(w.to_string())))
    }

    /// Whether it is a type that belongs to the grammar, as one with a `#[rule]` does.
    pub fn is_rule(&self) -> bool {
        let mut bodies = self.0.clone().into_iter().filter_map(|token| match token {
            TokenTree::Group(body) if body.delimiter() == Delimiter::Brace => Some(body.stream()),
            _ => None,
        });
        let names = ["rule", "entry", "inline", "grammar", "lrsub", "prec", "yield_to"];
        self.is_type()
            && (find_attribute(self.0.clone(), &names).is_some()
                || bodies.any(|body| find_attribute(body, &names).is_some()))
    }

    /// Where `name` stands in a `#[derive]` of this item.
    pub fn derived(&self, name: &str) -> Option<Span> {
        let inside = |token| match token {
            TokenTree::Group(group) => group.stream(),
            _ => TokenStream::new(),
        };
        let is_derive = |token: &TokenTree| matches!(token, TokenTree::Group(it) if Self::attribute_name(it).is_some_and(|name| name == "derive"));
        let mut traits =
            self.0.clone().into_iter().filter(is_derive).flat_map(inside).flat_map(inside);
        traits.find(|it| matches!(it, TokenTree::Ident(word) if word == name)).map(|it| it.span())
    }

    /// Where it has a `#[rule]` of its own.
    pub(super) fn rule_attribute(&self) -> Option<Span> {
        find_attribute(self.0.clone(), &["rule"])
    }

    /// The name of the attribute that is written in `brackets`, unless that is a longer path.
    pub fn attribute_name(brackets: &Group) -> Option<proc_macro2::Ident> {
        let mut tokens = flatten(brackets.stream()).into_iter();
        match (brackets.delimiter(), tokens.next()?, tokens.next()) {
            (_, _, Some(TokenTree::Punct(colon))) if colon.as_char() == ':' => None,
            (Delimiter::Bracket, TokenTree::Ident(name), _) => Some(name),
            _ => None,
        }
    }
}

/// The first attribute with one of `names` that stands in `tokens` outside all brackets.
fn find_attribute(tokens: TokenStream, names: &[&str]) -> Option<Span> {
    let tokens: Vec<_> = tokens.into_iter().collect();
    tokens.windows(2).find_map(|pair| match pair {
        [pound, TokenTree::Group(brackets)] if is_mark(pound, "#") => {
            let name = Item::attribute_name(brackets)?;
            names.iter().any(|sought| name == sought).then(|| name.span())
        }
        _ => None,
    })
}

fn item_length(tokens: &[TokenTree]) -> usize {
    if matches!(tokens, [pound, bang, _, ..] if is_mark(pound, "#") && is_mark(bang, "!")) {
        return 3;
    }
    let is_last = |at: &usize| match &tokens[*at] {
        // A block before `,` or `>` is a constant among generics.
        TokenTree::Group(block) if block.delimiter() == Delimiter::Brace => {
            !tokens.get(at + 1).is_some_and(|next| is_mark(next, ",>"))
        }
        token => is_mark(token, ";"),
    };
    (0..tokens.len()).find(is_last).map_or(tokens.len(), |last| last + 1)
}

fn is_mark(token: &TokenTree, marks: &str) -> bool {
    matches!(token, TokenTree::Punct(punct) if marks.contains(punct.as_char()))
}

/// `tokens` without the invisible brackets that a `macro_rules!` puts around an `$item` or a `$meta`.
/// Those around a part of an item stay, since an expression may need them.
fn flatten(tokens: TokenStream) -> Vec<TokenTree> {
    let mut flat: Vec<TokenTree> = Vec::new();
    for token in tokens {
        let starts_item = flat.last().is_none_or(|last| match last {
            TokenTree::Group(group) => {
                matches!(group.delimiter(), Delimiter::Brace | Delimiter::Bracket)
            }
            _ => is_mark(last, ";"),
        });
        match token {
            TokenTree::Group(group) if starts_item && group.delimiter() == Delimiter::None => {
                flat.extend(flatten(group.stream()));
            }
            _ => flat.push(token),
        }
    }
    flat
}
