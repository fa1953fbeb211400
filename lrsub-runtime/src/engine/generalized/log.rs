//! The moves of a parse, which are kept until it is known that the input has one derivation.

use alloc::vec::Vec;
use core::convert::Infallible;
use core::marker::PhantomData;

use super::forest::{Event, ParseForest, Part};
use super::hybrid::Recorder;
use crate::base::RuleId;
use crate::protocol::{Failure, Lexeme, Lexemes, Limit, Sink, Stop};
use crate::scanner::Token;
use crate::tables::Tables;

/// Stands for a shift among the moves. No parse reduces by this rule.
const SHIFT: RuleId = RuleId::ACCEPT;

/// The tokens of a source `I`, and what an LR parser would tell a sink `K` of them.
pub struct Log<'input, I: Lexemes<'input>, K> {
    pub tokens: Vec<Token>,
    /// What the tokens are made of, unless they are scanned from a text, which gives that again.
    lexemes: Vec<Lexeme<'input, I::Token>>,
    moves: Vec<RuleId>,
    /// Whether some phrase has another derivation.
    pub is_ambiguous: bool,
    sink: PhantomData<fn(K)>,
}

impl<'input, I: Lexemes<'input>, K> Default for Log<'input, I, K> {
    fn default() -> Self {
        Self {
            tokens: Vec::new(),
            lexemes: Vec::new(),
            moves: Vec::new(),
            is_ambiguous: false,
            sink: PhantomData,
        }
    }
}

impl<'input, I: Lexemes<'input>, K: Sink<Lexeme<'input, I::Token>>> Log<'input, I, K> {
    /// Forgets the moves, and keeps the tokens.
    pub fn start_moves_over(&mut self) {
        self.moves.clear();
    }

    /// Tells `sink` of the moves. The last of the tokens must be the end of the input.
    #[inline(always)]
    pub fn replay(
        self,
        tables: &Tables,
        depth_limit: usize,
        source: &mut I,
        sink: &mut K,
    ) -> Result<(), Failure<K::Error>> {
        let (mut lexemes, mut index, mut depth) = (self.lexemes.into_iter(), 0, 0);
        let outcome = self.moves.iter().try_for_each(|&rule| {
            let popped = if rule == SHIFT { 0 } else { tables.length(rule) };
            depth = depth + 1 - popped;
            if depth > depth_limit {
                return Err(Stop::Limit(Limit::Depth));
            } else if rule != SHIFT {
                return sink.reduce(rule);
            }
            let token = self.tokens[index];
            let lexeme = if I::IS_SCANNED { Some(source.lexeme(token)) } else { lexemes.next() };
            lexeme.map_or(Ok(()), |lexeme| sink.shift(token, lexeme))?;
            index += 1;
            Ok(())
        });
        outcome.map_err(|stop| Failure::stopped(self.tokens[index], index, stop, sink.failed_at()))
    }
}

impl<'input, I: Lexemes<'input>, K: Sink<Lexeme<'input, I::Token>>> Sink<Lexeme<'input, I::Token>>
    for Log<'input, I, K>
{
    type Error = Infallible;

    const HEARS_UNITS: bool = K::HEARS_UNITS;

    #[inline(always)]
    fn shift(
        &mut self,
        token: Token,
        lexeme: Lexeme<'input, I::Token>,
    ) -> Result<(), Stop<Infallible>> {
        self.note(token, lexeme);
        self.moves.push(SHIFT);
        Ok(())
    }

    #[inline(always)]
    fn reduce(&mut self, rule: RuleId) -> Result<(), Stop<Infallible>> {
        self.moves.push(rule);
        Ok(())
    }
}

impl<'input, I: Lexemes<'input>, K: Sink<Lexeme<'input, I::Token>>>
    Recorder<Lexeme<'input, I::Token>> for Log<'input, I, K>
{
    fn take_back(&mut self) {
        while self.moves.pop_if(|rule| *rule != SHIFT).is_some() {}
    }

    #[inline(always)]
    fn note(&mut self, token: Token, lexeme: Lexeme<'input, I::Token>) {
        self.tokens.push(token);
        if !I::IS_SCANNED {
            self.lexemes.push(lexeme);
        }
    }

    fn derive(&mut self, forest: &ParseForest, symbol: Part) {
        for event in forest.walk_first(symbol) {
            match event {
                Event::Enter(Part::Token) => self.moves.push(SHIFT),
                Event::Enter(Part::End(rule, _)) => self.moves.push(rule),
                Event::Enter(Part::Node(node)) => {
                    self.is_ambiguous |= forest.ways_of(node).nth(1).is_some();
                }
                _ => {}
            }
        }
    }
}
