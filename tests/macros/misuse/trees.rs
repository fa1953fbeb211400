lrsub::grammar! {
    grammar Names;

    pub rule statement {
        #[name("If")] "if" operator,
        #[name] "do",
        #[name(While)] #[name(Loop)] "while",
    }
    #[inline]
    rule operator { #[name(Plus)] "+", "-" }
}

lrsub::grammar! {
    #[lrsub(kinds, views = "view")]
    grammar NoModules;

    pub rule word { "a" }
}

lrsub::grammar! {
    #[lrsub(kinds = syntax, views = syntax)]
    grammar OneModule;

    pub rule word { "a" }
}

lrsub::grammar! {
    #[lrsub(kinds = kind, views = view)]
    grammar Broken;

    pub rule word { #[name(First)] "a" missing }
}

// A mistake in the grammar causes no more errors here.
fn main() {
    let _ = (kind::word::First, view::First::cast);
}
