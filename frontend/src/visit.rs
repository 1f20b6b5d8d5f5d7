//! What every page may know of the visit. The shell provides it.

use pmed_client::api::{Account, StaffRole};
use yew::prelude::*;

use crate::tab::DemoSignIns;
use crate::worker::{Deployment, Standing};

#[derive(Clone, PartialEq)]
pub(crate) struct Visit {
    pub account: Option<Account>,
    pub set_account: Callback<Option<Account>>,
    /// None for a patient, and until it has loaded. Pages of the other portals wait for it.
    pub standing: Option<Standing>,
    pub reload_standing: Callback<()>,
    /// None until the server has answered.
    pub deployment: Option<Deployment>,
    pub demo: Option<DemoSignIns>,
}

impl Visit {
    /// None for a patient, an admin, and someone who was removed.
    pub(crate) fn staff_role(&self) -> Option<StaffRole> {
        self.standing.as_ref()?.membership.as_ref()?.role
    }
}

#[hook]
pub(crate) fn use_visit() -> Visit {
    use_context().expect("every page is inside the shell")
}
