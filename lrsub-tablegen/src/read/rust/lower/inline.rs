//! Puts the productions of inlined nodes in the place of each use, and numbers what is left.
//!
//! A parser need not decide whether an inlined symbol is there until the whole production is, which
//! is why `x?` causes no conflict of its own.

use std::rc::Rc;

use super::nodes::{Derivation, Inlining, Nodes, Part, Production};
use super::{Output, TooLarge};
use crate::Nonterminal;
use crate::diagnostic::{Diagnostic, Place};
use crate::grammar::{Grammar, NonterminalInfo, Rule, Symbol};
use crate::read::rust::{Call, Recipe, Type, Value};

/// The most productions that groups and repetitions may make of one alternative. Those that would
/// make more stay nonterminals.
const FEW: usize = 64;
/// How deep inlined nodes may nest.
const MAX_DEPTH: usize = 128;
/// The most actions that one production may run.
const MAX_CALLS: usize = 1024;

/// What became of the nodes.
pub struct Inlined {
    /// The nonterminal of each `pub rule`.
    pub entries: Vec<Nonterminal>,
    /// The node of each nonterminal after the first, and how each of its productions was made.
    pub nonterminals: Vec<(usize, Vec<Rc<Derivation>>)>,
}

/// Adds the nonterminals and productions to the grammar.
pub fn productions(nodes: &Nodes, output: &mut Output) -> Result<Inlined, TooLarge> {
    output.semantics.types.push(Type::Unit);
    output.semantics.recipes.push(Recipe::default());
    let mut inliner = Inliner {
        nodes,
        output,
        flat: vec![None; nodes.all.len()],
        open: Vec::new(),
        made: 0,
        nonterminals: vec![None; nodes.all.len()],
        numbered: Vec::new(),
    };
    for &root in &nodes.roots {
        inliner.nonterminal(root);
    }
    let entries = nodes.entries.iter().map(|&entry| inliner.nonterminal(entry)).collect();
    let mut nonterminals = Vec::new();
    while let Some(&node) = inliner.numbered.get(nonterminals.len()) {
        inliner.add_rules(node)?;
        let flat = inliner.flatten(node)?;
        nonterminals.push((node, flat.iter().filter_map(|it| it.derivation.clone()).collect()));
    }
    Ok(Inlined { entries, nonterminals })
}

struct Inliner<'a> {
    nodes: &'a Nodes,
    output: &'a mut Output,
    /// For each node, its productions with nothing left to inline.
    flat: Vec<Option<Rc<[Production]>>>,
    /// The nodes that are being flattened, outermost first.
    open: Vec<usize>,
    /// How many productions have been made, those of inlined nodes too.
    made: usize,
    nonterminals: Vec<Option<Nonterminal>>,
    /// The nodes that have a nonterminal, in its order.
    numbered: Vec<usize>,
}

