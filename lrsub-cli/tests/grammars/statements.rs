lrsub::grammar! {
    /// Converted from yacc, without its actions.
    pub grammar Statements;

    skip r"[ \t\r]+";
    // A yacc file has no patterns. Replace these with your scanner's.
    #[display("number")] token NUM = "NUM";
    token IF = "if";
    token ELSE = "else";
    token LE = "<=";
    token type = "type";

    nonassoc LE;
    left "+" "-";
    right NEG;

    pub rule stmt_list {
        (),
        stmt_list stmt "\n",
    }

    rule stmt {
        IF "(" expr ")" action_1 stmt,
        IF "(" expr ")" ELSE stmt,
        #[yield_to(ELSE)] "a" stmt,
        "a" stmt ELSE stmt,
        expr,
        type first,
        type second,
        !,
    }

    rule first { "!" }

    rule second {
        #[yield_to(ELSE, "\n")] "!",
        "!" "!",
    }

    rule expr {
        expr LE expr,
        expr "+" expr,
        expr "-" expr,
        #[prec(NEG)] "-" expr,
        NUM,
    }

    rule action_1 { () }
}
