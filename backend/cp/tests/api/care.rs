//! What a patient shares with the care team, and the team's replies.

use crate::doors::{Calls, Door};
use crate::world::{Care, World};

pub(crate) const DOORS: &[(&str, Door)] = &[];

pub(crate) async fn calls(_world: &World, _care: &Care) -> Calls {
    Calls::new()
}
