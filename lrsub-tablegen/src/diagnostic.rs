//! Messages about a grammar, in a form that both the compiler and the command can show.

/// A place in a grammar's source. Only the reader that handed it out knows what it points at.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Place(pub u32);

impl Place {
    /// The grammar as a whole.
    pub const GRAMMAR: Self = Self(0);
}

/// Whether a diagnostic stops the build.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    /// No parser can be made.
    Error,
    /// A parser can be made, but it may not be the one that was meant.
    Warning,
}

/// One problem, with its places and its cure.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    /// Whether it stops the build.
    pub severity: Severity,
    /// One line that names the cause.
    pub message: String,
    /// Where the cause is.
    pub place: Place,
    /// Other places that are involved, each with its part in the problem.
    pub labels: Vec<(Place, String)>,
    /// Explanations, which may span lines and are to be shown in a fixed-width font.
    pub notes: Vec<String>,
    /// What to do about it.
    pub help: Vec<String>,
}

impl Diagnostic {
    /// A problem that stops the build.
    pub fn error(place: Place, message: impl Into<String>) -> Self {
        let (labels, notes, help) = Default::default();
        Self { severity: Severity::Error, message: message.into(), place, labels, notes, help }
    }

    /// A problem that does not stop the build.
    pub fn warning(place: Place, message: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(place, message) }
    }

    /// Adds another place that is involved.
    pub fn label(mut self, place: Place, text: impl Into<String>) -> Self {
        self.labels.push((place, text.into()));
        self
    }

    /// Adds an explanation.
    pub fn note(mut self, text: impl Into<String>) -> Self {
        self.notes.push(text.into());
        self
    }

    /// Adds advice.
    pub fn help(mut self, text: impl Into<String>) -> Self {
        self.help.push(text.into());
        self
    }

    /// Whether it warns that a rule, a pattern, a precedence or a mode is not used.
    pub fn is_about_disuse(&self) -> bool {
        !self.is_error()
            && ["never used", "never entered"].iter().any(|end| self.message.ends_with(end))
    }

    /// Whether it stops the build.
    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}
