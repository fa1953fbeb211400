//! Builds a tree from nothing but its text, or from that and its tokens.

use alloc::vec::Vec;

use super::builder::Builder;
use super::cursor::{Cursor, Scanning};
use super::grow::{Stopped, TokenSlots, check, grow};
use super::outside::Outside;
use super::slots::Slot;
use super::store::Slots;
use super::stream::{Given, Repaired, Written};
use super::{Role, Tree};
use crate::base::{AsText, Heap, Nonterminal, RuleId, Shared, Terminal};
use crate::engine::{Dynamic, Engine, Language, Shadow, TextSource};
use crate::protocol::NoActions;
use crate::recovery::{Original, REPAIR_MEMORY, Reader, Settings, recover};
use crate::scanner::{Modes, Scanner, Token};
use crate::tables::{Symbol, Syntax};

/// An engine with no depth limit, since nothing recurses on a tree.
pub(super) fn engine(syntax: &'static Syntax) -> Engine<Dynamic, Heap> {
    Engine::new(syntax, usize::MAX)
}

/// The rule that the root of a tree stands for.
pub(super) fn start_symbol(syntax: &Syntax) -> Nonterminal {
    match syntax.right(RuleId::ACCEPT).next() {
        Some(Symbol::Nonterminal(start)) => start,
        _ => Nonterminal::ACCEPT,
    }
}

impl Tree {
    /// Replaces all but the text, within `limit` bytes. `scan` gives its tokens, unless they come from `outside`.
    pub(super) fn build<G: Language>(
        &mut self,
        language: G::Handle,
        scan: impl Fn(&mut Scanner<'_>) -> Token,
        outside: Option<&Outside>,
        limit: usize,
    ) -> Result<(), Stopped> {
        self.forget_repairs();
        self.slots = Slots::new(self.syntax);
        let mut scanning = Scanning::new(self.scanning.next_token);
        let mut grown = match outside {
            Some(outside) => grow::<Dynamic>(self.syntax, &mut outside.slots(), limit),
            None => grow::<G>(language, &mut self.written(&mut scanning, &scan), limit),
        };
        if matches!(grown, Err(Stopped::Refused)) {
            grown = self.grow_repaired(outside, &mut scanning, limit);
        }
        self.is_parsed = grown.is_ok();
        if matches!(grown, Err(Stopped::Refused)) {
            let (deleted, end) = match outside {
                Some(outside) => delete_all(&mut outside.slots(), limit)?,
                None => delete_all(&mut self.written(&mut scanning, &scan), limit)?,
            };
            (self.deleted, grown) = (deleted, Ok(self.bare_root(end)));
        }
        if outside.is_some() || !self.is_parsed {
            // Deleted tokens are found by their bytes.
            self.deleted.retain(|(token, _)| token.start < token.end);
        }
        ((self.slots, self.top), self.scanning) = (grown?, Shared::new(scanning));
        self.fresh_size = self.size();
        Ok(())
    }

    /// Builds it afresh after an edit, which is never refused for its memory. Gives how many tokens it has.
    #[inline]
    pub(super) fn rebuild(&mut self) -> usize {
        let built = self.build::<Dynamic>(self.syntax, self.scanning.next_token, None, usize::MAX);
        debug_assert!(built.is_ok(), "there is no limit to pass");
        self.top.token_count as usize + self.deleted.len() + 1
    }

    /// Builds it from `tokens` as they come, if they are a sentence and in order.
    pub(super) fn build_at_once(
        &mut self,
        tokens: impl Iterator<Item = Token>,
        limit: usize,
    ) -> Result<(), Stopped> {
        (self.slots, self.top) =
            grow::<Dynamic>(self.syntax, &mut Given { tokens, offset: 0 }, limit)?;
        self.is_parsed = true;
        Ok(())
    }

    /// How many entries it stores, those that edits have made useless included.
    pub(crate) fn size(&self) -> usize {
        self.slots.count() + self.scanning.states.count()
    }

    pub(super) fn forget_repairs(&mut self) {
        self.deleted.clear();
        self.repairs = Default::default();
    }

    /// The tokens of its text.
    pub(super) fn written<'a, F>(
        &'a self,
        scanning: &'a mut Scanning,
        scan: &'a F,
    ) -> Written<'a, F> {
        let scanner = self.text.scanner(self.syntax.lexicon, 0..usize::MAX, Modes::default());
        let context = || (Default::default(), Shadow::new(self.syntax));
        Written { cursor: Cursor::new(self.syntax, scanner, 0, context), scanning, scan }
    }

    /// Finds the repairs, and makes the slots of the tokens with their edits made.
    #[inline]
    fn grow_repaired(
        &mut self,
        outside: Option<&Outside>,
        scanning: &mut Scanning,
        limit: usize,
    ) -> Result<(Slots, Slot), Stopped> {
        let (engine, repairs) = (&mut engine(self.syntax), &mut self.repairs);
        let settings = Settings { memory_limit: limit, ..self.settings };
        let (text, sink) = (self.text.as_text(), &mut NoActions);
        let mut original = Original::of_text(self.syntax, text, scanning.next_token);
        let outcome = if let Some(outside) = outside {
            (original.scan, original.tokens) = (None, &outside.tokens);
            recover(engine, settings, outside.source(text), sink, repairs, &mut false)
        } else {
            let source = TextSource::<Dynamic>::new(self.syntax, text, true);
            recover(engine, settings, source, sink, repairs, &mut false)
        };
        match outcome {
            Err(error) if error.is_past_memory_limit() => return Err(Stopped::Full),
            Ok(()) if !repairs.is_empty() => {}
            _ => return Err(Stopped::Refused),
        }
        let mut tokens = Repaired::new(Reader::new(&original, &self.repairs), scanning, 0);
        let grown = grow::<Dynamic>(
            self.syntax,
            &mut tokens,
            limit.saturating_sub(REPAIR_MEMORY.saturating_mul(self.repairs.len())),
        );
        self.deleted = tokens.deleted;
        grown
    }

    /// The slots of a root that has nothing but the `end` of the input.
    fn bare_root(&self, end: Slot) -> (Slots, Slot) {
        let mut builder = Builder::new(self.syntax, Slots::new(self.syntax));
        let start = builder.parent_of(start_symbol(self.syntax), &[]);
        let top = builder.parent_of(Nonterminal::ACCEPT, &[start, end]);
        (builder.slots, top)
    }
}

/// For a text that no repair can make a sentence: its tokens as deleted ones, and an end of the input that has
/// them all in its padding.
fn delete_all(
    tokens: &mut impl TokenSlots,
    limit: usize,
) -> Result<(Vec<(Token, u32)>, Slot), Stopped> {
    let (mut deleted, mut from) = (Vec::new(), 0);
    loop {
        let slot = tokens.next().ok_or(Stopped::Refused)?;
        let (token, state) = (slot.as_token(from), slot.state_number().unwrap_or(0));
        if slot.is_end() {
            let end = Slot::token(Terminal::END, Role::Token, 0, token.start..token.end, state);
            return Ok((deleted, end));
        }
        deleted.push((token, state));
        from = token.end;
        check(size_of_val(&deleted[..]) + tokens.memory(), limit)?;
    }
}
