//! Puts named patterns in the place of each `(?&NAME)`.
//!
//! That is done on syntax trees, so a named pattern is one group wherever it is used. It keeps its own
//! `(?x)`, and stays over characters or over bytes, but ignores case where its user does.

use std::collections::HashMap;

use regex_syntax::ast::{
    Ast, CaptureName, Flag, Flags, FlagsItem, FlagsItemKind, Group, GroupKind,
};
use regex_syntax::hir::Hir;

use super::extensions::{Dialect, Extension, Regex};
use super::variants;
use crate::diagnostic::{Diagnostic, Place};
use crate::grammar::{NamedPattern, PatternKind};

/// How deep a regex may nest with its named patterns in place. Later passes recurse on that, unoptimised.
const MAX_DEPTH: usize = 250;

/// The most nodes in all the regexes of a grammar that have extensions, with their named patterns in place.
const MAX_NODES: usize = 100_000;

/// What is wrong with a regex, or `None` if that has been reported at another.
pub type Fault = Option<Box<Diagnostic>>;

/// The named patterns of a grammar.
pub struct Names<'g> {
    declared: &'g [NamedPattern],
    indices: HashMap<&'g str, usize>,
    /// `None` for one that is at fault.
    regexes: Vec<Option<Regex>>,
    is_used: Vec<bool>,
    nodes: usize,
}

impl<'g> Names<'g> {
    pub fn read(declared: &'g [NamedPattern], errors: &mut Vec<Diagnostic>) -> Self {
        let indices = declared.iter().enumerate().map(|(index, it)| (&*it.name, index)).collect();
        let is_used = vec![false; declared.len()];
        let mut names = Self { declared, indices, regexes: Vec::new(), is_used, nodes: 0 };
        for NamedPattern { text, kind, place, .. } in declared {
            let text =
                if *kind == PatternKind::Literal { &regex_syntax::escape(text) } else { text };
            let dialect =
                Dialect { is_unicode: *kind != PatternKind::ByteRegex, ignore_case: false };
            let regex = names.checked(text, dialect, *place);
            names.regexes.push(regex.map_err(|error| errors.push(*error)).ok());
        }
        names.break_cycles(errors);
        names
    }

    /// What the regex `text` means. Its lookaheads are groups that [`variants::split`] knows.
    pub fn resolve(&mut self, text: &str, dialect: Dialect, place: Place) -> Result<Hir, Fault> {
        let regex = self.checked(text, dialect, place)?;
        if regex.extensions.is_empty() {
            return Ok(regex.hir);
        }
        let error = |message: String| Box::new(Diagnostic::error(place, message));
        let Self { declared, indices, regexes, is_used, nodes } = self;
        let mut ast = regex.ast.clone();
        let is_spent = *nodes > MAX_NODES;
        let mut expansion = Expansion { declared, indices, regexes, is_used, nodes };
        expansion.expand(&mut ast, &regex, 0).map_err(|excess| {
            let excess = excess.filter(|_| !is_spent)?;
            Some(error(format!("with its named patterns in place, this regex {excess}")))
        })?;
        let in_context = |it: Box<regex_syntax::hir::Error>| {
            Some(error(format!("invalid regex: in a named pattern that it uses, {}", it.kind())))
        };
        dialect.translate(text, &ast).map_err(in_context)
    }

    /// A warning for each named pattern that no resolved regex has used.
    pub fn unused(&self) -> impl Iterator<Item = Diagnostic> {
        let unused = self.declared.iter().zip(&self.is_used).filter(|(_, is_used)| !**is_used);
        unused.map(|(NamedPattern { name, place, .. }, _)| {
            Diagnostic::warning(*place, format!("the pattern `{name}` is never used"))
                .help(format!("a token's regex uses it as `(?&{name})`"))
        })
    }

    /// Reads a regex, all of whose names must be declared.
    fn checked(
        &self,
        text: &str,
        dialect: Dialect,
        place: Place,
    ) -> Result<Regex, Box<Diagnostic>> {
        let regex = Regex::read(text, dialect, place)?;
        if let Some(name) = regex.references().find(|name| !self.indices.contains_key(name)) {
            let help = crate::read::suggestion(name, self.indices.keys().copied())
                .unwrap_or_else(|| format!("declare it: `pattern {name} = r\"…\";`"));
            let message = format!("there is no pattern `{name}`");
            return Err(Box::new(Diagnostic::error(place, message).help(help)));
        }
        Ok(regex)
    }

