//! The JSON object for one input.
//!
//! A `Value` takes about a kilobyte for each small object, and an input can have a million errors.
//! So each is turned into text as soon as it is made.

use std::collections::BTreeMap;
use std::fmt::{self, Display, Write};

use serde_json::Value;

/// The text of each field, by a name that needs no escapes.
#[derive(Default)]
pub struct Fields(BTreeMap<&'static str, String>);

/// The items of an array, between commas.
#[derive(Default)]
pub struct List(String);

impl Fields {
    pub fn set(&mut self, name: &'static str, value: impl Into<Value>) {
        self.0.insert(name, value.into().to_string());
    }

    pub fn set_list(&mut self, name: &'static str, List(mut items): List) {
        items.insert(0, '[');
        self.0.insert(name, items + "]");
    }

    /// The object, with `last` as one more field. That one is written as it is made.
    pub fn display(&self, last: Option<(&str, impl Display)>) -> impl Display {
        fmt::from_fn(move |formatter| {
            formatter.write_char('{')?;
            for (index, (name, value)) in self.0.iter().enumerate() {
                write!(formatter, "{}\"{name}\":{value}", if index == 0 { "" } else { "," })?;
            }
            last.iter().try_for_each(|(name, value)| write!(formatter, ",\"{name}\":{value}"))?;
            formatter.write_char('}')
        })
    }
}

impl List {
    pub fn push(&mut self, item: Value) {
        let comma = if self.0.is_empty() { "" } else { "," };
        _ = write!(self.0, "{comma}{item}");
    }
}

impl FromIterator<Value> for List {
    fn from_iter<I: IntoIterator<Item = Value>>(items: I) -> Self {
        let mut list = Self::default();
        items.into_iter().for_each(|item| list.push(item));
        list
    }
}
