//! What a text feed has in the place of its scanner and checker, if its text can have several readings.

use crate::engine::{Ending, Readings, Refusal};
use crate::scanner::{Scan, Scanner};
use crate::tables::Syntax;

/// Unsettled text of at most this length is read again whenever it grows. Longer text must grow by an
/// eighth, so that a long token that comes a byte at a time takes linear time.
const SHORT: usize = 256;

/// The readings of a growing text, which each method is given anew.
pub struct InContext {
    syntax: &'static Syntax,
    is_start: bool,
    readings: Readings,
    /// How many unsettled bytes were found to be too few.
    tried: usize,
}

impl InContext {
    /// With `start`, which is the depth limit, where a sentence begins, and else anywhere.
    pub fn new(
        syntax: &'static Syntax,
        scan: Scan,
        start: Option<usize>,
        keeps_tokens: bool,
    ) -> Self {
        let readings = Readings::new(syntax, scan, start, keeps_tokens);
        Self { syntax, is_start: start.is_some(), readings, tried: 0 }
    }

    /// Where the unsettled text begins.
    pub fn offset(&self) -> usize {
        self.readings.settled()
    }

    /// Gives how many bytes at the start of the text are needed no more, and takes them to be gone.
    pub fn forget(&mut self) -> usize {
        // The scanner may look back for the start of a character.
        let count = self.offset().saturating_sub(size_of::<char>());
        self.readings.move_back(count);
        count
    }

    /// Reads the settled tokens up to the first that is refused, and passes over that.
    pub fn read_settled(&mut self, text: &[u8], must_try: bool) -> Result<(), Refusal> {
        let unsettled = text.len() - self.offset();
        if unsettled > SHORT && unsettled < self.tried / 8 * 9 && !must_try {
            return Ok(());
        }
        let outcome = self.readings.read(&self.scanner(text), Ending::Unsettled);
        self.readings.pass_over();
        self.tried = if outcome.is_ok() { text.len() - self.offset() } else { 0 };
        outcome
    }

    /// The readings as they would be if `text` had this `ending`.
    pub fn at_end(
        &self,
        text: &[u8],
        ending: Ending,
        keeps_tokens: bool,
    ) -> Result<Readings, Refusal> {
        let mut readings = self.readings.fork(keeps_tokens);
        readings.read(&self.scanner(text), ending).map(|()| readings)
    }

    fn scanner<'t>(&self, text: &'t [u8]) -> Scanner<'t> {
        let begin = if self.is_start { Scanner::new } else { Scanner::fragment };
        begin(self.syntax.lexicon, text)
    }
}
