//! The example's tree in the terms of Python's `ast` module. `oracle/dump.py` describes the format.

use std::fmt::{Display, Write};
use std::thread;

use crate::grammar::ast::*;
use crate::grammar::unicode::normalize;

pub fn dump(module: &Block) -> String {
    // Enough for the highest tree that the grammar makes.
    let builder = thread::Builder::new().stack_size(128 << 20);
    let write = || {
        let mut out = String::new();
        Body(module).dump(&mut out);
        out.split_off(1)
    };
    thread::scope(|scope| builder.spawn_scoped(scope, write).unwrap().join().unwrap())
}

trait Dump {
    fn dump(&self, out: &mut String);
}

/// Dumps each value in turn.
macro_rules! put {
    ($out:expr, $($value:expr),+) => {{ $($value.dump($out);)+ }};
}

/// Begins a node with a class and a span, and dumps its fields.
macro_rules! node {
    ($out:expr, $class:expr, $span:expr $(, $field:expr)*) => {{
        put!($out, Head($class), $span $(, $field)*)
    }};
}

/// A field that is `None`.
const NONE: &str = "-";

fn word(out: &mut String, word: impl Display) {
    write!(out, " {word}").unwrap();
}

fn length(out: &mut String, length: usize) {
    word(out, format_args!("[{length}]"));
}

fn list<T: Dump>(out: &mut String, items: impl IntoIterator<Item = T>) {
    items.into_iter().collect::<Vec<_>>().dump(out);
}

fn hexadecimal(out: &mut String, label: &str, bytes: &[u8]) {
    word(out, label);
    for byte in bytes {
        out.push(b"0123456789abcdef"[usize::from(byte >> 4)].into());
        out.push(b"0123456789abcdef"[usize::from(byte & 15)].into());
    }
}

struct Head(&'static str);

impl Dump for Head {
    fn dump(&self, out: &mut String) {
        out.push_str(" \n");
        out.push_str(self.0);
    }
}

impl Dump for str {
    fn dump(&self, out: &mut String) {
        out.push(' ');
        out.push_str(&normalize(self));
    }
}

impl Dump for Name<'_> {
    fn dump(&self, out: &mut String) {
        self.text.dump(out);
    }
}

impl Dump for bool {
    fn dump(&self, out: &mut String) {
        word(out, u8::from(*self));
    }
}

impl Dump for Span {
    fn dump(&self, out: &mut String) {
        write!(out, " {}..{}", self.start, self.end).unwrap();
    }
}

impl<T: Dump + ?Sized> Dump for &T {
    fn dump(&self, out: &mut String) {
        T::dump(self, out);
    }
}

impl<T: Dump> Dump for Box<T> {
    fn dump(&self, out: &mut String) {
        T::dump(self, out);
    }
}

impl<T: Dump> Dump for Option<T> {
    fn dump(&self, out: &mut String) {
        match self {
            Some(value) => value.dump(out),
            None => NONE.dump(out),
        }
    }
}

impl<T: Dump> Dump for [T] {
    fn dump(&self, out: &mut String) {
        length(out, self.len());
        self.iter().for_each(|item| item.dump(out));
    }
}

/// Implements `Dump` by the words that the `ast` module has for an enum's variants.
macro_rules! words {
    ($type:ident: $($variant:ident $word:ident),+) => {
        impl Dump for $type {
            fn dump(&self, out: &mut String) {
                match self { $(Self::$variant => stringify!($word).dump(out)),+ }
            }
        }
    };
}

words!(Context: Load Load, Store Store, Delete Del);
words!(LogicalOp: And And, Or Or);
words!(UnaryOp: Plus UAdd, Minus USub, Invert Invert, Not Not);
words!(BinaryOp: Add Add, Subtract Sub, Multiply Mult, MatrixMultiply MatMult, Divide Div,
    FloorDivide FloorDiv, Modulo Mod, Power Pow, ShiftLeft LShift, ShiftRight RShift,
    BitAnd BitAnd, BitXor BitXor, BitOr BitOr);
words!(CompareOp: Equal Eq, NotEqual NotEq, Less Lt, LessEqual LtE, Greater Gt, GreaterEqual GtE,
    Is Is, IsNot IsNot, In In, NotIn NotIn);

