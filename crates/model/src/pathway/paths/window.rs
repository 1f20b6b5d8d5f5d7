//! The runs of recent states on which a match depends. Their number grows with a query's days.

use super::set::PathSet;
use crate::error::InputError;
use crate::shape::PathwayShape;
use crate::{limits, words};

/// The last few states of a path, the newest lowest. Each state takes at least one report, so a
/// match depends on no more states than there are days.
#[doc(hidden)]
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Window(u128);

impl Window {
    const STATE_BITS: usize = 9;

    /// No match reaches back across a waypoint, so one empties the window.
    pub fn then(self, shape: &PathwayShape, state: usize, days: usize) -> Self {
        if shape.states[state].cases == 0 {
            return Self::default();
        }
        Self(self.0 << Self::STATE_BITS | (state as u128 + 1)).newest(days)
    }

    pub fn newest(self, count: usize) -> Self {
        Self(self.0 & ((1 << (count * Self::STATE_BITS)) - 1))
    }

    pub fn split_last(self) -> Option<(Self, usize)> {
        let state = (self.newest(1).0 as usize).checked_sub(1)?;
        Some((Self(self.0 >> Self::STATE_BITS), state))
    }
}

const _: () = assert!(
    limits::STATES < 1 << Window::STATE_BITS
        && limits::REPORTS * Window::STATE_BITS < u128::BITS as usize
);

impl PathSet {
    /// Refuses a number of days over which the pathway branches too often to be matched.
    pub fn check_days(&self, shape: &PathwayShape, days: usize) -> Result<(), InputError> {
        if self.count <= limits::PATHS as u64 || self.has_few_runs(shape, days) {
            return Ok(());
        }
        let most = (2..days).take_while(|&days| self.has_few_runs(shape, days)).last().unwrap_or(1);
        Err(InputError::Limit(format!(
            "the pathway branches so often that it can judge at most {} at a time, not {days}",
            words::count(most, "day")
        )))
    }

    fn has_few_runs(&self, shape: &PathwayShape, days: usize) -> bool {
        let mut arrivals = vec![Vec::new(); self.nodes.len()];
        arrivals[self.nodes.len() - 1].push(Window::default().then(shape, shape.start, days));
        let mut runs = 0;
        for (index, node) in self.nodes.iter().enumerate().rev() {
            let mut windows = std::mem::take(&mut arrivals[index]);
            windows.sort_unstable();
            windows.dedup();
            for next in node.onward() {
                runs += windows.len();
                if runs > limits::STATE_RUNS {
                    return false;
                }
                let then = |window: &Window| window.then(shape, self.nodes[next].state, days);
                arrivals[next].extend(windows.iter().map(then));
            }
        }
        true
    }
}
