//! Prefers the repair that the grammar's own message for a mistake spells out.

use super::{Contest, Plan};
use crate::base::Storage;
use crate::recovery::change::Change;
use crate::recovery::draft::Draft;

impl<S: Storage> Contest<'_, S> {
    /// If some plans do as the advice says, drops the others.
    pub fn follow_advice(&mut self) {
        let (draft, advice) = (self.draft, self.advice);
        let follows = |plan: &Plan<S>| is_advised(draft, advice, &plan.script);
        if !advice.is_empty() && self.plans.iter().any(follows) {
            self.keep_only(follows);
        }
    }
}

/// Whether `script` only inserts tokens that `advice` has between backticks.
pub fn is_advised(draft: &Draft<'_>, advice: &str, script: &[Change]) -> bool {
    let is_quoted = |name: &str| {
        advice.split('`').skip(1).step_by(2).any(|code| {
            match name.contains(char::is_alphanumeric) {
                true => code.split(|it: char| !it.is_alphanumeric()).any(|word| word == name),
                false => code.contains(name),
            }
        })
    };
    let follows = |change: &Change| {
        let put = change.put().filter(|_| !change.removes).map(|put| draft.syntax.terminal(put));
        put.is_some_and(|put| put.is_literal && is_quoted(put.name))
    };
    !script.is_empty() && script.iter().all(follows)
}
