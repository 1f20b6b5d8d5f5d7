//! Signing up, in and out, and looking after a password.

mod demo;
mod keepsake;
mod password;
mod recovery;
mod settings;
mod sign_in;
mod sign_up;

pub(crate) use demo::DemoButton;
pub(crate) use recovery::Recover;
pub(crate) use settings::Settings;
pub(crate) use sign_in::{SignIn, SignInAgain};
pub(crate) use sign_up::SignUp;
