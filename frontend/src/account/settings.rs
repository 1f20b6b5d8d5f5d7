use pmed_client::api::{Role, StaffRole};
use yew::prelude::*;

use super::password::{password_field, use_new_password};
use super::recovery::SaveCode;
use super::staff_roles::role_name;
use super::two_step::{ResetTwoStep, TurnTwoStepOff, TurnTwoStepOn};
use crate::ui::{Confirm, Page, facts, set, task, use_load};
use crate::visit::{Visit, use_visit};
use crate::words::date;
use crate::worker;

#[component]
pub(crate) fn Settings() -> Html {
    let visit = use_visit();
    let current = use_state(String::new);
    let new = use_new_password(visit.account.as_ref().is_some_and(|me| me.role == Role::Admin));
    let code = use_state(|| None::<String>);
    let two_step = use_load((), |()| worker::two_step());
    let is_turning_on = use_state(|| false);
    let Visit {
        account: Some(account),
        deployment: Some(deployment),
        standing,
        reload_standing,
        ..
    } = visit
    else {
        return Html::default();
    };
    let switched = {
        let (reload, is_turning_on) = (two_step.reload.clone(), is_turning_on.setter());
        Callback::from(move |()| {
            is_turning_on.set(false);
            reload.emit(());
            reload_standing.emit(());
        })
    };
    if *is_turning_on {
        return html! { <TurnTwoStepOn on_done={switched} /> };
    }
    if let Some(code) = (*code).clone() {
        return html! { <SaveCode {account} {code} /> };
    }

    let change = task(((*current).clone(), new.clone()), |(current, new)| async move {
        worker::change_password(current, new.get()?).await
    });
    let replace = task(((*current).clone(), code.setter()), |(current, code)| async move {
        code.set(Some(worker::new_recovery_code(current).await?));
        Ok(())
    });
    let delete = task((*current).clone(), |current| async move {
        worker::delete_account(current).await?;
        crate::tab::start_afresh();
        Ok(())
    });
    let forget = {
        let (current, new) = (current.clone(), new.clone());
        Callback::from(move |()| {
            current.set(String::new());
            new.clear();
        })
    };
    let membership = standing.and_then(|standing| standing.membership);
    let post = membership.filter(|membership| membership.role != Some(StaffRole::Owner));
    let (role, loss) = match account.role {
        Role::Hospital if post.is_some() => (
            "Account",
            "The hospital keeps its pathways and patients. The audit log no longer names you.",
        ),
        Role::Patient => {
            ("Patient", "Your readings, results, requests and certificates are deleted with it.")
        }
        Role::Hospital => (
            "Hospital",
            "Your drafts, services and staff's accounts are deleted with it, and your patients \
             lose access.",
        ),
        Role::Admin => (
            "Administrator",
            "Another administrator can be enrolled only with the signing key's file.",
        ),
    };
    let mut about = vec![
        ("Name", account.name.into()),
        ("Username", account.username.into()),
        (role, format!("Since {}", date(account.created_at)).into()),
    ];
    about.extend(post.map(|post| {
        (post.role.map_or("Formerly", role_name), format!("At {}", post.hospital.name).into())
    }));
    let second_step = two_step.view(|status| match status.on {
        true => setting(
            "Two-step sign-in",
            &format!("On. Backup codes left: {}.", status.backup_codes_left),
            html! { <TurnTwoStepOff on_done={switched} /> },
        ),
        false => setting(
            "Two-step sign-in",
            "Off. It adds a code from an app to your password.",
            html! {
                <button class="button" onclick={set(&is_turning_on).reform(|_| true)}>
                    { "Set up" }
                </button>
            },
        ),
    });
    let current_field = password_field("Current password", &current);
    html! {
        <Page title="Account" width="narrow">
            <div class="card">{ facts(about) }</div>
            <div class="card stack">
                { setting("Password", "Changing it signs you out on your other devices.", html! {
                    <Confirm label="Change password" class="" title="Change your password"
                        task={change}
                        done="Password changed" on_close={&forget}>
                        { current_field.clone() }{ new.fields("New password") }
                    </Confirm>
                }) }
                <hr />
                { setting("Recovery code", "Replace it if it is lost, or was seen.", html! {
                    <Confirm label="Replace code" class="" title="Replace your recovery code"
                        task={replace}
                        done="Recovery code replaced" on_close={&forget}>
                        { current_field.clone() }
                    </Confirm>
                }) }
                <hr />
                { second_step }
                <hr />
                if account.role == Role::Admin {
                    { setting("Someone else's two-step sign-in",
                        "For a user who has lost both the app and the backup codes.",
                        html! { <ResetTwoStep /> }) }
                    <hr />
                }
                { setting("Delete this account", loss, html! {
                    <Confirm label="Delete account" class="" danger=true
                        title="Delete your account?"
                        task={delete} done="Account deleted" on_close={&forget}>
                        <p>{ loss }{ " This cannot be undone." }</p>
                        { current_field }
                    </Confirm>
                }) }
            </div>
            <p class="hint">
                { format!("P-Med {}. Fingerprint of this service's keys: ", deployment.version) }
                <code>{ deployment.fingerprint }</code>
            </p>
        </Page>
    }
}

fn setting(title: &str, text: &str, control: Html) -> Html {
    html! {
        <div class="setting">
            <div class="stack tight"><h2>{ title }</h2><p class="hint">{ text }</p></div>
            { control }
        </div>
    }
}
