//! Alerts differ by word, shape and weight as well as by colour, which paper may not have.

use pmed_model::v2::{Level, RaisedAlert};
use yew::prelude::*;

use crate::ui::{icon, icons};
use crate::words::day_and_age;

pub(super) fn alerts(alerts: &[RaisedAlert]) -> Html {
    let card = |alert: &RaisedAlert| {
        html! {
            <section class={classes!("raised", level_class(alert.level))}
                role={if alert.level.is_pressing() { "alert" } else { "note" }}>
                <h2>{ level_mark(alert.level) }{ " " }<span>{ &alert.label }</span></h2>
                <p class="prose raised-advice">{ &alert.advice }</p>
                <p class="small">{ format!("From your report of {}", day_and_age(alert.date)) }</p>
            </section>
        }
    };
    html! { { for alerts.iter().map(card) } }
}

/// The level in words.
pub(crate) fn level_mark(level: Level) -> Html {
    let path = match level {
        Level::Emergency => icons::EMERGENCY,
        Level::Notice => icons::INFO,
        _ => icons::ALERT,
    };
    html! { <span class={classes!("level", level_class(level))}>{ icon(path) }{ level.words() }</span> }
}

fn level_class(level: Level) -> String {
    format!("level-{}", level.name())
}
