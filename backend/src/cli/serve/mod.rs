//! `pmed serve`: one role of a deployment.

mod flags;
mod platform;

use anyhow::Result;
use clap::Subcommand;
use pmed_client::api::Engine;

use self::flags::{Common, Public};
use self::platform::Platform;
use crate::keys::Role;
use crate::server::{Monitor, Service, Shutdown};
use crate::{csp, web};

const CP_ADDRESS: &str = "127.0.0.1:8080";
const CSP_ADDRESS: &str = "127.0.0.1:8081";

#[derive(Subcommand)]
pub(super) enum Command {
    /// The cloud platform: the web app, the API and, unless told otherwise, a worker
    #[command(mut_arg("listen", |listen| listen.default_value(CP_ADDRESS)))]
    Cp(CpArgs),
    /// The second server, which another organisation runs. It needs only its key file
    #[command(mut_arg("listen", |listen| listen.default_value(CSP_ADDRESS)))]
    Csp(CspArgs),
    /// One more worker for the CP: it takes queries from the database and computes with the CSP
    Worker(WorkerArgs),
}

#[derive(clap::Args)]
pub(super) struct CpArgs {
    /// Leave queries to `pmed serve worker`
    #[arg(long, env = "PMED_NO_WORKER", value_parser = flags::switch())]
    no_worker: bool,
    /// Proxies in front that each append to X-Forwarded-For, for the limits per address
    #[arg(long, env = "PMED_TRUSTED_PROXIES", value_name = "N", default_value_t = 0)]
    trusted_proxies: usize,
    /// Tell users that this is no place for real patients
    #[arg(long, hide = true)]
    demo: bool,
    #[command(flatten)]
    common: Common,
    #[command(flatten)]
    public: Public,
    #[command(flatten)]
    platform: Platform,
}

#[derive(clap::Args)]
pub(super) struct CspArgs {
    #[command(flatten)]
    common: Common,
    #[command(flatten)]
    public: Public,
}

#[derive(clap::Args)]
pub(super) struct WorkerArgs {
    #[command(flatten)]
    common: Common,
    #[command(flatten)]
    platform: Platform,
}

pub(super) async fn run(command: Command) -> Result<()> {
    let shutdown = Shutdown::on_signals()?;
    let starting = async {
        match command {
            Command::Cp(args) => start_cp(args, &shutdown).await,
            Command::Csp(args) => start_csp(args, &shutdown).await,
            Command::Worker(args) => start_worker(args, &shutdown).await,
        }
    };
    let (service, platform) = tokio::select! {
        started = starting => started?,
        () = shutdown.asked() => return Ok(()),
    };
    let work = async {
        match platform {
            Some(platform) => platform.run(&shutdown).await,
            None => Ok(()),
        }
    };
    service.run(&shutdown, work).await
}

type Started = (Service, Option<platform::Running>);

async fn start_cp(args: CpArgs, shutdown: &Shutdown) -> Result<Started> {
    let CpArgs { no_worker, trusted_proxies, demo, common, public, platform } = args;
    let keys = common.start(Role::Cp)?;
    let link = platform.link(&keys)?;
    let metrics = common.metrics().await?;
    let listener = public.bind(trusted_proxies > 0).await?;
    let settings = crate::cp::Settings { demo, trusted_proxies, ..platform.settings(&common) };
    let running = platform.start(keys, link, settings, !no_worker).await?;
    let monitor = Monitor::new("cp", shutdown, Some(running.parts()), |registry| {
        listener.register_metrics(registry);
    });
    let public = Some((listener, running.cp.router().merge(web::router())));
    Ok((Service { monitor, public, metrics, drain: common.drain() }, Some(running)))
}

async fn start_worker(args: WorkerArgs, shutdown: &Shutdown) -> Result<Started> {
    let WorkerArgs { common, platform } = args;
    let keys = common.start(Role::Cp)?;
    let link = platform.link(&keys)?;
    let metrics = common.metrics().await?;
    let running = platform.start(keys, link, platform.settings(&common), true).await?;
    let monitor = Monitor::new("worker", shutdown, Some(running.parts()), |_| {});
    Ok((Service { monitor, public: None, metrics, drain: common.drain() }, Some(running)))
}

async fn start_csp(args: CspArgs, shutdown: &Shutdown) -> Result<Started> {
    let CspArgs { common, public } = args;
    let keys = common.start(Role::Csp)?;
    let metrics = common.metrics().await?;
    let listener = public.bind(false).await?;
    let monitor =
        Monitor::new("csp", shutdown, None, |registry| listener.register_metrics(registry));
    let options = csp::Options { paillier: common.engine == Engine::Paillier };
    let public = Some((listener, csp::router(keys, options)));
    Ok((Service { monitor, public, metrics, drain: common.drain() }, None))
}