    /// Searches depth first, and puts each pattern that closes a cycle at fault.
    fn break_cycles(&mut self, errors: &mut Vec<Diagnostic>) {
        let targets = |regex: &Option<Regex>| -> Vec<usize> {
            regex.iter().flat_map(Regex::references).map(|name| self.indices[name]).collect()
        };
        let mut unvisited: Vec<_> = self.regexes.iter().map(targets).collect();
        let mut is_on_path = vec![false; unvisited.len()];
        for root in 0..unvisited.len() {
            let mut path = vec![root];
            while let Some(&last) = path.last() {
                is_on_path[last] = true;
                match unvisited[last].pop() {
                    Some(next) if is_on_path[next] => {
                        errors.push(cycle(&self.declared[last], &self.declared[next]));
                        (self.regexes[last], unvisited[last]) = (None, Vec::new());
                    }
                    Some(next) => path.push(next),
                    None => {
                        is_on_path[last] = false;
                        path.pop();
                    }
                }
            }
        }
    }
}

fn cycle(pattern: &NamedPattern, next: &NamedPattern) -> Diagnostic {
    let way = if pattern == next { String::new() } else { format!(", by way of `{}`", next.name) };
    Diagnostic::error(pattern.place, format!("the pattern `{}` uses itself{way}", pattern.name))
        .help("a regex cannot nest without bound: use a mode, a callback or a rule")
}

/// The parts of [`Names`], borrowed so that regexes can be read while the rest changes.
struct Expansion<'n> {
    declared: &'n [NamedPattern],
    indices: &'n HashMap<&'n str, usize>,
    regexes: &'n [Option<Regex>],
    is_used: &'n mut [bool],
    nodes: &'n mut usize,
}

impl Expansion<'_> {
    /// Fills in the extensions of `ast`, a copy of a part of `regex`. It fails with the limit that was
    /// passed, or with `None` at a pattern that is at fault.
    fn expand(
        &mut self,
        ast: &mut Ast,
        regex: &Regex,
        depth: usize,
    ) -> Result<(), Option<&'static str>> {
        *self.nodes += 1;
        if *self.nodes > MAX_NODES {
            return Err(Some("makes the scanner too large"));
        }
        if depth > MAX_DEPTH {
            return Err(Some("nests too deeply"));
        }
        let (parts, regex) = match ast {
            Ast::Concat(concat) => (&mut concat.asts[..], regex),
            Ast::Alternation(alternation) => (&mut alternation.asts[..], regex),
            Ast::Repetition(repetition) => (std::slice::from_mut(&mut *repetition.ast), regex),
            Ast::Group(group) => {
                let inner = match regex.extensions.get(&group.span.start.offset) {
                    Some(Extension::Reference(name)) => {
                        let index = self.indices[name.as_str()];
                        let named = self.regexes[index].as_ref().ok_or(None)?;
                        self.is_used[index] = true;
                        fill(group, named, self.declared[index].kind);
                        named
                    }
                    Some(&Extension::Lookahead { is_negative }) => {
                        mark(group, variants::group_name(is_negative));
                        regex
                    }
                    None => regex,
                };
                (std::slice::from_mut(&mut *group.ast), inner)
            }
            _ => return Ok(()),
        };
        for part in parts {
            self.expand(part, regex, depth + 1)?;
        }
        Ok(())
    }
}

/// Makes `group` a `(?u:…)` or a `(?-u:…)` around `named`.
fn fill(group: &mut Group, named: &Regex, kind: PatternKind) {
    let span = group.span;
    let negation = (kind == PatternKind::ByteRegex).then_some(FlagsItemKind::Negation);
    let items = negation.into_iter().chain([FlagsItemKind::Flag(Flag::Unicode)]);
    let items = items.map(|kind| FlagsItem { span, kind }).collect();
    group.kind = GroupKind::NonCapturing(Flags { span, items });
    *group.ast = named.ast.clone();
}

fn mark(group: &mut Group, name: &str) {
    let name = CaptureName { span: group.span, name: name.into(), index: 1 };
    group.kind = GroupKind::CaptureName { starts_with_p: false, name };
}
