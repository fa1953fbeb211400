//! The index types that tables and drivers share.

macro_rules! index_types {
    ($($(#[$doc:meta])* $name:ident;)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub u16);

        impl $name {
            /// The id of the `index`th item.
            ///
            /// # Panics
            /// If `index` needs more than 16 bits, which the size limits of a grammar rule out.
            #[inline]
            pub const fn new(index: usize) -> Self {
                assert!(index <= u16::MAX as usize);
                Self(index as u16)
            }

            /// The position of this item in its list.
            #[inline(always)]
            pub const fn index(self) -> usize {
                self.0 as usize
            }
        }
    )*};
}

index_types! {
    /// A kind of token.
    Terminal;
    /// The left side of some productions.
    Nonterminal;
    /// One production.
    RuleId;
    /// A state of an LR automaton.
    StateId;
}

impl Terminal {
    /// The end of the input.
    pub const END: Self = Self(0);
    /// Text that is no token. No state has an action on it.
    pub const INVALID: Self = Self(u16::MAX);
    /// No token yet: the scanner leaves it to its caller to choose among the matches here.
    pub const UNDECIDED: Self = Self(u16::MAX - 1);
}

impl Nonterminal {
    /// The left side of [`RuleId::ACCEPT`].
    pub const ACCEPT: Self = Self(0);
}

impl RuleId {
    /// The production `$accept: start $end`, which every grammar is given.
    pub const ACCEPT: Self = Self(0);
}

impl StateId {
    /// The state in which a parse begins.
    pub const START: Self = Self(0);
}

/// `wide` as a size or an index. Where `usize` has 16 bits and it does not fit, the result is
/// `usize::MAX`, which is past every array and more than any memory.
#[inline(always)]
pub(crate) const fn saturate(wide: u32) -> usize {
    if wide as usize as u32 == wide { wide as usize } else { usize::MAX }
}
