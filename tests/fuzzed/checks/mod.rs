//! What must hold of any bytes. Each fuzz target in `fuzz/` calls one of these functions, which
//! panics if it does not.

mod agreement;
mod drivers;
mod editing;
mod feeds;
mod generated;
mod languages;
mod readers;
mod repairs;
mod scanner;
#[path = "../../editor/checks.rs"]
mod trees;
mod versions;

pub use drivers::drivers;
pub use editing::editing;
pub use readers::{language, yacc};
pub use scanner::scanner;

/// The bytes before the first `separator` and those after it.
fn cut(bytes: &[u8], separator: u8) -> (&[u8], &[u8]) {
    let mut parts = bytes.splitn(2, |&byte| byte == separator);
    (parts.next().unwrap_or_default(), parts.next().unwrap_or_default())
}
