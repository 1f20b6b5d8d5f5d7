use pmed_client::api::Role;
use yew::prelude::*;

use super::password::{password_field, use_new_password};
use super::recovery::SaveCode;
use crate::ui::{Confirm, Page, facts, task};
use crate::visit::{Visit, use_visit};
use crate::words::date;
use crate::worker;

#[component]
pub(crate) fn Settings() -> Html {
    let visit = use_visit();
    let current = use_state(String::new);
    let new = use_new_password(visit.account.as_ref().is_some_and(|me| me.role == Role::Admin));
    let code = use_state(|| None::<String>);
    let Visit { account: Some(account), deployment: Some(deployment), .. } = visit else {
        return Html::default();
    };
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
    let (role, loss) = match account.role {
        Role::Patient => {
            ("Patient", "Your readings, results, requests and certificates are deleted with it.")
        }
        Role::Hospital => (
            "Hospital",
            "Your drafts and services are deleted with it, and your patients lose access.",
        ),
        Role::Admin => (
            "Administrator",
            "Another administrator can be enrolled only with the signing key's file.",
        ),
    };
    let current_field = password_field("Current password", &current);
    html! {
        <Page title="Account" width="narrow">
            <div class="card">
                { facts(vec![
                    ("Name", account.name.into()),
                    ("Username", account.username.into()),
                    (role, format!("Since {}", date(account.created_at)).into()),
                ]) }
            </div>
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
