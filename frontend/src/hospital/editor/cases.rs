//! The cases of a state, a step, an alert or a score's item.

use pmed_editor::{Kind, Owner, Test};
use pmed_model::v2::{Case, Pathway};
use pmed_readings::{VITALS, Vital};
use yew::prelude::*;

use super::bounds::bounds;
use super::controls::{Menu, NameForm, button, icon_button, menu_item};
use super::desk::Desk;
use super::focus::then_focus;
use super::store::Part;
use crate::ui::{Select, icons};

pub(super) fn unused_vitals(pathway: &Pathway) -> impl Iterator<Item = &'static Vital> {
    VITALS.iter().filter(|vital| pathway.measurement(vital.id).is_none())
}

/// `add` is the text of the button that adds one.
pub(super) fn cases(desk: &Desk, owner: Owner, add: &str) -> Html {
    let count = owner.cases(&desk.pathway).len();
    let add_case = desk.edit.whole().set(move |p, ()| owner.add_case(p, Case::default()));
    let add_case = then_focus(add_case, menu_of((owner, count)));
    html! {
        <div class="ed-cases" data-owner={format!("{owner:?}")}>
            for index in 0..count { { case(desk, (owner, index)) } }
            <div class="ed-more">
                if owner.has_room(&desk.pathway) { { button(icons::PLUS, add, add_case) } }
            </div>
        </div>
    }
}

type At = (Owner, usize);

/// The selector of a case's "Add a test".
fn menu_of(at: At) -> String {
    format!("[data-case='{at:?}'] .ed-menu > button")
}

fn case(desk: &Desk, at @ (owner, index): At) -> Html {
    let (pathway, whole) = (&desk.pathway, desk.edit.whole());
    let case = &owner.cases(pathway)[index];
    let part = desk.edit.part(format!("{at:?}"), move |p| owner.cases_mut(p)?.get_mut(index));
    let title = format!("Case {}", index + 1);
    let copied = case.clone();
    let copy = (owner.has_room(pathway))
        .then(|| whole.set(move |pathway, ()| owner.add_case(pathway, copied.clone())));
    let remove = whole.set(move |pathway, ()| owner.remove_case(pathway, index));
    let remove = then_focus(remove, format!("[data-owner='{owner:?}'] .ed-more button"));
    let all = Test::all(pathway);
    let tests = Test::of(case, pathway).into_iter().map(|test| {
        let (key, label) = (format!("{test:?}"), test.label(pathway).to_owned());
        let position = all.iter().position(|other| *other == test);
        let removed = test.clone();
        let remove = then_focus(part.set(move |case, ()| removed.remove_from(case)), menu_of(at));
        html! {
            <div {key} class="ed-test" data-test={position.map(|at| at.to_string())}>
                <span class="ed-test-name">{ &label }<span class="muted">{ " " }{ test.unit(pathway) }</span></span>
                { match &test {
                    Test::Measurement(id) => bounds(&part, case, id, pathway),
                    Test::Finding(id) => finding(&part, case, id, &label),
                } }
                { icon_button(icons::CLOSE, &format!("Remove the test of {label}"), remove) }
            </div>
        }
    });
    html! {
        <div class="ed-case" role="group" aria-label={title.clone()} data-case={format!("{at:?}")}>
            <div class="row">
                <h4 class="grow">if index > 0 { <span class="muted">{ "or " }</span> }{ &title }</h4>
                { icon_button(icons::COPY, &format!("Duplicate case {}", index + 1), copy) }
                { icon_button(icons::TRASH, &format!("Delete case {}", index + 1), remove) }
            </div>
            <div>{ for tests }</div>
            { test_menu(desk, &part, at) }
        </div>
    }
}

fn test_menu(desk: &Desk, part: &Part<Case>, at @ (owner, index): At) -> Html {
    let (pathway, case) = (&desk.pathway, &owner.cases(&desk.pathway)[index]);
    let first_control = |position: usize| {
        format!(
            "[data-case='{at:?}'] [data-test='{position}'] :is(.ed-lower .ed-value, .ed-presence) :is(input, select)"
        )
    };
    let known = Test::all(pathway).into_iter().enumerate();
    let known = known.filter(|(_, test)| !test.is_in(case) && owner.can_test(test, pathway));
    let known = known.map(|(position, test)| {
        let label = test.label(pathway).to_owned();
        let add = part.set(move |case, ()| test.add_to(case));
        menu_item(&label, then_focus(add, first_control(position)))
    });
    let known: Vec<Html> = known.collect();
    let vitals = unused_vitals(pathway).map(|vital| {
        let add = move |session: &mut pmed_editor::Session| {
            session.add_measurement(vital.measurement().into(), Some(at));
        };
        let control = first_control(Kind::Number.place(pathway));
        menu_item(vital.label, then_focus(desk.edit.click(add), control))
    });
    html! {
        <Menu icon={icons::PLUS} label="Add a test">
            if !known.is_empty() { <p class="hint">{ "In this pathway" }</p>{ for known } }
            <NameForm label="New finding" placeholder="Such as: Headache"
                on_add={desk.edit.on(move |session, label: String| session.add_finding(&label, Some(at)))} />
            <p class="hint">{ "Common vitals" }</p>
            { for vitals }
        </Menu>
    }
}

fn finding(part: &Part<Case>, case: &Case, id: &str, label: &str) -> Html {
    let selected = usize::from(!case.present.iter().any(|present| present == id));
    let id = id.to_owned();
    let on_change = part.set(move |case, option: usize| {
        Test::Finding(id.clone()).remove_from(case);
        if option == 0 { &mut case.present } else { &mut case.absent }.push(id.clone());
    });
    let options: Vec<AttrValue> = vec!["Yes".into(), "No".into()];
    html! {
        <div class="ed-presence">
            <Select label={label.to_owned()} hide_label=true {options} {selected} {on_change} />
        </div>
    }
}
