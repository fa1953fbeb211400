//! Visits what lies directly inside an expression.

use super::ast::{Collector, Expr, ExprKind, Part, Span};

pub enum Child<'t, 'a> {
    Expr(&'t mut Expr<'a>),
    /// The span of something that is no expression, such as a parameter.
    Span(&'t mut Span),
}

impl<'a> ExprKind<'a> {
    #[inline(always)]
    pub fn for_each_child<'t>(&'t mut self, visit: &mut impl FnMut(Child<'t, 'a>)) {
        match self {
            Self::Name(_) | Self::None | Self::Bool(_) | Self::Ellipsis | Self::Error => {}
            Self::Number(_) | Self::String(_) | Self::Bytes(_) | Self::Yield(None) => {}
            Self::FString(parts) => fields(parts, visit),
            Self::Adjacent(it) => {
                visit(Child::Expr(&mut it.joined));
                it.literals.iter_mut().for_each(|span| visit(Child::Span(span)));
            }
            Self::Tuple(items) | Self::List(items) | Self::Set(items) | Self::Logical(_, items) => {
                each(items, visit)
            }
            Self::Dict(entries) => {
                for entry in entries {
                    each(entry.key.iter_mut().chain([&mut entry.value]), visit);
                }
            }
            Self::Comprehension(it) => {
                if let Collector::Dict { key } = &mut it.collector {
                    visit(Child::Expr(key));
                }
                visit(Child::Expr(&mut it.element));
                for clause in &mut it.loops {
                    each([&mut clause.target, &mut clause.iterable], visit);
                    each(&mut clause.conditions, visit);
                }
            }
            Self::Attribute(inner, _)
            | Self::Starred(inner)
            | Self::Await(inner)
            | Self::Unary(_, inner)
            | Self::Yield(Some(inner))
            | Self::YieldFrom(inner) => visit(Child::Expr(inner)),
            Self::Subscript(left, right) | Self::Walrus(left, right) => {
                each([&mut **left, right], visit)
            }
            Self::Slice(it) => {
                each(it.lower.iter_mut().chain(&mut it.upper).chain(&mut it.step), visit)
            }
            Self::Call(it) => {
                visit(Child::Expr(&mut it.function));
                each(&mut it.arguments.positional, visit);
                for keyword in &mut it.arguments.keywords {
                    visit(Child::Span(&mut keyword.span));
                    visit(Child::Expr(&mut keyword.value));
                }
            }
            Self::Binary(it) => each([&mut it.left, &mut it.right], visit),
            Self::Compare(it) => {
                visit(Child::Expr(&mut it.first));
                each(it.rest.iter_mut().map(|(_, operand)| operand), visit);
            }
            Self::Conditional(it) => each([&mut it.then, &mut it.test, &mut it.otherwise], visit),
            Self::Lambda(it) => {
                for parameter in &mut it.parameters {
                    visit(Child::Span(&mut parameter.span));
                    visit(Child::Span(&mut parameter.name.span));
                    each(parameter.default.as_deref_mut(), visit);
                }
                visit(Child::Expr(&mut it.body));
            }
        }
    }
}

#[inline]
fn each<'t, 'a: 't>(
    children: impl IntoIterator<Item = &'t mut Expr<'a>>,
    visit: &mut impl FnMut(Child<'t, 'a>),
) {
    children.into_iter().for_each(|child| visit(Child::Expr(child)));
}

fn fields<'t, 'a>(parts: &'t mut [Part<'a>], visit: &mut impl FnMut(Child<'t, 'a>)) {
    for part in parts {
        if let Part::Field(field) = part {
            visit(Child::Span(&mut field.span));
            visit(Child::Expr(&mut field.value));
            fields(field.format.as_deref_mut().unwrap_or_default(), visit);
        }
    }
}
