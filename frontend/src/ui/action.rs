//! Things that a user sets off: each shows its progress, cannot be doubled, and says why it failed.

use futures::future::LocalBoxFuture;
use pmed_client::Progress;
use yew::platform::spawn_local;
use yew::prelude::*;

use super::{Dialog, Notice, ProgressBar, Tone, sentence};
use crate::worker::{self, Failure};

type Work = LocalBoxFuture<'static, Result<(), Failure>>;
pub(crate) type Task = Callback<(), Work>;

/// A task that gets a fresh copy of `inputs` each time it runs.
pub(crate) fn task<Inputs, Reply>(inputs: Inputs, run: impl Fn(Inputs) -> Reply + 'static) -> Task
where
    Inputs: Clone + 'static,
    Reply: Future<Output = Result<(), Failure>> + 'static,
{
    Callback::from(move |()| Box::pin(run(inputs.clone())) as Work)
}

/// A callback that sets `state`.
pub(crate) fn set<T: 'static>(state: &UseStateHandle<T>) -> Callback<T> {
    let state = state.setter();
    Callback::from(move |value| state.set(value))
}

#[derive(Clone, PartialEq)]
enum Stage {
    Idle,
    Busy(Option<Progress>),
    Failed(Failure),
}

#[derive(Clone)]
pub(crate) struct Action(UseStateHandle<Stage>);

#[hook]
pub(crate) fn use_action() -> Action {
    Action(use_state_eq(|| Stage::Idle))
}

impl Action {
    pub(crate) fn is_busy(&self) -> bool {
        matches!(*self.0, Stage::Busy(_))
    }

    pub(crate) fn failure(&self) -> Option<&Failure> {
        match &*self.0 {
            Stage::Failed(failure) => Some(failure),
            _ => None,
        }
    }

    pub(crate) fn run(&self, work: Work) {
        if self.is_busy() {
            return;
        }
        let stage = set(&self.0);
        stage.emit(Stage::Busy(None));
        spawn_local(async move {
            let on_progress = stage.reform(|progress| Stage::Busy(Some(progress)));
            let outcome = worker::with_progress(on_progress, work).await;
            stage.emit(outcome.map_or_else(Stage::Failed, |()| Stage::Idle));
        });
    }

    pub(crate) fn onclick(&self, task: Task) -> Callback<MouseEvent> {
        let action = self.clone();
        Callback::from(move |_| action.run(task.emit(())))
    }

    /// As [`Self::status`], with a bar that says `label` until the work reports its own progress.
    pub(crate) fn status_or(&self, label: &'static str) -> Html {
        match &*self.0 {
            Stage::Busy(None) => html! { <ProgressBar {label} done={None::<f64>} /> },
            _ => self.status(),
        }
    }

    /// The progress or the failure, if there is one.
    pub(crate) fn status(&self) -> Html {
        match &*self.0 {
            Stage::Idle | Stage::Busy(None) => Html::default(),
            Stage::Busy(Some(progress)) => progress_bar(*progress),
            Stage::Failed(failure) => html! {
                <Notice tone={Tone::Error}><p class="prose">{ sentence(failure) }</p></Notice>
            },
        }
    }
}

pub(crate) fn progress_bar(progress: Progress) -> Html {
    let done = progress.fraction();
    let label = match progress {
        Progress::Unlocking => "Working on your keys, on this device…".into(),
        Progress::Encrypting { .. } => "Encrypting on this device…".into(),
        Progress::Sending => "Encrypted. Sending it to the servers…".into(),
        Progress::Queued => "Waiting for its turn…".into(),
        Progress::Computing { .. } if done.is_none() => "Starting…".into(),
        Progress::Computing { round, rounds } => format!("Round {round} of {rounds}"),
        Progress::Decrypting => "Decrypting on this device…".into(),
    };
    html! { <ProgressBar {label} {done} /> }
}

#[derive(PartialEq, Properties)]
pub(crate) struct FormProps {
    /// The submit button's text.
    pub label: AttrValue,
    pub task: Task,
    #[prop_or_default]
    pub danger: bool,
    #[prop_or_default]
    pub on_cancel: Option<Callback<()>>,
    #[prop_or_default]
    pub children: Html,
}

#[component]
pub(crate) fn Form(props: &FormProps) -> Html {
    let action = use_action();
    let onsubmit = {
        let (action, task) = (action.clone(), props.task.clone());
        move |event: SubmitEvent| {
            event.prevent_default();
            action.run(task.emit(()));
        }
    };
    let looks = (props.danger.then_some("danger"), props.on_cancel.is_none().then_some("wide"));
    html! {
        <form class="stack" {onsubmit}>
            { props.children.clone() }
            { action.status() }
            <div class="row end">
                if let Some(on_cancel) = &props.on_cancel {
                    <button type="button" class="button" disabled={action.is_busy()}
                        onclick={on_cancel.reform(|_| ())}>{ "Cancel" }</button>
                }
                <button class={classes!("button", "primary", looks.0, looks.1)}
                    aria-disabled={action.is_busy().then_some("true")}>
                    if action.is_busy() { <span class="spinner" /> }
                    { &props.label }
                </button>
            </div>
        </form>
    }
}

#[derive(PartialEq, Properties)]
pub(crate) struct ConfirmProps {
    /// The text of the button on the page, and of the one that confirms.
    pub label: AttrValue,
    #[prop_or(AttrValue::Static("small"))]
    pub class: AttrValue,
    /// The dialog's question.
    pub title: AttrValue,
    pub task: Task,
    /// The toast that says it worked.
    pub done: AttrValue,
    #[prop_or_default]
    pub on_done: Callback<()>,
    /// Called however the dialog closes.
    #[prop_or_default]
    pub on_close: Callback<()>,
    #[prop_or_default]
    pub danger: bool,
    pub children: Html,
}

/// A button that explains itself in a dialog before it acts.
#[component]
pub(crate) fn Confirm(props: &ConfirmProps) -> Html {
    let is_open = use_state(|| false);
    let on_close = props.on_close.clone();
    let close = set(&is_open).reform(move |()| {
        on_close.emit(());
        false
    });
    let inputs = (props.task.clone(), close.clone(), props.done.clone(), props.on_done.clone());
    let task = task(inputs, |(task, close, done, on_done)| async move {
        task.emit(()).await?;
        close.emit(());
        super::toast(done);
        on_done.emit(());
        Ok(())
    });
    html! {<>
        <button type="button" onclick={set(&is_open).reform(|_| true)}
            class={classes!("button", &props.class, props.danger.then_some("danger"))}>
            { &props.label }
        </button>
        if *is_open {
            <Dialog title={&props.title} on_close={&close}>
                <Form label={&props.label} {task} danger={props.danger} on_cancel={close.clone()}>
                    { props.children.clone() }
                </Form>
            </Dialog>
        }
    </>}
}
