//! The fields for a password.

use pmed_client::{MIN_PASSWORD_CHARS, generate_passphrase};
use yew::prelude::*;

use super::keepsake::Keepsake;
use crate::ui::{TextField, set};
use crate::worker::Failure;

pub(super) fn username_field(username: &UseStateHandle<String>) -> Html {
    html! {
        <TextField label="Username" autocomplete="username" inputmode="email" required=true
            value={(**username).clone()} on_input={set(username)} />
    }
}

pub(super) fn password_field(label: &'static str, password: &UseStateHandle<String>) -> Html {
    html! {
        <TextField {label} kind="password" autocomplete="current-password" required=true
            value={(**password).clone()} on_input={set(password)} />
    }
}

/// A password that is typed twice, or for an admin generated.
#[derive(Clone)]
pub(super) struct NewPassword {
    first: UseStateHandle<String>,
    second: UseStateHandle<String>,
    generated: Option<AttrValue>,
}

#[hook]
pub(super) fn use_new_password(is_generated: bool) -> NewPassword {
    let generated = use_memo(is_generated, |is| is.then(|| AttrValue::from(generate_passphrase())));
    let (first, second) = (use_state(String::new), use_state(String::new));
    NewPassword { first, second, generated: (*generated).clone() }
}

impl NewPassword {
    pub(super) fn get(&self) -> Result<String, Failure> {
        match &self.generated {
            Some(generated) => Ok(generated.to_string()),
            None if *self.first == *self.second => Ok((*self.first).clone()),
            None => Err("the two passwords differ; type them again".into()),
        }
    }

    pub(super) fn clear(&self) {
        self.first.set(String::new());
        self.second.set(String::new());
    }

    pub(super) fn fields(&self, label: &'static str) -> Html {
        if let Some(secret) = &self.generated {
            return html! {<>
                <p>
                    { "An administrator's passphrase guards the signing key, so it is generated." }
                </p>
                <Keepsake what="new passphrase" {secret} />
            </>};
        }
        let hint =
            format!("At least {MIN_PASSWORD_CHARS} characters. A few unrelated words work well.");
        html! {<>
            <TextField {label} kind="password" autocomplete="new-password" required=true {hint}
                value={(*self.first).clone()} on_input={set(&self.first)} />
            <TextField label="Repeat the password" kind="password" autocomplete="new-password"
                required=true value={(*self.second).clone()} on_input={set(&self.second)} />
        </>}
    }
}
