//! Giving a DNA sample.

use js_sys::Array;
use pmed_model::{PatternForm, Sample};
use pmed_readings::v2::{NamedSample, ReadRequest, RecordSummary, SampleFile};
use web_sys::{File, HtmlTextAreaElement};
use yew::prelude::*;

use super::drop_zone::DropZone;
use super::worker::use_reading;
use crate::ui::{Notice, ProgressBar, Select, TextField, Tone, sentence, use_id};
use crate::words::count;

const PREVIEW_BASES: usize = 24;

#[derive(PartialEq, Properties)]
pub(super) struct SampleFormProps {
    pub form: PatternForm,
    pub on_submit: Callback<Sample>,
}

#[component]
pub(super) fn SampleForm(props: &SampleFormProps) -> Html {
    let sample = use_state(|| None::<Sample>);
    let on_change = {
        let sample = sample.clone();
        move |chosen| sample.set(chosen)
    };
    let onclick = {
        let (sample, on_submit) = (sample.clone(), props.on_submit.clone());
        move |_| sample.iter().for_each(|sample| on_submit.emit(sample.clone()))
    };
    html! {
        <section class="intake card stack">
            <h2>{ "Your DNA sample" }</h2>
            <SamplePicker form={props.form.clone()} {on_change} />
            <div class="intake-send">
                <button type="button" class="button primary" disabled={sample.is_none()} {onclick}>
                    { "Check my sample" }
                </button>
            </div>
        </section>
    }
}

#[derive(PartialEq, Properties)]
pub(crate) struct SamplePickerProps {
    pub form: PatternForm,
    /// Gets `None` whenever there is no valid sample.
    pub on_change: Callback<Option<Sample>>,
}

#[derive(Clone, Default, PartialEq)]
struct Source {
    pasted: String,
    file: Option<File>,
    /// A record's number or id.
    record: Option<String>,
}

/// Takes a file or pasted text, and says what it holds.
#[component]
pub(crate) fn SamplePicker(props: &SamplePickerProps) -> Html {
    let id = use_id();
    let source = use_state(Source::default);
    let records = use_state(|| None::<(Vec<RecordSummary>, usize)>);
    let outcome = use_state(|| None::<Result<NamedSample, String>>);

    let change = {
        let (source, records, outcome) = (source.clone(), records.clone(), outcome.clone());
        let on_change = props.on_change.clone();
        Callback::from(move |next: Source| {
            if next == *source {
                return;
            }
            if next.file != source.file {
                records.set(None);
            }
            outcome.set(None);
            on_change.emit(None);
            source.set(next);
        })
    };
    let on_done = {
        let (records, outcome, on_change) =
            (records.clone(), outcome.clone(), props.on_change.clone());
        Callback::from(move |reply| match reply {
            Ok(SampleFile::Several { records: listed, total }) => {
                records.set(Some((listed, total)))
            }
            Ok(SampleFile::One(named)) => {
                on_change.emit(Some(named.sample.clone()));
                outcome.set(Some(Ok(named)));
            }
            Err(error) => {
                on_change.emit(None);
                outcome.set(Some(Err(error)));
            }
        })
    };
    let request = ReadRequest::Sample { form: props.form.clone(), record: source.record.clone() };
    let progress = use_reading(source.file.clone().map(|file| (file, request)), on_done);

    let on_files =
        change.reform(|mut files: Vec<File>| Source { file: files.pop(), ..Source::default() });
    let oninput = change.reform(|event: InputEvent| {
        let pasted = event.target_unchecked_into::<HtmlTextAreaElement>().value();
        let file = File::new_with_str_sequence(&Array::of1(&pasted.as_str().into()), "").ok();
        Source { file: file.filter(|_| !pasted.trim().is_empty()), pasted, record: None }
    });
    let on_record = {
        let source = source.clone();
        change.reform(move |record| Source { record, ..(*source).clone() })
    };
    let hint = format!(
        "FASTA, FASTQ or GenBank, gzipped or not, with up to {} bases. It is read on this device.",
        props.form.max_bases
    );
    let file_name = source.file.as_ref().map(File::name).unwrap_or_default();
    html! {
        <div class="stack">
            <DropZone button="Choose a file" {hint} multiple=false {on_files} />
            <div class="field">
                <label for={&id}>{ "Or paste the sequence" }</label>
                <textarea id={&id} class="mono" rows="4" value={source.pasted.clone()} {oninput}
                    spellcheck="false" autocapitalize="off" autocomplete="off" />
            </div>
            if let Some((listed, total)) = &*records {
                { record_choice(listed, *total, source.record.as_deref(), &on_record) }
            }
            if let Some(done) = progress.filter(|_| !file_name.is_empty()) {
                <ProgressBar label={format!("Reading {file_name}…")} done={done} />
            }
            if let Some(outcome) = &*outcome { { summary(outcome, &file_name) } }
        </div>
    }
}

fn record_choice(
    listed: &[RecordSummary],
    total: usize,
    chosen: Option<&str>,
    on_record: &Callback<Option<String>>,
) -> Html {
    let names =
        listed.iter().map(|it| format!("{}. {} ({})", it.number, it.name, count(it.bases, "base")));
    let options: Vec<AttrValue> =
        ["Choose a record…".to_owned()].into_iter().chain(names).map(Into::into).collect();
    let selected =
        chosen.and_then(|it| it.parse().ok()).filter(|&it| it <= listed.len()).unwrap_or(0);
    let on_change = on_record.reform(|number: usize| (number > 0).then(|| number.to_string()));
    let on_input =
        on_record.reform(|text: String| Some(text).filter(|text| !text.trim().is_empty()));
    html! {<>
        <Select label={format!("There are {total} records. Which is your sample?")} {options}
            {selected} {on_change} />
        if total > listed.len() {
            <TextField label="Or give its number or id"
                value={chosen.unwrap_or_default().to_owned()} {on_input} />
        }
    </>}
}

fn summary(outcome: &Result<NamedSample, String>, file_name: &str) -> Html {
    let named = match outcome {
        Ok(named) => named,
        Err(error) => {
            let title = (!file_name.is_empty()).then(|| AttrValue::from(file_name.to_owned()));
            return html! { <Notice tone={Tone::Error} {title}><p>{ sentence(error) }</p></Notice> };
        }
    };
    let origin =
        [file_name, &named.name].into_iter().filter(|it| !it.is_empty()).collect::<Vec<_>>();
    let mut preview = String::from(named.sample.clone());
    if preview.len() > PREVIEW_BASES {
        preview.replace_range(PREVIEW_BASES.., "…");
    }
    html! {<>
        <Notice tone={Tone::Success} title={format!("{} read", count(named.sample.len(), "base"))}>
            if !origin.is_empty() { <p>{ origin.join(": ") }</p> }
            <p class="mono">{ preview }</p>
        </Notice>
        for warning in &named.warnings {
            <Notice tone={Tone::Warning}><p>{ sentence(warning) }</p></Notice>
        }
    </>}
}
