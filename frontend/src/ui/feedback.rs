use yew::prelude::*;

use super::{icon, icons};

#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum Tone {
    #[default]
    Info,
    Success,
    Warning,
    Error,
    Neutral,
}

impl Tone {
    pub(crate) fn class(self) -> &'static str {
        match self {
            Self::Info => "info",
            Self::Success => "success",
            Self::Warning => "warning",
            Self::Error => "error",
            Self::Neutral => "neutral",
        }
    }

    pub(crate) fn badge(self, text: impl Into<AttrValue>) -> Html {
        html! { <span class={classes!("badge", self.class())}>{ text.into() }</span> }
    }
}

/// An error's message as a sentence, with a capital and a full stop.
pub(crate) fn sentence(message: impl ToString) -> String {
    let message = message.to_string();
    let mut letters = message.trim().chars();
    let mut text: String = letters.next().into_iter().flat_map(char::to_uppercase).collect();
    text.extend(letters);
    if !text.ends_with(['.', '?', '!']) {
        text.push('.');
    }
    text
}

/// One sentence as a paragraph, or several as a list.
pub(crate) fn lines(lines: &[String]) -> Html {
    match lines {
        [only] => html! { <p>{ only }</p> },
        _ => html! { <ul class="lines">for line in lines { <li>{ line }</li> }</ul> },
    }
}

#[derive(PartialEq, Properties)]
pub(crate) struct NoticeProps {
    #[prop_or_default]
    pub tone: Tone,
    #[prop_or_default]
    pub title: Option<AttrValue>,
    #[prop_or_default]
    pub children: Html,
}

#[component]
pub(crate) fn Notice(NoticeProps { tone, title, children }: &NoticeProps) -> Html {
    let (role, path) = match tone {
        Tone::Error => ("alert", icons::ALERT),
        Tone::Warning => ("note", icons::ALERT),
        Tone::Success => ("status", icons::CHECK),
        Tone::Info | Tone::Neutral => ("note", icons::INFO),
    };
    html! {
        <div class={classes!("notice", tone.class())} {role}>
            { icon(path) }
            <div class="stack tight grow">
                if let Some(title) = title { <strong>{ title }</strong> }
                { children.clone() }
            </div>
        </div>
    }
}

#[derive(PartialEq, Properties)]
pub(crate) struct EmptyProps {
    pub icon: &'static str,
    pub title: AttrValue,
    #[prop_or_default]
    pub children: Html,
}

/// Stands in for a list with nothing in it, and says what to do next.
#[component]
pub(crate) fn Empty(props: &EmptyProps) -> Html {
    html! {
        <div class="empty">
            <span class="emblem">{ icon(props.icon) }</span>
            <strong>{ &props.title }</strong>
            { props.children.clone() }
        </div>
    }
}

#[component]
pub(crate) fn Loading() -> Html {
    html! { <div class="loading" role="status"><span class="spinner" />{ "Loading…" }</div> }
}

#[derive(PartialEq, Properties)]
pub(crate) struct ProgressBarProps {
    pub label: AttrValue,
    /// From 0 to 1, if it is known.
    #[prop_or_default]
    pub done: Option<f64>,
}

#[component]
pub(crate) fn ProgressBar(ProgressBarProps { label, done }: &ProgressBarProps) -> Html {
    html! {
        <div class="stack tight">
            <span class="hint" role="status">{ label }</span>
            <progress aria-label={label} value={done.map(|done| format!("{done:.3}"))} />
        </div>
    }
}
