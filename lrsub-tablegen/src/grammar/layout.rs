//! What a grammar says about line ends and indentation.

use lrsub_runtime::tables as runtime;
pub use lrsub_runtime::tables::LayoutRole;

use crate::Terminal;
use crate::diagnostic::Place;

/// See [`runtime::Layout`].
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[expect(missing_docs, reason = "the runtime's type explains the fields")]
pub struct Layout {
    pub line_end: Option<Terminal>,
    pub ends_every_line: bool,
    pub ends_if_needed: bool,
    pub indent: Option<[Terminal; 2]>,
    pub continuation: String,
    pub roles: Vec<u8>,
    /// Its declaration.
    pub place: Place,
}

impl Layout {
    /// Gives `role` to the tokens of this `kind`.
    pub fn give(&mut self, kind: Terminal, role: LayoutRole) {
        self.roles.resize(self.roles.len().max(kind.index() + 1), 0);
        self.roles[kind.index()] |= role as u8;
    }

    /// Whether a token of this `kind` has `role`.
    pub fn has(&self, kind: Terminal, role: LayoutRole) -> bool {
        self.roles.get(kind.index()).is_some_and(|roles| roles & role as u8 != 0)
    }

    /// The form that the drivers run on. Its memory is never freed.
    pub fn leak(&self) -> &'static runtime::Layout {
        let Self { line_end, ends_every_line, ends_if_needed, indent, .. } = *self;
        let (continuation, roles) = (self.continuation.clone().leak(), self.roles.clone().leak());
        let layout = runtime::Layout {
            line_end,
            ends_every_line,
            ends_if_needed,
            indent,
            continuation,
            roles,
        };
        Box::leak(Box::new(layout))
    }
}
