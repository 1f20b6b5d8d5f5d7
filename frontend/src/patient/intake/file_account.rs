//! What was read from a file and from where, and what was left out and why.

use chrono::{Local, TimeZone};
use pmed_model::v2::Form;
use pmed_readings::v2::{Choice, Column, FileReadings, Meaning, NoteKind, Source};
use yew::prelude::*;

use crate::ui::{Select, Tone, sentence};
use crate::words::{DATE, count};

fn source(Source { label, column, readings, first, last, .. }: &Source) -> String {
    let period = match first == last {
        true => format!("on {}", last.format(DATE)),
        false => format!("{} to {}", first.format(DATE), last.format(DATE)),
    };
    format!("{label} from \"{column}\": {}, {period}.", count(*readings, "reading"))
}

pub(super) fn notes(file: &FileReadings, choose: &Callback<Choice>) -> Html {
    let tone = |kind| match kind {
        NoteKind::Warning => Tone::Warning,
        NoteKind::Converted | NoteKind::Assumed => Tone::Info,
        NoteKind::Skipped => Tone::Neutral,
    };
    // The offset on the file's last day, which may be in another season than today.
    let noon = file.period().and_then(|(_, last)| last.and_hms_opt(12, 0, 0));
    let offset =
        noon.map_or(0, |noon| Local.offset_from_utc_datetime(&noon).local_minus_utc() / 60);
    html! {<>
        if !file.sources.is_empty() || !file.notes.is_empty() {
            <ul class="plain-list intake-notes">
                for it in &file.sources {
                    <li>{ Tone::Success.badge("Read") }<span>{ source(it) }</span></li>
                }
                for note in &file.notes {
                    <li>{ tone(note.kind).badge(note.kind.label()) }<span>
                        { sentence(&note.text) }</span></li>
                }
            </ul>
        }
        if file.needs_utc_offset && offset != 0 {
            <div>
                <button type="button" class="button small"
                    onclick={choose.reform(move |_| Choice::UtcOffset(offset))}>
                    { "Use this device's time zone" }
                </button>
            </div>
        }
    </>}
}

pub(super) fn columns(file: &FileReadings, form: &Form, choose: &Callback<Choice>) -> Html {
    html! {
        if !file.columns.is_empty() {
            <details>
                <summary>{ "What each column means" }</summary>
                <ul class="plain-list intake-columns">
                    { for file.columns.iter().map(|it| column(it, form, choose)) }
                </ul>
            </details>
        }
    }
}

fn column(column: &Column, form: &Form, choose: &Callback<Choice>) -> Html {
    let (meanings, labels): (Vec<Meaning>, Vec<&str>) = Meaning::all(form).into_iter().unzip();
    let options: Vec<AttrValue> = labels.into_iter().map(|label| label.to_owned().into()).collect();
    let selected = meanings.iter().position(|meaning| *meaning == column.meaning).unwrap_or(0);
    let name = column.name.clone();
    let on_change = choose.reform(move |at: usize| Choice::Column {
        name: name.clone(),
        meaning: meanings[at].clone(),
    });
    html! {
        <li>
            <div>
                <span class="label">{ &column.name }</span>
                <p class="hint">{ &column.example }</p>
                if let Some(reason) = &column.reason { <p class="hint">{ sentence(reason) }</p> }
            </div>
            <Select label={format!("Meaning of {}", column.name)} hide_label=true {options}
                {selected} {on_change} />
        </li>
    }
}
