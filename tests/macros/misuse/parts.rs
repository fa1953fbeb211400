lrsub::grammar! {
    part faulty;

    token NUM: u8 = r"[0-9]+";
    rule number -> u8 { digits:NUMM => digits }
}

lrsub::grammar! {
    grammar UnknownName;
    include faulty;
    pub rule start { number }
}

lrsub::grammar! {
    part mistyped;

    rule flag -> bool { "on" => "yes" }
}

lrsub::grammar! {
    grammar WrongType;
    include mistyped;
    pub rule start -> bool { flag }
}

lrsub::grammar! {
    #[lrsub(lookahead = 2)]
    part with_options;
}

lrsub::grammar! {
    part unreadable;

    rule list { "a" | "b" }
}

lrsub::grammar! {
    grammar ToldOnce;
    include unreadable;
    pub rule start { list }
}

lrsub::grammar! {
    grammar Misplaced;
    include "lexical.rs";
    pub include mistyped;
    mode inner { include mistyped; }
    part late;
    pub rule start { "a" }
}

lrsub::grammar! {
    grammar Twice;
    include shared_parts::tokens::common;
    token NUM = r"[0-7]+";
    pub rule start { NUM }
}

lrsub::grammar! {
    grammar Unknown;
    include nowhere;
    pub rule start { "a" }
}

lrsub::grammar! {
    grammar ConflictInAnotherCrate;
    include shared_parts::common;
    pub rule start { time "x", NUM "s" "x" }
}

mistyped! {}

fn main() {}
