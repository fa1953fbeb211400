//! Python 3.11: what its `ast.parse` accepts.

#[path = "ast.rs"]
pub mod ast;
#[path = "error.rs"]
pub mod error;
#[path = "lists.rs"]
mod lists;
#[path = "literals.rs"]
mod literals;
#[path = "nodes.rs"]
mod nodes;
#[path = "strings.rs"]
mod strings;
#[path = "targets.rs"]
mod targets;
#[path = "template.rs"]
mod template;
#[path = "unicode.rs"]
pub mod unicode;
#[path = "walk.rs"]
mod walk;

use ast::*;
use error::{Invalid, invalid};
use lists::Slot;
use strings::Strings;

lrsub::grammar! {
    /// A Python module.
    #[lrsub(kinds = kind)]
    pub grammar Python;

    error Invalid;

    // ---- Tokens ----

    skip r"[ \t\f\r\n]+" | r"\A\u{FEFF}";
    skip COMMENT = r"#[^\r\n\x00]*";

    layout {
        line_end NEWLINE;
        indent INDENT DEDENT;
        brackets "(" ")" "[" "]" "{" "}";
        continuation "\\";
    }

    #[display("a name")]
    token NAME = r"[_\p{XID_Start}]\p{XID_Continue}*";

    pattern DIGITS = r"[0-9](_?[0-9])*";
    pattern EXPONENT = r"[eE][+-]?(?&DIGITS)";
    pattern FLOAT = r"((?&DIGITS)\.(?&DIGITS)?|\.(?&DIGITS))(?&EXPONENT)?|(?&DIGITS)(?&EXPONENT)";
    pattern IMAGINARY = r"((?&FLOAT)|(?&DIGITS))[jJ]";
    pattern INTEGER =
        r"[1-9](_?[0-9])*|0(_?0)*|0[xX](_?[0-9a-fA-F])+|0[oO](_?[0-7])+|0[bB](_?[01])+";

    #[display("a number")]
    token NUMBER: Number<'input> = r"(?&INTEGER)|(?&FLOAT)|(?&IMAGINARY)" =>? literals::number;

    // No rule accepts this. It keeps `012`, `0or` and `1as` from being read as two tokens each.
    // Some keywords may follow a number directly, as in `1if x else 2`.
    #[display("a malformed number")]
    #[priority(-1)]
    token MALFORMED_NUMBER =
        r"[0-9][0-9_]*|0[bBoOxX][0-9_]*" | r"((?&INTEGER)|(?&FLOAT)|(?&IMAGINARY))(as|from)";

    pattern ESCAPE = r"\\(\r\n|[^\x00])";
    pattern SINGLE = r"'([^'\\\r\n\x00]|(?&ESCAPE))+'|'''('{0,2}([^'\\\x00]|(?&ESCAPE)))*'''";
    pattern DOUBLE = r#""([^"\\\r\n\x00]|(?&ESCAPE))+"|"""("{0,2}([^"\\\x00]|(?&ESCAPE)))*""""#;
    // Three quotes always open a long string, even one that is never closed.
    pattern QUOTED = r#"(?&SINGLE)|(?&DOUBLE)|''(?!')|""(?!")"#;

    #[display("a string")]
    #[sample("''")]
    token STRING = r"([uU]|[rR]?[fF]?|[fF][rR])(?&QUOTED)";
    #[display("a bytes literal")]
    #[sample("b''")]
    token BYTES = r"([rR]?[bB]|[bB][rR])(?&QUOTED)";

    // The soft keywords are names wherever the parser cannot take the keyword.
    #[contextual] token "case" "_";

    // A statement can begin with either kind of `match`, so what follows decides. It is the keyword
    // before an operand, as in `match x`, and otherwise if the logical line ends in `:`.
    #[contextual]
    #[display("`match`")]
    #[sample("match")]
    token MATCH = r"match(?=[ \t]*(?&OPERAND))" | r"match(?=(?&LINE):[ \t\f]*[#\r\n])";

    // The start of a literal, or of any word but `and`, `or`, `if`, `in`, `is` and `not`.
    pattern OPERAND = r#"(?x)
        ['"{~0-9A-Z_b-hj-mp-z] | a[^n] | an[^d] | o[^r] | i[^fns] | n[^o] | no[^t]
        | (and|or|if|in|is|not)[0-9A-Za-z_]
    "#;

    // A logical line. A regex cannot count, so brackets are paired only five deep. From the sixth
    // on any closer may be the partner: no `match` statement is missed, and a `match(…)` that deep
    // is taken for one only if a later line is as deep and ends in `:`.
    pattern LINE = r"((?&CODE)|(?&OPEN)(?&DEPTH_1)(?&CLOSE))*(?&EMPTY)";
    pattern DEPTH_1 = r"((?&INSIDE)|(?&OPEN)(?&DEPTH_2)(?&CLOSE))*";
    pattern DEPTH_2 = r"((?&INSIDE)|(?&OPEN)(?&DEPTH_3)(?&CLOSE))*";
    pattern DEPTH_3 = r"((?&INSIDE)|(?&OPEN)(?&DEPTH_4)(?&CLOSE))*";
    pattern DEPTH_4 = r"((?&INSIDE)|(?&OPEN)(?&DEPTH_5)(?&CLOSE))*";
    pattern DEPTH_5 = r"((?&INSIDE)|(?&OPEN)((?&INSIDE)|(?&OPEN)|(?&CLOSE))*(?&CLOSE))*";
    pattern OPEN = r"(?&EMPTY)[(\[{]";
    pattern CLOSE = r"(?&EMPTY)[)\]}]";
    pattern INSIDE = r"(?&CODE)|(?&EMPTY)(#[^\r\n]*)?[\r\n]";
    // Empty strings are read with what follows them, so that they never take two of three quotes.
    pattern EMPTY = r#"("")?(''"")*('')?"#;
    pattern CODE = r#"(?x)
          (?&EMPTY) ( [^'"\\\#\r\n()\[\]{}] | (?&ESCAPE) )
        | ( ('')? (""'')* "" )? (?&SINGLE)
        | ( ("")? (''"")* '' )? (?&DOUBLE)
    "#;

    // What people bring along from Python 2 and from other languages.
    mistake "<>" for "!=";
    mistake "===" for "==";
    mistake "=" for "==" => "a comparison is written `==`";
    mistake "&&" for "and";
    mistake "||" for "or";
    mistake "!" for "not";
    mistake "else" "if" | "elseif" | "elsif" for "elif";
    mistake "catch" for "except";
    mistake "print" STRING | "print" NAME => "`print` is a function: write `print(…)`";
    mistake "++" => "Python has no `++`: write `+= 1`";
    mistake MALFORMED_NUMBER => "this number is malformed; an octal one begins with `0o`";

    left "or";
    left "and";
    right "not";

    left "|";
    left "^";
    left "&";
    left "<<" ">>";
    left "+" "-";
    left "*" "@" "/" "//" "%";
    right UNARY;
    right "**";

    // ---- Statements ----

    pub rule module -> Block<'input> { statements:statement* }

    #[display("a statement")]
    rule statement -> Stmt<'input> {
        line,
        definition,
        #[name(Decorated)]
        decorators:("@" named NEWLINE)+ definition:definition => definition.decorated(decorators),
        at @ kind:compound => kind.at(at),
        at @ ! => StmtKind::Error.at(at),
    }

    rule block -> Block<'input> {
        ":" NEWLINE INDENT statements:statement+ DEDENT,
        ":" line:line => vec![line],
    }

    rule line -> Stmt<'input> {
        at @ kind:simple ";"? NEWLINE => kind.at(at),
        #[span(all)] at @ first:simple mut rest:(";" next_simple)+ ";"? NEWLINE => {
            rest.insert(0, first.at(at));
            StmtKind::Sequence(rest).at(all)
        }
    }

    #[inline]
    rule next_simple -> Stmt<'input> { at @ kind:simple => kind.at(at) }

    rule simple -> StmtKind<'input> {
        #[name(ExpressionStatement)] value:value => StmtKind::Expr(value),
        #[name(Assignment)]
        targets:(assigned "=")+ value:value => StmtKind::Assign { targets, value: value.into() },
        #[name(AugmentedAssignment)] left:augmented op:augmented_op right:value => {
            StmtKind::AugmentedAssign(Box::new(Binary { left, op, right }))
        }
        #[name(AnnotatedAssignment)] target:annotated ":" annotation:expr value:("=" value)? => {
            StmtKind::AnnotatedAssign(Box::new(AnnotatedAssign { target, annotation, value }))
        }
        #[name(DeleteStatement)] "del" targets:deleted+ %% "," => StmtKind::Delete(targets),
        #[name(PassStatement)] "pass" => StmtKind::Pass,
        #[name(BreakStatement)] "break" => StmtKind::Break,
        #[name(ContinueStatement)] "continue" => StmtKind::Continue,
        #[name(ReturnStatement)] "return" value:exprs? => StmtKind::Return(value),
        #[name(RaiseStatement)] "raise" => StmtKind::Raise { exception: None, cause: None },
        #[name(RaiseStatement)] "raise" exception:expr cause:("from" expr)? => {
            StmtKind::Raise { exception: Some(exception.into()), cause: cause.map(Box::new) }
        }
        #[name(AssertStatement)] "assert" test:expr message:("," expr)? => {
            StmtKind::Assert { test: test.into(), message: message.map(Box::new) }
        }
        #[name(GlobalStatement)] "global" names:name+ % "," => StmtKind::Global(names),
        #[name(NonlocalStatement)] "nonlocal" names:name+ % "," => StmtKind::Nonlocal(names),
        #[name(Import)] "import" names:alias<path>+ % "," => StmtKind::Import(names),
        #[name(ImportFrom)] "from" (level, module):source "import" names:imported => {
            StmtKind::ImportFrom(Box::new(ImportFrom { level, module, names }))
        }
    }

    #[inline]
    rule value -> Expr<'input> { exprs, yield }

    rule compound -> StmtKind<'input> {
        #[name(IfStatement)] first:branch<"if"> elifs:branch<"elif">* otherwise:clause<"else"> => {
            StmtKind::If(Box::new(If { first, elifs, otherwise }))
        }
        #[name(WhileStatement)] "while" test:named body:block otherwise:clause<"else"> => {
            StmtKind::While(Box::new(While { test, body, otherwise }))
        }
        #[name(ForStatement)] is_async:async "for" target:targets "in" iterable:exprs body:block
        otherwise:clause<"else"> => {
            StmtKind::For(Box::new(For { is_async, target, iterable, body, otherwise }))
        }
        #[name(TryStatement)] "try" body:block "finally" finally:block => {
            StmtKind::Try(Box::new(Try { body, finally, ..Try::default() }))
        }
        #[name(TryStatement)] "try" body:block (is_star, handlers):handlers otherwise:clause<"else">
        finally:clause<"finally"> => {
            StmtKind::Try(Box::new(Try { body, is_star, handlers, otherwise, finally }))
        }
        #[name(WithStatement)] is_async:async "with" items:with_items body:block => {
            StmtKind::With(Box::new(With { is_async, items, body }))
        }
        #[name(MatchStatement)]
        MATCH subject:(named | tuple<element>) ":" NEWLINE INDENT cases:case+ DEDENT => {
            StmtKind::Match { subject: subject.into(), cases }
        }
    }

    #[inline]
    rule async -> bool { word:"async"? => word.is_some() }

    #[inline]
    rule clause<Keyword> -> Block<'input> { body:(_:Keyword block)? => body.unwrap_or_default() }

    rule branch<Keyword> -> Branch<'input> {
        #[span(at)] _:Keyword test:named body:block => Branch { test, body, span: at.into() },
    }

    rule handlers -> (bool, Vec<Handler<'input>>) {
        handlers:(handler<"except"> | bare_handler)+ => (false, handlers),
        handlers:handler<("except" "*")>+ => (true, handlers),
    }

    rule handler<Keyword> -> Handler<'input> {
        #[span(at)] _:Keyword class:expr name:("as" name)? body:block => {
            Handler { class: Some(class), name, body, span: at.into() }
        }
    }

    rule bare_handler -> Handler<'input> {
        #[span(at)] "except" body:block => {
            Handler { class: None, name: None, body, span: at.into() }
        }
    }

    // After `with (`, only an `as` shows that this is no tuple. So the two begin alike.
    rule with_items -> Vec<WithItem<'input>> {
        items:with_item+ % "," => lists::split_tuple(items),
        "(" before:(element ",")* item:bound_item after:("," with_item)* ","? ")" =>? {
            Ok(lists::elements_as_items(before)?.into_iter().chain([item]).chain(after).collect())
        }
    }

    rule with_item -> WithItem<'input> {
        manager:expr => WithItem { manager, target: None },
        bound_item,
    }

    rule bound_item -> WithItem<'input> {
        manager:expr "as" target:target => WithItem { manager, target: Some(target) },
    }

    // ---- Targets ----

    rule assigned -> Expr<'input> { it:exprs =>? it.into_target(Context::Store) }
    rule augmented -> Expr<'input> { it:primary =>? it.into_augmented_target() }
    rule annotated -> Expr<'input> { it:primary =>? it.into_annotated_target() }
    rule deleted -> Expr<'input> { it:primary =>? it.into_target(Context::Delete) }

    #[display("a target")]
    rule target -> Expr<'input> {
        it:(primary | starred<primary>) =>? it.into_target(Context::Store),
    }

    rule targets -> Expr<'input> {
        target,
        tuple:tuple<target> => Expr { context: Context::Store, ..tuple },
    }

    // ---- Imports ----

    rule name -> Name<'input> { at @ text:NAME => Name { text, span: at.into() } }

    rule path -> Vec<Name<'input>> { name+ % "." }

    rule source -> (usize, Vec<Name<'input>>) {
        module:path => (0, module),
        dots:dots+ module:path? => (dots.iter().sum(), module.unwrap_or_default()),
    }

    rule dots -> usize { "." => 1, "..." => 3 }

    rule imported -> Vec<Alias<'input>> {
        alias<member>+ % ",",
        "(" alias<member>+ %% "," ")",
        at @ text:"*" => {
            let span = at.into();
            vec![Alias { path: vec![Name { text, span }], rename: None, span }]
        }
    }

    #[inline]
    rule member -> Vec<Name<'input>> { name:name => vec![name] }

    rule alias<Path> -> Alias<'input> {
        #[span(at)] path:Path rename:("as" name)? => Alias { path, rename, span: at.into() },
    }

    // ---- Functions and classes ----

    rule definition -> Stmt<'input> {
        #[name(FunctionDefinition)] #[span(at)]
        is_async:async "def" name:name "(" parameters:parameters<typed<expr>, typed<star_expr>> ")"
        returns:("->" expr)? body:block => {
            let decorators = vec![];
            let function = Function { decorators, is_async, name, parameters, returns, body };
            StmtKind::Function(Box::new(function)).at(at)
        }
        #[name(ClassDefinition)]
        #[span(at)] "class" name:name arguments:("(" arguments ")")? body:block => {
            let arguments = arguments.unwrap_or_default();
            StmtKind::Class(Box::new(Class { decorators: vec![], name, arguments, body })).at(at)
        }
    }

    rule parameters<Plain, Variadic> -> Vec<Parameter<'input>> {
        slots:slot<Plain, Variadic>* %% "," =>? lists::parameters(slots),
    }

    #[display("a parameter")]
    rule slot<Plain, Variadic> -> Slot<'input> {
        it:Plain default:("=" expr)? => {
            Slot::Parameter(Parameter { default: default.map(Box::new), ..it })
        }
        "/" => Slot::Slash,
        "*" => Slot::Star,
        "*" it:Variadic => Slot::Parameter(Parameter { kind: ParameterKind::Variadic, ..it }),
        "**" it:Plain => Slot::Parameter(Parameter { kind: ParameterKind::Keywords, ..it }),
    }

    rule typed<Annotation> -> Parameter<'input> {
        #[span(at)] name:name annotation:(":" Annotation)? => Parameter::new(name, annotation, at),
    }

    rule untyped -> Parameter<'input> { at @ name:name => Parameter::new(name, None, at) }

    #[inline]
    rule arguments -> Arguments<'input> { list:(argument_list ","?)? => list.unwrap_or_default() }

    rule argument_list -> Arguments<'input> {
        list:earlier_arguments value:(named | starred<expr>) =>? list.and_positional(value),
        list:earlier_arguments keyword:keyword => list.and_keyword(keyword),
    }

    #[inline]
    rule earlier_arguments -> Arguments<'input> { argument_list ",", => Arguments::default() }

    rule keyword -> Keyword<'input> {
        #[span(at)] name:NAME "=" value:expr => {
            Keyword { name: Some(name), value, span: at.into() }
        }
        #[span(at)] "**" value:expr => Keyword { name: None, value, span: at.into() },
    }

    // ---- Expressions, from the loosest to the tightest ----

    /// One or more items with at least one comma.
    rule commas<Item> -> Vec<Item> {
        mut items:(Item ",")+ last:Item? => {
            items.extend(last);
            items
        }
    }

    rule tuple<Item> -> Expr<'input> { at @ items:commas<Item> =>? ExprKind::Tuple(items).at(at) }

    rule starred<Item> -> Expr<'input> {
        #[span(at)] "*" inner:Item =>? ExprKind::Starred(Box::new(inner)).at(at),
    }

    #[display("an expression")]
    rule exprs -> Expr<'input> { expr, starred<operand>, tuple<star_expr> }

    #[display("an expression")]
    rule star_expr -> Expr<'input> { expr, starred<operand> }

    /// What a tuple in parentheses, a list or a set is made of.
    #[display("an expression")]
    rule element -> Expr<'input> { named, starred<operand> }

    #[inline]
    rule named -> Expr<'input> { expr, walrus }

    rule walrus -> Expr<'input> {
        #[span(at)] target:variable ":=" value:expr =>? {
            let target = Expr { context: Context::Store, ..target };
            ExprKind::Walrus(target.into(), value.into()).at(at)
        }
    }

    #[display("an expression")]
    rule yield -> Expr<'input> {
        #[span(at)] "yield" value:exprs? =>? ExprKind::Yield(value.map(Box::new)).at(at),
        #[span(at)] "yield" "from" value:expr =>? ExprKind::YieldFrom(value.into()).at(at),
    }

    #[display("an expression")]
    rule expr -> Expr<'input> {
        test,
        #[name(Conditional)] #[span(at)] then:test "if" test:test "else" otherwise:expr =>? {
            ExprKind::Conditional(Box::new(Conditional { then, test, otherwise })).at(at)
        }
        #[name(Lambda)]
        #[span(at)] "lambda" parameters:parameters<untyped, untyped> ":" body:expr =>? {
            ExprKind::Lambda(Box::new(Lambda { parameters, body })).at(at)
        }
        at @ ! => ExprKind::Error.leaf(at),
    }

    #[display("an expression")]
    rule test -> Expr<'input> {
        operand,
        #[name(Or)]
        #[span(at)] left:test "or" right:test =>? left.logical(LogicalOp::Or, right, at),
        #[name(And)]
        #[span(at)] left:test "and" right:test =>? left.logical(LogicalOp::And, right, at),
        #[name(Not)]
        #[span(at)] "not" inner:test =>? ExprKind::Unary(UnaryOp::Not, inner.into()).at(at),
        #[name(Comparison)] #[span(at)] first:operand rest:(compare_op operand)+ =>? {
            ExprKind::Compare(Box::new(Compare { first, rest })).at(at)
        }
    }

    #[display("an expression")]
    rule operand -> Expr<'input> {
        primary,
        #[name(Binary)]
        #[span(at)] left:operand op:binary_op right:operand =>? left.binary(op, right).at(at),
        #[name(Unary)] #[span(at)] #[prec(UNARY)] op:unary_op inner:operand =>? {
            ExprKind::Unary(op, inner.into()).at(at)
        }
        #[name(Await)] #[span(at)] "await" inner:primary =>? ExprKind::Await(inner.into()).at(at),
        at @ ! => ExprKind::Error.leaf(at),
    }

    #[display("an expression")]
    rule primary -> Expr<'input> {
        #[name(Variable)] name:variable,
        #[name(Literal)] value:literal,
        #[name(Ellipsis)] at @ "..." => ExprKind::Ellipsis.leaf(at),

        #[name(Attribute)]
        #[span(at)] base:primary "." member:NAME =>? {
            ExprKind::Attribute(base.into(), member).at(at)
        }
        #[name(Subscript)] #[span(at)] base:primary "[" index:index "]" =>? {
            ExprKind::Subscript(base.into(), index.into()).at(at)
        }
        #[name(Call)]
        #[span(at)] callee:primary "(" arguments:arguments ")" =>? {
            callee.call(arguments).at(at)
        }
        #[name(Call)] #[span(at)] callee:primary open @ "(" only:generator ")" =>? {
            let only = only.parenthesized(open.start..at.end);
            callee.call(Arguments::default().and_positional(only)?).at(at)
        }

        #[name(EmptyTuple)]
        #[span(at)] "(" ")" => ExprKind::Tuple(vec![]).leaf(at.clone()).parenthesized(at),
        #[name(Parenthesized)] #[span(at)] "(" inner:in_parentheses ")" => inner.parenthesized(at),
        #[name(List)] #[span(at)] "[" items:element* %% "," "]" =>? ExprKind::List(items).at(at),
        #[name(Set)] #[span(at)] "{" items:element+ %% "," "}" =>? ExprKind::Set(items).at(at),
        #[name(Dict)] #[span(at)] "{" entries:entry* %% "," "}" =>? ExprKind::Dict(entries).at(at),

        #[name(ListComprehension)] #[span(at)] "[" item:named loops:loop+ "]" =>? {
            item.comprehension(Collector::List, loops).at(at)
        }
        #[name(SetComprehension)] #[span(at)] "{" item:named loops:loop+ "}" =>? {
            item.comprehension(Collector::Set, loops).at(at)
        }
        #[name(DictComprehension)] #[span(at)] "{" key:expr ":" value:expr loops:loop+ "}" =>? {
            value.comprehension(Collector::Dict { key: key.into() }, loops).at(at)
        }
    }

    #[inline]
    rule in_parentheses -> Expr<'input> { named, yield, generator, tuple<element> }

    /// A field of an f-string, from its `{` to the end of its expression. `strings.rs` parses it.
    pub rule field -> Expr<'input> { "{" inner:in_parentheses NEWLINE? => inner }

    rule generator -> Expr<'input> {
        #[span(at)] item:named loops:loop+ =>? {
            item.comprehension(Collector::Generator, loops).at(at)
        }
    }

    rule loop -> Loop<'input> {
        is_async:async "for" target:targets "in" iterable:test conditions:("if" test)* => {
            Loop { is_async, target, iterable, conditions }
        }
    }

    rule entry -> Entry<'input> {
        key:expr ":" value:expr => Entry { key: Some(key), value },
        "**" value:operand => Entry { key: None, value },
    }

    #[inline]
    rule index -> Expr<'input> {
        named,
        slice,
        tuple<index_item>,
        at @ only:starred<expr> =>? ExprKind::Tuple(vec![only]).at(at),
    }

    rule index_item -> Expr<'input> { named, slice, starred<expr> }

    rule slice -> Expr<'input> {
        #[span(at)] lower:expr? ":" upper:expr? step:(":" expr?)? =>? {
            ExprKind::Slice(Box::new(Slice { lower, upper, step: step.flatten() })).at(at)
        }
    }

    #[inline]
    rule variable -> Expr<'input> { at @ name:NAME => ExprKind::Name(name).leaf(at) }

    #[inline]
    rule number -> Expr<'input> { at @ value:NUMBER => ExprKind::Number(value).leaf(at) }

    #[inline]
    rule literal -> Expr<'input> {
        number,
        at @ "None" => ExprKind::None.leaf(at),
        at @ "True" => ExprKind::Bool(true).leaf(at),
        at @ "False" => ExprKind::Bool(false).leaf(at),
        at @ token:STRING =>? strings::single(token, at),
        at @ strings:strings =>? strings.into_expr(ExprKind::String, at),
        at @ value:bytes =>? value.into_expr(ExprKind::Bytes, at),
    }

    /// Two or more.
    rule strings -> Strings<'input> {
        one @ first:STRING at @ token:STRING =>? Strings::default().and(first, one)?.and(token, at),
        before:strings at @ token:STRING =>? before.and(token, at),
    }

    rule bytes -> Strings<'input> {
        before:bytes? at @ token:BYTES =>? before.unwrap_or_default().and_bytes(token, at),
    }

    // ---- Patterns ----

    rule case -> Case<'input> {
        #[span(at)] "case" pattern:patterns guard:("if" named)? body:block => {
            Case { pattern, guard, body, span: at.into() }
        }
    }

    #[display("a pattern")]
    rule patterns -> Pattern<'input> {
        pattern,
        at @ items:commas<star_pattern> =>? PatternKind::Sequence(items).at(at),
    }

    #[display("a pattern")]
    rule star_pattern -> Pattern<'input> {
        pattern,
        #[span(at)] "*" name:name =>? PatternKind::Star(Some(name)).at(at),
        #[span(at)] "*" "_" =>? PatternKind::Star(None).at(at),
    }

    #[display("a pattern")]
    rule pattern -> Pattern<'input> {
        choice,
        #[name(AsPattern)]
        #[span(at)] inner:choice "as" name:capture =>? PatternKind::As(inner.into(), name).at(at),
        at @ ! =>? PatternKind::Error.at(at),
    }

    rule choice -> Pattern<'input> {
        closed,
        #[name(OrPattern)] #[span(at)] mut options:(closed "|")+ last:closed =>? {
            options.push(last);
            PatternKind::Or(options).at(at)
        }
    }

    #[display("a pattern")]
    rule closed -> Pattern<'input> {
        at @ kind:closed_kind =>? kind.at(at),
        "(" pattern ")",
    }

    rule closed_kind -> PatternKind<'input> {
        #[name(WildcardPattern)] "_" => PatternKind::Wildcard,
        #[name(CapturePattern)] name:name => PatternKind::Capture(name),
        #[name(ValuePattern)] value:constant => PatternKind::Value(value),
        #[name(SequencePattern)] "[" items:star_pattern* %% "," "]" => PatternKind::Sequence(items),
        #[name(SequencePattern)]
        "(" items:commas<star_pattern>? ")" => PatternKind::Sequence(items.unwrap_or_default()),
        #[name(MappingPattern)]
        "{" entries:pattern_entry* %% "," "}" => PatternKind::Mapping { entries, rest: None },
        #[name(MappingPattern)]
        "{" entries:(pattern_entry+ % "," ",")? "**" rest:capture ","? "}" => {
            PatternKind::Mapping { entries: entries.unwrap_or_default(), rest: Some(rest) }
        }
        #[name(ClassPattern)]
        class:(variable | dotted) "(" (positional, keywords):pattern_arguments ")" => {
            PatternKind::Class(Box::new(ClassPattern { class, positional, keywords }))
        }
    }

    rule capture -> Name<'input> {
        name:name =>? if name.text == "_" { invalid("`_` cannot be bound here") } else { Ok(name) },
    }

    rule pattern_entry -> (Expr<'input>, Pattern<'input>) { constant ":" pattern }

    #[inline]
    rule pattern_arguments -> (Vec<Pattern<'input>>, Vec<(Name<'input>, Pattern<'input>)>) {
        positional:pattern* %% "," => (positional, vec![]),
        positional:(pattern+ % "," ",")? keywords:keyword_pattern+ %% "," =>? {
            match (positional, keywords[0].0.text) {
                // CPython takes this `_` for one more positional pattern.
                (Some(_), "_") => invalid("`_=` cannot follow a positional pattern"),
                (positional, _) => Ok((positional.unwrap_or_default(), keywords)),
            }
        }
    }

    rule keyword_pattern -> (Name<'input>, Pattern<'input>) {
        name "=" pattern,
        at @ text:"_" "=" pattern:pattern => (Name { text, span: at.into() }, pattern),
    }

    rule constant -> Expr<'input> {
        literal,
        negative,
        dotted,
        #[span(at)] real:(number | negative) op:sign imaginary:number =>? {
            if is_imaginary(&real) || !is_imaginary(&imaginary) {
                return invalid("a sum in a pattern must be a real number and an imaginary one");
            }
            real.binary(op, imaginary).at(at)
        }
    }

    rule negative -> Expr<'input> {
        #[span(at)] "-" inner:number =>? ExprKind::Unary(UnaryOp::Minus, inner.into()).at(at),
    }

    rule dotted -> Expr<'input> {
        #[span(at)] base:(variable | dotted) "." name:NAME =>? {
            ExprKind::Attribute(base.into(), name).at(at)
        }
    }

    // ---- Operators ----

    // Inlined, each operator brings its own precedence.
    #[inline]
    rule binary_op -> BinaryOp {
        sign,
        "*" => BinaryOp::Multiply,
        "@" => BinaryOp::MatrixMultiply,
        "/" => BinaryOp::Divide,
        "//" => BinaryOp::FloorDivide,
        "%" => BinaryOp::Modulo,
        "**" => BinaryOp::Power,
        "<<" => BinaryOp::ShiftLeft,
        ">>" => BinaryOp::ShiftRight,
        "&" => BinaryOp::BitAnd,
        "^" => BinaryOp::BitXor,
        "|" => BinaryOp::BitOr,
    }

    #[inline]
    rule sign -> BinaryOp { "+" => BinaryOp::Add, "-" => BinaryOp::Subtract }

    rule unary_op -> UnaryOp { "+" => UnaryOp::Plus, "-" => UnaryOp::Minus, "~" => UnaryOp::Invert }

    #[display("a comparison")]
    rule compare_op -> CompareOp {
        "==" => CompareOp::Equal,
        "!=" => CompareOp::NotEqual,
        "<" => CompareOp::Less,
        "<=" => CompareOp::LessEqual,
        ">" => CompareOp::Greater,
        ">=" => CompareOp::GreaterEqual,
        "is" => CompareOp::Is,
        "is" "not" => CompareOp::IsNot,
        "in" => CompareOp::In,
        "not" "in" => CompareOp::NotIn,
    }

    #[display("an augmented assignment")]
    rule augmented_op -> BinaryOp {
        "+=" => BinaryOp::Add,
        "-=" => BinaryOp::Subtract,
        "*=" => BinaryOp::Multiply,
        "@=" => BinaryOp::MatrixMultiply,
        "/=" => BinaryOp::Divide,
        "//=" => BinaryOp::FloorDivide,
        "%=" => BinaryOp::Modulo,
        "**=" => BinaryOp::Power,
        "<<=" => BinaryOp::ShiftLeft,
        ">>=" => BinaryOp::ShiftRight,
        "&=" => BinaryOp::BitAnd,
        "^=" => BinaryOp::BitXor,
        "|=" => BinaryOp::BitOr,
    }
}

/// Whether a number, which may be negated, is imaginary.
fn is_imaginary(number: &Expr) -> bool {
    match &number.kind {
        ExprKind::Unary(_, inner) => is_imaginary(inner),
        kind => matches!(kind, ExprKind::Number(Number::Imaginary(_))),
    }
}
