//! Numbers the kinds of node, and follows each binding through inlining to the symbols that it names.

use std::collections::{BTreeSet, HashMap};
use std::rc::Rc;

use super::Output;
use super::inline::Inlined;
use super::labels::{Inner, Label};
use super::nodes::{Derivation, Nodes, Part};
use crate::diagnostic::{Diagnostic, Place};
use crate::read::rust::{Names, NodeKind, Scope};

/// The most scopes or fields, since a label is 16 bits.
const MAX_LABEL: usize = u16::MAX as usize;

pub fn names(nodes: &Nodes, inlined: &Inlined, output: &mut Output) -> Names {
    let mut namer = Namer::new(nodes);
    let mut productions = HashMap::new();
    namer.add_production([0, 0], Vec::new());
    for (node, derivations) in &inlined.nonterminals {
        let (first, info) = (namer.names.productions.len(), &nodes.all[*node]);
        productions.insert(*node, (first, derivations));
        for derivation in derivations {
            if info.is_helper {
                namer.add_production([0, 0], Vec::new());
                continue;
            }
            let name = info.productions[derivation.alternative].name.as_deref();
            let kinds = namer.kinds(*node, name);
            let row = namer.row(&Use { node: *node, inner: None, field: 0 }, derivation);
            namer.add_production(kinds, row.labels);
        }
    }
    for (node, _) in &inlined.nonterminals {
        let info = &nodes.all[*node];
        if info.hole.is_some() || info.display.is_some() {
            let kinds = namer.kinds(*node, info.hole_name.as_deref());
            namer.add_production(kinds, vec![0]);
        }
    }
    let mut contents = Vec::new();
    while let Some(used) = namer.uses.get(contents.len()).cloned() {
        let ((first, derivations), mut content) = (productions[&used.node], Content::default());
        let first_row = namer.names.rows.len();
        for derivation in derivations {
            let row = namer.row(&used, derivation);
            content.fields.extend(row.content.fields);
            content.scopes.extend(row.content.scopes);
            namer.names.rows.push(row.labels);
        }
        let productions = first..first + derivations.len();
        namer.names.scopes.push(Scope { productions, first_row, fields: Vec::new() });
        contents.push(content);
    }
    for (scope, fields) in namer.names.scopes.iter_mut().zip(fields_at_any_depth(&contents)) {
        scope.fields = fields.into_iter().collect();
    }
    if namer.is_full {
        let message = "the grammar has so many bindings that some are no fields of its trees";
        output.report.add(Diagnostic::warning(Place::GRAMMAR, message));
    }
    namer.names
}

/// A node, with the labels that it has where it is used and the label of the field that it is in.
#[derive(Clone)]
struct Use {
    node: usize,
    inner: Inner,
    field: u16,
}

/// What tells uses apart. Their labels are compared by address.
type UseKey = (usize, Option<*const [Vec<Label>]>, u16);

/// The numbers of the fields and scopes that are directly in some rows.
#[derive(Default)]
struct Content {
    fields: BTreeSet<u16>,
    scopes: BTreeSet<u16>,
}

#[derive(Default)]
struct Row {
    labels: Vec<u16>,
    content: Content,
}

struct Namer<'a> {
    nodes: &'a Nodes,
    names: Names,
    kinds: HashMap<(Option<u16>, &'a str), u16>,
    fields: HashMap<Rc<str>, u16>,
    /// What each scope is for.
    uses: Vec<Use>,
    scopes: HashMap<UseKey, u16>,
    /// Whether a field or a scope was left without a label.
    is_full: bool,
}

impl<'a> Namer<'a> {
    fn new(nodes: &'a Nodes) -> Self {
        let (names, kinds, fields, uses, scopes, is_full) = Default::default();
        Self { nodes, names, kinds, fields, uses, scopes, is_full }
    }

    fn add_production(&mut self, kinds: [u16; 2], labels: Vec<u16>) {
        self.names.productions.push(kinds);
        self.names.rows.push(labels);
    }

    /// The kind of the rule of `node`, and that of its alternative called `name`.
    fn kinds(&mut self, node: usize, name: Option<&'a str>) -> [u16; 2] {
        let without_arguments = self.nodes.all[node].name.split('<').next().unwrap_or_default();
        let rule = self.kind(None, without_arguments);
        [rule, name.map_or(rule, |name| self.kind(Some(rule), name))]
    }

    fn kind(&mut self, rule: Option<u16>, name: &'a str) -> u16 {
        *self.kinds.entry((rule, name)).or_insert_with(|| {
            self.names.kinds.push(NodeKind { name: name.to_owned(), rule });
            self.names.kinds.len() as u16 - 1
        })
    }

    fn row(&mut self, used: &Use, derivation: &Derivation) -> Row {
        let mut row = Row::default();
        self.extend_row(used, derivation, &mut row);
        row
    }

    /// It recurses only as deep as inlining did.
    fn extend_row(&mut self, used: &Use, derivation: &Derivation, row: &mut Row) {
        let nodes = self.nodes;
        let production = &nodes.all[used.node].productions[derivation.alternative];
        let labels =
            used.inner.as_ref().map_or(&production.labels, |it| &it[derivation.alternative]);
        for ((&part, label), inlined) in production.parts.iter().zip(labels).zip(&derivation.parts)
        {
            let field = match &label.name {
                _ if label.is_value && used.field != 0 => used.field,
                Some(name) => self.field(name),
                None => 0,
            };
            match (part, inlined) {
                (Part::Node(node), Some(inlined)) => {
                    self.extend_row(&Use { node, inner: label.inner.clone(), field }, inlined, row);
                }
                (Part::Node(node), None) if nodes.all[node].is_helper => {
                    // The start of a list is the same use as the whole.
                    let inner = if node == used.node { &used.inner } else { &label.inner }.clone();
                    let scope = self.scope(Use { node, inner, field });
                    row.labels.push(scope);
                    row.content.scopes.extend(scope.checked_sub(1));
                }
                _ => {
                    row.labels.push(field);
                    row.content.fields.extend(field.checked_sub(1));
                }
            }
        }
    }

    fn field(&mut self, name: &Rc<str>) -> u16 {
        if let Some(&known) = self.fields.get(name) {
            return known;
        }
        if self.names.fields.len() == MAX_LABEL {
            self.is_full = true;
            return 0;
        }
        self.names.fields.push(name.to_string());
        *self.fields.entry(name.clone()).or_insert(self.names.fields.len() as u16)
    }

    fn scope(&mut self, used: Use) -> u16 {
        let key = (used.node, used.inner.as_ref().map(Rc::as_ptr), used.field);
        if let Some(&known) = self.scopes.get(&key) {
            return known;
        }
        if self.uses.len() == MAX_LABEL {
            self.is_full = true;
            return 0;
        }
        self.uses.push(used);
        *self.scopes.entry(key).or_insert(self.uses.len() as u16)
    }
}

/// For each scope, its own fields and those of the scopes in it.
fn fields_at_any_depth(contents: &[Content]) -> Vec<BTreeSet<u16>> {
    let mut all: Vec<_> = contents.iter().map(|content| content.fields.clone()).collect();
    loop {
        let mut has_grown = false;
        // A scope is mostly numbered before those in it, so few rounds are needed.
        for (scope, content) in contents.iter().enumerate().rev() {
            let inner = content.scopes.iter().flat_map(|&inner| &all[usize::from(inner)]);
            for field in inner.copied().collect::<Vec<_>>() {
                has_grown |= all[scope].insert(field);
            }
        }
        if !has_grown {
            return all;
        }
    }
}
