//! Recovery from end to end: find that the input is wrong, plan the repairs, parse the repaired input.

use super::Settings;
use super::draft::Original;
use super::lookup::Of;
use super::planner::{Task, plan};
use super::replay::Replay;
use super::report::Repairs;
use super::stretches::count_fragment;
use crate::base::{Buffer, Full, List, Storage, Terminal};
use crate::engine::{Engine, Language, Pass};
use crate::error::{Error, ErrorKind};
use crate::protocol::{Invalid, Lexeme, Lexemes, NoActions, Sink};
use crate::scanner::Token;

/// Tokens from outside, read as far as there is room. A text needs none of this: it is scanned again.
struct Buffered<T, S: Storage> {
    tokens: S::Tokens<Token>,
    payloads: S::Tokens<Option<T>>,
    /// With no heap, later flaws get a plainer message.
    flaws: List<(usize, Invalid), 2>,
}

impl<T, S: Storage> Buffered<T, S> {
    /// Says whether the whole input had room. If not, `source` still has the rest.
    fn fill<'input>(&mut self, source: &mut impl Lexemes<'input, Token = T>) -> bool {
        while self.payloads.try_push(None).is_ok() {
            let (token, index) = (source.next_token(), self.tokens.len());
            if token.kind == Terminal::INVALID {
                let _ = Buffer::try_push(&mut self.flaws, (index, source.invalid()));
            }
            self.payloads[index] = source.lexeme(token).token;
            // Both buffers have one size, so there is room in this one too.
            let _ = self.tokens.try_push(token);
            if token.kind == Terminal::END {
                return true;
            }
        }
        false
    }
}

/// Repairs the input and tells `sink` of each step of the repaired input's parse. It fills the
/// result in place: with no heap, each move of the repairs would take a kilobyte of stack.
pub fn recover<
    'input,
    G: Language,
    S: Storage,
    I: Lexemes<'input>,
    K: Sink<Lexeme<'input, I::Token>>,
>(
    engine: &mut Engine<G, S>,
    settings: Settings,
    mut source: I,
    sink: &mut K,
    repairs: &mut Repairs<S>,
    is_least: &mut bool,
) -> Result<(), Error<K::Error>> {
    let mut first_error = None;
    // A sentence is parsed at full speed. With no heap this way round is not worth its flash.
    if cfg!(feature = "alloc")
        && let Some(fork) = source.fork()
    {
        match pass(engine, fork, None::<&mut K>) {
            Err(error) if is_repairable(&error) => first_error = Some(error),
            Err(error) => return Err(error),
            Ok(()) => {
                *is_least = true;
                return if K::LISTENS { pass(engine, source, Some(sink)) } else { Ok(()) };
            }
        }
    }
    repair(engine, settings, &mut source, first_error, sink, repairs, is_least)
}

/// `first_error` is that of the input as it stands, if it is known.
#[inline(never)]
fn repair<
    'input,
    G: Language,
    S: Storage,
    I: Lexemes<'input>,
    K: Sink<Lexeme<'input, I::Token>>,
>(
    engine: &mut Engine<G, S>,
    settings: Settings,
    source: &mut I,
    first_error: Option<Error<K::Error>>,
    sink: &mut K,
    repairs: &mut Repairs<S>,
    is_least: &mut bool,
) -> Result<(), Error<K::Error>> {
    let (tokens, payloads, flaws) = Default::default();
    let mut buffered = Buffered::<I::Token, S> { tokens, payloads, flaws };
    let has_room = I::IS_SCANNED || buffered.fill(source);
    // Borrowed from the input and not from `source`, which is read on.
    let text = source.lexeme(Token::default()).text;
    let mut original = Original::of_text(engine.syntax(), text, G::next_token);
    let mut payloads = &mut [][..];
    if !I::IS_SCANNED {
        payloads = &mut buffered.payloads;
        (original.scan, original.text) = (None, original.text.filter(|_| source.text().is_some()));
        (original.tokens, original.flaws) = (&buffered.tokens, &buffered.flaws);
    }
    let original = &original;

    let verdict = match first_error {
        Some(error) => Err(error),
        None if has_room => {
            pass(engine, Replay::new(source, original, &mut [], &[]), None::<&mut K>)
        }
        None => Ok(()),
    };
    let mut planned = Ok(Some(true));
    if let Err(mut error) = verdict {
        if is_repairable(&error) {
            planned = plan_for(engine, settings, original, repairs);
        } else {
            planned = Ok(None);
        }
        if !matches!(planned, Ok(Some(_))) {
            repairs.list.clear();
            if planned.is_err() {
                error.blame_capacity();
            }
            return Err(error);
        }
    }
    let mut outcome = pass(engine, Replay::new(source, original, payloads, repairs), Some(sink));
    match &mut outcome {
        Err(error) if is_repairable(error) && !has_room => error.blame_capacity(),
        _ => *is_least = planned == Ok(Some(true)),
    }
    outcome
}

/// Hands the planner what it needs of the language `G`.
#[inline(always)]
fn plan_for<G: Language, S: Storage>(
    Engine { language, depth_limit, stacks }: &mut Engine<G, S>,
    settings: Settings,
    original: &Original<'_>,
    repairs: &mut Repairs<S>,
) -> Result<Option<bool>, Full> {
    let (syntax, lookup) = (G::syntax(*language), Of::<G>(*language));
    // The lexicon is a constant here, so only one of the planners is linked.
    #[cfg(not(feature = "alloc"))]
    if super::draft::only_short_inputs::<S>() && !syntax.lexicon.has_modes() {
        return super::planner::small::plan(original, lookup.erased(), settings, repairs);
    }
    let check = &mut |entries: &[_]| count_fragment(&syntax.tables, stacks, entries);
    let (lookup, depth_limit) = (lookup.erased(), *depth_limit);
    plan(Task { original, lookup, check, settings, depth_limit }, repairs)
}

/// Parses a sentence. With no heap, one copy of the parser serves with a sink and without, since
/// each takes more than a kilobyte.
#[inline(always)]
fn pass<'input, G: Language, S: Storage, I: Lexemes<'input>, K: Sink<Lexeme<'input, I::Token>>>(
    engine: &mut Engine<G, S>,
    source: I,
    mut sink: Option<&mut K>,
) -> Result<(), Error<K::Error>> {
    let mut pass = Pass::new(source);
    match sink {
        _ if !cfg!(feature = "alloc") => pass.sentence(engine, &mut sink),
        Some(sink) => pass.sentence(engine, sink),
        None => pass.sentence(engine, &mut NoActions).map_err(Error::widen),
    }
}

fn is_repairable<E>(error: &Error<E>) -> bool {
    use ErrorKind::{InvalidText, UnexpectedEnd, UnexpectedToken};
    matches!(error.kind(), UnexpectedToken | UnexpectedEnd | InvalidText)
}
