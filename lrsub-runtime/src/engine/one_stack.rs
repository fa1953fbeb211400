//! The plain LR loop on tables that offer choices, for as long as the input meets none.
//!
//! The drivers for more lookahead and for conflicts both run it, and only do their own work around the
//! tokens at which it stops.

use super::Language;
use super::lr::{Halt, Stack, Tip};
use crate::base::Storage;
use crate::protocol::{Failure, Lexeme, Lexemes, Sink};
use crate::scanner::Token;

/// A token that the loop has read and not shifted.
#[derive(Clone, Copy)]
pub enum Pause {
    /// It is the end of a sentence.
    Accepted(Token),
    /// It meets a choice, is wrong, or needs more of a stack than there is.
    Before(Token),
}

/// Shifts the tokens of `source` on `stack` while each has one move, and counts them in `index`.
///
/// The stack is left as it was after the last shift, but `sink` has heard the reductions since.
#[inline(never)]
pub fn follow<'input, G, S, I, K>(
    language: G::Handle,
    stack: &mut Stack<S>,
    (tip, index): (&mut Tip, &mut usize),
    source: &mut I,
    sink: &mut K,
) -> Result<Pause, Failure<K::Error>>
where
    G: Language,
    S: Storage,
    I: Lexemes<'input>,
    K: Sink<Lexeme<'input, I::Token>>,
{
    let (mut top, mut count) = (*tip, *index);
    let outcome = loop {
        let token = source.next_token();
        let mut step = stack.step(top);
        let state = match G::reduce_for(language, &mut step, token.kind, sink) {
            Ok(Halt::Shift(state)) => state,
            Ok(halt) => {
                step.undo();
                break Ok(pause(token, halt));
            }
            Err(stop) => {
                step.undo();
                break Err(Failure::stopped(token, count, stop, sink.failed_at()));
            }
        };
        match step.try_shift(state) {
            Some(shifted) => top = shifted,
            None => break Ok(pause(token, Halt::Error)),
        }
        if let Err(stop) = sink.shift(token, source.lexeme(token)) {
            break Err(Failure::stopped(token, count, stop, sink.failed_at()));
        }
        count += 1;
    };
    (*tip, *index) = (top, count);
    outcome
}

/// With every way out of the loop marked cold, the compiler takes the loop to be hot.
#[cold]
fn pause(token: Token, halt: Halt) -> Pause {
    if halt == Halt::Accept { Pause::Accepted(token) } else { Pause::Before(token) }
}
