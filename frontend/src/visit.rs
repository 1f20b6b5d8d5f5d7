//! What every page may know of the visit. The shell provides it.

use pmed_client::api::Account;
use yew::prelude::*;

use crate::tab::DemoSignIns;
use crate::worker::Deployment;

#[derive(Clone, PartialEq)]
pub(crate) struct Visit {
    pub account: Option<Account>,
    pub set_account: Callback<Option<Account>>,
    /// None until the server has answered.
    pub deployment: Option<Deployment>,
    pub demo: Option<DemoSignIns>,
}

#[hook]
pub(crate) fn use_visit() -> Visit {
    use_context().expect("every page is inside the shell")
}
