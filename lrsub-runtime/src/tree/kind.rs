//! What kind of thing a node or a leaf is.

use core::fmt;

use super::{Element, Leaf, Node, Role};
use crate::base::RuleId;

/// A rule, a named alternative, a token or a skip. `#[lrsub(kinds = name)]` generates a module with a
/// constant for each, which `match` can use. Compare only the kinds of one grammar.
///
/// ```
/// # use lrsub::Grammar;
/// lrsub::grammar! {
///     #[lrsub(kinds = kind)]
///     grammar Sum;
///
///     token NUM = r"[0-9]+";
///     pub rule sum { #[name(Add)] sum "+" NUM, NUM }
/// }
///
/// let tree = Sum::tree("1+2")?;
/// let kinds: Vec<_> = tree.root().children().map(|child| child.kind()).collect();
/// assert_eq!(kinds, [kind::sum, kind::PLUS, kind::NUM]);
/// assert!(matches!(tree.root().kind(), kind::sum::Add));
/// assert_eq!(tree.root().rule(), kind::sum);
/// # Ok::<(), lrsub::tree::TreeError>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Kind {
    sort: Sort,
    /// Among those of its sort.
    number: u16,
    name: &'static str,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Sort {
    Node,
    Token,
    Skip,
}

impl Kind {
    /// As the grammar has it: `Add` for an alternative, `list` for any `list<…>`, and for a leaf its
    /// [name](Leaf::name).
    pub const fn name(self) -> &'static str {
        self.name
    }

    #[doc(hidden)]
    pub const fn of_node(number: u16, name: &'static str) -> Self {
        Self { sort: Sort::Node, number, name }
    }

    #[doc(hidden)]
    pub const fn of_token(number: u16, name: &'static str) -> Self {
        Self { sort: Sort::Token, number, name }
    }

    #[doc(hidden)]
    pub const fn of_skip(number: u16, name: &'static str) -> Self {
        Self { sort: Sort::Skip, number, name }
    }
}

impl fmt::Debug for Kind {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.name)
    }
}

impl Node<'_> {
    /// The kind of its alternative if that has a name, and otherwise that of its rule.
    pub fn kind(self) -> Kind {
        match self.production().and_then(|production| self.tree.names.kinds_of(production)) {
            Some([_, own]) => self.numbered(own),
            None => self.rule(),
        }
    }

    /// The kind of its rule, whichever alternative it is.
    pub fn rule(self) -> Kind {
        let (tables, symbol) = (&self.tree.syntax.tables, self.body().symbol);
        let any = || tables.lefts.iter().position(|left| left == symbol).map(RuleId::new);
        match self.production().or_else(any).and_then(|it| self.tree.names.kinds_of(it)) {
            Some([rule, _]) => self.numbered(rule),
            None => Kind::of_node(symbol, self.name()),
        }
    }

    fn numbered(self, kind: u16) -> Kind {
        Kind::of_node(kind, self.tree.names.kinds[usize::from(kind)])
    }
}

impl Leaf<'_> {
    /// The kind of its token or its skip.
    pub fn kind(self) -> Kind {
        match self.role {
            Role::Skipped => Kind::of_skip(self.skip_kind.into(), self.name()),
            _ => Kind::of_token(self.terminal.0, self.name()),
        }
    }
}

impl Element<'_> {
    /// See [`Node::kind`] and [`Leaf::kind`].
    pub fn kind(self) -> Kind {
        match self {
            Self::Node(node) => node.kind(),
            Self::Leaf(leaf) => leaf.kind(),
        }
    }
}
