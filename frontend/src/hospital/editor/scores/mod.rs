//! The scores: each is a table of bands, or the list of items that the table stands for.

mod bands;
mod items;

use pmed_editor::{Test, counted, name};
use pmed_model::v2::{Place, Score};
use yew::prelude::*;

use super::controls::{NameForm, icon_button, switch};
use super::desk::{Desk, place_name, place_selector};
use super::field::{Field, optional, or_empty, parse_whole, text};
use super::focus::then_focus;
use super::problems::problems_at;
use super::store::Part;
use super::upgrade::upgrade_notice;
use crate::ui::{Checkbox, icons, set};
use bands::Bands;
use items::Items;

pub(super) fn view(desk: &Desk) -> Html {
    let scores = &desk.pathway.scores;
    if !desk.pathway.is_format_2() {
        return upgrade_notice(desk, "Scores need format 2");
    }
    let add = desk.edit.on(|session, label: String| session.add_score(&label));
    let cards = scores.iter().enumerate().map(|(index, score)| {
        html! { <ScoreCard key={score.id.clone()} desk={desk.clone()} {index} /> }
    });
    html! {<>
        <div class="stack tight">
            <h2>{ "Scores" }</h2>
            <p class="hint">{ "A score adds up points. States, steps and alerts can then test its total." }</p>
        </div>
        <div class="stack">{ for cards }</div>
        <NameForm label="New score" placeholder="Such as: Early warning score"
            on_add={then_focus(add, place_selector(Place::Score(scores.len())))} />
    </>}
}

#[derive(PartialEq, Properties)]
struct ScoreCardProps {
    desk: Desk,
    index: usize,
}

#[component]
fn ScoreCard(ScoreCardProps { desk, index }: &ScoreCardProps) -> Html {
    let as_items = use_state(|| false);
    let (index, place) = (*index, Place::Score(*index));
    let score = &desk.pathway.scores[index];
    let part = desk.edit.score(index);
    let test = Test::Measurement(score.id.clone());
    let remove = then_focus(desk.edit.click(move |session| session.remove(&test)), ".ed-page");
    html! {
        <section class="ed-score stack" tabindex="-1" aria-label={name(&score.label).to_owned()}
            data-place={place_name(place)}>
            <div class="row">
                <Field label="Name of the score" hide_label=true class="ed-title" value={score.label.clone()}
                    accept={text(part.typed("label", |score, label| score.label = label))} />
                { switch("Layout", &[(false, "Bands"), (true, "Items")], *as_items, &set(&as_items)) }
                { icon_button(icons::TRASH, "Remove the score", remove) }
            </div>
            if *as_items { <Items desk={desk.clone()} {index} /> } else { <Bands desk={desk.clone()} {index} /> }
            { problems_at(desk, place) }
            <div class="ed-columns wide">
                <Field label="Days it adds up" inputmode="numeric" placeholder="1" value={or_empty(score.days)}
                    accept={optional(part.set(|score, days| score.days = days), parse_whole)} />
                <Field label="Full days needed" inputmode="numeric" value={or_empty(score.min_days)}
                    placeholder={score.days_summed().to_string()} hint="With fewer, the total is “at least”."
                    accept={optional(part.set(|score, days| score.min_days = days), parse_whole)} />
            </div>
            { needs(desk, score, &part) }
            <div class="small">
                <Checkbox label="Show the total to the patient" checked={score.show}
                    on_change={part.set(|score, on| score.show = on)} />
            </div>
        </section>
    }
}

fn needs(desk: &Desk, score: &Score, part: &Part<Score>) -> Html {
    let measurements = &desk.pathway.measurements;
    let needed: Vec<String> =
        measurements.iter().map(|m| m.id.clone()).filter(|id| score.is_needed(id)).collect();
    let boxes = measurements.iter().map(|measurement| {
        let id = measurement.id.clone();
        let checked = needed.contains(&id);
        let on_change = part.set(move |score, on| {
            pmed_editor::patient::tick(score.needs.get_or_insert_default(), &id, on);
        });
        html! { <Checkbox label={name(&measurement.label).to_owned()} {checked} {on_change} /> }
    });
    let count = counted(needed.len(), "value");
    let chosen = needed.clone();
    html! {
        <details class="small">
            <summary>{ format!("A full day has {count}") }</summary>
            <div class="stack tight">
                <Checkbox label="Every measurement that the score tests" checked={score.needs.is_none()}
                    on_change={part.set(move |score, all: bool| score.needs = (!all).then(|| chosen.clone()))} />
                if score.needs.is_some() { <div class="ed-ticks">{ for boxes }</div> }
            </div>
        </details>
    }
}
