//! Fixed buffers and feeds. `no_heap/Cargo.toml` runs these tests again with no `alloc`.

#![allow(clippy::result_large_err, reason = "with no heap there is nowhere to box an error")]

mod adjustable;
mod buffers;
mod builds;
mod chunks;
mod derive;
#[cfg(feature = "miette")]
mod diagnostics;
mod feeds;
#[cfg(feature = "alloc")]
mod firmware;
mod grammars;
mod holes;
#[cfg(feature = "alloc")]
mod precedence;
#[cfg(feature = "alloc")]
mod random_grammars;
mod recovery;
#[cfg(feature = "alloc")]
#[path = "../support/mod.rs"]
mod support;

/// The storage that the others are compared with.
#[cfg(feature = "alloc")]
type Roomy = lrsub::Heap;
#[cfg(not(feature = "alloc"))]
type Roomy = lrsub::Fixed<64, 512, 512, 4096, 32>;

/// All that an error says. `Error`'s own `==` leaves out where it is.
///
/// That a bracket is never closed is left out, since a feed cannot know what is still to come.
fn facts<E: std::fmt::Debug + std::fmt::Display>(error: lrsub::Error<E>) -> String {
    let text = error.to_string();
    let text = text
        .rsplit_once("; the ")
        .filter(|it| it.1.ends_with("never closed"))
        .map_or(&*text, |it| it.0);
    format!("{text} at token {}: {error:?}", error.token_index())
}
