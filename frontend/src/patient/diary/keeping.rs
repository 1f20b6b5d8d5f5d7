//! Taking a copy of a diary, and erasing it for good.

use std::rc::Rc;

use chrono::NaiveDate;
use pmed_diary::{Change, Changes, Diary};
use pmed_model::v2::Form;
use serde_json::json;
use yew::prelude::*;

use super::book::Book;
use crate::ui::{Confirm, download, icon, icons, task};
use crate::words::{day, today};

#[derive(PartialEq, Properties)]
pub(super) struct KeepingProps {
    pub book: Book,
    pub diary: Rc<Diary>,
    pub form: Rc<Form>,
    /// The first day on show, if the diary has earlier ones.
    pub first: Option<NaiveDate>,
    pub reload: Callback<()>,
}

#[component]
pub(super) fn Keeping(KeepingProps { book, diary, form, first, reload }: &KeepingProps) -> Html {
    let whole = Rc::new(diary.whole_form(form));
    // A file's name shows in a list of downloads, so it says nothing of the illness.
    let export = |form: &Rc<Form>, has_form: bool| {
        let (diary, form) = (diary.clone(), form.clone());
        move |_| {
            let reports = diary.view(&form).reports;
            let file =
                if has_form { json!({ "form": *form, "diary": reports }) } else { json!(reports) };
            download(&format!("diary-{}.json", today()), "application/json", &format!("{file:#}"));
        }
    };
    let erase = |change: Change| {
        task((book.clone(), Changes::new(form, vec![change])), |(book, changes)| async move {
            book.write(vec![changes]).await
        })
    };
    let warning = html! {
        <p>{ "This cannot be undone, so export it first if you may want it. Your past results \
              keep what you sent for them." }</p>
    };
    html! {
        <div class="row screen-only">
            <button class="button" onclick={export(form, false)}>{ icon(icons::DOWNLOAD) }{ "Export" }</button>
            if whole != *form {
                <button class="button" onclick={export(&whole, true)}>
                    { icon(icons::DOWNLOAD) }{ "Export with earlier forms" }
                </button>
            }
            if let Some(first) = *first {
                <Confirm label="Erase earlier days" class="" danger=true done="Earlier days erased"
                    title={format!("Erase every day before {}?", day(first))}
                    task={erase(Change::EraseBefore(first))} on_done={reload}>{ warning.clone() }</Confirm>
            }
            <Confirm label="Erase the diary" class="" danger=true done="Diary erased"
                title="Erase the whole diary?" task={erase(Change::EraseAll)} on_done={reload}>
                { warning }
            </Confirm>
        </div>
    }
}
