//! The page on which a patient adds to their diary and makes a query.

use std::rc::Rc;

use pmed_client::api::joining::RenewalStatus;
use pmed_client::api::{Code, Search};
use pmed_client::v2::OpenedForm;
use pmed_model::v2::Input;
use uuid::Uuid;
use yew::prelude::*;

use super::diary::{DiaryEntry, Opening, Sending};
use super::help::{help, known_help, remember, use_known_words};
use super::intake::IntakeForm;
use crate::joining::RenewalNote;
use crate::route::{Route, use_go};
use crate::ui::{icon, icons, sentence, set, use_action, use_load, use_title};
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
        let (form, renewals) =
            futures::join!(worker::open_form(certificate), worker::renewals(Search::default()));
        let form = form?;
        let mut renewals = renewals.into_iter().flatten();
        let renewal = renewals.find(|it| it.certificate.request == form.certificate.request);
        remember(certificate, &form.intake);
        let diary = match form.intake.form() {
            Some(asked) => Some(Rc::new(Opening::new(&form, asked).await?)),
            None => None,
        };
        Ok(Opened { form, diary, renewal: renewal.map(|it| it.status) })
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
    /// None for a DNA test.
    diary: Option<Rc<Opening>>,
    renewal: Option<RenewalStatus>,
}

#[derive(PartialEq, Properties)]
struct EntryProps {
    opened: Rc<Opened>,
    reload: Callback<()>,
}

#[component]
fn Entry(EntryProps { opened, reload }: &EntryProps) -> Html {
    let (action, go) = (use_action(), use_go());
    let OpenedForm { certificate, intake, .. } = &opened.form;
    let on_send = Callback::from({
        let (action, intake) = (action.clone(), intake.clone());
        move |sending: Sending| {
            let (intake, go) = (intake.clone(), go.clone());
            // The progress, and then any refusal, appear at the top.
            gloo::utils::window().scroll_to_with_x_and_y(0.0, 0.0);
            action.run(Box::pin(async move {
                let next = sending.await?;
                if let Route::Outcome { id } = next {
                    remember(id, &intake);
                }
                go.emit(next);
                Ok(())
            }));
        }
    });
    let form = opened.form.clone();
    let on_submit = on_send.reform(move |input: Input| -> Sending {
        let submitting = worker::submit(form.clone(), input);
        Box::pin(async { Ok(Route::Outcome { id: submitting.await? }) })
    });
    let renewal = use_state(|| opened.renewal);
    let is_outdated = |code| matches!(code, Some(Code::Stale | Code::CertificateRenewed));
    let left = count(certificate.remaining as usize, "query");
    html! {
        <div class="stack">
            <div class="stack tight">
                <h1>{ intake.title() }</h1>
                <p class="muted">
                    { format!("{} · {left} left", certificate.service.hospital.name) }
                </p>
            </div>
            <div class={action.is_busy().then_some("card")}
                hidden={!action.is_busy() && action.failure().is_none()}>
                { action.status_or("Preparing on this device…") }
            </div>
            if action.failure().is_some_and(|failure| is_outdated(failure.code)) {
                <button class="button primary" onclick={reload.reform(|_| ())}>
                    { "Open the new form" }
                </button>
            }
            if let Some(form) = intake.form().filter(|_| action.is_busy()) {
                { help(Some(form)) }
            }
            <div class="stack" hidden={action.is_busy()}>
                <RenewalNote certificate={certificate.clone()} status={*renewal}
                    on_asked={set(&renewal).reform(|()| Some(RenewalStatus::Asked))} />
                if let Some(opening) = opened.diary.clone() {
                    <DiaryEntry {opening} {reload} {on_send} />
                } else {
                    <IntakeForm intake={Rc::new(intake.clone())} {on_submit} />
                }
                if let Some(weakness) = opened.form.weakness() {
                    <p class="hint">{ sentence(weakness) }</p>
                }
            </div>
        </div>
    }
}
