//! The page on which a patient makes a query.

use std::rc::Rc;

use pmed_client::OpenedForm;
use pmed_client::api::Code;
use pmed_model::{Input, Intake, Reports};
use uuid::Uuid;
use yew::prelude::*;

use super::IntakeForm;
use crate::route::{Route, use_go};
use crate::ui::{icon, icons, use_action, use_load, use_title};
use crate::words::count;
use crate::worker;

#[derive(PartialEq, Properties)]
pub(crate) struct AskProps {
    pub certificate: Uuid,
}

#[component]
pub(crate) fn Ask(&AskProps { certificate }: &AskProps) -> Html {
    use_title("New query");
    let load = use_load(certificate, |certificate| async move {
        let (form, earlier) = worker::open_form(certificate).await?;
        let intake = Rc::new(form.intake.clone());
        Ok(Opened { form, intake, earlier: earlier.map(Rc::new) })
    });
    let show = |opened: &Rc<Opened>| {
        html! {
            <div>
                <Entry key={opened.form.version} opened={opened.clone()} reload={&load.reload} />
            </div>
        }
    };
    html! {
        <div class="page narrow">
            { Route::MyServices.link("back", html! { <>{ icon(icons::BACK) }{ "My care" }</> }) }
            if load.value.is_none() { <h1>{ "New query" }</h1> }
            { load.view(show) }
        </div>
    }
}

#[derive(PartialEq)]
struct Opened {
    form: OpenedForm,
    intake: Rc<Intake>,
    earlier: Option<Rc<Reports>>,
}

#[derive(PartialEq, Properties)]
struct EntryProps {
    opened: Rc<Opened>,
    reload: Callback<()>,
}

#[component]
fn Entry(EntryProps { opened, reload }: &EntryProps) -> Html {
    let (action, go) = (use_action(), use_go());
    let on_submit = {
        let (action, opened) = (action.clone(), opened.clone());
        move |input: Input| {
            let (form, go) = (opened.form.clone(), go.clone());
            // The progress, and then any refusal, appear at the top.
            gloo::utils::window().scroll_to_with_x_and_y(0.0, 0.0);
            action.run(Box::pin(async move {
                go.emit(Route::Outcome { id: worker::submit(form, input).await? });
                Ok(())
            }));
        }
    };
    let certificate = &opened.form.certificate;
    let left = count(certificate.remaining as usize, "query");
    html! {
        <div class="stack">
            <div class="stack tight">
                <h1>{ opened.intake.title() }</h1>
                <p class="muted">
                    { format!("{} · {left} left", certificate.service.hospital.name) }
                </p>
            </div>
            <div class={action.is_busy().then_some("card")}
                hidden={!action.is_busy() && action.failure().is_none()}>
                { action.status() }
            </div>
            if action.failure().is_some_and(|failure| failure.code == Some(Code::Stale)) {
                <button class="button primary" onclick={reload.reform(|_| ())}>
                    { "Open the new form" }
                </button>
            }
            <div hidden={action.is_busy()}>
                <IntakeForm intake={opened.intake.clone()} earlier={opened.earlier.clone()}
                    {on_submit} />
            </div>
        </div>
    }
}
