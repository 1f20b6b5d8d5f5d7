//! `pmed serve`: one role of a deployment.

mod platform;

use anyhow::Result;
use clap::Subcommand;
use pmed_server::flags::{self, Common, Public};
use pmed_server::keys::Role;
use pmed_server::{Monitor, Service, Shutdown};

use self::platform::Platform;
use crate::web;

const CP_ADDRESS: &str = "127.0.0.1:8080";

#[derive(Subcommand)]
pub(super) enum Command {
    /// The cloud platform: the web app, the API and, unless told otherwise, a worker
    #[command(mut_arg("listen", |listen| listen.default_value(CP_ADDRESS)))]
    Cp(CpArgs),
    /// The second server, which another organisation runs. It needs only its key file
    Csp(pmed_csp::Args),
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
    /// A file that says how many seconds ahead the clock is. For tests
    #[arg(long, hide = true, env = "PMED_TEST_CLOCK", requires = "demo")]
    test_clock: Option<std::path::PathBuf>,
    #[command(flatten)]
    policy: crate::cp::Policy,
    #[command(flatten)]
    common: Common,
    #[command(flatten)]
    public: Public,
    #[command(flatten)]
    platform: Platform,
}

#[derive(clap::Args)]
pub(super) struct WorkerArgs {
    #[command(flatten)]
    common: Common,
    #[command(flatten)]
    platform: Platform,
}

pub(super) async fn run(command: Command) -> Result<()> {
    match command {
        Command::Cp(args) => run_platform(async |shutdown| start_cp(args, shutdown).await).await,
        Command::Csp(args) => pmed_csp::serve(args).await,
        Command::Worker(args) => {
            run_platform(async |shutdown| start_worker(args, shutdown).await).await
        }
    }
}

type Started = (Service, platform::Running);

async fn run_platform(start: impl AsyncFnOnce(&Shutdown) -> Result<Started>) -> Result<()> {
    let shutdown = Shutdown::on_signals()?;
    let Some(started) = shutdown.unless_asked(start(&shutdown)).await else { return Ok(()) };
    let (service, platform) = started?;
    service.run(&shutdown, platform.run(&shutdown)).await
}

async fn start_cp(args: CpArgs, shutdown: &Shutdown) -> Result<Started> {
    let CpArgs { no_worker, trusted_proxies, demo, test_clock, policy, common, public, platform } =
        args;
    let keys = common.start(Role::Cp)?;
    let link = platform.link(&keys)?;
    let metrics = common.metrics().await?;
    let listener = public.bind(trusted_proxies > 0).await?;
    let clock = test_clock.as_deref().map(crate::cp::Clock::following).unwrap_or_default();
    let settings =
        crate::cp::Settings { demo, trusted_proxies, clock, ..platform.settings(&common) };
    let running = platform.start(keys, link, settings, !no_worker).await?;
    let monitor = Monitor::new("cp", shutdown, Some(running.dependencies()), |registry| {
        running.cp.register_metrics(registry);
        listener.register_metrics(registry);
    });
    let routes = running.cp.router_with(policy).merge(web::shared_router(&running.cp).await?);
    let public = Some((listener, routes));
    Ok((Service { monitor, public, metrics, drain: common.drain() }, running))
}

async fn start_worker(args: WorkerArgs, shutdown: &Shutdown) -> Result<Started> {
    let WorkerArgs { common, platform } = args;
    let keys = common.start(Role::Cp)?;
    let link = platform.link(&keys)?;
    let metrics = common.metrics().await?;
    let running = platform.start(keys, link, platform.settings(&common), true).await?;
    let monitor = Monitor::new("worker", shutdown, Some(running.dependencies()), |registry| {
        running.cp.register_metrics(registry);
    });
    Ok((Service { monitor, public: None, metrics, drain: common.drain() }, running))
}
