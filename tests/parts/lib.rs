//! Parts for other crates to include. This crate knows lrsub by another name than they do.

/// A number of seconds.
#[derive(Debug, PartialEq)]
pub struct Seconds(pub u32);

/// The tokens.
pub mod tokens {
    generator::grammar! {
        /// Numbers, with spaces between them.
        pub part common;

        skip " ";
        token NUM: u32 = r"[0-9]+";
    }
}

generator::grammar! {
    /// A length of time. Another part of this crate has the same name.
    pub part common;

    include crate::tokens::common;

    rule time -> crate::Seconds {
        count:NUM "s" => crate::Seconds(count),
        count:NUM "min" => crate::Seconds(60 * count),
    }
}
