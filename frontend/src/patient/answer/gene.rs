use pmed_model::v2::{GeneMatch, Mode, PatternForm};
use yew::prelude::*;

use crate::ui::{Tone, icon, icons};
use crate::words::count;

pub(super) fn gene(found: GeneMatch, form: &PatternForm) -> Html {
    let (title, finding) = match found.errors {
        Some(0) => {
            ("Your sample matches the pattern", "It matches exactly, with no differences.".into())
        }
        Some(errors) => (
            "Your sample matches the pattern",
            format!("It matches with {}, which this test allows.", count(errors, "difference")),
        ),
        None => (
            "Your sample does not match the pattern",
            "This does not rule anything out: a sample that is incomplete, or has unreadable \
             bases, can hide a match."
                .to_owned(),
        ),
    };
    let method = {
        let compared = match form.mode {
            Mode::Whole => "compared the pattern with your whole sample",
            Mode::Search => "looked for the pattern anywhere in your sample",
        };
        let strands = if form.both_strands { ", on both strands" } else { "" };
        let allowed = match form.max_errors {
            0 => "no differences".to_owned(),
            most => format!("up to {}", count(most, "difference")),
        };
        format!("The test {compared}{strands}, allowing {allowed}. ")
    };
    let tone = if found.is_match { Tone::Info } else { Tone::Neutral };
    html! {
        <section class="card stack">
            <span class={classes!("emblem", tone.class())}>{ icon(icons::DNA) }</span>
            <h2>{ title }</h2>
            <p>{ finding }</p>
            <p class="hint">
                { method }
                { "A difference is one DNA letter changed, added or missing. This result is not a \
                   diagnosis." }
            </p>
        </section>
    }
}
