//! Signing up, in and out, looking after a password and a second step, and a hospital's staff.

mod demo;
mod invite_staff;
mod join_staff;
mod keepsake;
mod password;
mod recovery;
mod second_step;
mod settings;
mod sign_in;
mod sign_up;
mod staff;
mod staff_roles;
mod two_step;

pub(crate) use demo::DemoButton;
pub(crate) use join_staff::{JoinStaff, Removed};
pub(crate) use recovery::Recover;
pub(crate) use settings::Settings;
pub(crate) use sign_in::{SignIn, SignInAgain};
pub(crate) use sign_up::SignUp;
pub(crate) use staff::Staff;
pub(crate) use staff_roles::role_name;
pub(crate) use two_step::TurnTwoStepOn;
