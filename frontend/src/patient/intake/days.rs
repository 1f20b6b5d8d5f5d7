//! The list of days: today, those that need something, and the rest of the diary on request.

use std::rc::Rc;

use yew::prelude::*;

use super::action::Action;
use super::day::Day;
use super::day_card::{DayCard, needs_attention};
use super::draft::{Draft, dispatch};
use super::findings::findings_of_files;
use super::outlook::Outlook;
use crate::ui::{icon, icons, set};
use crate::words::count;

const DAYS_AT_A_TIME: usize = 14;

#[derive(PartialEq, Properties)]
pub(super) struct DaysProps {
    pub draft: UseReducerHandle<Draft>,
    pub outlook: Rc<Outlook>,
}

#[component]
pub(super) fn Days(DaysProps { draft, outlook }: &DaysProps) -> Html {
    let (act, unfolded) = (dispatch(draft), use_state(|| 0));
    // A form that is filled in every day must not bury today under last week.
    let matters = |day: &Day| {
        let is_open = outlook.unanswered.contains(&day.id);
        let is_news = outlook.sends(day) && (day.is_from_files || is_open);
        is_news || day.is_open || day.is_changed() || needs_attention(draft, outlook, day)
    };
    let is_shown = |(at, day): &(usize, &Day)| *at < *unfolded || matters(day);
    let shown: Vec<&Day> = draft.days.iter().enumerate().filter(is_shown).map(|it| it.1).collect();
    let folded = draft.days.iter().enumerate().filter(|it| !is_shown(it)).take(DAYS_AT_A_TIME);
    let folded: Vec<usize> = folded.map(|(at, _)| at).collect();
    html! {
        <section class="card stack" aria-label="Readings">
            <div class="intake-days">
                for day in shown {
                    <DayCard key={day.id} draft={draft.clone()} outlook={outlook.clone()} day={day.clone()} />
                }
            </div>
            { findings_of_files(draft, outlook) }
            <div class="row">
                <button type="button" class="button small" onclick={act.reform(|_| Action::AddDay)}>
                    { icon(icons::PLUS) }{ "Add a day" }
                </button>
                if let Some(&last) = folded.last() {
                    <button type="button" class="button small" onclick={set(&unfolded).reform(move |_| last + 1)}>
                        { format!("Show {}", count(folded.len(), "earlier day")) }
                    </button>
                }
                if !draft.removed.is_empty() {
                    <button type="button" class="button small" onclick={act.reform(|_| Action::RestoreDays)}>
                        { format!("Bring back {}", count(draft.removed.len(), "removed day")) }
                    </button>
                }
            </div>
        </section>
    }
}
