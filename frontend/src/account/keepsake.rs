use yew::prelude::*;

use crate::ui::{download, file_name, icon, icons};

#[derive(PartialEq, Properties)]
pub(super) struct KeepsakeProps {
    pub what: &'static str,
    pub secret: AttrValue,
}

/// A secret to write down. The form around it cannot be sent until the user says that they have.
#[component]
pub(super) fn Keepsake(KeepsakeProps { what, secret }: &KeepsakeProps) -> Html {
    let origin = gloo::utils::window().location().origin().unwrap_or_default();
    let name = file_name(&format!("p-med {what}"), "txt");
    let text = format!("Your {what} for P-Med at {origin}. Keep this secret.\n\n{secret}\n");
    html! {<>
        <p class={classes!("secret", secret.contains('\n').then_some("listed"))} translate="no">
            { secret }
        </p>
        <button type="button" class="button"
            onclick={move |_| download(&name, "text/plain", &text)}>
            { icon(icons::DOWNLOAD) }{ "Save as a file" }
        </button>
        <label class="check">
            <input type="checkbox"
                required=true />{ format!("I have put my {what} somewhere safe") }
        </label>
    </>}
}
