//! What turns the CP's and the CSP's routes into a service: keys, flags, sockets, TLS, probes,
//! metrics and logs.

mod connections;
pub mod flags;
pub mod keys;
mod listener;
mod logging;
mod monitor;
mod private_file;
pub mod problem;
mod process;
mod requests;
mod service;
mod shutdown;
mod tls;

pub use self::connections::subscriber;
pub use self::listener::Listener;
pub use self::monitor::{Dependencies, Monitor};
pub use self::process::{bad_input, block_on, blocking, explain};
pub use self::service::Service;
pub use self::shutdown::Shutdown;
pub use self::tls::install_tls_provider;
