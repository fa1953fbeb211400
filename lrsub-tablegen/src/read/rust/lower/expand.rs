//! Makes a node of each rule, for each list of arguments that it is given, and of each group and
//! repetition.

use std::collections::HashMap;

use super::check::Rules;
use super::labels::{self, Inner, Label};
use super::nodes::{Inlining, Node, Nodes, Part, Production};
use super::operands::{self, Operand};
use super::skips::NamedSkip;
use super::terminals::Terminals;
use super::{Output, TooLarge, values};
use crate::Terminal;
use crate::grammar::{self, Grammar};
use crate::read::rust::syntax::{Item, List, Name, Rule, Source, Symbol, SymbolKind};
use crate::read::rust::{Extent, Type, Value};

/// How deep arguments may nest once parameters are replaced.
const MAX_DEPTH: usize = 64;
/// How long a symbol's name, or the text of its type, may grow.
const MAX_TEXT: usize = 16_384;

pub fn rules(
    source: &Source,
    rules: &Rules,
    terminals: &Terminals,
    output: &mut Output,
) -> Result<Nodes, TooLarge> {
    let (nodes, by_name, pending) = Default::default();
    let mut expander = Expander { rules, terminals, output, nodes, by_name, pending };
    for rule in source.rules.iter().filter(|rule| rule.parameters.is_empty()) {
        let node = expander.instance(rule, Vec::new(), rule.name.span().into())?;
        expander.nodes.roots.extend((!rule.is_inline).then_some(node));
        expander.nodes.entries.extend(rule.is_entry().then_some(node));
    }
    // Last in, first out: a rule whose arguments grow without end soon meets the limit on depth.
    expander.pending.reverse();
    while let Some(instance) = expander.pending.pop() {
        expander.define(&instance)?;
    }
    Ok(expander.nodes)
}

/// One use of a symbol, with the labels inside it.
type Used = (Part, Inner);
/// The symbols of an alternative or a group: what each is, what it gives, and what it is called.
type Sequence<'i> = (Vec<Part>, Vec<Operand<'i>>, Vec<Label>);

/// A rule with its arguments.
struct Instance<'a> {
    rule: &'a Rule,
    arguments: Vec<Part>,
    node: usize,
}

struct Expander<'a> {
    rules: &'a Rules<'a>,
    terminals: &'a Terminals,
    output: &'a mut Output,
    nodes: Nodes,
    by_name: HashMap<String, usize>,
    /// Instances that have no productions yet.
    pending: Vec<Instance<'a>>,
}

impl<'a> Expander<'a> {
    fn instance(
        &mut self,
        rule: &'a Rule,
        arguments: Vec<Part>,
        at: Extent,
    ) -> Result<usize, TooLarge> {
        let mut name = Name::word(&rule.name).text;
        if !arguments.is_empty() {
            name = format!("{name}<{}>", self.names(&arguments, ", "));
        }
        if let Some(&known) = self.by_name.get(&name) {
            return Ok(known);
        }
        let types: Vec<_> = arguments.iter().map(|&argument| self.ty(argument)).collect();
        let ty = rule.ty.substitute(&rule.parameters.iter().zip(&types).collect::<Vec<_>>());
        let inlining = if rule.is_inline { Inlining::Always } else { Inlining::Never };
        let index = self.add(name, ty, &arguments, at)?;
        let node = &mut self.nodes.all[index];
        (node.is_significant, node.is_helper, node.inlining) =
            (!node.ty.is_unit(), false, inlining);
        node.is_punctuation = false;
        node.display.clone_from(&rule.display);
        self.pending.push(Instance { rule, arguments, node: index });
        Ok(index)
    }

