//! Listens to a parse, and writes a line for each step.

use std::convert::Infallible;

use lrsub_runtime::protocol::{Sink, Stop};
use lrsub_runtime::scanner::Token;
use lrsub_runtime::tables::Symbol;
use lrsub_tablegen::RuleId;

use super::input::Input;

/// How many symbols at the top of the stack a line shows.
const STACK_SHOWN: usize = 8;

pub struct Trace<'a> {
    input: &'a Input<'a>,
    stack: Vec<Symbol>,
    pub lines: Vec<String>,
}

impl<'a> Trace<'a> {
    pub fn new(input: &'a Input<'a>) -> Self {
        Self { input, stack: Vec::new(), lines: Vec::new() }
    }

    fn push(&mut self, symbol: Symbol, step: &str) {
        self.stack.push(symbol);
        let (hidden, top) = self.stack.split_at(self.stack.len().saturating_sub(STACK_SHOWN));
        let top: Vec<_> = top.iter().map(|&it| self.input.machine.spell(it)).collect();
        let more = if hidden.is_empty() { "" } else { "… " };
        self.lines.push(format!("{step:40} | {more}{}", top.join(" ")));
    }
}

impl<P> Sink<P> for Trace<'_> {
    type Error = Infallible;

    fn shift(&mut self, token: Token, _: P) -> Result<(), Stop<Infallible>> {
        let label = self.input.label(token.kind, token.start..token.end);
        self.push(Symbol::Terminal(token.kind), &format!("shift  {label}"));
        Ok(())
    }

    fn reduce(&mut self, rule: RuleId) -> Result<(), Stop<Infallible>> {
        let machine = self.input.machine;
        let tables = &machine.syntax.tables;
        self.stack.truncate(self.stack.len().saturating_sub(tables.length(rule)));
        let step = format!("reduce {}", machine.production(rule));
        self.push(Symbol::Nonterminal(tables.left(rule)), &step);
        Ok(())
    }
}
