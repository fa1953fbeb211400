//! What a generated parser looks like from outside: enough to stand in for one that is broken.

use std::fmt;

use proc_macro2::{Ident, TokenStream};
use syn::{Generics, Visibility};

use super::Type;

/// Which macro a grammar is written for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    /// `grammar!`, which declares the parser's type.
    Macro,
    /// `#[derive(Grammar)]`, where the parser's type is also what it builds.
    Derive,
    /// `#[ast]`, on a module of such types. It is read with its arguments in a `#[grammar(...)]`.
    Module,
}

/// The names and types that callers of a parser see.
#[derive(Clone)]
pub struct Interface {
    /// Which macro it is written for.
    pub origin: Origin,
    /// Doc comments and other attributes for the type that `grammar!` declares.
    pub attributes: TokenStream,
    /// `#[allow]`, `#[cfg]` and their kin, which hold for all the code that is generated.
    pub shared_attributes: TokenStream,
    /// Who may use it.
    pub visibility: Visibility,
    /// The parser's type.
    pub name: Ident,
    /// That type's parameters.
    pub generics: Generics,
    /// The path of the `lrsub` crate, if the grammar gives one.
    pub crate_path: Option<TokenStream>,
    /// The module to put the constants for kinds in, if the grammar asks for them.
    pub kinds: Option<Ident>,
    /// The module to put the typed views of its trees in, if it asks for them.
    pub views: Option<Ident>,
    /// How deeply phrases may nest when actions run, if the grammar says.
    pub height_limit: Option<u32>,
    /// What actions may change.
    pub context: Option<Context>,
    /// What fallible actions fail with.
    pub error: Option<Type>,
    /// The user's token type, if tokens come from outside.
    pub token: Option<Type>,
    /// The `pub rule`s.
    pub entries: Vec<Entry>,
    /// How many of those, from the first on, are types of the user's that parse themselves.
    pub derived_entries: usize,
}

// syn's types are not `Debug` without a feature that would slow users' builds.
impl fmt::Debug for Interface {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Interface").field("name", &self.name).finish_non_exhaustive()
    }
}

/// `context name: Type;`
#[derive(Clone, Debug)]
pub struct Context {
    /// What actions call it.
    pub name: Ident,
    /// Its type, without the `&mut`.
    pub ty: Type,
}

/// A rule that parsing can start from.
#[derive(Clone, Debug)]
pub struct Entry {
    /// The type that parses it: the grammar's own, a derived type, or else `{Grammar}{Rule}`.
    pub parser: Ident,
    /// The rule's name.
    pub rule: Ident,
    /// The rule's doc comments.
    pub docs: TokenStream,
    /// The rule's type.
    pub output: Type,
}
