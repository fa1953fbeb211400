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

fn main() {}
