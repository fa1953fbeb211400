//! Checks what is assigned to or deleted.
//!
//! Only the `=` after `[a, b.c]` shows that it is a target, so targets are parsed as expressions.

use super::ast::{Collector, Context, Expr, ExprKind};
use super::error::{Checked, invalid};

impl Expr<'_> {
    /// The expression as the target of `=`, `for` or `as`, or else of `del`.
    pub fn into_target(mut self, context: Context) -> Checked<Self> {
        let (mut next, mut waiting) = (Some(&mut self), Vec::new());
        while let Some(target) = next {
            target.context = context;
            match (&mut target.kind, context) {
                (ExprKind::Tuple(items) | ExprKind::List(items), _) => {
                    waiting.extend(items.iter_mut().rev())
                }
                (ExprKind::Starred(inner), Context::Store) => waiting.push(inner),
                (kind, _) => match context {
                    _ if is_single(kind) => {}
                    Context::Delete => return refuse("delete", kind),
                    _ => return refuse("assign to", kind),
                },
            }
            next = waiting.pop();
        }
        Ok(self)
    }

    /// The expression as the target of `+=` and its like.
    pub fn into_augmented_target(self) -> Checked<Self> {
        self.into_single_target("use augmented assignment on")
    }

    pub fn into_annotated_target(self) -> Checked<Self> {
        // In `(a).b: int`, CPython takes `(a)` for the target, and never goes back on that.
        let mut base = &self;
        while let (0, Some(inner)) = (base.parentheses, base_of(base)) {
            if inner.parentheses > 0 && is_single(&inner.kind) {
                return invalid("an annotated target cannot begin with a target in parentheses");
            }
            base = inner;
        }
        self.into_single_target("annotate")
    }

    fn into_single_target(self, verb: &str) -> Checked<Self> {
        if !is_single(&self.kind) {
            return refuse(verb, &self.kind);
        }
        Ok(Self { context: Context::Store, ..self })
    }
}

fn is_single(kind: &ExprKind) -> bool {
    use ExprKind::{Attribute, Error, Name, Subscript};
    matches!(kind, Name(_) | Attribute(..) | Subscript(..) | Error)
}

/// The `a` of `a.b`, `a[b]` or `a(b)`.
fn base_of<'t, 'a>(expr: &'t Expr<'a>) -> Option<&'t Expr<'a>> {
    match &expr.kind {
        ExprKind::Attribute(base, _) | ExprKind::Subscript(base, _) => Some(base),
        ExprKind::Call(call) => Some(&call.function),
        _ => None,
    }
}

fn refuse<T>(verb: &str, kind: &ExprKind) -> Checked<T> {
    let noun = match kind {
        ExprKind::None => "`None`",
        ExprKind::Bool(true) => "`True`",
        ExprKind::Bool(false) => "`False`",
        ExprKind::Ellipsis => "`...`",
        ExprKind::Number(_) | ExprKind::String(_) | ExprKind::Bytes(_) => "a literal",
        ExprKind::Adjacent(it) => return refuse(verb, &it.joined.kind),
        ExprKind::FString(_) => "an f-string",
        ExprKind::Tuple(_) => "a tuple",
        ExprKind::List(_) => "a list",
        ExprKind::Set(_) => "a set",
        ExprKind::Dict(_) => "a dictionary",
        ExprKind::Comprehension(it) if it.collector == Collector::Generator => "a generator",
        ExprKind::Comprehension(_) => "a comprehension",
        ExprKind::Call(_) => "a function call",
        ExprKind::Starred(_) => "a starred expression",
        ExprKind::Await(_) => "an `await` expression",
        ExprKind::Compare(_) => "a comparison",
        ExprKind::Conditional(_) => "a conditional expression",
        ExprKind::Lambda(_) => "a lambda",
        ExprKind::Walrus(..) => "a `:=` expression",
        ExprKind::Yield(_) | ExprKind::YieldFrom(_) => "a `yield` expression",
        _ => "the result of an operator",
    };
    invalid(format!("cannot {verb} {noun}"))
}
