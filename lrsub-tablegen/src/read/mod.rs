//! The readers, each of which lowers one notation to a [`Grammar`](crate::grammar::Grammar).

pub mod rust;
#[cfg(feature = "workbench")]
pub mod yacc;

/// Asks after the one of `known` that `name` is most likely a slip for, if any is near.
pub(crate) fn suggestion<'k>(
    name: &str,
    known: impl IntoIterator<Item = &'k str>,
) -> Option<String> {
    let lowercase = name.to_lowercase();
    let distance = |other: &str| strsim::osa_distance(&lowercase, &other.to_lowercase());
    let (distance, near) = known.into_iter().map(|other| (distance(other), other)).min()?;
    let length = name.trim_matches('"').chars().count();
    (distance <= (length + 1) / 3).then(|| format!("did you mean `{near}`?"))
}
