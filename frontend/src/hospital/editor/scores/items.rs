//! A score item by item, for what a table cannot say.

use pmed_editor::{Owner, counted, spell_out};
use pmed_model::v2::{Case, Item};
use yew::prelude::*;

use crate::hospital::editor::cases::cases;
use crate::hospital::editor::controls::{button, fold};
use crate::hospital::editor::desk::Desk;
use crate::hospital::editor::field::{Field, whole};
use crate::hospital::editor::focus::then_focus;
use crate::ui::{icons, set};

#[derive(PartialEq, Properties)]
pub(super) struct ItemsProps {
    pub desk: Desk,
    pub index: usize,
}

#[component]
pub(super) fn Items(&ItemsProps { ref desk, index }: &ItemsProps) -> Html {
    let open = use_state(|| None::<usize>);
    let (items, score) = (&desk.pathway.scores[index].items, desk.edit.score(index));
    let opening = |item: Option<usize>| {
        let open = open.setter();
        move |()| open.set(item)
    };
    let row = |(at, item): (usize, &Item)| {
        let is_open = *open == Some(at);
        let summary = html! {<>
            <span class="muted">{ at + 1 }</span>
            <span class="grow">{ spell_out(&item.when, &desk.pathway) }</span>
            <strong>{ counted(item.points as usize, "point") }</strong>
        </>};
        let toggle = set(&open).reform(move |()| (!is_open).then_some(at));
        fold(None, (is_open, toggle), summary, || {
            let points = score.set(move |s, n| _ = s.items.get_mut(at).map(|item| item.points = n));
            let remove =
                score.set(move |s, ()| _ = (at < s.items.len()).then(|| s.items.remove(at)));
            html! {<>
                <div class="row between">
                    <Field label="Points" class="ed-top" inputmode="numeric" value={item.points.to_string()} accept={whole(points)} />
                    { button(icons::TRASH, "Remove the item", then_focus(remove.reform(opening(None)), ".ed-page")) }
                </div>
                { cases(desk, Owner::Item(index, at), "Add a case") }
            </>}
        })
    };
    let add = score.set(|score, ()| score.items.push(Item::new(1, vec![Case::default()])));
    html! {
        <div class="stack tight">
            <p class="hint">{ "An item gives its points once a day, if the day passes every test of any one case." }</p>
            <div class="stack tight">{ for items.iter().enumerate().map(row) }</div>
            <div>{ button(icons::PLUS, "Add an item", add.reform(opening(Some(items.len())))) }</div>
        </div>
    }
}
