//! Builds a tree from nothing but its text, or from that and its tokens.

use alloc::vec::Vec;
use core::convert::Infallible;

use super::builder::Builder;
use super::cursor::{Cursor, Scanning};
use super::outside::Outside;
use super::segment::Segment;
use super::slots::{Slot, SlotKind};
use super::store::Slots;
use super::stream::Stream;
use super::{Role, Tree};
use crate::base::{AsText, Heap, Nonterminal, RuleId, Shared, StateId, Terminal};
use crate::engine::{Driver, Dynamic, Engine, Pass, Shadow, TextSource};
use crate::protocol::{KindSource, NoActions, Sink, Stop};
use crate::recovery::{Original, Reader, recover};
use crate::scanner::{Modes, Token};
use crate::tables::{Symbol, Syntax};

/// Hands the steps of a driver to a builder.
struct Growing<'a> {
    builder: Builder,
    stream: &'a Stream,
    taken: usize,
}

impl<P> Sink<P> for Growing<'_> {
    type Error = Infallible;

    #[inline]
    fn shift(&mut self, _: Token, _: P) -> Result<(), Stop<Infallible>> {
        self.builder.shift(self.stream.slot(self.taken));
        self.taken += 1;
        Ok(())
    }

    #[inline]
    fn reduce(&mut self, rule: RuleId) -> Result<(), Stop<Infallible>> {
        self.builder.reduce(rule);
        Ok(())
    }
}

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
    /// Replaces all but the text. Gives its tokens, as they were written.
    #[inline]
    pub(super) fn build(&mut self) -> Vec<Token> {
        self.forget_repairs();
        let stream = self.scan();
        self.grow(&stream, None);
        stream.tokens
    }

    /// Builds a new tree from tokens that were not scanned.
    #[inline]
    pub(super) fn build_from(&mut self, outside: &Outside) {
        let mut stream = Stream::default();
        outside.tokens.iter().for_each(|&token| stream.push(token, Role::Token, 0));
        self.grow(&stream, Some(outside));
        // Deleted tokens are found by their bytes.
        self.deleted.retain(|(token, _)| token.start < token.end);
    }

    /// Makes the slots for `stream`, or for its repair.
    #[inline]
    fn grow(&mut self, stream: &Stream, outside: Option<&Outside>) {
        self.is_parsed =
            self.parse(stream) || self.repair(outside).is_some_and(|new| self.parse(&new));
        if !self.is_parsed {
            self.delete_all(stream);
        }
        self.fresh_size = self.size();
    }

    /// How many entries it stores, those that edits have made useless included.
    pub(crate) fn size(&self) -> usize {
        self.slots.count() + self.scanning.states.count()
    }

    pub(super) fn forget_repairs(&mut self) {
        self.deleted.clear();
        self.repairs = Default::default();
    }

    fn scan(&mut self) -> Stream {
        let mut scanning = Scanning::new(self.scanning.next_token);
        let scanner = self.text.scanner(self.syntax.lexicon, 0..usize::MAX, Modes::default());
        let mut cursor =
            Cursor::new(self.syntax, scanner, 0, || (Default::default(), Shadow::new(self.syntax)));
        let mut stream = Stream::default();
        loop {
            let (token, modes) = scanning.scan(&mut cursor);
            stream.push(token, Role::Token, modes);
            if token.kind == Terminal::END {
                self.scanning = Shared::new(scanning);
                return stream;
            }
        }
    }

    /// Makes the slots, and says whether `stream` is a sentence.
    fn parse(&mut self, stream: &Stream) -> bool {
        self.slots = Slots::default();
        let mut sink =
            Growing { builder: Builder::new(self.syntax, Slots::default()), stream, taken: 0 };
        let count = stream.tokens.len() - 1;
        let (tokens, end) = (&stream.tokens[..count], stream.tokens[count].end);
        let mut pass = Pass::new(KindSource { tokens, text: None, end });
        let is_sentence = if Driver::of(&self.syntax.tables) == Driver::Generalized {
            let mut segment = Segment::new(&self.syntax.tables, &sink.builder);
            let is_sentence = (0..=count).all(|index| segment.read(stream.slot(index)));
            is_sentence.then(|| segment.finish(&mut sink.builder)).is_some()
        } else {
            pass.sentence(&mut engine(self.syntax), &mut sink).is_ok()
        };
        if is_sentence {
            self.top = sink.builder.finish(stream.slot(count));
        }
        self.slots = sink.builder.slots;
        is_sentence
    }

    /// Finds the repairs, and gives the tokens with their edits made.
    #[inline]
    fn repair(&mut self, outside: Option<&Outside>) -> Option<Stream> {
        let (engine, repairs) = (&mut engine(self.syntax), &mut self.repairs);
        let (text, settings, sink) = (self.text.as_text(), self.settings, &mut NoActions);
        let mut original = Original::of_text(self.syntax, text, self.scanning.next_token);
        if let Some(outside) = outside {
            (original.scan, original.tokens) = (None, &outside.tokens);
            recover(engine, settings, outside.source(text), sink, repairs, &mut false).ok()?;
        } else {
            let source = TextSource::<Dynamic>::new(self.syntax, text, true);
            recover(engine, settings, source, sink, repairs, &mut false).ok()?;
        }
        let mut reader = Reader::new(&original, &self.repairs);
        let mut stream = Stream::repaired(&mut reader, self.scanning.make_mut(), 0, usize::MAX)?;
        self.deleted = core::mem::take(&mut stream.deleted);
        Some(stream).filter(|_| !self.repairs.is_empty())
    }

    /// The tree of a text that no repair can make a sentence: a root with every token deleted.
    fn delete_all(&mut self, stream: &Stream) {
        let modes = stream.notes.iter().map(|&(_, modes)| modes);
        self.deleted = stream.tokens.iter().copied().zip(modes).collect();
        let (end, modes) = self.deleted.pop().unwrap_or_default();
        self.deleted.retain(|(token, _)| token.start < token.end);
        let start = start_symbol(self.syntax).0;
        let children = [
            Slot::parent(SlotKind::Node, start, StateId::START, 0, &[]),
            Slot::token(Terminal::END, Role::Token, 0, end.start..end.end, modes),
        ];
        self.slots = Slots::default();
        self.top =
            Slot::parent(SlotKind::Node, 0, StateId::START, self.slots.add(&children), &children);
    }
}
