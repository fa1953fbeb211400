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
    #[lrsub(kinds = kind, views = view)]
    pub grammar Lua;

    skip r"[ \t\n\r\x0B\x0C]+";
    skip COMMENT = br"\A#[^\n]*";
    skip COMMENT = r"--\[=*\[" with long_bracket;
    skip COMMENT = br"--([^\[\r\n][^\r\n]*|\[=*([^=\[\r\n][^\r\n]*)?)?";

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
        #[name(EmptyStatement)] ";" => Statement::Empty,
        #[name(Assignment)]
        targets:variable+ % "," "=" values:exprs => Statement::Assign { targets, values },
        // A `(` goes on with the call, even from the next line.
        #[name(CallStatement)] #[yield_to("(")] call:call => Statement::Call(call),
        #[name(Label)] "::" name:NAME "::" => Statement::Label(name),
        #[name(BreakStatement)] "break" => Statement::Break,
        #[name(GotoStatement)] "goto" label:NAME => Statement::Goto(label),
        #[name(DoStatement)] "do" body:block "end" => Statement::Do(body),
        #[name(WhileStatement)] "while" condition:expr "do" body:block "end" => {
            Statement::While(Box::new(Branch { condition, body }))
        }
        #[name(RepeatStatement)] "repeat" body:block "until" condition:expr => {
            Statement::Repeat(Box::new(Branch { condition, body }))
        }
        #[name(IfStatement)]
        "if" condition:expr "then" body:block mut branches:("elseif" branch)*
        otherwise:("else" block)? "end" => {
            branches.insert(0, Branch { condition, body });
            Statement::If { branches, otherwise: otherwise.map(Box::new) }
        }
        #[name(NumericFor)]
        "for" name:NAME "=" start:expr "," limit:expr step:("," expr)? "do" body:block "end" => {
            Statement::NumericFor(Box::new(NumericFor { name, start, limit, step, body }))
        }
        #[name(GenericFor)] "for" names:NAME+ % "," "in" values:exprs "do" body:block "end" => {
            Statement::GenericFor(Box::new(GenericFor { names, values, body }))
        }
        #[name(FunctionDefinition)]
        "function" path:NAME+ % "." method:(":" NAME)? function:function_body => {
            Statement::Function { path, method, function }
        }
        #[name(LocalFunction)] "local" "function" name:NAME function:function_body => {
            Statement::LocalFunction { name, function }
        }
        #[name(LocalDeclaration)] "local" names:local+ % "," values:("=" exprs)? => {
            Statement::Local { names, values: values.unwrap_or_default() }
        }
    }

    #[inline]
    rule branch -> Branch<'input> {
        elseif_condition:expr "then" elseif_body:block => {
            Branch { condition: elseif_condition, body: elseif_body }
        }
    }

    rule local -> Local<'input> {
        name:NAME attribute:("<" NAME ">")? => Local { name, attribute },
    }

    // Inlined, an `end` is in one production with its `function`, so a message can name the opener.
    #[inline]
    rule function_body -> Box<Function<'input>> {
        "(" parameters:parameters ")" body:block "end" => {
            let (parameters, is_variadic) = parameters;
            Box::new(Function { parameters, is_variadic, body })
        }
    }

    rule parameters -> (Vec<&'input str>, bool) {
        dots:"..."? => (Vec::new(), dots.is_some()),
        names:NAME+ % "," dots:(_:"," "...")? => (names, dots.is_some()),
    }

    #[inline]
    rule exprs -> Vec<Expr<'input>> { expr+ % "," }

    rule expr -> Expr<'input> {
        #[name(Nil)] "nil" => Expr::Nil,
        #[name(True)] "true" => Expr::Bool(true),
        #[name(False)] "false" => Expr::Bool(false),
        #[name(Varargs)] "..." => Expr::Varargs,
        #[name(NumberLiteral)] number:NUMBER => Expr::Number(number),
        #[name(StringLiteral)] string:STRING => Expr::String(string),
        #[name(AnonymousFunction)] "function" function:function_body => Expr::Function(function),
        #[name(TableExpr)] table:table,
        #[name(PrefixExpr)] #[yield_to("(")] prefix:prefix,
        #[name(Binary)] left:expr op:binary_op right:expr => left.binary(op, right),
        #[name(Unary)] #[prec(UNARY)] op:unary_op operand:expr => Expr::Unary(op, Box::new(operand)),
    }

    rule prefix -> Expr<'input> {
        #[name(VariablePrefix)] variable:variable,
        #[name(CallPrefix)] call:call,
        #[name(Parenthesized)] "(" inner:expr ")" => Expr::Parenthesized(Box::new(inner)),
    }

    rule variable -> Expr<'input> {
        #[name(Name)] name:NAME => Expr::Name(name),
        #[name(Index)] base:prefix "[" key:expr "]" => base.suffixed(Suffix::Index(key)),
        #[name(Member)] base:prefix "." member:NAME => base.suffixed(Suffix::Field(member)),
    }

    rule call -> Expr<'input> {
        #[name(FunctionCall)]
        callee:prefix arguments:arguments => callee.suffixed(Suffix::Call(arguments)),
        #[name(MethodCall)] base:prefix ":" method:NAME arguments:arguments => {
            base.suffixed(Suffix::Method(method, arguments))
        }
    }

    rule arguments -> Vec<Expr<'input>> {
        #[name(ArgumentList)] "(" values:expr* % "," ")",
        #[name(TableArgument)] table:table => vec![table],
        #[name(StringArgument)] string:STRING => vec![Expr::String(string)],
    }

    rule table -> Expr<'input> {
        "{" fields:field* %% ("," | ";") "}" => Expr::Table(fields),
    }

    rule field -> Field<'input> {
        #[name(KeyedField)] "[" key:expr "]" "=" value:expr => Field::Keyed(key, value),
        #[name(NamedField)] name:NAME "=" value:expr => Field::Named(name, value),
        #[name(PositionalField)] value:expr => Field::Positional(value),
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
