//! `pmed demo`: the whole system on one machine, with sample accounts.
//!
//! The CP and the CSP are the same `pmed serve` processes that a deployment runs. The samples go
//! in through a CP on a port of its own, so the demo's port never shows a half-seeded system.

mod folder;
mod issuer;
mod port;
mod samples;
mod seed;
mod servers;

use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use pmed_client::api::Engine;
use pmed_server::flags::one_of;
use tokio::signal::unix::{SignalKind, signal};
use tokio::task::spawn_blocking;

use self::folder::Folder;
use self::port::Reserved;
pub(super) use self::seed::SignIns;
use self::servers::{Launcher, Server};
use super::portal::DEMO_PORT;
use super::terminal;
use crate::child::{free_port, log_tail};
use crate::postgres::{Cluster, Durability};

#[derive(clap::Args)]
#[command(after_help = "It runs a private Postgres in its folder, unless DATABASE_URL is set.")]
pub(super) struct Args {
    /// Where it keeps its keys, database and logs. It finds them again at the next start
    #[arg(long, default_value = "pmed-demo")]
    dir: PathBuf,
    /// The port on 127.0.0.1 to serve on; 0 takes any free one
    #[arg(long, default_value_t = DEMO_PORT)]
    port: u16,
    /// How the two servers compute. `paillier` is the paper's way: far slower, and it leaks more
    #[arg(long, default_value = "garbled", value_parser = one_of::<Engine>(&["garbled", "paillier"]))]
    engine: Engine,
    /// Make and accept keys that are too short to protect anything. For tests
    #[arg(long, hide = true, value_name = "N")]
    insecure_key_bits: Option<usize>,
}

pub(super) async fn run(args: Args) -> Result<()> {
    let mut interrupt = signal(SignalKind::interrupt())?;
    let mut terminate = signal(SignalKind::terminate())?;
    let (folder, port) = if args.dir.exists() {
        // The CP of a demo that was killed here a moment ago may still be stopping.
        (Folder::claim(&args.dir)?, Reserved::bind(args.port, Duration::from_secs(5)).await?)
    } else {
        let port = Reserved::bind(args.port, Duration::ZERO).await?;
        (Folder::claim(&args.dir)?, port)
    };
    let mut running = Running::default();
    let outcome = tokio::select! {
        failure = running.serve(&args, &folder, port) => failure,
        _ = interrupt.recv() => Ok(()),
        _ = terminate.recv() => Ok(()),
    };
    if outcome.is_ok() {
        terminal::note("Stopping. The next start finds the data again.");
    }
    spawn_blocking(|| drop(running)).await?;
    outcome
}

/// The child processes, which stop in this order when dropped.
#[derive(Default)]
struct Running {
    cp: Option<Server>,
    csp: Option<Server>,
    cluster: Option<Cluster>,
}

impl Running {
    /// Starts everything, and returns only when something fails.
    async fn serve(&mut self, args: &Args, folder: &Folder, port: Reserved) -> Result<()> {
        let launcher = Launcher {
            program: std::env::current_exe()?,
            folder,
            engine: args.engine,
            short_keys: args.insecure_key_bits.is_some(),
        };
        let (database, fingerprint) =
            tokio::try_join!(self.database(folder), folder.keys(args.insecure_key_bits))?;
        if is_empty(&database).await? {
            folder.mark_unseeded()?;
        }
        let csp = self.csp.insert(launcher.csp(free_port()?)?);
        csp.ready().await?;

        let mut sign_ins = match SignIns::load(&folder.sign_ins())? {
            Some(sign_ins) => sign_ins,
            None => {
                let cp = self.cp.insert(launcher.cp(free_port()?, csp, &database)?);
                cp.ready().await?;
                terminal::note("Publishing the examples, encrypted...");
                let seeded = seed::run(&cp.url, folder).await.with_context(|| {
                    format!("cannot add the samples (see {})", folder.log("cp").display())
                })?;
                let cp = self.cp.take();
                spawn_blocking(|| drop(cp)).await?;
                seeded
            }
        };
        samples::freshen(folder)?;
        sign_ins.finish(&servers::url(port.number), folder)?;

        let cp = self.cp.insert(launcher.cp(port.release().await, csp, &database)?);
        cp.ready().await?;
        terminal::print(welcome(&sign_ins, &fingerprint, folder)?)?;
        let watching = async {
            loop {
                tokio::time::sleep(Duration::from_millis(500)).await;
                cp.daemon.check()?;
                csp.daemon.check()?;
                if let Some(cluster) = &mut self.cluster {
                    ensure!(
                        cluster.is_running(),
                        "Postgres stopped:{}",
                        log_tail(&cluster.log_path())
                    );
                }
            }
        };
        tokio::select! {
            failure = watching => failure,
            never = issuer::run(&sign_ins, folder) => never,
        }
    }

    async fn database(&mut self, folder: &Folder) -> Result<String> {
        if let Some(url) = std::env::var("DATABASE_URL").ok().filter(|url| !url.is_empty()) {
            terminal::note("Using the database that DATABASE_URL names.");
            return Ok(url);
        }
        terminal::note("Starting Postgres...");
        let dir = folder.postgres();
        let cluster = spawn_blocking(move || Cluster::start(&dir, Durability::Durable)).await??;
        self.cluster.insert(cluster).create_database("pmed").await
    }
}

/// Whether no CP has ever used this database.
async fn is_empty(database: &str) -> Result<bool> {
    let ask = async {
        let pool = crate::cp::connect(database, 1).await?;
        let empty = sqlx::query_scalar("SELECT to_regclass('_sqlx_migrations') IS NULL");
        let empty = empty.fetch_one(&pool).await?;
        pool.close().await;
        anyhow::Ok(empty)
    };
    ask.await.map_err(|error| anyhow::anyhow!("{error:#}")).context(
        "cannot use the database; mend DATABASE_URL, or unset it to let the demo run its own",
    )
}

fn welcome(sign_ins: &SignIns, fingerprint: &str, folder: &Folder) -> Result<String> {
    let SignIns { url, link, patient, hospital, admin, .. } = sign_ins;
    let accounts: String = [patient, hospital, admin]
        .map(|account| format!("\n  {:10}{}", account.username, account.password))
        .concat();
    let pmed = std::env::args_os().next().unwrap_or_default().display().to_string();
    let readings = folder.example(samples::SAMPLES[0].input.name).display().to_string();
    Ok(format!(
        "\nP-Med is running at {url}\n\n\
         Open this link to enter as any of the three roles:\n  {link}\n\n\
         Or sign in with a username and password (kept in {kept}):{accounts}\n\n\
         From another terminal:\n  \
         {pmed} account sign-in patient --server {url}\n  \
         {pmed} patient query Hypertension {readings}\n\n\
         The fingerprint of its keys is {fingerprint}.\n\
         Both servers run on this machine, so it is no place for real patients. Ctrl-C stops it.",
        kept = folder.sign_ins().display(),
        readings = shlex::try_quote(&readings)?,
        pmed = shlex::try_quote(&pmed)?,
    ))
}
