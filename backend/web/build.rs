//! Builds the web app and embeds it, compressed, so that one binary is the whole product.
//!
//! `PMED_SKIP_WEB=1` leaves the app out, for quick builds of the servers and the CLI.

use std::error::Error;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};
use std::{env, fs};

use flate2::Compression;
use flate2::write::GzEncoder;
use wasm_bindgen_cli_support::Bindgen;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const TARGET: &str = "wasm32-unknown-unknown";
const PACKAGES: [&str; 2] = ["pmed-frontend", "pmed-reader"];
const SOURCES: [&str; 8] = [
    "Cargo.lock",
    "Cargo.toml",
    "crates",
    "examples",
    "frontend/Cargo.toml",
    "frontend/reader",
    "frontend/src",
    "static",
];

/// What was meant for the native build only.
const NATIVE_SETTINGS: [&str; 4] = [
    "CARGO_ENCODED_RUSTFLAGS",
    "CARGO_RESOLVER_FEATURE_UNIFICATION",
    "RUSTC_WORKSPACE_WRAPPER",
    "RUSTFLAGS",
];

fn main() -> ExitCode {
    match run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: cannot build the web app: {error}");
            ExitCode::FAILURE
        }
    }
}

fn run() -> Result<()> {
    println!("cargo::rerun-if-env-changed=PMED_SKIP_WEB");
    let out = PathBuf::from(env::var("OUT_DIR")?);
    if env::var("PMED_SKIP_WEB").is_ok_and(|skip| skip == "1") {
        return embed(&[], &out);
    }
    let root = Path::new(&env::var("CARGO_MANIFEST_DIR")?).join("../..");
    for source in SOURCES {
        println!("cargo::rerun-if-changed=../../{source}");
    }

    // The outer cargo holds the lock on its own folder. One folder beside it serves its debug,
    // release and clippy builds alike.
    let outer = out.ancestors().take(6).find(|folder| folder.join("CACHEDIR.TAG").exists());
    let target = outer.unwrap_or(&out).join("web");
    compile(&root, &target)?;

    let bound = out.join("bound");
    for package in PACKAGES {
        let module = target.join(TARGET).join("web").join(package.replace('-', "_"));
        Bindgen::new()
            .input_path(module.with_extension("wasm"))
            .web(true)?
            .omit_default_module_path(false)
            .remove_name_section(true)
            .remove_producers_section(true)
            .generate(&bound)?;
    }
    let mut files = Vec::new();
    collect(&root.join("static"), "", &mut files)?;
    collect(&bound, "", &mut files)?;
    files.sort();
    embed(&files, &out)
}

fn compile(root: &Path, target: &Path) -> Result<()> {
    let mut cargo = wasm_cargo()?;
    cargo.current_dir(root).args(["--locked", "--profile", "web", "--target", TARGET]);
    cargo.arg("--target-dir").arg(target);
    cargo.args(PACKAGES.iter().flat_map(|package| ["--package", package]));
    for name in NATIVE_SETTINGS {
        cargo.env_remove(name);
    }
    if !cargo.status()?.success() {
        return Err("cargo failed; its messages are above".into());
    }
    Ok(())
}

/// A `cargo build` that can make WebAssembly: this toolchain's if it has the target, or else
/// Debian's, which builds the standard library from source.
fn wasm_cargo() -> Result<Command> {
    let rustc = env::var("RUSTC")?;
    let targets = sysroot(&rustc)?.join("lib/rustlib");
    if targets.join(TARGET).exists() {
        let mut cargo = Command::new(env::var("CARGO")?);
        cargo.arg("build").env_remove("RUSTC_BOOTSTRAP");
        return Ok(cargo);
    }
    let linker = targets.join(env::var("HOST")?).join("bin/rust-lld");
    let has_source = sysroot("/usr/bin/rustc")
        .is_ok_and(|debian| debian.join("lib/rustlib/src/rust/library").exists());
    if !has_source || !linker.exists() {
        return Err(format!(
            "the {TARGET} target is not installed.\n\
             Run `rustup target add {TARGET}`, or on Debian `apt-get install rustc-web cargo-web \
             rust-web-src`.\nTo build without the web app, set PMED_SKIP_WEB=1."
        )
        .into());
    }
    let mut cargo = Command::new("/usr/bin/cargo");
    cargo.args(["build", "-Zbuild-std=std,panic_abort"]);
    cargo.env("RUSTC", "/usr/bin/rustc").env("RUSTC_BOOTSTRAP", "1");
    cargo.env("CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER", linker);
    Ok(cargo)
}

fn sysroot(rustc: &str) -> Result<PathBuf> {
    let output = Command::new(rustc).args(["--print", "sysroot"]).output()?;
    Ok(String::from_utf8(output.stdout)?.trim().into())
}

fn collect(folder: &Path, prefix: &str, files: &mut Vec<(String, Vec<u8>)>) -> Result<()> {
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let name = format!("{prefix}{}", entry.file_name().display());
        if entry.path().is_dir() {
            collect(&entry.path(), &format!("{name}/"), files)?;
        } else {
            files.push((name, fs::read(entry.path())?));
        }
    }
    Ok(())
}

/// Writes the table that `src/lib.rs` includes.
fn embed(files: &[(String, Vec<u8>)], out: &Path) -> Result<()> {
    let mut hasher = DefaultHasher::new();
    files.hash(&mut hasher);
    let version = format!("{:016x}", hasher.finish());

    println!("cargo::rustc-env=PMED_WEB_VERSION={version}");

    let mut table = String::from("[\n");
    for (index, (name, bytes)) in files.iter().enumerate() {
        let bytes = match name.as_str() {
            "index.html" => {
                str::from_utf8(bytes)?.replace("/current/", &format!("/{version}/")).into_bytes()
            }
            _ => bytes.clone(),
        };
        let [gzip, brotli] = ["gz", "br"].map(|suffix| out.join(format!("{index}.{suffix}")));
        let mut encoder = GzEncoder::new(Vec::new(), Compression::default());
        encoder.write_all(&bytes)?;
        fs::write(&gzip, encoder.finish()?)?;
        // Higher qualities take several times as long.
        let mut encoder = brotli::CompressorWriter::new(Vec::new(), 4_096, 9, 23);
        encoder.write_all(&bytes)?;
        fs::write(&brotli, encoder.into_inner())?;
        table += &format!(
            "Packed {{ name: {name:?}, gzip: include_bytes!({gzip:?}), \
             brotli: include_bytes!({brotli:?}) }},\n"
        );
    }
    Ok(fs::write(out.join("files.rs"), table + "]\n")?)
}