/// A block, with the statements of a line like `a; b` among the others.
struct Body<'t, 'a>(&'t [Stmt<'a>]);

impl Dump for Body<'_, '_> {
    fn dump(&self, out: &mut String) {
        let statements = self.0.iter().flat_map(|statement| match &statement.kind {
            StmtKind::Sequence(statements) => statements,
            _ => std::slice::from_ref(statement),
        });
        list(out, statements);
    }
}

impl Dump for Stmt<'_> {
    fn dump(&self, out: &mut String) {
        let at = self.span;
        let class = |is_async, name: &'static str| if is_async { name } else { &name[5..] };
        match &self.kind {
            StmtKind::Expr(value) => node!(out, "Expr", at, value),
            StmtKind::Assign { targets, value } => node!(out, "Assign", at, targets, value),
            StmtKind::AugmentedAssign(it) => node!(out, "AugAssign", at, it.left, it.op, it.right),
            StmtKind::AnnotatedAssign(it) => {
                let is_name = matches!(it.target.kind, ExprKind::Name(_));
                let is_simple = is_name && it.target.parentheses == 0;
                node!(out, "AnnAssign", at, it.target, it.annotation, it.value, is_simple)
            }
            StmtKind::Delete(targets) => node!(out, "Delete", at, targets),
            StmtKind::Pass => node!(out, "Pass", at),
            StmtKind::Break => node!(out, "Break", at),
            StmtKind::Continue => node!(out, "Continue", at),
            StmtKind::Return(value) => node!(out, "Return", at, value),
            StmtKind::Raise { exception, cause } => node!(out, "Raise", at, exception, cause),
            StmtKind::Assert { test, message } => node!(out, "Assert", at, test, message),
            StmtKind::Global(names) => node!(out, "Global", at, names),
            StmtKind::Nonlocal(names) => node!(out, "Nonlocal", at, names),
            StmtKind::Import(names) => node!(out, "Import", at, names),
            StmtKind::ImportFrom(it) => {
                node!(out, "ImportFrom", at, dotted(&it.module), it.names, it.level.to_string())
            }
            StmtKind::Sequence(statements) => Body(statements).dump(out),
            StmtKind::If(it) => {
                node!(out, "If", at, it.first.test, Body(&it.first.body));
                for branch in &it.elifs {
                    length(out, 1);
                    let rest = Span { start: branch.span.start, end: at.end };
                    node!(out, "If", rest, branch.test, Body(&branch.body));
                }
                Body(&it.otherwise).dump(out);
            }
            StmtKind::While(it) => {
                node!(out, "While", at, it.test, Body(&it.body), Body(&it.otherwise))
            }
            StmtKind::For(it) => {
                node!(out, class(it.is_async, "AsyncFor"), at, it.target, it.iterable);
                put!(out, Body(&it.body), Body(&it.otherwise));
            }
            StmtKind::Try(it) => {
                node!(out, if it.is_star { "TryStar" } else { "Try" }, at, Body(&it.body));
                put!(out, it.handlers, Body(&it.otherwise), Body(&it.finally));
            }
            StmtKind::With(it) => {
                node!(out, class(it.is_async, "AsyncWith"), at, it.items, Body(&it.body))
            }
            StmtKind::Match { subject, cases } => node!(out, "Match", at, subject, cases),
            StmtKind::Function(it) => {
                node!(out, class(it.is_async, "AsyncFunctionDef"), at, it.name);
                put!(out, Signature(&it.parameters), Body(&it.body), it.decorators, it.returns);
            }
            StmtKind::Class(it) => {
                node!(out, "ClassDef", at, it.name, it.arguments, Body(&it.body), it.decorators)
            }
            StmtKind::Error => node!(out, "Error", at),
        }
    }
}

fn dotted(path: &[Name]) -> String {
    let names: Vec<_> = path.iter().map(|name| name.text).collect();
    if names.is_empty() { NONE.into() } else { names.join(".") }
}

/// Implements `Dump` for types that are a plain run of values.
macro_rules! records {
    ($($type:ident($it:ident) => $($value:expr),+;)+) => {$(
        impl Dump for $type<'_> {
            fn dump(&self, out: &mut String) {
                let $it = self;
                put!(out, $($value),+);
            }
        }
    )+};
}

