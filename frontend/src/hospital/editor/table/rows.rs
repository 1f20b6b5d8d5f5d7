use std::rc::Rc;

use pmed_editor::{Selection, Session, name};
use pmed_model::v2::{Severity, State, Transition};
use yew::prelude::*;

use crate::hospital::editor::controls::icon_button;
use crate::hospital::editor::desk::{FIRST_FIELD, Tab, View};
use crate::hospital::editor::field::{Field, optional_text, text, whole};
use crate::hospital::editor::focus::{focus, then_focus};
use crate::hospital::editor::problems::tone;
use crate::hospital::editor::state_choice::{End, Names, end_select};
use crate::hospital::editor::store::Edit;
use crate::ui::{Checkbox, icons};

/// The selector of the selected row's first control.
pub(super) const SELECTED_ROW: &str = ".ed-rows .selected td:first-of-type :is(input, select)";

/// What both kinds of row have. It leaves out the pathway, so an edit redraws only its own row.
#[derive(Clone, PartialEq)]
pub(super) struct Row {
    pub selected: bool,
    pub problem: Option<Severity>,
    pub edit: Edit,
    pub show: Edit<View>,
}

impl Row {
    /// Goes to the row's details in the panel.
    fn open(&self, selection: Selection) -> Callback<()> {
        let select = self.edit.click(move |session| session.select(selection.clone()));
        let show = self.show.clone();
        Callback::from(move |()| {
            select.emit(());
            show.run(|view| view.tab = Tab::Details);
            focus(FIRST_FIELD);
        })
    }

    fn view(&self, index: usize, subject: &str, selection: Selection, cells: Html) -> Html {
        let on_it = |action: fn(&mut Session)| {
            let selection = selection.clone();
            self.edit.click(move |session| {
                session.select(selection.clone());
                action(session);
            })
        };
        let duplicate = then_focus(on_it(Session::duplicate), SELECTED_ROW);
        // The focus stays in place, on the next row's button, unless that was the last row.
        let delete = then_focus(on_it(Session::delete), ".ed-tables, .ed-tables :focus");
        html! {
            <tr class={self.selected.then_some("selected")} onfocusin={on_it(|_| ()).reform(|_| ())}>
                <th scope="row">
                    if let Some(severity) = self.problem {
                        <span class={classes!("badge", tone(severity).class())}>
                            { index + 1 }{ "!" }<span class="visually-hidden">{ " has a problem" }</span>
                        </span>
                    } else {
                        { index + 1 }
                    }
                </th>
                { cells }
                <td class="actions">
                    <div class="row">
                        { icon_button(icons::COPY, &format!("Duplicate {subject}"), duplicate) }
                        { icon_button(icons::TRASH, &format!("Delete {subject}"), delete) }
                    </div>
                </td>
            </tr>
        }
    }
}

#[derive(PartialEq, Properties)]
pub(super) struct StateRowProps {
    pub index: usize,
    pub state: State,
    pub is_start: bool,
    pub cases: String,
    pub row: Row,
}

#[component]
pub(super) fn StateRow(
    StateRowProps { index, state, is_start, cases, row }: &StateRowProps,
) -> Html {
    let index = *index;
    let part = row.edit.state(index);
    let subject = format!("state {}", index + 1);
    let open = row.open(Selection::state(index)).reform(|_| ());
    let cells = html! {<>
        <td data-label="Name">
            <Field label={format!("Name of {subject}")} hide_label=true value={state.label.clone()}
                accept={text(part.typed("label", |state, label| state.label = label))} />
        </td>
        <td data-label="Start" class="ed-tick">
            <Checkbox label={format!("Start at {subject}")} checked={*is_start} on_change={row.edit.start_at(&state.id)} />
        </td>
        <td data-label="Final" class="ed-tick">
            <Checkbox label={format!("End at {subject}")} checked={state.is_final}
                on_change={part.set(|state, on| state.is_final = on)} />
        </td>
        <td data-label="Applies when">
            <button type="button" class="ed-open" onclick={open}>
                <span class="visually-hidden">{ format!("Edit the cases of {}: ", name(&state.label)) }</span>
                { cases }
            </button>
        </td>
    </>};
    row.view(index, &subject, Selection::state(index), cells)
}

#[derive(PartialEq, Properties)]
pub(super) struct TransitionRowProps {
    pub index: usize,
    pub transition: Transition,
    pub names: Rc<Names>,
    /// Who is offered it, in words. Format 1 has no conditions.
    pub condition: Option<String>,
    pub row: Row,
}

#[component]
pub(super) fn TransitionRow(
    TransitionRowProps { index, transition, names, condition, row }: &TransitionRowProps,
) -> Html {
    let part = row.edit.transition(*index);
    let subject = format!("transition {}", index + 1);
    let open = row.open(Selection::Transition(*index));
    let cells = html! {<>
        <td data-label="From">{ end_select(End::From, Some(&subject), transition, names, &part) }</td>
        <td data-label="To">{ end_select(End::To, Some(&subject), transition, names, &part) }</td>
        <td data-label="Treatment">
            <Field label={format!("Treatment of {subject}")} hide_label=true placeholder="No treatment"
                value={transition.treatment.clone().unwrap_or_default()}
                accept={optional_text(part.typed("treatment", |t, text| t.treatment = text))} />
            if let Some(condition) = condition {
                <button type="button" class="ed-open" onclick={open.reform(|_| ())}>
                    <span class="visually-hidden">{ format!("Edit the conditions of {subject}: ") }</span>
                    { condition }
                </button>
            }
        </td>
        <td data-label="Weight">
            <Field label={format!("Weight of {subject}")} hide_label=true inputmode="numeric"
                value={transition.weight.to_string()}
                accept={whole(part.set(|t, weight| t.weight = weight))} />
        </td>
    </>};
    row.view(*index, &subject, Selection::Transition(*index), cells)
}
