//! Finds an alternative that has run into the action before it, for lack of a comma.

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use syn::{Error, Ident, Result};

/// Fails where one operand of `action` follows another, as in `a + b "("`. No expression has that.
pub fn check(action: &TokenStream) -> Result<()> {
    let mut follows_operand = false;
    // After these marks come a label and an attribute, which are no operands.
    let mut follows_mark = false;
    for token in action.clone() {
        let is_atom = match &token {
            TokenTree::Literal(_) => true,
            // Keywords do not parse as names.
            TokenTree::Ident(_) => syn::parse2::<Ident>(token.clone().into()).is_ok(),
            _ => false,
        };
        if is_atom && follows_operand {
            let message = "expected `,` before this, to end the action of the last alternative";
            return Err(Error::new(token.span(), message));
        }
        follows_operand = match &token {
            _ if follows_mark => false,
            TokenTree::Group(it) => {
                matches!(it.delimiter(), Delimiter::Parenthesis | Delimiter::Bracket)
            }
            TokenTree::Punct(it) => it.as_char() == '?',
            _ => is_atom,
        };
        follows_mark = matches!(&token, TokenTree::Punct(it) if "'#".contains(it.as_char()));
    }
    Ok(())
}
