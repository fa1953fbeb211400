//! Reads the least repairs out of a chart.
//!
//! Where an item has rivals, or a node has several cheapest tops, there is a choice. The choices are
//! counted through like the wheels of an odometer, with one walk of the chart for each script.

use super::Chart;
use super::items::Origin;
use crate::base::{Buffer, Full, Storage};
use crate::recovery::change::Change;
use crate::recovery::table::Id;

/// The options of a choice, by the one that is taken.
#[derive(Clone, Copy)]
enum Choice {
    /// A derivation of an item. The others are its rivals.
    Derivation(Id),
    /// A top of a node, or a goal. The others are those after it that cost the same.
    Top(Id),
}

/// How far the scripts of a search have been read.
pub struct Odometer<S: Storage> {
    /// The choices of the last walk, of those that had more than one option.
    wheels: S::Tokens<Choice>,
    has_begun: bool,
}

impl<S: Storage> Default for Odometer<S> {
    fn default() -> Self {
        Self { wheels: Default::default(), has_begun: false }
    }
}

impl<S: Storage> Chart<S> {
    /// Puts the next script of the last search, which found one, into `script`, and gives the steps that it took, or
    /// `None` if there are no more. One script may come several times.
    pub fn next_script(
        &self,
        odometer: &mut Odometer<S>,
        script: &mut impl Buffer<Change>,
    ) -> Result<Option<usize>, Full> {
        let wheels = &mut odometer.wheels;
        if core::mem::replace(&mut odometer.has_begun, true) && self.turn(wheels).is_none() {
            return Ok(None);
        }
        script.clear();
        let steps = self.walk(wheels, script)?;
        script.reverse();
        Ok(Some(steps))
    }

    fn turn(&self, wheels: &mut impl Buffer<Choice>) -> Option<()> {
        loop {
            let last = wheels.pop()?;
            if let Some(next) = self.next_option(last) {
                return wheels.try_push(next).ok();
            }
        }
    }

    fn next_option(&self, choice: Choice) -> Option<Choice> {
        let table = &self.items.table;
        match choice {
            Choice::Derivation(id) => table[id].rival.get().map(Choice::Derivation),
            Choice::Top(id) => {
                let mut later =
                    core::iter::successors(table[id].next.get(), |&top| table[top].next.get());
                later.find(|&top| table[top].cost == table[id].cost).map(Choice::Top)
            }
        }
    }

    /// Collects the edits from the last to the first, passing over whatever costs nothing.
    fn walk(
        &self,
        wheels: &mut impl Buffer<Choice>,
        script: &mut impl Buffer<Change>,
    ) -> Result<usize, Full> {
        let items = &self.items;
        let mut open = S::Tokens::<Choice>::default();
        open.try_push(Choice::Top(self.goals))?;
        let (mut wheel, mut steps) = (0, 0);
        while let Some(mut choice) = open.pop() {
            steps += 1;
            if self.next_option(choice).is_some() {
                if wheel == wheels.len() {
                    wheels.try_push(choice)?;
                }
                choice = wheels[wheel];
                wheel += 1;
            }
            let parts = match choice {
                Choice::Top(top) => {
                    let node = items.table[top].key.under.get().map(|node| &items.table[node]);
                    if let Ok(node) = node
                        && let Origin::Lists { tops, .. } = node.origin
                        && node.cost > 0
                    {
                        open.try_push(Choice::Top(tops))?;
                    }
                    [top, Id::NONE]
                }
                Choice::Derivation(id) => match items.table[id].origin {
                    Origin::From(earlier) => [earlier, Id::NONE],
                    Origin::Edited(earlier, change) => {
                        script.try_push(change)?;
                        [earlier, Id::NONE]
                    }
                    Origin::Popped { top, pop } => [top, pop],
                    Origin::Fresh | Origin::Lists { .. } => continue,
                },
            };
            for &part in &parts {
                if part != Id::NONE && items.own_cost(part) > 0 {
                    open.try_push(Choice::Derivation(part))?;
                }
            }
        }
        Ok(steps)
    }
}
