//! Checks names and types. It runs on broken files too, and blames nothing on the author that a repair did:
//!
//! - A hole has the type `Unknown`, which fits everywhere. So has what is declared on a repaired line.
//! - Nothing is reported on a repaired line.
//! - A name is not called unknown if a repair may have taken its declaration away.

use std::collections::HashMap;
use std::ops::Range;

use crate::damage::Damage;
use crate::syntax::{
    Block, Expr, ExprKind, File, Function, Name, Operator, Parameter, Statement, Type,
};

/// A message, and the bytes that it is about.
pub type Problem = (Range<usize>, String);

pub fn check(file: &File, damage: &Damage) -> Vec<Problem> {
    let mut checker = Checker {
        damage,
        functions: HashMap::new(),
        variables: Vec::new(),
        has_lost_function: false,
        has_lost_variable: false,
        problems: Vec::new(),
    };
    file.0.iter().for_each(|function| checker.declare(function));
    file.0.iter().for_each(|function| checker.function(function));
    checker.problems
}

struct Checker<'a> {
    damage: &'a Damage<'a>,
    /// `None` for a function whose signature was repaired.
    functions: HashMap<&'a str, Option<&'a Function<'a>>>,
    /// Those in scope, the innermost last.
    variables: Vec<(&'a str, Type)>,
    /// Whether there is a function whose name cannot be known.
    has_lost_function: bool,
    /// The same for the variables of the function that is being checked.
    has_lost_variable: bool,
    problems: Vec<Problem>,
}

impl<'a> Checker<'a> {
    fn declare(&mut self, function: &'a Function) {
        let Name { text, at } = &function.name;
        self.has_lost_function |= self.is_guessed(&function.name);
        let signature = self.is_sound(function).then_some(function);
        if let Some(Some(_)) = self.functions.insert(text, signature) {
            self.report(at, format!("`{text}` is defined twice"));
        }
    }

    fn function(&mut self, function: &'a Function) {
        let is_sound = self.is_sound(function);
        let known = |ty| if is_sound { ty } else { Type::Unknown };
        let variable = |Parameter(name, ty): &'a Parameter| (name.text, known(*ty));
        self.variables = function.parameters.iter().map(variable).collect();
        self.has_lost_variable = !is_sound;
        self.block(&function.body, known(function.result));
    }

    fn block(&mut self, block: &'a Block, result: Type) {
        let outer = self.variables.len();
        for (_, statement) in &block.statements {
            match statement {
                Statement::Let(name, value) => {
                    let ty = self.expr(value);
                    let is_repaired = self.damage.is_near(&(name.at.start..value.at.end));
                    self.variables.push((name.text, if is_repaired { Type::Unknown } else { ty }));
                    self.has_lost_variable |= self.is_guessed(name);
                }
                Statement::If(condition, body) => {
                    self.expect(condition, Type::Bool);
                    self.block(body, result);
                }
                Statement::Return(value) => self.expect(value, result),
                Statement::Error => self.has_lost_variable = true,
            }
        }
        // A repair may have put either brace in the wrong place, and then this scope is a guess.
        let Range { start, end } = block.at;
        if self.damage.is_near(&(start..start)) || self.damage.is_near(&(end..end)) {
            self.variables[outer..].iter_mut().for_each(|(_, ty)| *ty = Type::Unknown);
        } else {
            self.variables.truncate(outer);
        }
    }

    fn expr(&mut self, expr: &Expr) -> Type {
        let ty = match &*expr.kind {
            ExprKind::Binary(left, operator, right) => {
                self.expect(left, Type::Int);
                self.expect(right, Type::Int);
                if matches!(operator, Operator::Less | Operator::Equal) {
                    Type::Bool
                } else {
                    Type::Int
                }
            }
            ExprKind::Group(inner) => self.expr(inner),
            ExprKind::Call(name, arguments) => self.call(name, arguments, &expr.at),
            ExprKind::Variable(name) => match self.variables.iter().rfind(|it| it.0 == name.text) {
                Some(&(_, ty)) => ty,
                None => self.unknown("variable", name, self.has_lost_variable),
            },
            ExprKind::Number(_) => Type::Int,
            ExprKind::Error => Type::Unknown,
        };
        if self.damage.is_near(&expr.at) { Type::Unknown } else { ty }
    }

    fn call(&mut self, name: &Name, arguments: &[Expr], at: &Range<usize>) -> Type {
        let callee = self.functions.get(name.text).copied();
        let parameters = callee.flatten().map(|function| &function.parameters[..]);
        let fitting =
            parameters.filter(|it| it.len() == arguments.len() && !self.damage.is_near(at));
        for (index, argument) in arguments.iter().enumerate() {
            self.expect(argument, fitting.map_or(Type::Unknown, |parameters| parameters[index].1));
        }
        if let (Some(parameters), None) = (parameters, fitting) {
            let (wanted, given) = (parameters.len(), arguments.len());
            self.report(at, format!("`{}` takes {wanted} argument(s), not {given}", name.text));
        }
        match callee {
            Some(function) => function.map_or(Type::Unknown, |function| function.result),
            None => self.unknown("function", name, self.has_lost_function),
        }
    }

    fn expect(&mut self, expr: &Expr, wanted: Type) {
        let found = self.expr(expr);
        if found != wanted && found != Type::Unknown && wanted != Type::Unknown {
            self.report(&expr.at, format!("expected `{wanted}`, found `{found}`"));
        }
    }

    fn unknown(&mut self, kind: &str, name: &Name, may_be_lost: bool) -> Type {
        if !may_be_lost && !self.damage.mentions(name.text) {
            self.report(&name.at, format!("there is no {kind} `{}`", name.text));
        }
        Type::Unknown
    }

    fn report(&mut self, at: &Range<usize>, message: String) {
        if !self.damage.is_near(at) {
            self.problems.push((at.clone(), message));
        }
    }

    /// Whether a function's signature is as it was written.
    fn is_sound(&self, function: &Function) -> bool {
        !self.damage.is_near(&(function.name.at.start..function.body.at.start))
    }

    /// Whether a repair made up the name in a declaration, or took out what may have been the true one.
    fn is_guessed(&self, name: &Name) -> bool {
        self.damage.touches(&(self.damage.lines(&name.at).start..name.at.end))
    }
}
