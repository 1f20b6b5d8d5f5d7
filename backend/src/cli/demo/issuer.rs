//! The demo's `pmed admin issue --watch --invited-only`.

use std::fs::OpenOptions;
use std::io::Write;

use anyhow::Result;
use pmed_client::Client;
use pmed_client::issuing::Limits;

use super::folder::Folder;
use super::seed::SignIns;
use crate::cli::portal::{http_client, log_line, watch};
use crate::cli::terminal;

/// Never returns: the demo goes on without it, since an admin can still issue by hand.
pub(super) async fn run<Never>(sign_ins: &SignIns, folder: &Folder) -> Never {
    let Err(error) = issue(sign_ins, folder).await;
    terminal::warn(format_args!("invited patients must now wait for the admin: {error:#}"));
    std::future::pending().await
}

async fn issue(
    SignIns { url, admin, .. }: &SignIns,
    folder: &Folder,
) -> Result<std::convert::Infallible> {
    let mut log = OpenOptions::new().create(true).append(true).open(folder.log("issuer"))?;
    let client = Client::connect(http_client(&url.parse()?, None)?, url, None).await?;
    let mut limits = Limits::default();
    // Other requests are left for whoever plays the admin.
    limits.uninvited = false;
    loop {
        let session = client.sign_in(&admin.username, &admin.password).await?;
        let stopped = watch(session, limits, |it| Ok(writeln!(log, "{}", log_line(it))?)).await;
        if stopped.root_cause().is::<std::io::Error>() {
            return Err(stopped);
        }
    }
}
