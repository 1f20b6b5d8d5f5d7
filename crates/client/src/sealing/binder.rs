use pmed_api::Engine;
use pmed_api::binding::Binding;
use pmed_crypto::{Bytes, Context, CryptoError, Engines, Pad, SealingKey, SystemKeys};

/// Seals pads to a CSP whose key the KGC has vouched for.
#[derive(Clone, Debug)]
pub struct Binder {
    csp: SealingKey,
    engines: Engines,
}

impl Binder {
    /// None unless the KGC signed the binding. Records allow `engine` and the garbled one.
    pub fn new(system: &SystemKeys, binding: &Binding, engine: Engine) -> Option<Self> {
        let engines = match engine {
            Engine::Garbled => Engines::Garbled,
            Engine::Paillier => Engines::GarbledOrPaillier,
        };
        binding.is_of(system).then(|| Self { csp: binding.csp_key.clone(), engines })
    }

    /// The Paillier engine computes on ciphertexts, so it cannot take a split record.
    pub(super) fn can_split(&self) -> bool {
        self.engines == Engines::Garbled
    }

    pub(super) fn envelope(&self, pad: &Pad, record: &Context) -> Result<Bytes, CryptoError> {
        pad.seal(&self.csp, record, self.engines)
    }
}
