//! The key ceremony and its files.

use std::fs;
use std::path::Path;

use anyhow::{Result, bail, ensure};
use pmed_api::binding::Binding;
pub use pmed_crypto::Server as Role;
use pmed_crypto::server::{Group, KeyShare, MasterKey};
use pmed_crypto::{KgcKey, PublicParams, SecretKey, SymmetricKey, SystemKeys};
use pmed_model::InputError;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use zeroize::Zeroizing;

pub use crate::private_file::write_private;
use crate::private_file::{check_private, refusal};

pub const CP_FILE: &str = "cp.key";
pub const CSP_FILE: &str = "csp.key";
pub const KGC_FILE: &str = "kgc.key";

const SERVER_FORMAT: &str = "pmed-server-key/1";
const KGC_FORMAT: &str = "pmed-kgc-key/1";

/// Whether a modulus of under 2048 bits will do. Only for tests, `try` and `bench`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ShortKeys {
    Refuse,
    Allow,
}

/// What the ceremony hands to each of the three parties.
pub struct Ceremony {
    pub cp: ServerKeys,
    pub csp: ServerKeys,
    pub kgc: KgcKey,
}

impl Ceremony {
    /// Takes seconds at 2048 bits. The master key is erased before it returns.
    pub fn run(bits: usize) -> Result<Self> {
        let master =
            MasterKey::generate(bits).map_err(|error| InputError::Value(error.to_string()))?;
        let kgc = KgcKey::generate();
        let system = SystemKeys { paillier: master.params().clone(), kgc: kgc.public() };
        let link = SymmetricKey::generate();
        let server = |role, share| {
            let (system, own, link) = (system.clone(), SymmetricKey::generate(), link.clone());
            ServerKeys::new(ServerFile {
                format: SERVER_FORMAT.into(),
                role,
                system,
                share,
                own,
                link,
                binding: None,
            })
        };
        let (first, second) = master.split();
        let (mut cp, csp) = (server(Role::Cp, first), server(Role::Csp, second));
        cp.file.binding = Some(Binding::new(&kgc, &system, csp.envelope_key().sealing_key()));
        Ok(Self { cp, csp, kgc })
    }

    /// Writes the three key files into a folder that exists. Overwrites nothing.
    pub fn save(&self, dir: &Path) -> Result<()> {
        let (system, key) = (self.cp.system().clone(), self.kgc.clone());
        write_json(&dir.join(KGC_FILE), &KgcFile { format: KGC_FORMAT.into(), system, key })?;
        self.cp.save(&dir.join(CP_FILE))?;
        self.csp.save(&dir.join(CSP_FILE))
    }

    /// Reads what [`Self::save`] wrote.
    pub fn load(dir: &Path, short: ShortKeys) -> Result<Self> {
        let cp = ServerKeys::load(&dir.join(CP_FILE), Role::Cp, short)?;
        let csp = ServerKeys::load(&dir.join(CSP_FILE), Role::Csp, short)?;
        let kgc = load_kgc(&dir.join(KGC_FILE))?;
        if cp.system() != csp.system() || cp.system().kgc != kgc.public() {
            bail!(refusal(dir, "its key files come from different ceremonies"));
        }
        Ok(Self { cp, csp, kgc })
    }
}

#[derive(Serialize, Deserialize)]
struct ServerFile {
    format: String,
    role: Role,
    system: SystemKeys,
    share: KeyShare,
    /// Known to this server alone.
    own: SymmetricKey,
    /// Known to both servers.
    link: SymmetricKey,
    /// In the CP's file. Release 0.1.0's ceremony made none, so there an admin adds it later.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    binding: Option<Binding>,
}

#[derive(Serialize, Deserialize)]
struct KgcFile {
    format: String,
    system: SystemKeys,
    key: KgcKey,
}

/// One server's secrets.
pub struct ServerKeys {
    file: ServerFile,
    group: Group,
}

impl ServerKeys {
    fn new(file: ServerFile) -> Self {
        Self { group: Group::new(&file.system.paillier), file }
    }

    /// Refuses a file that others can read, the other server's, and a short key.
    pub fn load(path: &Path, role: Role, short: ShortKeys) -> Result<Self> {
        let file: ServerFile = read_json(path, SERVER_FORMAT, &format!("the {}'s", role.name()))?;
        let (bits, least) = (file.system.paillier.bits(), PublicParams::DEFAULT_BITS);
        let (holder, wanted) = (file.role.name(), role.name());
        ensure!(
            file.role == role,
            refusal(
                path,
                &format!("it is the {holder}'s key share, which the {wanted} must never hold")
            )
        );
        ensure!(
            bits >= least || short == ShortKeys::Allow,
            refusal(path, &format!("its key has {bits} bits, and a server needs at least {least}"))
        );
        Ok(Self::new(file))
    }

    pub fn save(&self, path: &Path) -> Result<()> {
        write_json(path, &self.file)
    }

    pub fn system(&self) -> &SystemKeys {
        &self.file.system
    }

    /// A key for one purpose, which all of this server's replicas have and nobody else.
    pub fn derive(&self, label: &str) -> SymmetricKey {
        self.file.own.derive(label)
    }

    /// What the pads of bound records are sealed to, if this is the CSP.
    pub fn envelope_key(&self) -> SecretKey {
        self.file.own.key_pair("envelopes")
    }

    pub fn binding(&self) -> Option<&Binding> {
        self.file.binding.as_ref()
    }

    pub fn group(&self) -> &Group {
        &self.group
    }

    pub fn share(&self) -> &KeyShare {
        &self.file.share
    }

    /// The one key that both servers have.
    pub fn link_key(&self) -> &SymmetricKey {
        &self.file.link
    }
}

/// Reads the KGC's signing key.
pub fn load_kgc(path: &Path) -> Result<KgcKey> {
    Ok(read_json::<KgcFile>(path, KGC_FORMAT, "the KGC's")?.key)
}

fn write_json(path: &Path, file: &impl Serialize) -> Result<()> {
    write_private(path, &Zeroizing::new(serde_json::to_vec_pretty(file)?))
}

fn read_json<T: DeserializeOwned>(path: &Path, format: &str, whose: &str) -> Result<T> {
    const MAX_BYTES: u64 = 1 << 16;
    #[derive(Deserialize)]
    struct Header {
        format: String,
    }
    let unreadable = |error: std::io::Error| refusal(path, &error.to_string());
    let not_a_key =
        || refusal(path, &format!("it is not {whose} key file ({format}) from `pmed kgc init`"));
    let metadata = fs::metadata(path).map_err(unreadable)?;
    ensure!(metadata.is_file() && metadata.len() <= MAX_BYTES, not_a_key());
    check_private(path, &metadata)?;
    let bytes = Zeroizing::new(fs::read(path).map_err(unreadable)?);
    // A key handed over as text may have been saved by an editor that adds a byte-order mark.
    let bytes = bytes.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(&bytes);
    let is_right_format =
        serde_json::from_slice(bytes).is_ok_and(|file: Header| file.format == format);
    ensure!(is_right_format, not_a_key());
    // The parser's own message could quote a secret.
    Ok(serde_json::from_slice(bytes).map_err(|_| refusal(path, "it is damaged"))?)
}
