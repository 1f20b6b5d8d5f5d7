//! The DNA pattern editor, with a test that stays on the device.

use std::rc::Rc;

use pmed_editor::{History, counted};
use pmed_model::v2::{GeneMatch, Mode, Model, Pattern, Sample, limits};
use yew::prelude::*;

use super::field::{Field, text, whole};
use super::keys::Travel;
use super::store::{Edit, use_report, use_store};
use super::toolbar::Frame;
use crate::patient::SamplePicker;
use crate::ui::{Checkbox, Notice, Select, Tone, sentence};

const MODES: [(Mode, &str); 2] =
    [(Mode::Search, "Any part of the sample"), (Mode::Whole, "The whole sample, end to end")];

#[derive(PartialEq, Properties)]
pub(super) struct PatternEditorProps {
    pub initial: Pattern,
    pub on_change: Callback<Rc<Model>>,
}

/// Changes of the same `run` undo as one.
fn set<V: 'static>(
    edit: &Edit<History<Pattern>>,
    run: Option<&'static str>,
    change: fn(&mut Pattern, V),
) -> Callback<V> {
    edit.on(move |history, value| history.change(run.map(Into::into), |p| change(p, value)))
}

#[component]
pub(super) fn PatternEditor(props: &PatternEditorProps) -> Html {
    let (history, edit) = use_store(|| History::new(props.initial.clone()));
    let (history, pattern) = (&history.0, history.0.present());
    use_report(pattern, Model::Pattern, &props.on_change);
    let on_travel = edit.on(|history, travel| match travel {
        Travel::Undo => history.undo(),
        Travel::Redo => history.redo(),
    });
    let on_import = set(&edit, None, |pattern, model| {
        if let Model::Pattern(imported) = model {
            *pattern = imported;
        }
    });
    let bases = format!(
        "Up to {} bases: A, C, G, T, or IUPAC codes such as R (A or G) and N (any). Case and \
         spaces are ignored.",
        limits::PATTERN_BASES
    );
    let errors = format!(
        "From 0 to {}. An error is one base changed, added or missing.",
        limits::PATTERN_ERRORS
    );
    html! {
        <Frame model={Rc::new(Model::Pattern(Pattern::clone(pattern)))} {on_travel} {on_import}
            on_title={set(&edit, Some("title"), |pattern, title| pattern.title = title)}
            can_undo={history.can_undo()} can_redo={history.can_redo()}>
            <div class="ed-pattern">
                <section class="stack">
                    <h2>{ "DNA pattern" }</h2>
                    <Field label="Bases" class="ed-bases" rows="3" hint={bases} value={pattern.pattern.clone()}
                        accept={text(set(&edit, Some("bases"), |pattern, bases| pattern.pattern = bases))} />
                    <Field label="Errors allowed" inputmode="numeric" hint={errors} value={pattern.max_errors.to_string()}
                        accept={whole(set(&edit, None, |pattern, most| pattern.max_errors = most))} />
                    <Select label="Compare with" options={MODES.map(|mode| AttrValue::from(mode.1)).to_vec()}
                        selected={usize::from(pattern.mode == MODES[1].0)}
                        on_change={set(&edit, None, |pattern, option: usize| pattern.mode = MODES[option].0)} />
                    <Checkbox label="Both strands: the reverse complement counts too" checked={pattern.both_strands}
                        on_change={set(&edit, None, |pattern, both| pattern.both_strands = both)} />
                    { checks(pattern) }
                </section>
                <PatternTest pattern={pattern.clone()} />
            </div>
        </Frame>
    }
}

fn checks(pattern: &Pattern) -> Html {
    let reword = |message: String| sentence(message.replace("max_errors", "“Errors allowed”"));
    let (tone, text) = match (pattern.shape(), pattern.warnings().pop()) {
        (Err(error), _) => (Tone::Warning, reword(error.to_string())),
        (Ok(_), Some(warning)) => (Tone::Warning, reword(warning)),
        (Ok(shape), None) => {
            let (bases, most) = (counted(shape.bases, "base"), counted(shape.max_bases(), "base"));
            (Tone::Success, format!("A pattern of {bases}, for samples of up to {most}."))
        }
    };
    html! { <div aria-live="polite"><Notice {tone}><p>{ text }</p></Notice></div> }
}

#[derive(PartialEq, Properties)]
struct PatternTestProps {
    pattern: Rc<Pattern>,
}

#[component]
fn PatternTest(PatternTestProps { pattern }: &PatternTestProps) -> Html {
    let sample = use_state(|| None::<Sample>);
    let on_change = use_callback(sample.setter(), |picked, sample| sample.set(picked));
    let answer = use_memo((pattern.clone(), (*sample).clone()), |(pattern, sample)| {
        sample.as_ref().filter(|_| pattern.shape().is_ok()).map(|sample| pattern.answer(sample))
    });
    let form = pmed_model::PatternForm {
        title: String::new(),
        max_errors: pattern.max_errors,
        mode: pattern.mode,
        both_strands: pattern.both_strands,
        max_bases: limits::SAMPLE_BASES,
    };
    let verdict = |tone, title: String, text: String| {
        html! { <Notice {tone} {title}><p>{ text }</p></Notice> }
    };
    html! {
        <section class="stack">
            <div class="stack tight">
                <h2>{ "Test with a sample" }</h2>
                <p class="hint">{ "The answer follows your edits. Nothing is sent or saved." }</p>
            </div>
            <SamplePicker {form} {on_change} />
            <div class="ed-verdict" aria-live="polite">
                { match &*answer {
                    None => html! {},
                    Some(Err(error)) => verdict(Tone::Warning, "No answer".into(), sentence(error)),
                    Some(Ok(GeneMatch { errors: Some(errors), .. })) => verdict(
                        Tone::Info,
                        format!("Match, with {}", counted(*errors, "error")),
                        "A patient learns this much, and not where the match is.".into(),
                    ),
                    Some(Ok(_)) => verdict(
                        Tone::Neutral,
                        "No match".into(),
                        format!("It would take more than {}.", counted(pattern.max_errors, "error")),
                    ),
                } }
            </div>
        </section>
    }
}
