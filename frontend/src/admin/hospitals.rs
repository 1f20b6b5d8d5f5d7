use pmed_client::api::{Account, AccountStatus};
use yew::prelude::*;

use crate::ui::{Confirm, Empty, Page, TableRow, Tone, icons, table, task, two_lines, use_live};
use crate::words::date;
use crate::worker;

#[component]
pub(crate) fn Hospitals() -> Html {
    let hospitals = use_live((), |()| worker::hospitals());
    html! {
        <Page title="Hospitals" lead="Only an approved hospital can offer services to patients.">
            { hospitals.view(|all| hospital_table(all.iter(), &hospitals.reload,
                "No hospitals yet")) }
        </Page>
    }
}

pub(super) fn hospital_table<'a>(
    hospitals: impl Iterator<Item = &'a Account>,
    reload: &Callback<()>,
    none: &'static str,
) -> Html {
    let rows = hospitals.map(|hospital| row(hospital, reload)).collect();
    let empty = html! {
        <Empty icon={icons::HOSPITAL} title={none}>
            <p>{ "A hospital appears here when it registers." }</p>
        </Empty>
    };
    table(&["Hospital", "Registered", "Status"], rows, empty)
}

fn row(hospital: &Account, reload: &Callback<()>) -> TableRow {
    let name = &hospital.name;
    let (badge, refuse, refused) = match hospital.status {
        AccountStatus::Waiting => (Tone::Warning.badge("Waiting"), "Decline", "Hospital declined"),
        AccountStatus::Active => (Tone::Success.badge("Approved"), "Suspend", "Hospital suspended"),
        AccountStatus::Declined => (Tone::Neutral.badge("Declined or suspended"), "", ""),
    };
    let actions = html! {<>
        if hospital.status != AccountStatus::Active {
            <Confirm label="Approve" class="small primary" title={format!("Approve {name}?")}
                task={task(hospital.id, worker::approve_hospital)} done="Hospital approved"
                on_done={reload}>
                <p>{ "Anyone can register under any name, and patients will trust this one. Ask \
                      the hospital, through a contact you already have, whether " }
                    <strong>{ &hospital.username }</strong>{ " is its account." }</p>
            </Confirm>
        }
        if hospital.status != AccountStatus::Declined {
            <Confirm label={refuse} danger=true title={format!("{refuse} {name}?")}
                task={task(hospital.id, worker::decline_hospital)} done={refused} on_done={reload}>
                <p>
                    { "It cannot publish, and patients cannot use its services, until you \
                       approve it." }
                </p>
            </Confirm>
        }
    </>};
    let who = two_lines(name.clone(), hospital.username.clone());
    let cells = vec![who, date(hospital.created_at).into(), badge];
    TableRow { key: hospital.id.to_string(), cells, actions: Some(actions) }
}
