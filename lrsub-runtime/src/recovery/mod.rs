//! Least-cost error repair: Traviolia, *Improved Regionally Least-Cost Syntax Error Recovery*.
//!
//! Repairs are decided on token kinds, with the whole input in hand. Only then is the repaired input
//! parsed, so each action runs once and in order.
//!
//! - `chart` finds the least repairs of some tokens, and `stretches` bounds that search.
//! - `regional` picks the tokens to search, and carries the candidates on to see how far they get.
//!   `whole` searches all of them, which is how a short input is repaired.
//! - `likelihood` ranks those that get equally far.
//! - `fallback`, `graph_fallback` and `completion` do without a search, when one has run out.
//! - `report` turns the winners into edits of the text, with messages.

mod budget;
mod change;
mod chart;
mod completion;
mod counts;
mod driver;
mod fallback;
#[cfg(feature = "alloc")]
mod graph_fallback;
mod history;
mod lexed;
mod likelihood;
mod lookup;
mod regional;
mod replay;
mod report;
mod spelling;
mod stretches;
mod table;
mod trial;
mod whole;

#[cfg(feature = "alloc")]
use alloc::vec::Vec;

pub use budget::Settings;
pub use driver::recover;
pub use report::{Edit, EditKind, Recovered, Repair, Repairs};

use budget::{Budget, Exhausted, GLOBAL_STEPS, REGIONAL_STEPS};
use change::{Change, Cost};
use chart::Chart;
use history::History;
use lexed::Lexed;
use likelihood::Likelihood;
use regional::Regional;
use stretches::Stretches;
use trial::Trial;

use crate::base::{Buffer, Full, Storage};

/// An input of so many tokens, with its end, is no longer than a region. It is searched whole.
const SHORT: usize = 24;

/// Whether `S` holds no input that has regions. The code for those then takes no flash.
const fn only_short_inputs<S: Storage>() -> bool {
    S::MAX_TOKENS <= SHORT
}

/// What the searches on one input share.
struct Planner<'a, S: Storage> {
    input: &'a Lexed<'a>,
    /// The token at which the input as it stands fails.
    first_error: usize,
    settings: Settings,
    depth_limit: usize,
    stretches: Stretches<'a>,
    likelihood: Likelihood<'a>,
    chart: &'a mut Chart<S>,
    budget: Budget,
    /// Parts of the best script, each with the scripts that could stand in its place, the best first.
    #[cfg(feature = "alloc")]
    rivals: Vec<(Vec<Change>, Vec<Vec<Change>>)>,
    /// Whether every search so far has run to its end.
    is_least: bool,
}

impl<'a, S: Storage> Planner<'a, S> {
    /// Fills `script` with the edits that repair the input. False if no allowed edits do.
    #[inline(never)]
    fn repair(
        &mut self,
        trial: &mut Trial<'a, S>,
        script: &mut S::Tokens<Change>,
    ) -> Result<bool, Full> {
        if self.input.is_plain() && (only_short_inputs::<S>() || self.input.finish() <= SHORT) {
            self.renew_budget(self.settings.is_global);
            if let Ok(is_found) = self.least(None, trial, script) {
                return Ok(is_found);
            }
            self.is_least = false;
        }
        let is_found = if self.input.is_plain() && only_short_inputs::<S>() {
            self.patch_all(trial, script)?
        } else {
            self.repair_long(trial, script)?
        };
        Ok(is_found || self.start_over(trial, script)?)
    }

    /// Repairs region by region. Then it searches the whole input, if that is asked for or needed.
    fn repair_long(
        &mut self,
        trial: &mut Trial<'a, S>,
        script: &mut S::Tokens<Change>,
    ) -> Result<bool, Full> {
        self.renew_budget(false);
        let mut is_found = self.input.is_plain() && self.repair_regions(trial, script)?;
        #[cfg(feature = "alloc")]
        if !is_found {
            is_found = self.search_in_window(trial, script).unwrap_or(false);
        }
        if self.settings.is_global || !is_found {
            self.renew_budget(self.settings.is_global);
            // The regional repair is the one to beat.
            let to_beat = if is_found { self.input.cost(script) } else { Cost::MAX };
            let cheaper = self.least(Some(to_beat.saturating_sub(1)), trial, script);
            self.is_least = cheaper != Err(Exhausted);
            is_found |= cheaper == Ok(true);
        }
        #[cfg(feature = "alloc")]
        if !is_found && !self.input.is_plain() {
            is_found = self.patch_on_graph(script).unwrap_or(false);
        }
        Ok(is_found)
    }

    #[inline(never)]
    fn repair_regions(
        &mut self,
        trial: &mut Trial<'a, S>,
        script: &mut S::Tokens<Change>,
    ) -> Result<bool, Full> {
        let mut history = History::<S>::default();
        let Some(last) = Regional::new(self, trial, &mut history).repair_all()? else {
            return Ok(false);
        };
        history.flatten(last, script)?;
        #[cfg(feature = "alloc")]
        {
            let copy = |id| history.script(id).to_vec();
            let contested = history.back_from(last).filter(|&id| history.rivals(id).count() > 0);
            self.rivals =
                contested.map(|id| (copy(id), history.rivals(id).map(copy).collect())).collect();
        }
        Ok(true)
    }

    /// The last resort: the cheapest sentence, in place of the whole input.
    fn start_over(
        &self,
        trial: &mut Trial<'a, S>,
        script: &mut S::Tokens<Change>,
    ) -> Result<bool, Full> {
        let end = self.input.finish() - 1;
        script.clear();
        script.try_extend((0..end).map(Change::delete))?;
        trial.restart()?;
        self.close(trial, 0, end, script)
    }

    fn renew_budget(&mut self, is_global: bool) {
        let usual = if is_global { GLOBAL_STEPS } else { REGIONAL_STEPS };
        self.budget.renew(self.settings.steps.unwrap_or(usual));
    }
}