    fn define(&mut self, instance: &Instance) -> Result<(), TooLarge> {
        let ty = self.nodes.all[instance.node].ty.clone();
        for alternative in &instance.rule.alternatives {
            let place = self.output.report.place(alternative.extent);
            let name = alternative.attributes.name.as_ref().map(|name| name.text.clone());
            if alternative.is_hole() {
                let operands = [Operand::hole(&alternative.items[0])];
                let recipe = values::recipe(alternative, &operands, &ty, place, self.output);
                let node = &mut self.nodes.all[instance.node];
                (node.hole, node.hole_name) = (Some(recipe), name);
                continue;
            }
            let (parts, operands, mut labels) = self.sequence(&alternative.items, instance)?;
            let recipe = values::recipe(alternative, &operands, &ty, place, self.output);
            labels::name_after_members(&mut labels, &recipe, &self.output.semantics.actions);
            let attributes = &alternative.attributes;
            let asked = attributes.precedence.as_ref();
            let production = Production {
                parts,
                recipe,
                precedence: asked
                    .map(|(name, at)| (self.terminals.precedence(name, &self.output.grammar), *at)),
                priority: attributes.priority.map(|(number, _)| number),
                yields_to: attributes
                    .yields_to
                    .iter()
                    .flat_map(|n| self.terminals.get(n))
                    .collect(),
                place,
                name,
                labels,
                derivation: None,
            };
            self.nodes.all[instance.node].productions.push(production);
        }
        Ok(())
    }

