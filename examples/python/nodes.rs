//! Makes the nodes of the tree.
//!
//! Dropping a tree recurses, and `1 + 1 + …` grows one however small the parser's stack stays. So
//! nodes know their height, and as in CPython one that is too high is an error.

use std::ops::Range;

use super::ast::*;
use super::error::{Checked, invalid};
use super::walk::Child;

/// About where `ast.parse` gives up.
const MAX_EXPRESSION_HEIGHT: u16 = 3000;
/// Three patterns, as in `[a | b as c]`, for each of the 200 brackets that CPython lets be open.
const MAX_PATTERN_HEIGHT: u16 = 603;

impl<'a> StmtKind<'a> {
    pub fn at(self, span: Range<usize>) -> Stmt<'a> {
        Stmt { kind: self, span: span.into() }
    }
}

impl<'a> Stmt<'a> {
    pub fn decorated(mut self, decorators: Vec<Expr<'a>>) -> Self {
        match &mut self.kind {
            StmtKind::Function(function) => function.decorators = decorators,
            StmtKind::Class(class) => class.decorators = decorators,
            _ => {}
        }
        self
    }
}

impl<'a> ExprKind<'a> {
    /// The expression, if this kind has none inside it.
    #[inline]
    pub fn leaf(self, span: Range<usize>) -> Expr<'a> {
        Expr { kind: self, span: span.into(), context: Context::Load, parentheses: 0, height: 1 }
    }

    /// The expression. Inlined, this has the code for only the kind that its caller makes.
    #[inline(always)]
    pub fn at(mut self, span: Range<usize>) -> Checked<Expr<'a>> {
        let mut below = 0;
        self.for_each_child(&mut |child| {
            if let Child::Expr(child) = child {
                below = below.max(child.height);
            }
        });
        Ok(Expr { height: one_above(below)?, ..self.leaf(span) })
    }
}

#[inline]
fn one_above(height: u16) -> Checked<u16> {
    if height < MAX_EXPRESSION_HEIGHT {
        Ok(height + 1)
    } else {
        invalid("this expression is nested too deeply")
    }
}

impl<'a> Expr<'a> {
    pub fn binary(self, op: BinaryOp, right: Self) -> ExprKind<'a> {
        ExprKind::Binary(Box::new(Binary { left: self, op, right }))
    }

    pub fn call(self, arguments: Arguments<'a>) -> ExprKind<'a> {
        ExprKind::Call(Box::new(Call { function: self, arguments }))
    }

    pub fn comprehension(self, collector: Collector<'a>, loops: Vec<Loop<'a>>) -> ExprKind<'a> {
        ExprKind::Comprehension(Box::new(Comprehension { collector, element: self, loops }))
    }

    /// `a or b or c` is one node, and `(a or b) or c` two.
    pub fn logical(mut self, op: LogicalOp, right: Self, span: Range<usize>) -> Checked<Self> {
        match &mut self.kind {
            ExprKind::Logical(same, operands) if *same == op && self.parentheses == 0 => {
                let height = self.height.max(one_above(right.height)?);
                operands.push(right);
                Ok(Self { span: span.into(), height, ..self })
            }
            _ => ExprKind::Logical(op, vec![self, right]).at(span),
        }
    }

    /// The expression in the parentheses at `span`. A tuple or a generator owns its first pair.
    pub fn parenthesized(mut self, span: Range<usize>) -> Self {
        let needs_a_pair = match &self.kind {
            ExprKind::Comprehension(it) => matches!(it.collector, Collector::Generator),
            kind => matches!(kind, ExprKind::Tuple(_)),
        };
        if needs_a_pair && self.parentheses == 0 {
            self.span = span.into();
        }
        self.parentheses = self.parentheses.saturating_add(1);
        self
    }

    /// Moves every span in the expression to the right.
    pub fn shift(&mut self, distance: u32) {
        let shift = |span: &mut Span| {
            span.start = span.start.saturating_add(distance);
            span.end = span.end.saturating_add(distance);
        };
        let (mut next, mut waiting) = (Some(self), Vec::new());
        while let Some(expr) = next {
            shift(&mut expr.span);
            expr.kind.for_each_child(&mut |child| match child {
                Child::Expr(child) => waiting.push(child),
                Child::Span(span) => shift(span),
            });
            next = waiting.pop();
        }
    }
}

impl<'a> PatternKind<'a> {
    pub fn at(self, span: Range<usize>) -> Checked<Pattern<'a>> {
        let below = match &self {
            Self::Sequence(items) | Self::Or(items) => highest(items),
            Self::Mapping { entries, .. } => highest(entries.iter().map(|entry| &entry.1)),
            Self::Class(it) => highest(it.keywords.iter().map(|it| &it.1).chain(&it.positional)),
            Self::As(inner, _) => inner.height,
            _ => 0,
        };
        if below >= MAX_PATTERN_HEIGHT {
            return invalid("this pattern is nested too deeply");
        }
        Ok(Pattern { kind: self, span: span.into(), height: below + 1 })
    }
}

fn highest<'t, 'a: 't>(patterns: impl IntoIterator<Item = &'t Pattern<'a>>) -> u16 {
    patterns.into_iter().map(|pattern| pattern.height).max().unwrap_or(0)
}
