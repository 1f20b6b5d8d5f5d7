//! Signing in, and looking after an account and a hospital's staff.

use pmed_client::NewAccount;
use pmed_client::api::two_step::{
    BackupCodes, SecretText, SignInOptions, TwoStepSetup, TwoStepStatus,
};
use pmed_client::api::{Account, AuditRecord, AuditSearch, StaffRole};
use pmed_client::staff::{StaffLink, StaffMember, StaffOffer};
use uuid::Uuid;

use crate::worker::keeper::{Deployment, SignedIn, Standing, Unlocked};

operations! { keeper;
    fn connect() -> Deployment { keeper.connect().await? }
    fn restore(saved: String) -> Option<Account> { keeper.restore(&saved).await? }
    fn sign_up(new: NewAccount, staff: Option<StaffLink>) -> Unlocked {
        let client = keeper.unlocking().client()?;
        let (session, code) = match staff {
            Some(link) => client.join_staff(&link, &new).await?,
            None => client.sign_up(&new).await?,
        };
        (keeper.keep(session)?, code)
    }
    fn sign_in(username: String, password: String, options: SignInOptions) -> SignedIn {
        let client = keeper.unlocking().client()?;
        keeper.keep(client.sign_in_with(&username, &password, &options).await?)?
    }
    fn recover(username: String, code: String, new: String, options: SignInOptions) -> Unlocked {
        let client = keeper.unlocking().client()?;
        let (session, code) = client.recover_with(&username, &code, &new, &options).await?;
        (keeper.keep(session)?, code)
    }
    fn standing() -> Standing { keeper.standing().await? }
    fn account() -> Account { keeper.session()?.reload_account().await? }
    fn change_password(current: String, new: String) -> () {
        keeper.unlocking().session()?.change_password(&current, &new).await?
    }
    fn new_recovery_code(password: String) -> String {
        keeper.unlocking().session()?.new_recovery_code(&password).await?
    }
    fn delete_account(password: String) -> () {
        keeper.unlocking().session()?.delete_account(&password).await?
    }
    fn sign_out() -> () { keeper.session()?.sign_out().await? }

    fn two_step() -> TwoStepStatus { keeper.session()?.two_step().await? }
    fn set_up_two_step(password: String) -> TwoStepSetup {
        keeper.unlocking().session()?.set_up_two_step(&password).await?
    }
    fn turn_two_step_on(password: String, code: SecretText) -> BackupCodes {
        keeper.unlocking().session()?.turn_two_step_on(&password, code).await?
    }
    fn turn_two_step_off(password: String, code: SecretText) -> () {
        keeper.unlocking().session()?.turn_two_step_off(&password, code).await?
    }
    fn reset_two_step(username: String) -> () {
        keeper.session()?.reset_two_step(&username).await?
    }

    fn staff() -> Vec<StaffMember> { keeper.session()?.staff().await? }
    fn invite_staff(name: String, role: StaffRole, days: u32) -> StaffLink {
        keeper.session()?.invite_staff(&keeper.site()?, &name, role, days).await?
    }
    fn change_staff_role(id: Uuid, role: StaffRole) -> () {
        keeper.session()?.change_staff_role(id, role).await?
    }
    fn remove_staff(id: Uuid) -> () { keeper.session()?.remove_staff(id).await? }
    fn staff_offer(link: StaffLink) -> StaffOffer { keeper.client()?.staff_offer(&link).await? }
    fn rejoin_staff(link: StaffLink) -> () { keeper.session()?.rejoin_staff(&link).await? }
    fn search_audit(search: AuditSearch) -> Vec<AuditRecord> {
        keeper.session()?.search_audit(&search).await?
    }
}
