//! The other repairs that would have done as well.

use alloc::vec::Vec;

use super::repair::Repair;
use crate::base::{Full, Storage};
use crate::recovery::Planner;
use crate::recovery::change::{Change, next_run};
use crate::recovery::history::MAX_ALTERNATIVES;

impl<S: Storage> Planner<'_, S> {
    /// A rival script gives an alternative if it differs in just one run of edits.
    pub(super) fn add_alternatives(&self, repairs: &mut [Repair]) -> Result<(), Full> {
        for (script, rivals) in &self.rivals {
            for (own, other) in rivals.iter().filter_map(|rival| only_difference(script, rival)) {
                let index = repairs.partition_point(|repair| repair.edits[0].change.at < own[0].at);
                if let Some(repair) = repairs.get_mut(index)
                    && makes(repair, own)
                    && repair.alternatives.len() < MAX_ALTERNATIVES
                    && !repair.alternatives.iter().any(|known| makes(known, other))
                {
                    self.describe(other, &mut repair.alternatives)?;
                }
            }
        }
        let mut all: Vec<_> = repairs.iter_mut().flat_map(|own| &mut own.alternatives).collect();
        all.sort_by_key(|repair| repair.span().start);
        self.locate(all.into_iter());
        Ok(())
    }
}

fn makes(repair: &Repair, run: &[Change]) -> bool {
    repair.edits.iter().map(|edit| &edit.change).eq(run)
}

/// The runs in which two scripts differ, if there is one such pair and nothing else.
fn only_difference<'s>(
    mut script: &'s [Change],
    mut rival: &'s [Change],
) -> Option<(&'s [Change], &'s [Change])> {
    loop {
        let (own, other) = (next_run(&mut script)?, next_run(&mut rival)?);
        if own != other {
            return (script == rival).then_some((own, other));
        }
    }
}
