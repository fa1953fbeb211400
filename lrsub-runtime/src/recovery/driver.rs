//! Recovery from end to end: find that the input is wrong, plan the repairs, parse the repaired input.

use super::Settings;
use super::buffered::Buffered;
use super::draft::Original;
use super::lookup::Of;
use super::planner::{Task, plan};
use super::replay::Replay;
use super::report::Repairs;
use super::stretches::count_fragment;
use crate::base::{Buffer, Full, Storage};
use crate::engine::{Engine, Language, Pass};
use crate::error::{Error, ErrorKind};
use crate::protocol::{Lexeme, Lexemes, NoActions, Sink};
use crate::scanner::Token;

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
    // The generalized driver reads all its tokens before it runs any action.
    if let Some(watch) = source.watch().filter(|_| K::LISTENS)
        && !engine.syntax().tables.generalized
    {
        let source = (&mut source, watch);
        return super::feedback::recover(engine, settings, source, sink, repairs, is_least);
    }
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
    let mut buffered = Buffered::<I::Token, S>::new();
    let has_room = I::IS_SCANNED
        || buffered.fill(
            source,
            #[cfg(feature = "alloc")]
            settings,
        );
    // Borrowed from the input and not from `source`, which is read on.
    let text = source.lexeme(Token::default()).text;
    let mut original = Original::of_text(engine.syntax(), text, G::next_token);
    let mut payloads = &mut [][..];
    if !I::IS_SCANNED {
        payloads = buffered.lend(&mut original, source.text().is_some());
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
                error.blame_capacity::<S>();
            }
            return Err(error);
        }
    }
    let mut outcome = pass(engine, Replay::new(source, original, payloads, repairs), Some(sink));
    match &mut outcome {
        Err(error) if is_repairable(error) && !has_room => error.blame_capacity::<S>(),
        _ => *is_least = planned == Ok(Some(true)),
    }
    outcome
}

/// Plans with the smallest planner that will do.
#[inline(always)]
pub(super) fn plan_for<G: Language, S: Storage>(
    engine: &mut Engine<G, S>,
    settings: Settings,
    original: &Original<'_>,
    repairs: &mut Repairs<S>,
) -> Result<Option<bool>, Full> {
    // The lexicon is a constant here, so only one of the planners is linked.
    #[cfg(not(feature = "alloc"))]
    if super::draft::only_short_inputs::<S>() && !engine.syntax().lexicon.has_modes() {
        let lookup = Of::<G>(engine.language);
        return super::planner::small::plan(original, lookup.erased(), settings, repairs);
    }
    plan_in_full(engine, settings, original, repairs)
}

/// Hands the planner what it needs of the language `G`.
#[inline(always)]
pub(super) fn plan_in_full<G: Language, S: Storage>(
    Engine { language, depth_limit, stacks }: &mut Engine<G, S>,
    settings: Settings,
    original: &Original<'_>,
    repairs: &mut Repairs<S>,
) -> Result<Option<bool>, Full> {
    let (syntax, lookup) = (G::syntax(*language), Of::<G>(*language));
    let check = &mut |entries: &[_]| count_fragment(&syntax.tables, stacks, entries);
    let (lookup, depth_limit) = (lookup.erased(), *depth_limit);
    let planned = plan(Task { original, lookup, check, settings, depth_limit }, repairs);
    #[cfg(feature = "alloc")]
    repairs.list.iter_mut().for_each(|repair| repair.note_lexer_errors(original.flaws));
    planned
}

/// Parses a sentence. With no heap, one copy of the parser serves with a sink and without, since
/// each takes more than a kilobyte.
#[inline(always)]
pub(super) fn pass<
    'input,
    G: Language,
    S: Storage,
    I: Lexemes<'input>,
    K: Sink<Lexeme<'input, I::Token>>,
>(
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

pub(super) fn is_repairable<E>(error: &Error<E>) -> bool {
    use ErrorKind::{InvalidText, UnexpectedEnd, UnexpectedToken};
    matches!(error.kind(), UnexpectedToken | UnexpectedEnd | InvalidText)
}
