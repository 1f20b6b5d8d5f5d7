//! Every way through a pathway: the paper's TPT.

mod set;
mod walk;
mod window;

pub use set::{PathNode, PathSet};
pub use window::Window;
