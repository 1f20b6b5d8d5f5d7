//! Two-step sign-in.

use pmed_api::two_step::{
    BackupCodes, BothSteps, SecretText, TwoStepReset, TwoStepSetup, TwoStepStatus,
};
use pmed_api::{Code, Problem};
use reqwest::Method;

use crate::Session;
use crate::error::{ClientError, Result};

impl ClientError {
    /// Whether the secret was right, and the same sign-in would succeed with a code.
    pub fn needs_code(&self) -> bool {
        matches!(self, Self::Refused(problem) if problem.kind == Problem::code_needed().kind)
    }
}

impl Session {
    pub async fn two_step(&self) -> Result<TwoStepStatus> {
        match self.get("/account/two-step").await {
            // A CP of 0.1.0 has no second step.
            Err(error) if error.code() == Some(Code::NotFound) => Ok(TwoStepStatus::default()),
            outcome => outcome,
        }
    }

    /// A secret for an authenticator app. It counts once [`Self::turn_two_step_on`] succeeds.
    pub async fn set_up_two_step(&self, password: &str) -> Result<TwoStepSetup> {
        let call = self.call(Method::POST, "/account/two-step");
        self.send(call.json(&self.prove(password)?)).await
    }

    /// Takes the app's first code, and ends all other sessions. Show the backup codes now.
    pub async fn turn_two_step_on(&self, password: &str, code: SecretText) -> Result<BackupCodes> {
        let steps = BothSteps::new(self.prove(password)?, code);
        let call = self.call(Method::POST, "/account/two-step/on").json(&steps);
        let codes = self.send(call.retries(0)).await?;
        // A server that requires two-step sign-in has refused this until now.
        self.introduce().await;
        Ok(codes)
    }

    /// Takes a code from the app, or a backup code.
    pub async fn turn_two_step_off(&self, password: &str, code: SecretText) -> Result<()> {
        let steps = BothSteps::new(self.prove(password)?, code);
        self.send(self.call(Method::POST, "/account/two-step/off").json(&steps).retries(0)).await
    }

    /// For an admin: turns it off for someone who has lost both the app and the backup codes.
    pub async fn reset_two_step(&self, username: &str) -> Result<()> {
        let reset = TwoStepReset::new(username.into());
        self.send(self.call(Method::POST, "/two-step/resets").json(&reset).retries(0)).await
    }
}