    fn sequence<'i>(
        &mut self,
        items: &'i [Item],
        within: &Instance,
    ) -> Result<Sequence<'i>, TooLarge> {
        let (mut parts, mut operands, mut symbols) = (vec![], vec![], vec![]);
        for item in items {
            let (part, inner) = self.symbol(&item.symbol, within)?;
            let (ty, is_significant) = (self.ty(part), self.is_significant(part));
            parts.push(part);
            operands.push(Operand { item, ty, is_significant, is_unknown: self.is_unknown(part) });
            symbols.push((inner, self.is_punctuation(part)));
        }
        Ok((parts, operands, labels::of_sequence(items, symbols)))
    }

    fn symbol(&mut self, symbol: &Symbol, within: &Instance) -> Result<Used, TooLarge> {
        let at = symbol.extent;
        match &symbol.kind {
            SymbolKind::Named(name, arguments) => {
                Ok((self.named(name, arguments, at, within)?, None))
            }
            SymbolKind::Group(sequences) => self.group(sequences, at, within),
            SymbolKind::List(list) => self.list(list, at, within),
            SymbolKind::Hole => unreachable!("`!` is an alternative by itself"),
            SymbolKind::Optional(inner) => {
                let (inner, labels) = self.symbol(inner, within)?;
                let labels = vec![vec![], vec![Label::value(&labels)]];
                let ty = Type::Option(self.ty(inner).into());
                self.helper(format!("{}?", self.name(inner)), ty, &[inner], at, labels, |_| {
                    let present = Value::Present(Value::Symbol(0).into());
                    vec![(vec![], Value::Absent), (vec![inner], present)]
                })
            }
        }
    }

    fn named(
        &mut self,
        name: &Name,
        arguments: &[Symbol],
        at: Extent,
        within: &Instance,
    ) -> Result<Part, TooLarge> {
        let spelling = name.spelling();
        let mut parameters = within.rule.parameters.iter();
        if let Some(index) = parameters.position(|word| Name::word(word).text == spelling) {
            return Ok(within.arguments[index]);
        }
        match self.rules.get(&spelling) {
            Some(rule) if rule.parameters.len() == arguments.len() => {
                let arguments =
                    arguments.iter().map(|argument| Ok(self.symbol(argument, within)?.0));
                let arguments = arguments.collect::<Result<_, _>>()?;
                self.instance(rule, arguments, at).map(Part::Node)
            }
            // The end of input stands in for a name that has been reported.
            _ => {
                let terminal = self.terminals.get(name).unwrap_or(Terminal::END);
                Ok(Part::Terminal(terminal, self.output.report.place(at)))
            }
        }
    }

    fn group(
        &mut self,
        sequences: &[Vec<Item>],
        at: Extent,
        within: &Instance,
    ) -> Result<Used, TooLarge> {
        let mut labels = Vec::new();
        let (mut names, mut types, mut kept, mut productions) = (vec![], vec![], vec![], vec![]);
        for items in sequences {
            let (parts, operands, own) = self.sequence(items, within)?;
            labels.push(own);
            let has_spans = items.iter().any(|item| item.span.is_some());
            let positions = match has_spans {
                true => operands::positions(&operands, |it| it.item.binding.is_some()),
                false => operands::kept(&operands),
            };
            // Groups that differ only in what they keep need a node each.
            let is_unusual = has_spans || positions != operands::kept_without_bindings(&operands);
            let spell = |(position, &part): (usize, &Part)| {
                let span = if items[position].span.is_some() { "at @ " } else { "" };
                let mark = if positions.contains(&position) { "x:" } else { "_:" };
                let mark = if is_unusual { mark } else { "" };
                format!("{span}{mark}{}", self.name(part))
            };
            names.push(parts.iter().enumerate().map(spell).collect::<Vec<_>>().join(" "));
            let (value, ty) = match has_spans {
                true => operands::named(&operands),
                false => operands::combine(&positions, &operands),
            };
            kept.push(has_spans);
            kept.extend(
                positions
                    .iter()
                    .map(|&position| self.is_significant(parts[position]) || is_unusual),
            );
            types.push(ty);
            productions.push((parts, value));
        }
        let ty =
            if types.iter().all(|ty| *ty == types[0]) { types[0].clone() } else { Type::Mixed };
        let parts: Vec<_> = productions.iter().flat_map(|(parts, _)| parts).copied().collect();
        let group =
            self.helper(format!("({})", names.join(" | ")), ty, &parts, at, labels, |_| {
                productions
            })?;
        self.node_mut(group.0).is_significant = kept.contains(&true);
        Ok(group)
    }

    fn list(&mut self, list: &List, at: Extent, within: &Instance) -> Result<Used, TooLarge> {
        if let Some((name, skip)) = self.terminals.skip_in(list, within.rule) {
            return self.skipped(name, skip, at);
        }
        let (item, in_item) = self.symbol(&list.item, within)?;
        let separator = list.separator.as_ref().map(|s| self.symbol(s, within)).transpose()?;
        let after_item = separator.as_ref().map(|(_, inner)| Label::separator(inner));
        let separator = separator.map(|(part, _)| part);
        let (item_name, separator_name) = (self.name(item), separator.map(|part| self.name(part)));
        let name = |repeat, percent| match &separator_name {
            Some(separator) => format!("{item_name}{repeat} {percent} {separator}"),
            None => format!("{item_name}{repeat}"),
        };
        let ty = Type::List(self.ty(item).into());
        let append = |list: Value, item| Value::Append(list.into(), Value::Symbol(item).into());

        // Left recursion keeps the stack shallow however long the list is.
        let longer = [Label::value(&None)].into_iter().chain(after_item.clone());
        let labels =
            vec![vec![Label::value(&in_item)], longer.chain([Label::value(&in_item)]).collect()];
        let mut whole = self.helper(name('+', "%"), ty.clone(), &[item], at, labels, |list| {
            let longer: Vec<_> = [list].into_iter().chain(separator).chain([item]).collect();
            let value = append(Value::Symbol(0), longer.len() - 1);
            vec![(vec![item], append(Value::EmptyList, 0)), (longer, value)]
        })?;
        self.node_mut(whole.0).inlining = Inlining::Never;
        let percent = if list.may_end_in_separator { "%%" } else { "%" };
        if let (true, Some(separator)) = (list.may_end_in_separator, separator) {
            let (items, label) = (whole.0, Label::value(&whole.1));
            let labels = vec![vec![label.clone()], [label].into_iter().chain(after_item).collect()];
            whole = self.helper(name('+', percent), ty.clone(), &[items], at, labels, |_| {
                vec![(vec![items], Value::Symbol(0)), (vec![items, separator], Value::Symbol(0))]
            })?;
        }
        if list.may_be_empty {
            let (items, labels) = (whole.0, vec![vec![], vec![Label::value(&whole.1)]]);
            whole = self.helper(name('*', percent), ty, &[items], at, labels, |_| {
                vec![(vec![], Value::EmptyList), (vec![items], Value::Symbol(0))]
            })?;
        }
        Ok(whole)
    }

    /// `NAME*` for a named skip. It has one empty production, so it is always inlined and leaves no symbol.
    fn skipped(&mut self, name: &str, skip: &NamedSkip, at: Extent) -> Result<Used, TooLarge> {
        let value = Value::Skipped { kind: skip.kind, is_bytes: skip.ty == Type::Bytes, before: 0 };
        let ty = Type::List(skip.ty.clone().into());
        let productions = |_| vec![(vec![], value)];
        let used = self.helper(format!("{name}*"), ty, &[], at, vec![vec![]], productions)?;
        self.node_mut(used.0).is_significant = true;
        Ok(used)
    }

    /// The node called `name`, with the `labels` of this use. If it is new, `productions` is given the node
    /// and defines it.
    fn helper(
        &mut self,
        name: String,
        ty: Type,
        made_of: &[Part],
        at: Extent,
        labels: Vec<Vec<Label>>,
        productions: impl FnOnce(Part) -> Vec<(Vec<Part>, Value)>,
    ) -> Result<Used, TooLarge> {
        if let Some(&known) = self.by_name.get(&name) {
            return Ok((Part::Node(known), Some(labels.into())));
        }
        let index = self.add(name, ty, made_of, at)?;
        let node = &mut self.nodes.all[index];
        for ((parts, value), labels) in productions(Part::Node(index)).into_iter().zip(&labels) {
            // Where it is an argument, no one use decides, so its bindings name nothing.
            let labels = labels.iter().map(Label::unnamed).collect();
            let (recipe, place) = (value.into(), node.place);
            node.productions.push(Production {
                parts,
                recipe,
                place,
                labels,
                ..Production::default()
            });
        }
        Ok((Part::Node(index), Some(labels.into())))
    }

    fn add(
        &mut self,
        name: String,
        ty: Type,
        made_of: &[Part],
        at: Extent,
    ) -> Result<usize, TooLarge> {
        let depth = made_of.iter().map(|&part| self.node(part).map_or(0, |node| node.depth));
        let depth = 1 + depth.max().unwrap_or(0);
        let index = self.nodes.all.len();
        if depth > MAX_DEPTH || name.len().max(ty.to_string().len()) > MAX_TEXT {
            let help = "a rule that uses itself must not pass itself ever larger arguments";
            self.output
                .report
                .error(at, "this symbol grows too large as it is expanded")
                .help(help);
            return Err(TooLarge);
        }
        if index + 1 == Grammar::MAX_COUNT {
            let message = format!("the grammar expands to more than {} rules", Grammar::MAX_COUNT);
            self.output.report.error(at, message);
            return Err(TooLarge);
        }
        self.by_name.insert(name.clone(), index);
        self.nodes.all.push(Node {
            name,
            ty,
            is_significant: made_of.iter().any(|&part| self.is_significant(part)),
            is_unknown: made_of.iter().any(|&part| self.is_unknown(part)),
            is_punctuation: made_of.iter().all(|&part| self.is_punctuation(part)),
            is_helper: true,
            inlining: Inlining::IfFew,
            depth,
            productions: Vec::new(),
            hole: None,
            hole_name: None,
            display: None,
            place: self.output.report.place(at),
        });
        Ok(index)
    }

    fn node(&self, part: Part) -> Option<&Node> {
        if let Part::Node(index) = part { Some(&self.nodes.all[index]) } else { None }
    }

    fn node_mut(&mut self, helper: Part) -> &mut Node {
        let Part::Node(index) = helper else { unreachable!("a helper is a node") };
        &mut self.nodes.all[index]
    }

    fn name(&self, part: Part) -> String {
        match part {
            Part::Terminal(token, _) => self.output.grammar.spell(grammar::Symbol::Terminal(token)),
            Part::Node(index) => self.nodes.all[index].name.clone(),
        }
    }

    fn names(&self, parts: &[Part], separator: &str) -> String {
        parts.iter().map(|&part| self.name(part)).collect::<Vec<_>>().join(separator)
    }

    fn ty(&self, part: Part) -> Type {
        match part {
            Part::Terminal(token, _) => self.output.semantics.tokens[token.index()].ty.clone(),
            Part::Node(index) => self.nodes.all[index].ty.clone(),
        }
    }

    fn is_unknown(&self, part: Part) -> bool {
        matches!(part, Part::Terminal(Terminal::END, _))
            || self.node(part).is_some_and(|node| node.is_unknown)
    }

    fn is_punctuation(&self, part: Part) -> bool {
        match part {
            Part::Terminal(token, _) => {
                self.output.grammar.terminal(token).is_literal
                    || self.output.semantics.tokens[token.index()].is_constant
            }
            Part::Node(index) => self.nodes.all[index].is_punctuation,
        }
    }

    fn is_significant(&self, part: Part) -> bool {
        match part {
            Part::Terminal(token, _) => {
                let value = &self.output.semantics.tokens[token.index()];
                let is_literal = self.output.grammar.terminal(token).is_literal;
                !is_literal && !value.is_constant && !value.ty.is_unit()
            }
            Part::Node(index) => self.nodes.all[index].is_significant,
        }
    }
}
