lrsub::grammar! {
    /// The tokens of the whole language.
    pub(crate) part lexical;

    skip r"\s+";
    token NUM: i64 = r"[0-9]+";
    token NAME = r"[a-z]+";
}
