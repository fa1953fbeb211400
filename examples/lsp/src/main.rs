//! A language server over standard input and output. To serve another language, add it to the table in
//! `languages.rs`: the other files know no grammar.

mod completion;
mod document;
mod errors;
mod highlights;
mod language;
mod languages;
mod publisher;
mod server;
mod structure;
mod transport;

#[path = "../../lua/grammar.rs"]
#[allow(dead_code, reason = "the server reads no value")]
mod lua;
#[path = "../../python/grammar.rs"]
#[allow(dead_code, reason = "the server reads no value")]
mod python;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    server::serve()
}
