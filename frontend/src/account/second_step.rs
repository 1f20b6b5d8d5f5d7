//! The field for a one-time code, which appears once the server has asked for one.

use pmed_client::api::two_step::SignInOptions;
use wasm_bindgen::JsCast;
use web_sys::HtmlElement;
use yew::prelude::*;

use crate::ui::{TextField, set};
use crate::worker::Failure;

pub(super) const APP_OR_BACKUP: &str = "From your authenticator app, or one of your backup codes.";

pub(super) fn code_field(hint: &'static str, code: &UseStateHandle<String>) -> Html {
    html! {
        <TextField label="Code" {hint} autocomplete="one-time-code" required=true
            value={(**code).clone()} on_input={set(code)} />
    }
}

#[derive(Clone)]
pub(super) struct SecondStep {
    is_asked: UseStateHandle<bool>,
    code: UseStateHandle<String>,
}

#[hook]
pub(super) fn use_second_step() -> SecondStep {
    let is_asked = use_state_eq(|| false);
    use_effect_with(*is_asked, |_| {
        let field = gloo::utils::document().query_selector("[autocomplete=one-time-code]");
        field.ok().flatten().and_then(|field| field.dyn_ref::<HtmlElement>()?.focus().ok());
    });
    SecondStep { is_asked, code: use_state(String::new) }
}

impl SecondStep {
    pub(super) fn options(&self) -> SignInOptions {
        SignInOptions::with_code(self.is_asked.then(|| self.code.as_str().into()))
    }

    /// None if the user must now type a code, and send the form again.
    pub(super) fn passed<T>(&self, outcome: Result<T, Failure>) -> Result<Option<T>, Failure> {
        match outcome {
            Err(failure) if failure.needs_code => {
                self.is_asked.set(true);
                Ok(None)
            }
            outcome => outcome.map(Some),
        }
    }

    pub(super) fn field(&self) -> Html {
        html! { if *self.is_asked { { code_field(APP_OR_BACKUP, &self.code) } } }
    }
}
