//! Signing in, and looking after an account.

use pmed_client::NewAccount;
use pmed_client::api::Account;

use crate::worker::keeper::{Deployment, SignedIn, Unlocked};

operations! { keeper;
    fn connect() -> Deployment { keeper.connect().await? }
    fn restore(saved: String) -> Option<Account> { keeper.restore(&saved).await? }
    fn sign_up(new: NewAccount) -> Unlocked {
        let (session, code) = keeper.unlocking().client()?.sign_up(&new).await?;
        (keeper.keep(session)?, code)
    }
    fn sign_in(username: String, password: String) -> SignedIn {
        keeper.keep(keeper.unlocking().client()?.sign_in(&username, &password).await?)?
    }
    fn recover(username: String, code: String, password: String) -> Unlocked {
        let client = keeper.unlocking().client()?;
        let (session, code) = client.recover(&username, &code, &password).await?;
        (keeper.keep(session)?, code)
    }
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
}
