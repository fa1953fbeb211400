//! The symbols of an alternative, as the values that it can keep or give to an action.

use proc_macro2::Ident;
use quote::{ToTokens, quote};

use crate::read::rust::syntax::{Alternative, Item};
use crate::read::rust::{Binding, Extent, Type, Value};

/// A symbol of an alternative, with what is known about its value.
pub struct Operand<'a> {
    pub item: &'a Item,
    pub ty: Type,
    /// Whether its value tells more than which punctuation was there.
    pub is_significant: bool,
    /// Whether it holds a name that has been reported, so that its type is a guess.
    pub is_unknown: bool,
}

impl<'a> Operand<'a> {
    /// The `!` of an alternative, which has a span and no value.
    pub fn hole(item: &'a Item) -> Self {
        Self { item, ty: Type::Unit, is_significant: false, is_unknown: false }
    }
}

/// Something that an action is given.
pub struct Argument {
    pub binding: Binding,
    pub ty: Type,
    pub value: Value,
    pub extent: Extent,
}

impl Argument {
    pub fn symbol(binding: Binding, position: usize, operands: &[Operand]) -> Self {
        let Operand { item, ty, is_unknown, .. } = &operands[position];
        // An editor finds no fault with the uses of a value whose type does not exist.
        let ty = if *is_unknown { Type::written(quote!(__Unknown)) } else { ty.clone() };
        Self { binding, ty, value: Value::Symbol(position), extent: item.symbol.extent }
    }

    pub fn span(name: &Ident, symbols: std::ops::Range<usize>) -> Self {
        let (binding, extent) = (Binding::Written(name.to_token_stream()), name.span().into());
        Self { binding, ty: Type::Span, value: Value::Span(symbols), extent }
    }
}

/// The positions of the symbols that make the value of a sequence with no action.
pub fn kept(operands: &[Operand]) -> Vec<usize> {
    let mut kept = positions(operands, |operand| operand.item.binding.is_some());
    if kept.is_empty() {
        kept = kept_without_bindings(operands);
        kept.retain(|&position| !operands[position].item.is_discarded);
    }
    kept
}

pub fn kept_without_bindings(operands: &[Operand]) -> Vec<usize> {
    positions(operands, |operand| operand.is_significant || operands.len() == 1)
}

pub fn positions(operands: &[Operand], is_wanted: impl Fn(&Operand) -> bool) -> Vec<usize> {
    (0..operands.len()).filter(|&position| is_wanted(&operands[position])).collect()
}

/// Nothing, one value, or a tuple.
pub fn combine(positions: &[usize], operands: &[Operand]) -> (Value, Type) {
    match *positions {
        [] => (Value::Unit, Type::Unit),
        [only] => (Value::Symbol(only), operands[only].ty.clone()),
        _ => (
            Value::Tuple(positions.iter().copied().map(Value::Symbol).collect()),
            Type::Tuple(positions.iter().map(|&position| operands[position].ty.clone()).collect()),
        ),
    }
}

/// The spans and the values that a group names, in the order of their names.
pub fn named(operands: &[Operand]) -> (Value, Type) {
    let mut all = Vec::new();
    for (at, Operand { item, ty, .. }) in operands.iter().enumerate() {
        all.extend(item.span.as_ref().map(|_| (Value::Span(at..at + 1), Type::Span)));
        all.extend(item.binding.as_ref().map(|_| (Value::Symbol(at), ty.clone())));
    }
    if all.len() == 1 {
        return all.remove(0);
    }
    let (values, types): (_, Vec<_>) = all.into_iter().unzip();
    (Value::Tuple(values), Type::Tuple(types.into()))
}

/// What the bindings and span names of an alternative stand for.
pub fn bindings(alternative: &Alternative, operands: &[Operand]) -> Vec<Argument> {
    let whole = alternative.attributes.span.iter();
    let mut all: Vec<_> = whole.map(|name| Argument::span(name, 0..operands.len())).collect();
    for (position, Operand { item, .. }) in operands.iter().enumerate() {
        all.extend(item.span.iter().map(|name| Argument::span(name, position..position + 1)));
        let binding = item.binding.clone().map(Binding::Written);
        all.extend(binding.map(|name| Argument::symbol(name, position, operands)));
    }
    all
}
