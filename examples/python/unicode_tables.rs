//! Unicode's tables for the grammar, from two crates.

use unicode_normalization::UnicodeNormalization;

use super::grammar::unicode::{TABLES, Tables};

pub fn install() {
    TABLES.get_or_init(|| Tables { normalize: |text| text.nfkc().collect(), character });
}

/// The crate overlooks spaces, hyphens and underscores in a name. Python overlooks only case.
fn character(name: &str) -> Option<char> {
    let found = unicode_names2::character(name)?;
    let proper = unicode_names2::name(found).map(|name| name.to_string()).unwrap_or_default();
    let letters = |name: &str| name.replace([' ', '-', '_'], "").to_ascii_uppercase();
    let is_alias = letters(name) != letters(&proper);
    (is_alias || name.eq_ignore_ascii_case(&proper)).then_some(found)
}
