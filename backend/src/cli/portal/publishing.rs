//! `pmed hospital publish`.

use std::path::PathBuf;

use anyhow::{Context, Result};
use pmed_client::Session;
use pmed_client::api::{ModelVersion, PublishedModel};
use pmed_model::v2::Model;

use super::output::{follow, short};
use super::pick::pick_service;
use crate::cli::check::Checkup;
use crate::cli::{bad_input, files, terminal};

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("listing").required(true).multiple(true))]
pub(super) struct Args {
    /// The pathway or pattern (JSON); `pmed check` and `pmed try` test it first
    file: PathBuf,
    /// The name that patients find it by. Unlike all else, it is NOT encrypted
    #[arg(long, group = "listing")]
    name: Option<String>,
    /// Make it the next version of this service. Certificates carry over
    #[arg(long, group = "listing", value_name = "SERVICE")]
    replace: Option<String>,
    /// Publish even if a saved test fails
    #[arg(long)]
    despite_failing_tests: bool,
}

impl Args {
    pub(super) fn checked_model(&self) -> Result<Model> {
        let (model, name) = (files::read_model(&self.file)?, self.file.display().to_string());
        let checkup = Checkup::thorough(&model).context(name.clone())?;
        checkup.warnings.iter().for_each(terminal::warn);
        match checkup.failures() {
            Some(failures) if self.despite_failing_tests => terminal::warn(failures),
            Some(failures) => {
                let way_out = "Mend the pathway or the tests, or pass --despite-failing-tests.";
                return Err(bad_input(format!("{failures}\n{way_out}")).context(name));
            }
            None => {}
        }
        Ok(model)
    }

    pub(super) async fn publish(self, session: &Session, model: &Model) -> Result<PublishedModel> {
        let (name, replaces) = if let Some(service) = self.replace {
            let old = session.v2().open_model(pick_service(session, &service).await?.id).await?;
            losses(&old.model, model).iter().for_each(terminal::warn);
            let PublishedModel { id, name, version, .. } = old.published;
            (self.name.unwrap_or(name), Some(ModelVersion { model: id, version }))
        } else {
            let name = self.name.unwrap_or_default();
            let same = |old: &PublishedModel| old.name.to_lowercase() == name.trim().to_lowercase();
            if let Some(old) = session.models().await?.into_iter().find(same) {
                return Err(bad_input(format!(
                    "you already have a service named {name:?}; choose another name, or publish \
                     its next version with --replace {}",
                    short(old.id)
                )));
            }
            (name, None)
        };
        let bar = terminal::progress("Publishing");
        Ok(session.v2().publish(&name, model, replaces, follow(&bar)).await?)
    }
}

/// The old version's alerts that are gone, and its saved patients who now get another answer.
fn losses(old: &Model, new: &Model) -> Vec<String> {
    let (Model::Pathway(old), Model::Pathway(new)) = (old, new) else { return Vec::new() };
    let gone = old.alerts.iter().filter(|alert| new.alerts.iter().all(|kept| kept.id != alert.id));
    let mut losses: Vec<_> =
        gone.map(|alert| format!("the alert {:?} is gone", alert.label)).collect();
    let (Ok(before), Ok(after)) = (old.checked(), new.checked()) else { return losses };
    for test in &old.tests {
        let mut as_before = test.clone();
        as_before.expect = before.outcome(&test.reports).unwrap_or_default();
        let changed = after.run_test(&as_before).failure;
        losses.extend(changed.map(|how| format!("unlike the published version, {how}")));
    }
    losses
}

/// Names the services that someone who broke into the CP could still read.
pub(super) async fn warn_of_weak(session: &Session, services: &[PublishedModel]) -> Result<()> {
    let bindings = session.service_bindings().await?;
    for service in services.iter().filter(|service| !service.retired) {
        let (name, id) = (terminal::one_line(&service.name), short(service.id));
        match bindings.iter().find(|binding| binding.model == service.id) {
            Some(binding) if !binding.bound => terminal::warn(format_args!(
                "{name} needs publishing again, to protect it from a break-in at the main server: \
                 save `pmed hospital open {id}`, and publish that with --replace {id}"
            )),
            Some(binding) if binding.form_exposed => terminal::warn(format_args!(
                "the form of {name} still opens for release 0.1.0, and so for someone who breaks \
                 into the main server; once its patients have upgraded, publish with --require-bound"
            )),
            _ => {}
        }
    }
    Ok(())
}
