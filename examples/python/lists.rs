//! Checks the lists whose items depend on each other: arguments, parameters and `with` items.

use std::ops::Range;

use super::ast::{Arguments, Expr, ExprKind, Keyword, Name, Parameter, ParameterKind, WithItem};
use super::error::{Checked, invalid};

impl<'a> Arguments<'a> {
    #[inline]
    pub fn and_positional(mut self, value: Expr<'a>) -> Checked<Self> {
        if !self.keywords.is_empty() {
            if !matches!(value.kind, ExprKind::Starred(_) | ExprKind::Error) {
                return invalid("a positional argument cannot follow a keyword argument or `**`");
            }
            // The keywords before the last positional argument were looked at when it was added.
            let checked = self.positional.last().map_or(0, |last| last.span.end);
            let new = self.keywords.iter().rev();
            if new.take_while(|it| it.span.start >= checked).any(|it| it.name.is_none()) {
                return invalid("a `*` argument cannot follow a `**` argument");
            }
        }
        self.positional.push(value);
        Ok(self)
    }

    pub fn and_keyword(mut self, keyword: Keyword<'a>) -> Self {
        self.keywords.push(keyword);
        self
    }
}

/// What can stand between two commas in a list of parameters.
pub enum Slot<'a> {
    Slash,
    Star,
    Parameter(Parameter<'a>),
}

impl<'a> Parameter<'a> {
    pub fn new(name: Name<'a>, annotation: Option<Expr<'a>>, span: Range<usize>) -> Self {
        let (kind, annotation) = (ParameterKind::Ordinary, annotation.map(Box::new));
        Self { kind, name, annotation, default: None, span: span.into() }
    }
}

/// Gives each parameter the kind that `/` and `*` make it.
pub fn parameters(slots: Vec<Slot<'_>>) -> Checked<Vec<Parameter<'_>>> {
    use ParameterKind::{KeywordOnly, Keywords, Ordinary, PositionalOnly, Variadic};

    let mut list: Vec<Parameter> = Vec::with_capacity(slots.len());
    let (mut has_star, mut needs_keyword) = (false, false);
    for slot in slots {
        let last = list.last();
        if last.is_some_and(|last| last.kind == Keywords) {
            return invalid("the `**` parameter must be the last");
        }
        match slot {
            Slot::Slash if has_star => return invalid("`/` must come before `*`"),
            Slot::Slash => match list.first().map(|first| first.kind) {
                None => return invalid("`/` must follow a parameter"),
                Some(PositionalOnly) => return invalid("`/` may appear only once"),
                Some(_) => list.iter_mut().for_each(|earlier| earlier.kind = PositionalOnly),
            },
            Slot::Star | Slot::Parameter(Parameter { kind: Variadic, .. }) if has_star => {
                return invalid("`*` may appear only once");
            }
            Slot::Star => (has_star, needs_keyword) = (true, true),
            Slot::Parameter(mut parameter) => {
                let follows_default = last.is_some_and(|last| last.default.is_some());
                match parameter.kind {
                    Ordinary if has_star => (parameter.kind, needs_keyword) = (KeywordOnly, false),
                    Ordinary if follows_default && parameter.default.is_none() => {
                        let name = parameter.name.text;
                        return invalid(format!(
                            "`{name}` needs a default, since the parameter before it has one"
                        ));
                    }
                    Variadic => has_star = true,
                    _ => {}
                }
                list.push(parameter);
            }
        }
    }
    if needs_keyword { invalid("a named parameter must follow a bare `*`") } else { Ok(list) }
}

/// `with (a, b):` is parsed as one item, a tuple, and means two.
pub fn split_tuple(mut items: Vec<WithItem<'_>>) -> Vec<WithItem<'_>> {
    if let [WithItem { manager, target: None }] = &mut items[..]
        && let ExprKind::Tuple(elements) = &mut manager.kind
        && manager.parentheses == 1
        && !elements.is_empty()
        && elements.iter().all(can_be_item)
    {
        return elements.drain(..).map(|manager| WithItem { manager, target: None }).collect();
    }
    items
}

/// In `with (a, b, c as d):`, `a` and `b` are parsed as a tuple's elements until the `as` comes.
pub fn elements_as_items(elements: Vec<Expr<'_>>) -> Checked<Vec<WithItem<'_>>> {
    if !elements.iter().all(can_be_item) {
        return invalid("a `with` item cannot be starred, or have `:=` outside parentheses");
    }
    Ok(elements.into_iter().map(|manager| WithItem { manager, target: None }).collect())
}

fn can_be_item(element: &Expr) -> bool {
    element.parentheses > 0 || !matches!(element.kind, ExprKind::Starred(_) | ExprKind::Walrus(..))
}
