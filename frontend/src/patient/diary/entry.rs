//! Adding to the diary, and asking from it.

use std::rc::Rc;

use futures::channel::oneshot;
use futures::future::select;
use gloo::timers::future::TimeoutFuture;
use pmed_client::v2::OpenedForm;
use pmed_diary::{Change, Changes, Diary, first_needed};
use pmed_model::v2::{Form, Input, Question};
use uuid::Uuid;
use yew::platform::spawn_local;
use yew::prelude::*;

use super::book::Book;
use crate::patient::intake::ReadingsForm;
use crate::route::Route;
use crate::ui::{Notice, Tone, sentence, toast};
use crate::worker::{self, Failure};

/// How long an answer waits for the diary to be saved, which then goes on by itself.
const PATIENCE_MILLISECONDS: u32 = 5_000;

/// A diary as the form for today starts from it.
#[derive(PartialEq)]
pub(in crate::patient) struct Opening {
    /// New each time, since the form reads it only once.
    id: Uuid,
    opened: OpenedForm,
    form: Rc<Form>,
    book: Book,
    /// With `seed` applied. Empty after a failure.
    diary: Rc<Diary>,
    /// The last query, for a diary that is yet to begin.
    seed: Option<Changes>,
    unsaved: Option<AttrValue>,
    failure: Option<Failure>,
}

impl Opening {
    /// Trouble with the diary must not stand in the way of a query.
    pub(in crate::patient) async fn new(opened: &OpenedForm, form: &Form) -> Result<Self, Failure> {
        let model = opened.certificate.service.model;
        let book = Book::of(model).await?;
        let (mut diary, mut seed, mut failure) = (Diary::default(), None, None);
        match book.read().await {
            Ok(stored) if stored.revision > 0 => diary = stored.diary,
            Ok(_) => match worker::last_entered(model).await {
                Ok(last) => seed = last.map(|(then, asked)| seed_of(&then, asked)),
                Err(why) => failure = Some(why),
            },
            Err(why) => failure = Some(why),
        }
        seed.iter().for_each(|seed| _ = diary.apply(seed));
        Ok(Self {
            id: Uuid::new_v4(),
            opened: opened.clone(),
            form: Rc::new(form.clone()),
            unsaved: book.unsaved().await,
            book,
            diary: Rc::new(diary),
            seed,
            failure,
        })
    }

    fn with_seed(&self, changes: Vec<Change>) -> Vec<Changes> {
        self.seed.iter().cloned().chain([Changes::new(&self.form, changes)]).collect()
    }

    /// The query goes first, so that a diary that cannot be written holds no answer back.
    async fn ask(
        self: Rc<Self>,
        mut question: Question,
        changes: Vec<Change>,
    ) -> Result<Uuid, Failure> {
        let changes = self.with_seed(changes);
        // Another device may have added a reading since this page was opened.
        if let Ok(mut newest) = self.book.read().await {
            changes.iter().for_each(|changes| _ = newest.diary.apply(changes));
            catch_up(&mut question, &newest.diary, &self.form);
        }
        let id = worker::submit(self.opened.clone(), Input::Reports(question)).await?;
        let (done, saved) = oneshot::channel();
        spawn_local(async move {
            if let Err(why) = self.book.save_typed(changes).await {
                toast(format!("Sent, but not yet in your diary. {}", sentence(why)));
            }
            done.send(()).ok();
        });
        select(saved, TimeoutFuture::new(PATIENCE_MILLISECONDS)).await;
        Ok(id)
    }
}

fn seed_of(then: &Form, asked: Question) -> Changes {
    let answered = asked.reports.reports.iter().map(|report| report.date).collect();
    let import = Change::Import { reports: asked.reports, answered, days_to_send: None };
    Changes::new(then, vec![import])
}

fn catch_up(question: &mut Question, diary: &Diary, form: &Form) {
    let view = diary.view(form);
    let Some(first) = view.newest().map(|newest| first_needed(form, newest)) else { return };
    let asked = std::mem::replace(&mut question.reports, view.reports).reports;
    let was_asked = |date| asked.binary_search_by_key(&date, |report| report.date).is_ok();
    question.reports.reports.retain(|report| report.date >= first || was_asked(report.date));
}

/// What sends a query, or only saves. It gives the page to go to.
pub(in crate::patient) type Sending =
    futures::future::LocalBoxFuture<'static, Result<Route, Failure>>;

#[derive(PartialEq, Properties)]
pub(in crate::patient) struct DiaryEntryProps {
    pub opening: Rc<Opening>,
    pub reload: Callback<()>,
    pub on_send: Callback<Sending>,
}

#[component]
pub(in crate::patient) fn DiaryEntry(
    DiaryEntryProps { opening, reload, on_send }: &DiaryEntryProps,
) -> Html {
    // Two tabs show the same typing, so neither can overwrite the other's.
    let elsewhere = use_state(|| None::<(Uuid, Uuid, AttrValue)>);
    use_effect_with(opening.id, {
        let (book, elsewhere, reload) = (opening.book.clone(), elsewhere.setter(), reload.clone());
        move |&of| {
            let listener = book.clone().watch(Callback::from(move |()| {
                let (book, elsewhere, reload) = (book.clone(), elsewhere.clone(), reload.clone());
                spawn_local(async move {
                    match book.unsaved().await {
                        Some(unsaved) => elsewhere.set(Some((of, Uuid::new_v4(), unsaved))),
                        None => reload.emit(()),
                    }
                });
            }));
            move || drop(listener)
        }
    });
    let (key, unsaved) = match &*elsewhere {
        Some((of, key, unsaved)) if *of == opening.id => (*key, Some(unsaved.clone())),
        _ => (opening.id, opening.unsaved.clone()),
    };
    let on_submit = on_send.reform({
        let opening = opening.clone();
        move |(question, changes)| -> Sending {
            let asking = opening.clone().ask(question, changes);
            Box::pin(async { Ok(Route::Outcome { id: asking.await? }) })
        }
    });
    let on_save = on_send.reform({
        let opening = opening.clone();
        move |changes| -> Sending {
            let opening = opening.clone();
            Box::pin(async move {
                opening.book.save_typed(opening.with_seed(changes)).await?;
                toast("Saved in your diary. Nothing has been judged.");
                Ok(Route::Diary { model: opening.opened.certificate.service.model })
            })
        }
    });
    let book = opening.book.clone();
    html! {
        <div class="stack">
            if let Some(failure) = &opening.failure {
                <Notice tone={Tone::Warning} title="Your earlier readings could not be opened">
                    <p>{ sentence(failure) }</p>
                    <p>{ "You can still ask, but earlier days count only if you enter them again." }</p>
                    { book.way_out(failure, reload) }
                </Notice>
            }
            <div>
                <ReadingsForm key={key.to_string()} form={opening.form.clone()}
                    diary={opening.diary.clone()} {unsaved} {on_submit} on_save={Some(on_save)}
                    on_typed={move |text| book.keep_unsaved(text)} />
            </div>
        </div>
    }
}
