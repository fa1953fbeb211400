lrsub::grammar! {
    grammar Declarations;
    pattern TWICE = r"a";
    pattern TWICE = r"b";
    pattern "quoted" = r"c";
    pattern SEVERAL = r"d" | r"e";
    pattern CALLS = r"f" with rest;
    #[ignore_case] pattern MARKED = r"g";
    #[contextual] skip " ";
    pub rule s { "a" }
}

lrsub::grammar! {
    grammar Regexes;
    pattern DIGITS = r"[0-9]+";
    pattern NESTED = r"\((?&INNER)\)";
    pattern INNER = r"(?&NESTED)*";
    token INT = r"(?&DIGIT)";
    token MIDDLE = r"a(?=b)c";
    token LAST = r"d(?=$)";
    token BEHIND = r"(?<=e)f";
    pub rule s { INT MIDDLE LAST BEHIND }
}

lrsub::grammar! {
    grammar Outside;
    tokens bool;
    #[contextual] token "yes" = true;
    pub rule s { "yes" }
}

lrsub::grammar! {
    grammar Skips;
    skip DOC = r"///.*";
    skip TYPED: String = r"#.*";
    skip BARE r"%.*";
    skip CLASH = " ";
    token CLASH = "!";
    pub rule s { DOC "a", DOC+ "b", DOC* "c" }
}

lrsub::grammar! {
    grammar Comments;
    skip COMMENT = r"//.*";
    skip DOC = r"///.*";
    pub rule s { "a" }
}

fn main() {}
