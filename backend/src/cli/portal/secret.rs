//! Passwords and recovery codes: from a file, the environment or a prompt, and never from an
//! argument, which other users can see in the process list.

use std::io::IsTerminal;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use pmed_client::ClientError;
use pmed_client::api::two_step::{SecretText, SignInOptions};
use pmed_model::decode_text;
use zeroize::Zeroizing;

use crate::cli::{bad_input, files, terminal};

pub(super) type Secret = Zeroizing<String>;

#[derive(clap::Args)]
pub(super) struct Password {
    /// Read the password from this file [default: $PMED_PASSWORD, or else a prompt]
    #[arg(long, value_name = "FILE")]
    password_file: Option<PathBuf>,
}

#[derive(clap::Args)]
pub(super) struct NewPassword {
    /// Read the new password from this file [default: $PMED_NEW_PASSWORD, or else a prompt]
    #[arg(long, value_name = "FILE")]
    new_password_file: Option<PathBuf>,
    /// Have a strong passphrase made and printed, as an admin must
    #[arg(long, conflicts_with = "new_password_file")]
    pub(super) generate: bool,
}

#[derive(clap::Args)]
pub(super) struct RecoveryCode {
    /// Read the recovery code from this file [default: $PMED_RECOVERY_CODE, or else a prompt]
    #[arg(long, value_name = "FILE")]
    recovery_code_file: Option<PathBuf>,
}

#[derive(clap::Args)]
pub(super) struct TwoStepCode {
    /// Read the authenticator app's code, or a backup code, from this file
    /// [default: $PMED_TWO_STEP_CODE, or else a prompt]
    #[arg(long, value_name = "FILE")]
    two_step_code_file: Option<PathBuf>,
}

impl TwoStepCode {
    pub(super) fn read(&self) -> Result<SecretText> {
        Ok(read("two-step code", self.two_step_code_file.as_deref(), Ask::Once)?.as_str().into())
    }

    /// Signs in, and asks for a code only if the account turns out to need one.
    pub(super) async fn if_needed<T>(
        &self,
        mut options: SignInOptions,
        sign_in: impl AsyncFn(&SignInOptions) -> Result<T, ClientError>,
    ) -> Result<T> {
        match sign_in(&options).await {
            Err(error) if error.needs_code() => options.code = Some(self.read()?),
            outcome => return Ok(outcome?),
        }
        Ok(sign_in(&options).await?)
    }
}

impl Password {
    pub(super) fn read(&self) -> Result<Secret> {
        read("password", self.password_file.as_deref(), Ask::Once)
    }

    pub(super) fn choose(&self) -> Result<Secret> {
        read("password", self.password_file.as_deref(), Ask::Twice)
    }
}

impl NewPassword {
    pub(super) fn choose(&self) -> Result<Secret> {
        if self.generate {
            return Ok(pmed_client::generate_passphrase().into());
        }
        read("new password", self.new_password_file.as_deref(), Ask::Twice)
    }
}

impl RecoveryCode {
    pub(super) fn read(&self) -> Result<Secret> {
        read("recovery code", self.recovery_code_file.as_deref(), Ask::Once)
    }
}

#[derive(PartialEq)]
enum Ask {
    Once,
    Twice,
}

/// `name` also gives the flag and the variable: `--new-password-file` and `PMED_NEW_PASSWORD`.
fn read(name: &str, file: Option<&Path>, ask: Ask) -> Result<Secret> {
    if let Some(path) = file {
        let bytes = Zeroizing::new(files::read(path)?);
        let text = Secret::new(decode_text(&bytes).with_context(|| path.display().to_string())?);
        let mut lines = text.split(['\r', '\n']).filter(|line| !line.trim().is_empty());
        let path = path.display();
        let (Some(line), None) = (lines.next(), lines.next()) else {
            return Err(bad_input(format!("{path} must hold the {name} alone, on one line")));
        };
        if line.trim() != line {
            terminal::warn(format_args!(
                "the spaces around the {name} in {path} count as part of it"
            ));
        }
        return Ok(line.to_owned().into());
    }
    let variable = format!("PMED_{}", name.to_uppercase().replace([' ', '-'], "_"));
    if let Some(value) = std::env::var_os(&variable).filter(|value| !value.is_empty()) {
        let not_text = |_| bad_input(format!("{variable} is not UTF-8 text"));
        return value.into_string().map(Secret::new).map_err(not_text);
    }
    if !std::io::stdin().is_terminal() {
        let flag = name.replace(' ', "-");
        return Err(bad_input(format!(
            "there is no terminal to ask for the {name}; pass --{flag}-file or set {variable}"
        )));
    }
    let prompt = |text: String| rpassword::prompt_password(text).map(Secret::new);
    let typed = prompt(format!("Type the {name}: "))?;
    if ask == Ask::Twice && prompt("Type it again: ".into())? != typed {
        return Err(bad_input(format!("the two {name}s differ; nothing was changed")));
    }
    Ok(typed)
}
