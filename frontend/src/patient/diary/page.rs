//! Looking back on a diary: on the screen, and on one sheet for the doctor.

use std::rc::Rc;

use chrono::Days;
use pmed_client::api::{Certificate, CertificateStatus};
use pmed_diary::{Changes, Diary, View};
use pmed_model::v2::Form;
use uuid::Uuid;
use yew::prelude::*;

use super::book::Book;
use super::days::DayList;
use super::keeping::Keeping;
use super::{answers, overview};
use crate::patient::help::{known_help, use_known_words};
use crate::patient::summary::profile_summary;
use crate::route::Route;
use crate::ui::{
    Empty, Loading, Notice, Select, Tone, icon, icons, lines, set, use_action, use_load, use_title,
};
use crate::visit::use_visit;
use crate::words::{day, today};
use crate::worker::{self, Failure};

const PERIODS: [(&str, Option<u64>); 5] = [
    ("2 weeks", Some(14)),
    ("Month", Some(31)),
    ("3 months", Some(92)),
    ("Year", Some(366)),
    ("All", None),
];

#[derive(PartialEq, Properties)]
pub(crate) struct DiaryProps {
    pub model: Uuid,
}

#[derive(PartialEq)]
struct Opened {
    model: Uuid,
    book: Book,
    diary: Rc<Diary>,
    /// The service's, or once that is refused, the last that the diary knew.
    form: Rc<Form>,
    /// With what only earlier forms asked, and the diary under that.
    whole: Rc<Form>,
    view: Rc<View>,
    active: Option<Certificate>,
}

async fn open(book: Book, model: Uuid) -> Result<Opened, Failure> {
    let (opened, certificates) = futures::try_join!(book.read(), worker::all_certificates())?;
    let is_active =
        |it: &Certificate| it.service.model == model && it.status == CertificateStatus::Active;
    let (diary, active) = (opened.diary, certificates.into_iter().find(is_active));
    let present = match &active {
        Some(active) => worker::open_form(active.number).await.ok(),
        None => None,
    };
    let form = present.as_ref().and_then(|it| it.intake.form()).or(diary.form());
    let form = Rc::new(form.cloned().unwrap_or_default());
    let whole = Rc::new(diary.whole_form(&form));
    let view = Rc::new(diary.view(&whole));
    Ok(Opened { model, book, diary: Rc::new(diary), form, whole, view, active })
}

#[component]
pub(crate) fn DiaryPage(&DiaryProps { model }: &DiaryProps) -> Html {
    use_title("Diary");
    use_known_words();
    let book = use_state_eq(|| None);
    let set_book = book.setter();
    let load = use_load(model, |model| async move {
        let book = Book::of(model).await?;
        set_book.set(Some(book.clone()));
        open(book, model).await
    });
    html! {
        <div class="page narrow">
            { Route::MyServices.link("back screen-only", html! { <>{ icon(icons::BACK) }{ "My care" }</> }) }
            if load.value.is_none() { <h1>{ "Diary" }</h1> }
            { load.view(|opened| html! { <Pages opened={opened.clone()} reload={&load.reload} /> }) }
            if let Some((book, failure)) = book.as_ref().zip(load.failure.as_ref()) {
                <div class="stack">{ book.way_out(failure, &load.reload) }{ known_help(None) }</div>
            }
        </div>
    }
}

#[derive(PartialEq, Properties)]
struct PagesProps {
    opened: Rc<Opened>,
    reload: Callback<()>,
}

#[component]
fn Pages(PagesProps { opened, reload }: &PagesProps) -> Html {
    let Opened { model, book, diary, form, whole, view, active } = &**opened;
    let (period, action) = (use_state(|| 1), use_action());
    let patient = use_visit().account.map(|account| account.name).unwrap_or_default();
    let all = &view.reports.reports;
    let oldest =
        all.first().map(|it| it.date).into_iter().chain(view.deleted.first().copied()).min();
    let last = view.newest().unwrap_or(today()).max(today());
    let first = match PERIODS[*period].1 {
        Some(days) => last - Days::new(days - 1),
        None => oldest.unwrap_or(last),
    };
    let days = &all[all.partition_point(|report| report.date < first)..];
    let load = use_load((*model, first), answers::load);
    let answers = load.value.as_deref().filter(|answers| answers.first == first);
    let marks = answers.map(|answers| answers.marks.clone()).unwrap_or_default();
    let on_change = {
        let (action, opened, reload) = (action.clone(), opened.clone(), reload.clone());
        move |change| {
            let (opened, reload) = (opened.clone(), reload.clone());
            action.run(Box::pin(async move {
                opened.book.write(vec![Changes::new(&opened.whole, vec![change])]).await?;
                reload.emit(());
                Ok(())
            }));
        }
    };
    let notes = diary.notes(form, first);
    let hospital = active.as_ref().map(|it| format!(" · {}", it.service.hospital.name));
    html! {
        <div class="stack diary">
            <div class="stack tight">
                <h1>{ if form.title.is_empty() { "Diary" } else { &form.title } }</h1>
                <p class="muted">
                    <strong>{ patient }</strong>
                    { format!(" · diary, {} to {}", day(first), day(last)) }{ hospital }
                </p>
            </div>
            <div class="row diary-bar screen-only">
                <Select label="Period" hide_label=true options={PERIODS.map(|it| it.0.into()).to_vec()}
                    selected={*period} on_change={set(&period)} />
                <button class="button" disabled={answers.is_none()} onclick={|_| _ = gloo::utils::window().print()}>
                    { icon(icons::PRINT) }{ "Print for my doctor" }
                </button>
                if let Some(active) = active {
                    { Route::Ask { certificate: active.number }.link("button primary", "Add or correct") }
                }
            </div>
            if !notes.is_empty() {
                <Notice tone={Tone::Warning} title="The form has changed">{ lines(&notes) }</Notice>
            }
            if days.is_empty() {
                <div class="card">
                    <Empty icon={icons::PULSE} title="No readings in these days">
                        <p>{ if all.is_empty() { "What you enter is kept here, for you alone." }
                            else { "Choose a longer period to see earlier ones." } }</p>
                    </Empty>
                </div>
            }
            { overview::charts(whole, days, &marks, (first, last)) }
            if answers.is_some() || load.failure.is_some() || load.value.is_none() {
                { load.view(|_| answers.map(|it| overview::events(it, view.newest())).unwrap_or_default()) }
            } else {
                <Loading />
            }
            { overview::findings(whole, days) }
            if let Some(profile) = profile_summary(form, &view.reports.profile).filter(|_| oldest.is_some()) {
                <section class="card stack tight" aria-label="About you"><h2>{ "About you" }</h2>{ profile }</section>
            }
            { action.status() }
            <div>
                <DayList key={*period} form={whole.clone()} view={view.clone()} {first} {marks} {on_change} />
            </div>
            if **view != View::default() {
                <Keeping book={book.clone()} diary={diary.clone()} form={form.clone()} {reload}
                    first={oldest.is_some_and(|oldest| oldest < first).then_some(first)} />
            }
        </div>
    }
}
