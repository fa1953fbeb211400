//! RFC 8259. Each parser gives `None` for a text that is not JSON.

pub mod by_hand;
pub mod by_logos;
pub mod by_winnow;
pub mod tokens;
pub mod tree;

use tree::Value;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::vec_init_then_push, reason = "lists grow as in the other parsers")]
    tables,
    "/json_tables.rs"
);
lalrpop_util::lalrpop_mod!(
    #[allow(clippy::vec_init_then_push, reason = "lists grow as in the other parsers")]
    ascent,
    "/json_ascent.rs"
);

pub fn by_lalrpop_tables(text: &str) -> Option<Value<'_>> {
    tables::JsonParser::new().parse(tokens::spanned(text)).ok()
}

pub fn by_lalrpop_ascent(text: &str) -> Option<Value<'_>> {
    ascent::JsonParser::new().parse(tokens::spanned(text)).ok()
}

/// Its own tree, with maps and with strings that it decodes and owns.
pub fn by_serde(text: &str) -> Option<impl Sized> {
    serde_json::from_str::<serde_json::Value>(text).ok()
}

/// Its own tree, in one arena with a decoded copy of the text.
pub fn by_sonic(text: &str) -> Option<impl Sized> {
    sonic_rs::from_str::<sonic_rs::Value>(text).ok()
}
