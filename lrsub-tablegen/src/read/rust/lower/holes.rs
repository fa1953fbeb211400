//! Checks where a rule may have a `!` or a `#[display]`.

use crate::read::rust::report::Report;
use crate::read::rust::syntax::Rule;

/// `has_unread` tells whether some of the grammar could not be read, which may be an alternative.
pub fn check(rule: &Rule, has_unread: bool, report: &mut Report) {
    let (name, is_inline) = (&rule.name, rule.is_inline);
    if is_inline && rule.display.is_some() {
        report
            .error(name.span(), format!("`{name}` is inlined, so no message can name it"))
            .help("remove `#[inline]` or `#[display]`");
    }
    let mut holes = rule.alternatives.iter().filter(|it| it.is_hole()).map(|it| it.extent);
    let Some(first) = holes.next() else { return };
    if is_inline {
        report
            .error(first, format!("`{name}` is inlined, so it has no phrase for `!` to stand for"))
            .help("remove `#[inline]`, or put the `!` in a rule that uses this one");
    }
    for again in holes {
        let error = report.error(again, format!("`{name}` has more than one `!`"));
        error.label(first, "the first is here");
    }
    if rule.alternatives.len() == 1 && !has_unread {
        report
            .error(first, format!("`{name}` has only a `!`, so it matches no input"))
            .help("add the alternatives that `!` stands in for");
    }
}
