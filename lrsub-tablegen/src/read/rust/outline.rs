//! What an editor needs to know of a grammar, broken or not: where names are declared and used.

use std::collections::HashSet;

use proc_macro2::{Ident, Span, TokenStream};

use super::syntax::{
    Alternative, Item, LayoutDeclaration, LineEnd, Matcher, Name, Rule, Source, Symbol, SymbolKind,
    TokenDeclaration,
};
use super::{Action, Type};
use crate::grammar::PatternKind;

/// The names of a grammar's rules, tokens, named skips and precedence levels.
#[derive(Debug, Default)]
pub struct Outline {
    /// The first declaration of each name.
    pub declarations: Vec<Declaration>,
    /// The uses that are in no [`Declaration`].
    pub uses: Vec<Mention>,
    /// The actions that could be read, if the grammar is broken or is only a part.
    pub actions: Vec<Action>,
}

/// Where a name is declared.
#[derive(Debug)]
pub struct Declaration {
    /// The name.
    pub name: Mention,
    /// Its doc comments.
    pub docs: TokenStream,
    /// The parameters of a rule.
    pub parameters: Vec<Ident>,
    /// The type of its value.
    pub ty: Type,
    /// The names that a rule uses.
    pub uses: Vec<Mention>,
}

/// One occurrence of a name.
#[derive(Debug)]
pub struct Mention {
    /// The name, with no `r#`.
    pub text: String,
    /// Where it is.
    pub span: Span,
    /// Whether it is a parameter, or a type of the user's that is its own rule.
    pub is_type: bool,
}

impl Outline {
    pub(super) fn of(source: &Source) -> Self {
        let (types, rules): (Vec<_>, Vec<_>) = source.rules.iter().partition(|rule| rule.is_type);
        let mut builder = Builder::default();
        builder.types.extend(types.iter().map(|rule| Name::word(&rule.name).text));
        for token in &source.tokens {
            if let Some(name) = token.name.as_ref().or(token.skip_name.as_ref()) {
                builder.declare(name, &token.attributes.docs, type_of(token, source), None);
            }
        }
        for rule in &rules {
            builder.declare(&Name::word(&rule.name), &rule.docs, rule.ty.clone(), Some(rule));
        }
        for name in source.levels.iter().flat_map(|level| &level.names) {
            builder.declare(name, &TokenStream::new(), Type::Unit, None);
        }
        let mut others = types.into_iter().flat_map(names_in_rule).collect::<Vec<_>>();
        for mistake in &source.mistakes {
            others.extend(mistake.patterns.iter().flatten().chain(&mistake.meant));
        }
        others.extend(source.layout.iter().flat_map(names_in_layout));
        builder.finish(others)
    }
}

#[derive(Default)]
struct Builder<'a> {
    outline: Outline,
    declared: HashSet<String>,
    types: HashSet<String>,
    /// The rule, if it is one, of each of the outline's declarations.
    rules: Vec<Option<&'a Rule>>,
}

impl<'a> Builder<'a> {
    /// A name that is declared already counts as a use: that of a token in another mode, or in a level.
    fn declare(&mut self, name: &Name, docs: &TokenStream, ty: Type, rule: Option<&'a Rule>) {
        if name.is_literal {
            return;
        }
        let name = Mention { text: name.text.clone(), span: name.span, is_type: false };
        if !self.declared.insert(name.text.clone()) {
            return self.outline.uses.push(name);
        }
        let parameters = rule.map(|rule| rule.parameters.clone()).unwrap_or_default();
        let (docs, uses) = (docs.clone(), Vec::new());
        self.outline.declarations.push(Declaration { name, docs, parameters, ty, uses });
        self.rules.push(rule);
    }

    fn finish(self, others: Vec<&Name>) -> Outline {
        let Self { mut outline, declared, types, rules } = self;
        let mention = |name: &Name, parameters: &[Ident]| {
            let is_type = types.contains(&name.text) || parameters.iter().any(|p| *p == name.text);
            let is_known = !name.is_literal && (is_type || declared.contains(&name.text));
            is_known.then(|| Mention { text: name.text.clone(), span: name.span, is_type })
        };
        for (declaration, rule) in outline.declarations.iter_mut().zip(rules) {
            let names = rule.into_iter().flat_map(names_in_rule);
            declaration.uses =
                names.filter_map(|it| mention(it, &declaration.parameters)).collect();
        }
        outline.uses.extend(others.into_iter().filter_map(|name| mention(name, &[])));
        outline
    }
}

fn type_of(token: &TokenDeclaration, source: &Source) -> Type {
    token.ty.clone().unwrap_or_else(|| match &token.matcher {
        Matcher::Text(all) if all.iter().any(|it| it.kind == PatternKind::ByteRegex) => Type::Bytes,
        Matcher::Text(_) => Type::Text,
        Matcher::Outside(_) => source.interface.token.clone().unwrap_or_default(),
    })
}

fn names_in_rule(rule: &Rule) -> Vec<&Name> {
    let mut names = Vec::new();
    for Alternative { attributes, items, .. } in &rule.alternatives {
        names.extend(attributes.precedence.iter().map(|(name, _)| name));
        names.extend(&attributes.yields_to);
        items.iter().for_each(|item| names_in_symbol(&item.symbol, &mut names));
    }
    names
}

fn names_in_symbol<'a>(symbol: &'a Symbol, names: &mut Vec<&'a Name>) {
    match &symbol.kind {
        SymbolKind::Named(name, arguments) => {
            names.push(name);
            arguments.iter().for_each(|argument| names_in_symbol(argument, names));
        }
        SymbolKind::Group(sequences) => {
            for Item { symbol, .. } in sequences.iter().flatten() {
                names_in_symbol(symbol, names);
            }
        }
        SymbolKind::Optional(inner) => names_in_symbol(inner, names),
        SymbolKind::List(list) => {
            names_in_symbol(&list.item, names);
            list.separator.iter().for_each(|separator| names_in_symbol(separator, names));
        }
        SymbolKind::Hole => {}
    }
}

fn names_in_layout(layout: &LayoutDeclaration) -> Vec<&Name> {
    let mut names: Vec<_> = layout.indent.iter().flatten().collect();
    names.extend(layout.brackets.iter().chain(&layout.continuation));
    for (name, line_end) in &layout.line_ends {
        names.push(name);
        if let LineEnd::After(all) | LineEnd::Before(all) | LineEnd::NeededBefore(all) = line_end {
            names.extend(all);
        }
    }
    names
}
