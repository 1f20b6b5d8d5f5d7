//! What the panel says while nothing is selected.

use yew::prelude::*;

use crate::hospital::editor::desk::Section;

struct Guide {
    title: &'static str,
    lead: &'static str,
    tips: &'static [(&'static str, &'static str)],
}

const GRAPH: Guide = Guide {
    title: "How a pathway works",
    lead: "Each box is a state that a patient can be in, recognised from their readings. Each arrow \
           is a treatment that leads to another state. A patient is shown the lightest routes from \
           their own state to a final one.",
    tips: &[
        ("Edit", "Select a state or an arrow."),
        ("Connect", "Drag the + under a state to another state, or back onto itself."),
        ("Add", "Drag the + to an empty spot, or double-click there."),
        ("Move about", "Drag the background. Scroll or pinch to zoom."),
        ("Select several", "Hold Shift, then click or drag."),
        ("Read", "A dashed arrow has no treatment. A stacked box can last several days."),
    ],
};

const FORM: Guide = Guide {
    title: "How the form works",
    lead: "Ask daily for what changes. Ask once, in the profile, for what lasts: an age, a medicine \
           being taken, a pregnancy. A formula is worked out on the patient's device.",
    tips: &[
        ("Weekly mean", "mean(systolic, 7)"),
        ("Gain in 3 days", "weight - min(weight, 4)"),
        ("Share of best", "100 * min(flow, 1) / best_flow"),
        (
            "Enough data",
            "count(weight, 4). With no earlier weight the gain is 0, so a state that \
                         reassures must test this too.",
        ),
    ],
};

const SCORES: Guide = Guide {
    title: "How a score works",
    lead: "Copy a published table band by band. Use Items for a point that depends on two things, \
           such as saturation while on oxygen, or on either of them.",
    tips: &[
        ("Over days", "One point a day, added up over 7 days, counts the week's high days."),
        (
            "Missing values",
            "They make the total “at least”. It can then pass a state's lower \
                            bound, but never its upper one, so the patient cannot look well.",
        ),
        (
            "Averages",
            "A score uses the day's one value. Choose the highest or lowest on the Form \
                      if an average could hide a bad reading.",
        ),
    ],
};

const ALERTS: Guide = Guide {
    title: "How alerts work",
    lead: "Every reading of every day that is sent is looked at, so a good day does not hide a bad \
           one before it.",
    tips: &[
        ("Emergency", "Get help now. Plans are set aside."),
        ("Urgent", "Speak to a clinician soon. Plans are set aside."),
        ("Notice", "Worth knowing. Plans still hold."),
        ("Either or", "For “either pressure is high”, use two cases."),
    ],
};

pub(super) fn view(section: Section) -> Html {
    let Guide { title, lead, tips } = match section {
        Section::Diagram | Section::Table => GRAPH,
        Section::Form => FORM,
        Section::Scores => SCORES,
        Section::Alerts => ALERTS,
    };
    html! {<>
        <h2>{ title }</h2>
        <p class="small">{ lead }</p>
        <dl class="ed-tips">for &(action, how) in tips { <dt>{ action }</dt><dd>{ how }</dd> }</dl>
    </>}
}
