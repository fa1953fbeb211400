//! Lua 5.4, after section 9 of its reference manual.

#[path = "ast.rs"]
pub mod ast;
#[path = "literals.rs"]
pub mod literals;

use ast::{
    BinaryOp, Block, Branch, Bytes, Expr, Field, Function, GenericFor, Local, Number, NumericFor,
    Statement, Suffix, UnaryOp,
};
use literals::long_bracket;

lrsub::grammar! {
    /// A Lua chunk.
    pub grammar Lua;

    skip r"[ \t\n\r\x0B\x0C]+";
    skip br"\A#[^\n]*";
    skip r"--\[=*\[" with long_bracket;
    skip br"--([^\[\r\n][^\r\n]*|\[=*([^=\[\r\n][^\r\n]*)?)?";

    #[display("a name")]
    token NAME = r"[A-Za-z_][A-Za-z0-9_]*";

    #[display("a number")]
    token NUMBER: Number =
        r"([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?"
        | r"0[xX]([0-9a-fA-F]+\.?[0-9a-fA-F]*|\.[0-9a-fA-F]+)([pP][+-]?[0-9]+)?"
        => literals::number;

    // No rule accepts this. It keeps `3x` and `1..2` from being read as two tokens each.
    #[display("a malformed number")]
    #[priority(-1)]
    token MALFORMED_NUMBER =
        r"\.?[0-9]([0-9a-fA-F.]|[eE][+-])*[A-Za-z_]?" | r"0[xX]([0-9a-fA-F.]|[pP][+-]?)*[A-Za-z_]?";

    // An escape of one or two digits cannot come before a digit, and one of three is at most 255.
    #[display("a string")]
    token STRING: Bytes<'input> =
        br#"(?x) " ( [0-9] | (\\[0-9]{1,2})* ( [^"\\\r\n0-9] | \\ (
            [abfnrtv\\"'] | \r\n? | \n\r? | z\s* | [01][0-9]{2} | 2[0-4][0-9] | 25[0-5]
            | x[[:xdigit:]]{2} | u\{ 0* [0-7]? [[:xdigit:]]{1,7} \}
        ) ) )* (\\[0-9]{1,2})* " "#
        | br#"(?x) ' ( [0-9] | (\\[0-9]{1,2})* ( [^'\\\r\n0-9] | \\ (
            [abfnrtv\\"'] | \r\n? | \n\r? | z\s* | [01][0-9]{2} | 2[0-4][0-9] | 25[0-5]
            | x[[:xdigit:]]{2} | u\{ 0* [0-7]? [[:xdigit:]]{1,7} \}
        ) ) )* (\\[0-9]{1,2})* ' "#
        | br"\[=*\[" with long_bracket
        => literals::string;

    // What people bring along from other languages.
    mistake "!=" for "~=";
    mistake "&&" for "and";
    mistake "||" for "or";
    mistake "!" for "not";
    mistake "elif" | "elsif" for "elseif";
    mistake "+=" | "-=" => "Lua has no compound assignment";

    left "or";
    left "and";
    left "<" ">" "<=" ">=" "~=" "==";
    left "|";
    left "~";
    left "&";
    left "<<" ">>";
    right "..";
    left "+" "-";
    left "*" "/" "//" "%";
    right UNARY;
    right "^";

    pub rule block -> Block<'input> {
        statements:statement* results:("return" expr* % "," ";"?)? => Block { statements, results },
    }

    rule statement -> Statement<'input> {
        ";" => Statement::Empty,
        targets:variable+ % "," "=" values:exprs => Statement::Assign { targets, values },
        // A `(` goes on with the call, even from the next line.
        #[yield_to("(")] call:call => Statement::Call(call),
        "::" name:NAME "::" => Statement::Label(name),
        "break" => Statement::Break,
        "goto" name:NAME => Statement::Goto(name),
        "do" body:block "end" => Statement::Do(body),
        "while" condition:expr "do" body:block "end" => {
            Statement::While(Box::new(Branch { condition, body }))
        }
        "repeat" body:block "until" condition:expr => {
            Statement::Repeat(Box::new(Branch { condition, body }))
        }
        "if" first:branch mut branches:("elseif" branch)* otherwise:("else" block)? "end" => {
            branches.insert(0, first);
            Statement::If { branches, otherwise: otherwise.map(Box::new) }
        }
        "for" name:NAME "=" start:expr "," limit:expr step:("," expr)? "do" body:block "end" => {
            Statement::NumericFor(Box::new(NumericFor { name, start, limit, step, body }))
        }
        "for" names:NAME+ % "," "in" values:exprs "do" body:block "end" => {
            Statement::GenericFor(Box::new(GenericFor { names, values, body }))
        }
        "function" path:NAME+ % "." method:(":" NAME)? function:function_body => {
            Statement::Function { path, method, function }
        }
        "local" "function" name:NAME function:function_body => {
            Statement::LocalFunction { name, function }
        }
        "local" names:local+ % "," values:("=" exprs)? => {
            Statement::Local { names, values: values.unwrap_or_default() }
        }
    }

    #[inline]
    rule branch -> Branch<'input> {
        condition:expr "then" body:block => Branch { condition, body },
    }

    rule local -> Local<'input> {
        name:NAME attribute:("<" NAME ">")? => Local { name, attribute },
    }

    // Inlined, an `end` is in one production with its `function`, so a message can name the opener.
    #[inline]
    rule function_body -> Box<Function<'input>> {
        "(" (parameters, is_variadic):parameters ")" body:block "end" => {
            Box::new(Function { parameters, is_variadic, body })
        }
    }

    rule parameters -> (Vec<&'input str>, bool) {
        dots:"..."? => (Vec::new(), dots.is_some()),
        names:NAME+ % "," dots:("," "...")? => (names, dots.is_some()),
    }

    #[inline]
    rule exprs -> Vec<Expr<'input>> { expr+ % "," }

    rule expr -> Expr<'input> {
        "nil" => Expr::Nil,
        "true" => Expr::Bool(true),
        "false" => Expr::Bool(false),
        "..." => Expr::Varargs,
        number:NUMBER => Expr::Number(number),
        string:STRING => Expr::String(string),
        "function" function:function_body => Expr::Function(function),
        table,
        #[yield_to("(")] prefix,
        left:expr op:binary_op right:expr => left.binary(op, right),
        #[prec(UNARY)] op:unary_op operand:expr => Expr::Unary(op, Box::new(operand)),
    }

    rule prefix -> Expr<'input> {
        variable,
        call,
        "(" inner:expr ")" => Expr::Parenthesized(Box::new(inner)),
    }

    rule variable -> Expr<'input> {
        name:NAME => Expr::Name(name),
        base:prefix "[" key:expr "]" => base.suffixed(Suffix::Index(key)),
        base:prefix "." name:NAME => base.suffixed(Suffix::Field(name)),
    }

    rule call -> Expr<'input> {
        base:prefix arguments:arguments => base.suffixed(Suffix::Call(arguments)),
        base:prefix ":" name:NAME arguments:arguments => {
            base.suffixed(Suffix::Method(name, arguments))
        }
    }

    rule arguments -> Vec<Expr<'input>> {
        "(" expr* % "," ")",
        table:table => vec![table],
        string:STRING => vec![Expr::String(string)],
    }

    rule table -> Expr<'input> {
        "{" fields:field* %% ("," | ";") "}" => Expr::Table(fields),
    }

    rule field -> Field<'input> {
        "[" key:expr "]" "=" value:expr => Field::Keyed(key, value),
        name:NAME "=" value:expr => Field::Named(name, value),
        value:expr => Field::Positional(value),
    }

    // Inlined, each operator brings its own precedence.
    #[inline]
    rule binary_op -> BinaryOp {
        "or" => BinaryOp::Or,
        "and" => BinaryOp::And,
        "<" => BinaryOp::Less,
        ">" => BinaryOp::Greater,
        "<=" => BinaryOp::LessEqual,
        ">=" => BinaryOp::GreaterEqual,
        "~=" => BinaryOp::NotEqual,
        "==" => BinaryOp::Equal,
        "|" => BinaryOp::BitOr,
        "~" => BinaryOp::BitXor,
        "&" => BinaryOp::BitAnd,
        "<<" => BinaryOp::ShiftLeft,
        ">>" => BinaryOp::ShiftRight,
        ".." => BinaryOp::Concat,
        "+" => BinaryOp::Add,
        "-" => BinaryOp::Subtract,
        "*" => BinaryOp::Multiply,
        "/" => BinaryOp::Divide,
        "//" => BinaryOp::FloorDivide,
        "%" => BinaryOp::Modulo,
        "^" => BinaryOp::Power,
    }

    rule unary_op -> UnaryOp {
        "-" => UnaryOp::Negate,
        "not" => UnaryOp::Not,
        "#" => UnaryOp::Length,
        "~" => UnaryOp::BitNot,
    }
}
