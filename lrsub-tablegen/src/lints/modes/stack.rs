//! What is known of the scanner's stack of modes, and what tokens do to it.

use crate::Terminal;
use crate::grammar::{Grammar, ModeId, ModeSwitch};

/// How many pushes, and how many pops, are followed within one phrase. A phrase that closes what it
/// opens counts for nothing in the phrase around it.
const MAX_KNOWN: usize = 3;

/// What a part of a phrase has done to the stack: some pops, and then some pushes.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Effect {
    /// `None` if nothing is known of what is under the pushed modes.
    pops: Option<u8>,
    pushed: [ModeId; MAX_KNOWN],
    count: u8,
}

impl Effect {
    pub const NONE: Self = Self { pops: Some(0), pushed: [ModeId(0); MAX_KNOWN], count: 0 };

    /// The mode that it leaves the scanner in, if that began in `entry`. `None` is any mode.
    pub fn mode(self, entry: Option<ModeId>) -> Option<ModeId> {
        self.pushed().last().copied().or(entry.filter(|_| self.pops == Some(0)))
    }

    /// This effect, followed by `later`.
    pub fn then(self, later: Self) -> Self {
        let Some(pops) = later.pops else { return later };
        let popped = (0..pops).fold(self, |effect, _| effect.after(ModeSwitch::Pop));
        later.pushed().iter().fold(popped, |effect, &mode| effect.after(ModeSwitch::Push(mode)))
    }

    pub fn after(mut self, switch: ModeSwitch) -> Self {
        match switch {
            ModeSwitch::Stay => {}
            ModeSwitch::Pop if self.count == 0 => {
                self.pops = self.pops.map(|it| it + 1).filter(|&it| usize::from(it) <= MAX_KNOWN);
            }
            ModeSwitch::Pop => {
                self.count -= 1;
                self.pushed[usize::from(self.count)] = ModeId(0);
            }
            ModeSwitch::Push(mode) => {
                if usize::from(self.count) == MAX_KNOWN {
                    self.pushed.rotate_left(1);
                    (self.pops, self.count) = (None, self.count - 1);
                }
                self.pushed[usize::from(self.count)] = mode;
                self.count += 1;
            }
        }
        self
    }

    fn pushed(&self) -> &[ModeId] {
        &self.pushed[..usize::from(self.count)]
    }
}

/// For some text, the modes that it can be matched in, each with what that does.
pub type Switches = Vec<(ModeId, ModeSwitch)>;

/// Those of `switches` that can happen in `mode`, which may be any.
pub fn in_mode(switches: &Switches, mode: Option<ModeId>) -> impl Iterator<Item = ModeSwitch> {
    switches.iter().filter(move |it| mode.is_none_or(|mode| mode == it.0)).map(|it| it.1)
}

/// What a grammar's patterns say about modes.
pub struct Lexicon {
    tokens: Vec<Switches>,
    /// The skipped text that can change the mode of the next token.
    pub skips: Switches,
}

impl Lexicon {
    pub fn of(grammar: &Grammar) -> Self {
        let (mut tokens, mut skips) = (vec![Switches::new(); grammar.terminals.len()], Vec::new());
        let mut leads_to_tokens = vec![false; grammar.modes.len()];
        for pattern in &grammar.patterns {
            let switches = pattern.terminal.map_or(&mut skips, |it| &mut tokens[it.index()]);
            if !switches.contains(&(pattern.mode, pattern.switch)) {
                switches.push((pattern.mode, pattern.switch));
            }
            leads_to_tokens[usize::from(pattern.mode.0)] |= pattern.terminal.is_some();
        }
        // A mode of nothing but skipped text, like that of a comment, is left before the next token.
        let matters = |leads: &[bool], switch| match switch {
            ModeSwitch::Stay => false,
            ModeSwitch::Push(to) => leads[usize::from(to.0)],
            ModeSwitch::Pop => true,
        };
        while let Some((from, _)) = skips.iter().find(|&&(from, switch)| {
            let is_new = !leads_to_tokens[usize::from(from.0)];
            is_new && switch != ModeSwitch::Pop && matters(&leads_to_tokens, switch)
        }) {
            leads_to_tokens[usize::from(from.0)] = true;
        }
        skips.retain(|&(_, switch)| matters(&leads_to_tokens, switch));
        Self { tokens, skips }
    }

    /// It is empty for a terminal with no pattern, which can come in any mode.
    pub fn token(&self, terminal: Terminal) -> &Switches {
        &self.tokens[terminal.index()]
    }
}
