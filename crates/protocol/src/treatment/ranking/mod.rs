//! The best plans: the second half of the paper's TPW, with its SMin_n and BPS-k.
//!
//! Plans rank by barred steps, weight and length, then by state and transitions in file order. The
//! best way on from each node is found once. Every further plan follows a better one for a while,
//! leaves it by a detour, and then goes the best way (Lawler's method), so no other is ever weighed.

mod detours;
mod row;
mod search;
mod tournament;
mod ways;

pub(super) use search::best;
pub(super) use ways::Ways;
