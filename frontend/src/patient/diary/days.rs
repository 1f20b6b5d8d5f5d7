//! The charts as a table, newest day first.

use std::collections::BTreeSet;
use std::rc::Rc;

use chrono::NaiveDate;
use pmed_diary::{Change, Mark, View};
use pmed_model::v2::Form;
use yew::prelude::*;

use super::chart::mark_words;
use crate::patient::summary::day_summary;
use crate::ui::{PAGE_SIZE, icon, icons, pager};
use crate::words::day;

#[derive(PartialEq, Properties)]
pub(super) struct DayListProps {
    pub form: Rc<Form>,
    pub view: Rc<View>,
    pub first: NaiveDate,
    pub marks: Vec<Mark>,
    pub on_change: Callback<Change>,
}

#[component]
pub(super) fn DayList(DayListProps { form, view, first, marks, on_change }: &DayListProps) -> Html {
    let page = use_state(|| 0);
    let dates = view.reports.reports.iter().map(|report| report.date).chain(view.deleted.clone());
    let dates: BTreeSet<NaiveDate> = dates.collect();
    let dates = dates.range(first..).rev().skip((*page * PAGE_SIZE) as usize);
    let dates: Vec<NaiveDate> = dates.take(PAGE_SIZE as usize + 1).copied().collect();
    let row = |&date: &NaiveDate| {
        let report = view.day(date).cloned();
        html! {
            <tr key={date.to_string()} class="diary-day">
                <th scope="row">{ day(date) }</th>
                <td>
                    <div class="row between">
                        <div class="grow">
                            if let Some(report) = &report { { day_summary(form, report, None) } }
                            for mark in marks.iter().filter(|mark| mark.date == date) {
                                <div>{ mark_words(mark) }</div>
                            }
                            if view.deleted.contains(&date) {
                                <div class="row">
                                    <span class="hint">{ if report.is_some() { "Partly deleted" } else { "Deleted" } }</span>
                                    <button class="button small" aria-label={format!("Undo deleting {}", day(date))}
                                        onclick={on_change.reform(move |_| Change::RestoreDay(date))}>{ "Undo" }</button>
                                </div>
                            }
                        </div>
                        if let Some(report) = report {
                            <button class="button quiet square" aria-label={format!("Delete {}", day(date))}
                                onclick={on_change.reform(move |_| Change::delete_day(report.clone()))}>
                                { icon(icons::TRASH) }
                            </button>
                        }
                    </div>
                </td>
            </tr>
        }
    };
    html! {
        if !dates.is_empty() {
            <section class="stack screen-only" aria-label="Day by day">
                <div class="card flush">
                    <table class="table">
                        <thead>
                            <tr><th scope="col">{ "Day" }</th><th scope="col">{ "Readings and answers" }</th></tr>
                        </thead>
                        <tbody>{ for dates.iter().take(PAGE_SIZE as usize).map(row) }</tbody>
                    </table>
                </div>
                { pager(&page, dates.len()) }
            </section>
        }
    }
}
