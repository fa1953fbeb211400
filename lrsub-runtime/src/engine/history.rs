//! The tokens of readings that part and meet again.

use alloc::vec::Vec;

use super::shadow::Parked;
use crate::scanner::Token;

/// A token of some reading, by its index.
pub type Mark = Option<usize>;

#[derive(Clone)]
struct Step {
    token: Token,
    previous: Mark,
    /// The last token of another reading, which came to the same place and was merged with this one.
    rival: Mark,
    /// Those after the token, if there were other readings.
    stacks: Option<Parked>,
}

/// Every token that a reading has taken.
#[derive(Clone, Default)]
pub struct History {
    steps: Vec<Step>,
    /// How often readings have met. If they have, their stacks are still needed.
    pub rivals: usize,
}

impl History {
    pub fn add(&mut self, previous: Mark, token: Token, stacks: Option<Parked>) -> Mark {
        self.steps.push(Step { token, previous, rival: None, stacks });
        Some(self.steps.len() - 1)
    }

    /// Notes that the reading which ends at `rival` goes on as the one that ends at `mark`.
    pub fn merge(&mut self, mark: Mark, rival: Mark) {
        if let (Some(mark), Some(index)) = (mark, rival) {
            self.steps[index].rival = core::mem::replace(&mut self.steps[mark].rival, rival);
            self.rivals += 1;
        }
    }

    /// The tokens up to `mark`. Where readings have met, they are those of the first whose stacks
    /// `can_take` the tokens after that, which come last first.
    pub fn trace(
        &self,
        mut mark: Mark,
        mut can_take: impl FnMut(&Parked, &[Token]) -> bool,
    ) -> Vec<Token> {
        let mut tokens = Vec::new();
        while let Some(mut step) = mark.map(|index| &self.steps[index]) {
            while let Some((rival, stacks)) = step.rival.zip(step.stacks.as_ref())
                && !can_take(stacks, &tokens)
            {
                step = &self.steps[rival];
            }
            tokens.push(step.token);
            mark = step.previous;
        }
        tokens.reverse();
        tokens
    }
}
