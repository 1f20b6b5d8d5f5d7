//! The answers that a question allows.

use pmed_model::v2::{Choice, Number};
use yew::prelude::*;

use crate::hospital::editor::controls::{button, icon_button};
use crate::hospital::editor::desk::Desk;
use crate::hospital::editor::field::{Field, number, text};
use crate::hospital::editor::focus::then_focus;
use crate::ui::icons;

const LAST_NAME: &str = ".ed-choice > :first-child input";

pub(super) fn view(desk: &Desk, index: usize) -> Html {
    let choices = desk.pathway.measurements[index].options.as_deref().unwrap_or_default();
    let row = |(at, choice): (usize, &Choice)| {
        let part = desk.edit.part(format!("choice {index} {at}"), move |pathway| {
            pathway.measurements.get_mut(index)?.options.as_mut()?.get_mut(at)
        });
        let on_value = desk.edit.on(move |session, value| {
            session.change_choices(index, |all| _ = all.get_mut(at).map(|it| it.value = value));
        });
        let remove = desk.edit.click(move |session| {
            session.change_choices(index, |all| _ = (at < all.len()).then(|| all.remove(at)));
        });
        html! {
            <div class="ed-choice">
                <Field label={format!("Choice {}", at + 1)} hide_label=true placeholder="As the patient reads it"
                    value={choice.label.clone()} accept={text(part.typed("label", |c, label| c.label = label))} />
                <Field label={format!("Value of choice {}", at + 1)} hide_label=true
                    value={choice.value.to_string()} accept={number(on_value)} />
                { icon_button(icons::CLOSE, &format!("Remove choice {}", at + 1), then_focus(remove, LAST_NAME)) }
            </div>
        }
    };
    let add = desk.edit.click(move |session| {
        session.change_choices(index, |all| {
            let highest = all.iter().map(|choice| choice.value.0).max();
            let next = highest.map(|value| Number(value.saturating_add(1.into())));
            all.push(Choice::new(next.unwrap_or_default(), ""));
        });
    });
    html! {
        <div class="stack tight">
            <h4>{ "Choices" }</h4>
            <p class="hint">{ "Each has a value, which cases, scores and formulas use." }</p>
            <div class="stack tight">{ for choices.iter().enumerate().map(row) }</div>
            <div>{ button(icons::PLUS, "Add a choice", then_focus(add, LAST_NAME)) }</div>
        </div>
    }
}
