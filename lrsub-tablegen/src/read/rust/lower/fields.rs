//! Fills the fields of a derived variant from the symbols of its production.

use quote::ToTokens;
use syn::spanned::Spanned;
use syn::{GenericArgument, Member, PathArguments};

use super::operands::{Argument, Operand, bindings, positions};
use crate::read::rust::report::Report;
use crate::read::rust::syntax::{Alternative, Constructor, Field};
use crate::read::rust::types::text_of;
use crate::read::rust::{Binding, Body, Cast, Extent, Type, Value};

/// The arguments and the body of the action that builds `constructor`.
pub fn fill(
    constructor: &Constructor,
    alternative: &Alternative,
    operands: &[Operand],
    report: &mut Report,
) -> (Vec<Argument>, Body) {
    let Constructor { path, fields } = constructor;
    let title = path.iter().map(ToString::to_string).collect::<Vec<_>>().join("::");
    let mut filled: Vec<(&Field, Argument)> = Vec::new();
    let mut open: Vec<_> = fields.iter().collect();
    let mut is_sound = true;
    for argument in bindings(alternative, operands) {
        let Binding::Written(pattern) = &argument.binding else { continue };
        let name = text_of(pattern);
        match open.iter().position(|field| field_name(field).is_some_and(|known| known == name)) {
            Some(index) => filled.push((open.remove(index), argument)),
            None => {
                let known: Vec<_> = open.iter().filter_map(|field| field_name(field)).collect();
                let message = format!("`{title}` has no field `{name}` to fill");
                let advice = "symbols with no name fill the fields in order";
                let at = Extent::of(pattern);
                report.error(at, message).suggest(&name, known.iter().map(String::as_str), advice);
                is_sound = false;
            }
        }
    }
    for field in open.extract_if(.., |field| field.is_span) {
        let (at, value) = (field.ty.span(), Value::Span(0..operands.len()));
        let binding = Binding::Hidden(at);
        filled.push((field, Argument { binding, ty: Type::Span, value, extent: at.into() }));
    }

    // Symbols like `","?` fill a field if there is one for each of them, and otherwise none.
    let unbound = |is_wanted: fn(&Operand) -> bool| {
        positions(operands, |operand| operand.item.takes_a_field() && is_wanted(operand))
    };
    let choices = [
        unbound(|_| true),
        unbound(|operand| !operand.ty.is_unit()),
        unbound(|operand| operand.is_significant),
    ];
    match choices.iter().find(|positions| positions.len() == open.len()) {
        Some(positions) => filled.extend(open.iter().zip(positions).map(|(&field, &position)| {
            let binding = Binding::Hidden(operands[position].item.symbol.extent.first);
            (field, Argument::symbol(binding, position, operands))
        })),
        None if is_sound => {
            let (wanted, given) = (count(open.len(), "field"), count(choices[1].len(), "value"));
            let message = format!("`{title}` has {wanted} to fill, but this gives {given}");
            let help =
                "symbols other than literals fill the fields in order; `_:symbol` fills none";
            report.error(alternative.extent, message).help(help);
        }
        None => {}
    }

    let initializer = |(field, argument): (&Field, Argument)| {
        let initializer = (field.member.clone(), cast(&argument.ty, &field.ty));
        (Argument { binding: Binding::Hidden(argument.extent.first), ..argument }, initializer)
    };
    let (arguments, initializers) = filled.into_iter().map(initializer).unzip();
    (arguments, Body::Construct(path.clone(), initializers))
}

fn field_name(field: &Field) -> Option<String> {
    if let Member::Named(name) = &field.member { Some(name.to_string()) } else { None }
}

fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// The way from a value of type `from` to a field of type `to`.
fn cast(from: &Type, to: &syn::Type) -> Cast {
    let to_text = text_of(&to.to_token_stream());
    match (from, to, argument_of(to, "Option"), argument_of(to, "Vec")) {
        _ if from.to_string() == to_text => Cast::None,
        (Type::Option(_), ..) if to_text == "bool" => Cast::IsSome,
        (Type::Option(from), _, Some(to), _) => Cast::Option(cast(from, to).into()),
        (Type::List(from), _, _, Some(to)) => match cast(from, to) {
            Cast::None => Cast::From,
            each => Cast::List(each.into()),
        },
        (Type::Tuple(from), syn::Type::Tuple(to), ..) if from.len() == to.elems.len() => {
            Cast::Tuple(from.iter().zip(&to.elems).map(|(from, to)| cast(from, to)).collect())
        }
        _ => Cast::From,
    }
}

/// The `T` of `wrapper<T>`.
fn argument_of<'a>(ty: &'a syn::Type, wrapper: &str) -> Option<&'a syn::Type> {
    match ty {
        syn::Type::Group(group) => argument_of(&group.elem, wrapper),
        syn::Type::Path(path) => {
            let last = path.path.segments.last().filter(|last| last.ident == wrapper)?;
            let PathArguments::AngleBracketed(arguments) = &last.arguments else { return None };
            if let GenericArgument::Type(ty) = arguments.args.first()? { Some(ty) } else { None }
        }
        _ => None,
    }
}
