//! Prints trees.

use core::fmt::{self, Display, Formatter};

use super::{Event, Leaf, Node, Role, Tree};

/// Deeper lines of an outline give their depth as a number, so that its size stays linear.
const MAX_INDENT: usize = 40;

impl Display for Tree {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        self.root().fmt(formatter)
    }
}

impl fmt::Debug for Tree {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        outline(self.root(), formatter)
    }
}

impl Display for Node<'_> {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        if formatter.alternate() {
            return outline(*self, formatter);
        }
        write!(formatter, "({}", self.name())?;
        self.events().skip(1).try_for_each(|event| match event {
            Event::Enter(node) => write!(formatter, " ({}", node.name()),
            Event::Leaf(leaf) if leaf.role() == Role::Skipped => Ok(()),
            Event::Leaf(leaf) => write!(formatter, " {leaf}"),
            Event::Leave(_) => formatter.write_str(")"),
        })
    }
}

/// `"+"`, `NUM:"1"`, `<inserted NUM>`, `<deleted "+">`, `<replaced "]" by ")">`, `<skipped " ">`,
/// `<skipped COMMENT:"# a">`.
impl Display for Leaf<'_> {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        let (name, text) = (self.name(), self.text());
        let is_literal = self.token().is_some_and(|kind| kind.literal().is_some());
        match self.role() {
            Role::Token if is_literal => write!(formatter, "{text:?}"),
            Role::Token => write!(formatter, "{name}:{text:?}"),
            Role::Skipped if self.skip_kind > 0 => write!(formatter, "<skipped {name}:{text:?}>"),
            Role::Skipped => write!(formatter, "<skipped {text:?}>"),
            Role::Deleted => write!(formatter, "<deleted {text:?}>"),
            Role::Inserted if is_literal => write!(formatter, "<inserted {name:?}>"),
            Role::Inserted => write!(formatter, "<inserted {name}>"),
            Role::Replaced if is_literal => write!(formatter, "<replaced {text:?} by {name:?}>"),
            Role::Replaced => write!(formatter, "<replaced {text:?} by {name}>"),
        }
    }
}

fn outline(node: Node<'_>, formatter: &mut Formatter<'_>) -> fmt::Result {
    let mut line = |depth: usize, element: &dyn fmt::Debug| {
        write!(formatter, "{:1$}", "", 2 * depth.min(MAX_INDENT))?;
        if depth > MAX_INDENT {
            write!(formatter, "[{depth}] ")?;
        }
        writeln!(formatter, "{element:?}")
    };
    let mut depth = 0;
    for event in node.events() {
        match event {
            Event::Enter(node) => {
                line(depth, &node)?;
                depth += 1;
            }
            Event::Leaf(leaf) => line(depth, &leaf)?,
            Event::Leave(_) => depth -= 1,
        }
    }
    Ok(())
}