impl Inliner<'_> {
    fn nonterminal(&mut self, index: usize) -> Nonterminal {
        *self.nonterminals[index].get_or_insert_with(|| {
            let node = &self.nodes.all[index];
            self.numbered.push(index);
            self.output.semantics.types.push(node.ty.clone());
            let info = NonterminalInfo {
                name: node.name.clone(),
                is_helper: node.is_helper,
                display: node.display.clone(),
                has_hole: node.hole.is_some(),
                place: node.place,
            };
            let recipe = info.needs_hidden().then(|| node.hole.clone().unwrap_or_default());
            self.output.semantics.hidden.extend(recipe);
            self.output.grammar.add_nonterminal(info)
        })
    }

    fn add_rules(&mut self, node: usize) -> Result<(), TooLarge> {
        let left = self.nonterminal(node);
        for Production { parts, recipe, precedence, yields_to, priority, place, .. } in
            self.flatten(node)?.to_vec()
        {
            if self.output.grammar.rules.len() == Grammar::MAX_COUNT {
                return Err(self.too_many(place));
            }
            let symbol = |part| match part {
                Part::Terminal(terminal, at) => (Symbol::Terminal(terminal), at),
                Part::Node(node) => (Symbol::Nonterminal(self.nonterminal(node)), place),
            };
            let (right, symbol_places): (Vec<_>, _) = parts.into_iter().map(symbol).collect();
            let Output { grammar, semantics, .. } = &mut *self.output;
            let (precedence, precedence_place) = precedence.unzip();
            let precedence = precedence.unwrap_or_else(|| grammar.implied_precedence(&right));
            grammar.add_rule(Rule {
                left,
                right,
                precedence,
                yields_to,
                priority: priority.unwrap_or_default(),
                has_action: true,
                place,
                symbol_places,
                precedence_place,
            });
            semantics.recipes.push(recipe);
        }
        Ok(())
    }

    fn flatten(&mut self, index: usize) -> Result<Rc<[Production]>, TooLarge> {
        if let Some(flat) = &self.flat[index] {
            return Ok(flat.clone());
        }
        let node = &self.nodes.all[index];
        if self.open.len() == MAX_DEPTH {
            let message = format!("inlined rules nest more than {MAX_DEPTH} deep");
            return Err(self.refuse(Diagnostic::error(node.place, message)));
        }
        self.open.push(index);
        let mut flat = Vec::new();
        for (alternative, production) in node.productions.iter().enumerate() {
            self.multiply(alternative, production, &mut flat)?;
        }
        self.open.pop();
        Ok(self.flat[index].insert(flat.into()).clone())
    }

    /// The productions to put in the place of `part`, if it is inlined.
    fn choices(&mut self, part: Part, so_far: usize) -> Result<Option<Rc<[Production]>>, TooLarge> {
        let Part::Node(index) = part else { return Ok(None) };
        let node = &self.nodes.all[index];
        match node.inlining {
            Inlining::Never => Ok(None),
            Inlining::Always if self.open.contains(&index) => {
                let message = format!("`{}` contains itself, so it cannot be inlined", node.name);
                Err(self.refuse(Diagnostic::error(node.place, message).help("remove `#[inline]`")))
            }
            Inlining::Always => self.flatten(index).map(Some),
            Inlining::IfFew => {
                let flat = self.flatten(index)?;
                Ok((flat.len() == 1 || so_far.saturating_mul(flat.len()) <= FEW).then_some(flat))
            }
        }
    }

    /// Adds a production to `flat` for each way to choose among the inlined parts of `outer`.
    fn multiply(
        &mut self,
        alternative: usize,
        outer: &Production,
        flat: &mut Vec<Production>,
    ) -> Result<(), TooLarge> {
        let (mut choices, mut count) = (Vec::new(), 1_usize);
        for &part in &outer.parts {
            let choice = self.choices(part, count)?.unwrap_or_else(|| {
                let recipe = Value::Symbol(0).into();
                Rc::new([Production { parts: vec![part], recipe, ..Production::default() }])
            });
            count = count.saturating_mul(choice.len());
            choices.push(choice);
        }
        self.made = self.made.saturating_add(count);
        if count > Grammar::MAX_COUNT || self.made > 4 * Grammar::MAX_COUNT {
            return Err(self.too_many(outer.place));
        }
        for mut number in 0..count {
            let mut chosen = Vec::new();
            for choice in choices.iter().rev() {
                chosen.push(&choice[number % choice.len()]);
                number /= choice.len();
            }
            chosen.reverse();
            let production = splice(alternative, outer, &chosen);
            if production.parts.len() > Grammar::MAX_RULE_LENGTH {
                let limit = Grammar::MAX_RULE_LENGTH;
                let message = format!("this alternative has more than {limit} symbols");
                return Err(self.refuse(Diagnostic::error(outer.place, message)));
            }
            if production.recipe.calls.len() > MAX_CALLS {
                let message = format!("this alternative inlines more than {MAX_CALLS} actions");
                return Err(self.refuse(Diagnostic::error(outer.place, message)));
            }
            flat.push(production);
        }
        Ok(())
    }

    fn too_many(&mut self, place: Place) -> TooLarge {
        let message =
            format!("the grammar expands to more than {} productions", Grammar::MAX_COUNT);
        let help = "each use of an inlined rule multiplies an alternative; try fewer `#[inline]`";
        self.refuse(Diagnostic::error(place, message).help(help))
    }

    fn refuse(&mut self, error: Diagnostic) -> TooLarge {
        self.output.report.add(error);
        TooLarge
    }
}

/// `outer`, which is this `alternative` of its node, with each part replaced by the matching one of `inner`.
fn splice(alternative: usize, outer: &Production, inner: &[&Production]) -> Production {
    let (mut parts, mut calls, mut starts, mut results) = (vec![], vec![], vec![], vec![]);
    for production in inner {
        let (start, earlier_calls) = (parts.len(), calls.len());
        results.push(append(&production.recipe, &mut calls, |leaf| match leaf {
            Value::Symbol(position) => Value::Symbol(start + position),
            Value::Span(symbols) => Value::Span(start + symbols.start..start + symbols.end),
            &Value::Skipped { kind, is_bytes, before } => {
                Value::Skipped { kind, is_bytes, before: start + before }
            }
            Value::Call(call) => Value::Call(earlier_calls + call),
            other => other.clone(),
        }));
        starts.push(start);
        parts.extend_from_slice(&production.parts);
    }
    starts.push(parts.len());
    let earlier_calls = calls.len();
    let result = append(&outer.recipe, &mut calls, |leaf| match leaf {
        Value::Symbol(position) => results[*position].clone(),
        Value::Span(symbols) => Value::Span(starts[symbols.start]..starts[symbols.end]),
        &Value::Skipped { kind, is_bytes, before } => {
            Value::Skipped { kind, is_bytes, before: starts[before] }
        }
        Value::Call(call) => Value::Call(earlier_calls + call),
        other => other.clone(),
    });

    // An inlined alternative can give way only where it ends together with the whole.
    let at_end = inner.iter().zip(&starts[1..]).filter(|&(_, &end)| end == parts.len());
    let priority = outer.priority.or(at_end.clone().find_map(|(inner, _)| inner.priority));
    let inherited = at_end.flat_map(|(production, _)| &production.yields_to);
    let made_of = inner.iter().filter(|_| !parts.is_empty()).map(|inner| inner.derivation.clone());
    Production {
        derivation: Some(Derivation { alternative, parts: made_of.collect() }.into()),
        yields_to: outer.yields_to.iter().chain(inherited).copied().collect(),
        precedence: outer.precedence.or(inner.iter().rev().find_map(|inner| inner.precedence)),
        priority,
        parts,
        recipe: Recipe { calls, result },
        place: outer.place,
        ..Production::default()
    }
}

/// Adds the calls of `recipe` to `calls` and gives its result, all rewritten by `replace`.
fn append(recipe: &Recipe, calls: &mut Vec<Call>, replace: impl Fn(&Value) -> Value) -> Value {
    calls.extend(recipe.calls.iter().map(|call| Call {
        action: call.action,
        arguments: call.arguments.iter().map(|value| value.map_leaves(&replace)).collect(),
    }));
    recipe.result.map_leaves(&replace)
}