records! {
    Alias(it) => Head("alias"), it.span, dotted(&it.path), it.rename;
    Handler(it) => Head("ExceptHandler"), it.span, it.class, it.name, Body(&it.body);
    WithItem(it) => Head("withitem"), it.manager, it.target;
    Case(it) => Head("match_case"), it.pattern, it.guard, Body(&it.body);
    Parameter(it) => Head("arg"), it.span, it.name, it.annotation;
    Arguments(it) => it.positional, it.keywords;
    Keyword(it) => Head("keyword"), it.span, it.name, it.value;
    Loop(it) => Head("comprehension"), it.target, it.iterable, it.conditions, it.is_async;
}

struct Signature<'t, 'a>(&'t [Parameter<'a>]);

impl Dump for Signature<'_, '_> {
    fn dump(&self, out: &mut String) {
        use ParameterKind::{KeywordOnly, Keywords, Ordinary, PositionalOnly, Variadic};
        let of = |kind| self.0.iter().filter(move |parameter| parameter.kind == kind);
        Head("arguments").dump(out);
        list(out, of(PositionalOnly));
        list(out, of(Ordinary));
        of(Variadic).next().dump(out);
        list(out, of(KeywordOnly));
        list(out, of(KeywordOnly).map(|it| &it.default));
        of(Keywords).next().dump(out);
        list(out, of(PositionalOnly).chain(of(Ordinary)).flat_map(|it| &it.default));
    }
}

impl Dump for Expr<'_> {
    fn dump(&self, out: &mut String) {
        let (at, context) = (self.span, self.context);
        match &self.kind {
            ExprKind::Name(name) => node!(out, "Name", at, name, context),
            ExprKind::None => node!(out, "Constant", at, "None"),
            ExprKind::Bool(true) => node!(out, "Constant", at, "True"),
            ExprKind::Bool(false) => node!(out, "Constant", at, "False"),
            ExprKind::Ellipsis => node!(out, "Constant", at, "Ellipsis"),
            ExprKind::Number(number) => node!(out, "Constant", at, number),
            ExprKind::String(value) | ExprKind::Bytes(value) => {
                let is_text = matches!(self.kind, ExprKind::String(_));
                node!(out, "Constant", at);
                hexadecimal(out, if is_text { "str:" } else { "bytes:" }, value);
            }
            ExprKind::Adjacent(it) => it.joined.dump(out),
            ExprKind::FString(parts) => node!(out, "JoinedStr", at, parts),
            ExprKind::Tuple(items) => node!(out, "Tuple", at, items, context),
            ExprKind::List(items) => node!(out, "List", at, items, context),
            ExprKind::Set(items) => node!(out, "Set", at, items),
            ExprKind::Dict(entries) => {
                node!(out, "Dict", at);
                list(out, entries.iter().map(|entry| &entry.key));
                list(out, entries.iter().map(|entry| &entry.value));
            }
            ExprKind::Comprehension(it) => {
                match &it.collector {
                    Collector::Generator => node!(out, "GeneratorExp", at),
                    Collector::List => node!(out, "ListComp", at),
                    Collector::Set => node!(out, "SetComp", at),
                    Collector::Dict { key } => node!(out, "DictComp", at, key),
                }
                put!(out, it.element, it.loops);
            }
            ExprKind::Attribute(base, name) => node!(out, "Attribute", at, base, name, context),
            ExprKind::Subscript(base, index) => node!(out, "Subscript", at, base, index, context),
            ExprKind::Slice(it) => node!(out, "Slice", at, it.lower, it.upper, it.step),
            ExprKind::Call(it) => node!(out, "Call", at, it.function, it.arguments),
            ExprKind::Starred(inner) => node!(out, "Starred", at, inner, context),
            ExprKind::Await(inner) => node!(out, "Await", at, inner),
            ExprKind::Unary(op, inner) => node!(out, "UnaryOp", at, op, inner),
            ExprKind::Binary(it) => node!(out, "BinOp", at, it.left, it.op, it.right),
            ExprKind::Compare(it) => {
                node!(out, "Compare", at, it.first);
                pairs(out, &it.rest);
            }
            ExprKind::Logical(op, operands) => node!(out, "BoolOp", at, op, operands),
            ExprKind::Conditional(it) => node!(out, "IfExp", at, it.test, it.then, it.otherwise),
            ExprKind::Lambda(it) => node!(out, "Lambda", at, Signature(&it.parameters), it.body),
            ExprKind::Walrus(target, value) => node!(out, "NamedExpr", at, target, value),
            ExprKind::Yield(value) => node!(out, "Yield", at, value),
            ExprKind::YieldFrom(value) => node!(out, "YieldFrom", at, value),
            ExprKind::Error => node!(out, "Error", at),
        }
    }
}

