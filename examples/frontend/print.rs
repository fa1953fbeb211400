//! Prints a syntax tree as source text, with its comments. A hole is a `?`.

use std::fmt::{Display, Formatter, Result};

use crate::syntax::{Block, Expr, ExprKind, File, Function, Operator, Parameter, Statement, Type};

impl Display for File<'_> {
    fn fmt(&self, f: &mut Formatter) -> Result {
        for Function { comments, name, parameters, result, body } in &self.0 {
            write_comments(f, comments, "")?;
            write!(f, "fn {}({}) -> {result} ", name.text, with_commas(parameters))?;
            write_block(f, body, "")?;
            writeln!(f)?;
        }
        write_comments(f, &self.1, "")
    }
}

fn write_block(f: &mut Formatter, block: &Block, outer: &str) -> Result {
    let indent = format!("{outer}    ");
    writeln!(f, "{{")?;
    for (comments, statement) in &block.statements {
        write_comments(f, comments, &indent)?;
        match statement {
            Statement::Let(name, value) => writeln!(f, "{indent}let {} = {value};", name.text)?,
            Statement::If(condition, body) => {
                write!(f, "{indent}if {condition} ")?;
                write_block(f, body, &indent)?;
            }
            Statement::Return(value) => writeln!(f, "{indent}return {value};")?,
            Statement::Error => writeln!(f, "{indent}?")?,
        }
    }
    write_comments(f, &block.comments, &indent)?;
    writeln!(f, "{outer}}}")
}

fn write_comments(f: &mut Formatter, comments: &[&str], indent: &str) -> Result {
    comments.iter().try_for_each(|comment| writeln!(f, "{indent}{comment}"))
}

fn with_commas(items: &[impl Display]) -> String {
    items.iter().map(ToString::to_string).collect::<Vec<_>>().join(", ")
}

impl Display for Parameter<'_> {
    fn fmt(&self, f: &mut Formatter) -> Result {
        write!(f, "{}: {}", self.0.text, self.1)
    }
}

impl Display for Type {
    fn fmt(&self, f: &mut Formatter) -> Result {
        f.write_str(match self {
            Self::Int => "int",
            Self::Bool => "bool",
            Self::Unknown => "?",
        })
    }
}

impl Display for Expr<'_> {
    fn fmt(&self, f: &mut Formatter) -> Result {
        match &*self.kind {
            ExprKind::Binary(left, operator, right) => write!(f, "{left} {operator} {right}"),
            ExprKind::Group(inner) => write!(f, "({inner})"),
            ExprKind::Call(name, arguments) => {
                write!(f, "{}({})", name.text, with_commas(arguments))
            }
            ExprKind::Variable(name) => f.write_str(name.text),
            ExprKind::Number(number) => write!(f, "{number}"),
            ExprKind::Error => f.write_str("?"),
        }
    }
}

impl Display for Operator {
    fn fmt(&self, f: &mut Formatter) -> Result {
        f.write_str(match self {
            Self::Less => "<",
            Self::Equal => "==",
            Self::Add => "+",
            Self::Subtract => "-",
            Self::Multiply => "*",
        })
    }
}
