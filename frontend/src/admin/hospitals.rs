use pmed_client::api::AccountStatus;
use yew::prelude::*;

use crate::ui::{
    Confirm, Empty, Page, TableRow, Tone, icons, table, task, two_lines, use_live, use_search,
};
use crate::words::date;
use crate::worker::{self, KeyedHospital};

#[component]
pub(crate) fn Hospitals() -> Html {
    let searching = use_search();
    let hospitals = use_live(searching.search(), worker::hospitals);
    let none = if searching.is_filtered() { "No hospital matches" } else { "No hospitals yet" };
    html! {
        <Page title="Hospitals" lead="Only an approved hospital can offer services to patients.">
            <div class="filters">{ searching.field("Name or username") }</div>
            { hospitals.view(|found| {
                searching.page(found, |shown| hospital_table(shown.iter(), &hospitals.reload, none))
            }) }
        </Page>
    }
}

/// Whether an admin has yet to approve it, or to confirm its key.
pub(super) fn waits(hospital: &KeyedHospital) -> bool {
    match hospital.account.status {
        AccountStatus::Waiting => true,
        AccountStatus::Active => hospital.fingerprint.is_some() && !hospital.is_confirmed,
        AccountStatus::Declined => false,
    }
}

pub(super) fn hospital_table<'a>(
    hospitals: impl Iterator<Item = &'a KeyedHospital>,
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

fn row(keyed: &KeyedHospital, reload: &Callback<()>) -> TableRow {
    let (hospital, id) = (&keyed.account, keyed.account.id);
    let is_active = hospital.status == AccountStatus::Active;
    let (label, done) = match is_active {
        true => ("Confirm key", "Key confirmed"),
        false => ("Approve", "Hospital approved"),
    };
    // Only the key that was shown is vouched for.
    let approve = task(keyed.fingerprint.clone(), move |key| worker::approve_hospital(id, key));
    let name = &hospital.name;
    let (badge, refuse, refused) = match hospital.status {
        AccountStatus::Waiting => (Tone::Warning.badge("Waiting"), "Decline", "Hospital declined"),
        AccountStatus::Active if waits(keyed) => {
            (Tone::Warning.badge("Key to confirm"), "Suspend", "Hospital suspended")
        }
        AccountStatus::Active => (Tone::Success.badge("Approved"), "Suspend", "Hospital suspended"),
        AccountStatus::Declined => (Tone::Neutral.badge("Declined or suspended"), "", ""),
    };
    let actions = html! {<>
        if !is_active || waits(keyed) {
            <Confirm {label} class="small primary" title={format!("Approve {name}?")}
                task={approve} {done} on_done={reload}>
                <p>{ "Anyone can register under any name, and patients will trust this one. Ask \
                      the hospital, through a contact you already have, whether " }
                    <strong>{ &hospital.username }</strong>{ " is its account." }</p>
                if let Some(fingerprint) = &keyed.fingerprint {
                    <p>{ "Have it read out its key too, which must be:" }</p>
                    <p class="secret" translate="no">{ fingerprint }</p>
                }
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
