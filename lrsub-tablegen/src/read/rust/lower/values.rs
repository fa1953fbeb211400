//! How an alternative gets its value.

use proc_macro2::TokenStream;

use super::operands::{Argument, Operand, bindings, combine, kept};
use super::{Output, fields};
use crate::diagnostic::Place;
use crate::read::rust::syntax::{Alternative, Outcome};
use crate::read::rust::{Action, Binding, Body, Call, Recipe, Type, Value};

/// The recipe for an alternative of a rule of type `ty`.
pub fn recipe(
    alternative: &Alternative,
    operands: &[Operand],
    ty: &Type,
    place: Place,
    output: &mut Output,
) -> Recipe {
    if operands.iter().any(|operand| operand.is_unknown) {
        // No parser will be made, but an editor can still help with the action.
        if let Outcome::Code(code) = &alternative.outcome {
            let parameters = bindings(alternative, operands).into_iter().map(|a| (a.binding, a.ty));
            let (parameters, body) = (parameters.collect(), Body::Code(code.clone()));
            output.semantics.actions.push(Action { parameters, output: ty.clone(), body, place });
        }
        return Recipe::default();
    }
    let (arguments, body) = match &alternative.outcome {
        Outcome::Code(code) => (bindings(alternative, operands), Body::Code(code.clone())),
        Outcome::Construct(constructor) => {
            fields::fill(constructor, alternative, operands, &mut output.report)
        }
        Outcome::Implied if ty.is_unit() => return Recipe::default(),
        Outcome::Implied => {
            let positions = kept(operands);
            if positions.is_empty() {
                output
                    .report
                    .error(alternative.extent, format!("this alternative gives no `{ty}`"))
                    .help("add an action: `=> value`");
            }
            let (value, found) = combine(&positions, operands);
            // Only the compiler knows whether types that are spelled differently are the same.
            let extent =
                positions.first().map_or(alternative.extent, |&at| operands[at].item.symbol.extent);
            let binding = Binding::Hidden(extent.first);
            (vec![Argument { binding, ty: found, value, extent }], Body::Parameter)
        }
    };

    for Argument { extent, .. } in arguments.iter().filter(|argument| argument.ty.is_mixed()) {
        output
            .report
            .error(*extent, "the alternatives of this group differ in type, so it has no value")
            .help("make it a rule, with an action for each alternative");
    }
    if let [only] = &arguments[..]
        && only.ty == *ty
        && only_passes_on(&only.binding, &body)
    {
        return only.value.clone().into();
    }
    let (parameters, arguments) =
        arguments.into_iter().map(|a| ((a.binding, a.ty), a.value)).unzip();
    let actions = &mut output.semantics.actions;
    actions.push(Action { parameters, output: ty.clone(), body, place });
    Recipe { calls: vec![Call { action: actions.len() - 1, arguments }], result: Value::Call(0) }
}

fn only_passes_on(binding: &Binding, body: &Body) -> bool {
    match (binding, body) {
        (Binding::Written(name), Body::Code(code)) => {
            !code.is_fallible && is_same_name(name, &code.tokens)
        }
        _ => matches!(body, Body::Parameter),
    }
}

fn is_same_name(pattern: &TokenStream, body: &TokenStream) -> bool {
    let name = |tokens: &TokenStream| match &tokens.clone().into_iter().collect::<Vec<_>>()[..] {
        [proc_macro2::TokenTree::Ident(name)] => Some(name.clone()),
        _ => None,
    };
    name(pattern).is_some_and(|bound| name(body) == Some(bound))
}
