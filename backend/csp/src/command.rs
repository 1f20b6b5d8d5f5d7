//! The CSP as a process: `pmed-csp`, and `pmed serve csp`.

use std::io::Write;

use anyhow::Result;
use pmed_api::Engine;
use pmed_server::flags::{Common, Public};
use pmed_server::keys::Role;
use pmed_server::{Monitor, Service, Shutdown};

use crate::routes::router;
use crate::state::Options;

const ADDRESS: &str = "127.0.0.1:8081";

#[derive(clap::Args)]
#[command(mut_arg("listen", |listen| listen.default_value(ADDRESS)))]
pub struct Args {
    #[command(flatten)]
    common: Common,
    #[command(flatten)]
    public: Public,
    /// Print this server's public key, for `pmed admin bind`, and stop
    #[arg(long)]
    print_key: bool,
}

/// Serves until a signal.
pub async fn serve(args: Args) -> Result<()> {
    if args.print_key {
        let key = args.common.keys(Role::Csp)?.envelope_key().sealing_key();
        return Ok(writeln!(std::io::stdout(), "{key}")?);
    }
    let shutdown = Shutdown::on_signals()?;
    let Some(started) = shutdown.unless_asked(start(args, &shutdown)).await else { return Ok(()) };
    started?.run(&shutdown, async { Ok(()) }).await
}

async fn start(Args { common, public, .. }: Args, shutdown: &Shutdown) -> Result<Service> {
    let keys = common.start(Role::Csp)?;
    let metrics = common.metrics().await?;
    let listener = public.bind(false).await?;
    let monitor =
        Monitor::new("csp", shutdown, None, |registry| listener.register_metrics(registry));
    let options = Options { paillier: common.engine == Engine::Paillier };
    let public = Some((listener, router(keys, options)));
    Ok(Service { monitor, public, metrics, drain: common.drain() })
}