/// Dumps a list of pairs as a pair of lists.
fn pairs(out: &mut String, pairs: &[(impl Dump, impl Dump)]) {
    list(out, pairs.iter().map(|pair| &pair.0));
    list(out, pairs.iter().map(|pair| &pair.1));
}

impl Dump for Number<'_> {
    fn dump(&self, out: &mut String) {
        match self {
            Self::Integer(value) => word(out, format_args!("int {value:x}")),
            Self::BigInteger(text) => put!(out, "int", big_hexadecimal(text)),
            Self::Float(value) => hexadecimal(out, "float ", &value.to_be_bytes()),
            Self::Imaginary(value) => hexadecimal(out, "imaginary ", &value.to_be_bytes()),
        }
    }
}

/// Converts an integer literal, by long multiplication.
fn big_hexadecimal(text: &str) -> String {
    let text = text.to_ascii_lowercase();
    let prefixes = [("0x", 16), ("0o", 8), ("0b", 2), ("", 10)];
    let strip = |&(prefix, radix)| Some((text.strip_prefix(prefix)?, radix));
    let (digits, radix) = prefixes.iter().find_map(strip).unwrap();
    let mut limbs: Vec<u64> = Vec::new();
    for digit in digits.chars().filter_map(|digit| digit.to_digit(radix)) {
        let mut carry = u128::from(digit);
        for limb in &mut limbs {
            carry += u128::from(*limb) * u128::from(radix);
            (*limb, carry) = (carry as u64, carry >> 64);
        }
        limbs.extend((carry > 0).then_some(carry as u64));
    }
    let padded: String = limbs.iter().rev().map(|limb| format!("{limb:016x}")).collect();
    padded.trim_start_matches('0').into()
}

impl Dump for Part<'_> {
    fn dump(&self, out: &mut String) {
        match self {
            Self::Text(text) => hexadecimal(out, "str:", text),
            Self::Field(it) => {
                put!(
                    out,
                    it.value,
                    it.conversion.map(String::from).as_deref(),
                    it.format.as_deref()
                )
            }
        }
    }
}

impl Dump for Pattern<'_> {
    fn dump(&self, out: &mut String) {
        let at = self.span;
        match &self.kind {
            PatternKind::Wildcard => node!(out, "MatchAs", at, NONE, NONE),
            PatternKind::Capture(name) => node!(out, "MatchAs", at, NONE, name),
            PatternKind::As(inner, name) => node!(out, "MatchAs", at, inner, name),
            PatternKind::Value(value) => match value.kind {
                ExprKind::None => node!(out, "MatchSingleton", at, "None"),
                ExprKind::Bool(true) => node!(out, "MatchSingleton", at, "True"),
                ExprKind::Bool(false) => node!(out, "MatchSingleton", at, "False"),
                _ => node!(out, "MatchValue", at, value),
            },
            PatternKind::Sequence(items) => node!(out, "MatchSequence", at, items),
            PatternKind::Star(name) => node!(out, "MatchStar", at, name),
            PatternKind::Mapping { entries, rest } => {
                node!(out, "MatchMapping", at);
                pairs(out, entries);
                rest.dump(out);
            }
            PatternKind::Class(it) => {
                node!(out, "MatchClass", at, it.class, it.positional);
                pairs(out, &it.keywords);
            }
            PatternKind::Or(options) => node!(out, "MatchOr", at, options),
            PatternKind::Error => node!(out, "Error", at),
        }
    }
}
