//! Fast paths for the commonest forests: one stack, and the first two tokens. None changes a verdict.

use super::forest::{Form, StackForest};
use super::nodes::Link;
use crate::base::{RuleId, Storage, Terminal};
use crate::engine::Language;
use crate::engine::lr::{Halt, Tip};
use crate::protocol::{NoActions, Source};
use crate::scanner::Token;
use crate::tables::{Matrix, SequelList, Sequels, Tables};

impl<S: Storage> StackForest<S> {
    /// Reads tokens for as long as the forest is one path and they are shifted on it, at the speed of a
    /// plain LR parser, and counts them in `index`. Gives the first token that it did not read, and
    /// whether that is known to reach below the path.
    #[inline(always)]
    pub(super) fn follow_path<G: Language>(
        &mut self,
        language: G::Handle,
        source: &mut impl Source,
        index: &mut usize,
    ) -> (Token, bool) {
        let tables = &G::syntax(language).tables;
        // The other layouts are not worth a second copy of the LR loop.
        let is_packed = matches!(tables.actions, Matrix::Packed { .. });
        let (mut tip, is_path) = match self.form {
            Form::Path { tip, .. } if is_packed => (tip, true),
            _ => (Tip::default(), false),
        };
        let unread = loop {
            let token = source.next_token();
            if !is_path {
                return (token, false);
            } else if token.kind == Terminal::END {
                break (token, false);
            }
            let mut step = self.path.step(tip);
            match G::reduce_for::<S, (), _>(language, &mut step, token.kind, &mut NoActions) {
                Ok(Halt::Shift(state)) => match step.try_shift(state) {
                    Some(shifted) => tip = shifted,
                    None => break (token, false),
                },
                Ok(Halt::Underflow(rule)) => {
                    step.undo();
                    match self.restart_path(tables, rule, token.kind) {
                        Some(restarted) => tip = restarted,
                        None => break (token, true),
                    }
                }
                _ => {
                    step.undo();
                    break (token, false);
                }
            }
            *index += 1;
        };
        if let Form::Path { tip: old, .. } = &mut self.form {
            *old = tip;
        }
        unread
    }

    /// Shifts `next` if it is the first token, or the second and leaves one path. Says whether it did.
    #[inline(always)]
    pub(super) fn open_path(&mut self, sequels: &Sequels, next: Terminal) -> bool {
        let form = match self.form {
            Form::Anywhere => sequels.at_start(next).next().map(|_| Form::After(next)),
            Form::After(first) => self
                .become_path(sequels.after(first.0, next))
                .map(|tip| Form::Path { tip, base: Link::NONE }),
            Form::Path { .. } | Form::Trees(_) => None,
        };
        form.map(|form| self.form = form).is_some()
    }

    /// Makes a long reduction by `rule` and shifts `next`, if the path is the whole forest both before
    /// and after.
    #[inline(never)]
    fn restart_path(&mut self, tables: &Tables, rule: RuleId, next: Terminal) -> Option<Tip> {
        let Form::Path { base: Link::NONE, .. } = self.form else { return None };
        self.become_path(tables.sequels.as_ref()?.after(tables.symbol(tables.left(rule)), next))
    }

    #[inline(always)]
    fn become_path(&mut self, sequels: SequelList) -> Option<Tip> {
        match sequels.only_path()? {
            (state, None) => Some(Tip { state, depth: 0 }),
            (root, Some(state)) => self.path.step(Tip { state, depth: 0 }).try_shift(root),
        }
    }
}
