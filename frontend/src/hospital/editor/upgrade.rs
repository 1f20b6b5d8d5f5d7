use yew::prelude::*;

use super::controls::button;
use super::desk::{Desk, Patient, Tab};
use super::focus::then_focus;
use crate::ui::{Notice, icons};

/// Offers format 2 to a pathway of format 1.
pub(super) fn upgrade_notice(desk: &Desk, title: &'static str) -> Html {
    // The patient who is being tried stays on show, in place of the empty list.
    let upgrade = desk.both(
        |session, ()| session.upgrade(),
        |view| view.patient = (view.tab == Tab::Test).then_some(Patient::Unsaved),
    );
    html! {
        if !desk.pathway.is_format_2() {
            <Notice {title}>
                <p class="small">{ "Format 2 adds alerts, scores, formulas, choices, a profile, \
                    conditions on steps and saved test patients. The states and treatments stay as \
                    they are. A query then sends the last 7 days, which you can change in Settings." }</p>
                <div>{ button(icons::NEXT, "Upgrade to format 2", then_focus(upgrade, ".ed")) }</div>
            </Notice>
        }
    }
}
