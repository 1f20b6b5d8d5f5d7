//! The page on which a patient makes a query.

use std::rc::Rc;

use pmed_client::api::Code;
use pmed_client::v2::OpenedForm;
use pmed_model::v2::{Input, Intake};
use uuid::Uuid;
use yew::prelude::*;

use super::help::{help, known_help, remember, use_known_words};
use super::intake::{Earlier, IntakeForm};
use crate::route::{Route, use_go};
use crate::ui::{Notice, Tone, icon, icons, use_action, use_load, use_title};
use crate::words::count;
use crate::worker;

#[derive(PartialEq, Properties)]
pub(crate) struct AskProps {
    pub certificate: Uuid,
}

#[component]
pub(crate) fn Ask(&AskProps { certificate }: &AskProps) -> Html {
    use_title("New query");
    use_known_words();
    let load = use_load(certificate, |certificate| async move {
        let form = worker::open_form(certificate).await?;
        remember(certificate, &form.intake);
        // Trouble with the last query must not stand in the way of a new one.
        let last = match form.intake.form() {
            Some(_) => worker::last_entered(form.certificate.service.model).await,
            None => Ok(None),
        };
        let has_lost_earlier = last.is_err();
        let earlier = last.ok().flatten().zip(form.intake.form());
        let earlier = earlier.map(|((then, asked), now)| Rc::new(Earlier::new(&then, asked, now)));
        Ok(Opened { intake: Rc::new(form.intake.clone()), form, earlier, has_lost_earlier })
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
            if load.value.is_none() { { known_help(Some(certificate)) } }
        </div>
    }
}

#[derive(PartialEq)]
struct Opened {
    form: OpenedForm,
    intake: Rc<Intake>,
    earlier: Option<Rc<Earlier>>,
    has_lost_earlier: bool,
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
                let intake = form.intake.clone();
                let id = worker::submit(form, input).await?;
                remember(id, &intake);
                go.emit(Route::Outcome { id });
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
            if let Some(form) = opened.intake.form().filter(|_| action.is_busy()) {
                { help(Some(form)) }
            }
            if opened.has_lost_earlier {
                <Notice tone={Tone::Warning} title="Your last query could not be opened">
                    <p>{ "Nothing is filled in from it, so earlier days count only if you enter \
                          them again." }</p>
                </Notice>
            }
            <div hidden={action.is_busy()}>
                <IntakeForm intake={opened.intake.clone()} earlier={opened.earlier.clone()}
                    {on_submit} />
            </div>
        </div>
    }
}
