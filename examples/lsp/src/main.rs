//! A language server over standard input and output. To serve another language, change the grammar
//! here: the other files know only the traits `Grammar` and `Actions`.

mod completion;
mod document;
mod errors;
mod server;

#[path = "../../lua/grammar.rs"]
#[allow(dead_code, reason = "the server reads no value")]
mod lua;

use std::error::Error;

use lsp_server::Connection;

fn main() -> Result<(), Box<dyn Error>> {
    let (connection, threads) = Connection::stdio();
    server::serve::<lua::Lua>(connection)?;
    Ok(threads.join()?)
}
