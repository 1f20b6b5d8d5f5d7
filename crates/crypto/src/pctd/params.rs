use std::sync::{Arc, OnceLock};

use crypto_bigint::modular::{BoxedMontyForm, BoxedMontyParams};
use crypto_bigint::{BoxedUint, ConcatenatingMul, Odd};
use serde::{Deserialize, Serialize};
use zeroize::Zeroizing;

use super::fixed_base::FixedBase;
use crate::{Bytes, CryptoError};

/// The paper's PP: the modulus N and the generator g.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(try_from = "Stored", into = "Stored")]
pub struct PublicParams {
    stored: Stored,
    n: BoxedUint,
    square: BoxedMontyParams,
    /// Of g, and of g raised past the longest exponent. Built when first needed, for every copy.
    tables: Arc<[OnceLock<FixedBase>; 2]>,
}

/// Big-endian, and g as long as N².
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
struct Stored {
    n: Bytes,
    g: Bytes,
}

impl PublicParams {
    /// The length of N unless another is asked for, and the least that a deployment accepts.
    pub const DEFAULT_BITS: usize = 2048;

    pub fn check_bits(bits: usize) -> Result<(), CryptoError> {
        let supported = (512..=4096).contains(&bits) && bits.is_multiple_of(256);
        supported.then_some(()).ok_or(CryptoError::KeySize(bits))
    }

    pub(crate) fn new(n: Bytes, g: Bytes) -> Result<Self, CryptoError> {
        const MALFORMED: CryptoError = CryptoError::Malformed("the system's public key");
        Self::check_bits(8 * n.len())?;
        if n[0] < 0x80 {
            return Err(MALFORMED);
        }
        let number = BoxedUint::from_be_slice(&n, 8 * n.len() as u32).map_err(|_| MALFORMED)?;
        let square = Odd::new(number.concatenating_mul(&number)).into_option().ok_or(MALFORMED)?;
        let square = BoxedMontyParams::new_vartime(square);
        let params = Self { stored: Stored { n, g }, n: number, square, tables: Arc::default() };
        params.check_element(params.generator()).map_err(|_| MALFORMED)?;
        Ok(params)
    }

    /// The length of N.
    pub fn bits(&self) -> usize {
        8 * self.stored.n.len()
    }

    /// The length of a number modulo N².
    pub fn element_bytes(&self) -> usize {
        2 * self.stored.n.len()
    }

    pub(crate) fn exponent_bytes(&self) -> usize {
        self.stored.n.len() / 2
    }

    pub(crate) fn modulus(&self) -> &[u8] {
        &self.stored.n
    }

    pub(crate) fn generator(&self) -> &[u8] {
        &self.stored.g
    }

    pub(crate) fn n(&self) -> &BoxedUint {
        &self.n
    }

    /// Refuses all but numbers of the right length, below N² and not multiples of N.
    ///
    /// Any other number with no inverse would give away N's factors.
    pub(crate) fn check_element(&self, bytes: &[u8]) -> Result<(), CryptoError> {
        self.number(bytes).map(drop)
    }

    pub(crate) fn element(&self, bytes: &[u8]) -> Result<BoxedMontyForm, CryptoError> {
        Ok(self.residue(self.number(bytes)?))
    }

    pub(super) fn residue(&self, number: BoxedUint) -> BoxedMontyForm {
        BoxedMontyForm::new(number, &self.square)
    }

    pub(crate) fn powers_of_g(&self) -> &FixedBase {
        self.tables[0].get_or_init(|| {
            let generator =
                self.element(self.generator()).expect("it was checked when it was read");
            FixedBase::new(generator, self.exponent_bytes())
        })
    }

    /// g to the product of two exponents, in constant time.
    pub(super) fn power_of_product(&self, left: &[u8], right: &[u8]) -> BoxedMontyForm {
        let bytes = self.exponent_bytes();
        let further = self.tables[1].get_or_init(|| {
            let almost = self.powers_of_g().power(&vec![u8::MAX; bytes]);
            FixedBase::new(almost.mul(&self.powers_of_g().power(&[1])), bytes)
        });
        let product = Zeroizing::new(exponent(left).concatenating_mul(&*exponent(right)));
        let product = Zeroizing::new(product.to_le_bytes());
        let (low, high) = product.split_at(bytes);
        Zeroizing::new(self.powers_of_g().power(low)).mul(&Zeroizing::new(further.power(high)))
    }

    pub(crate) fn power_of_generator(&self, exponent: &[u8]) -> Bytes {
        element_bytes(&self.powers_of_g().power(exponent))
    }

    fn number(&self, bytes: &[u8]) -> Result<BoxedUint, CryptoError> {
        let n = self.n.to_nz().expect("its top bit is set");
        BoxedUint::from_be_slice(bytes, 2 * self.bits() as u32)
            .ok()
            .filter(|_| bytes.len() == self.element_bytes())
            .filter(|number| number < self.square.modulus().as_ref())
            .filter(|number| !bool::from(number.rem_vartime(&n).is_zero()))
            .ok_or(CryptoError::OutOfRange)
    }
}

/// In constant time. The exponent is little-endian.
pub(super) fn power(base: &BoxedMontyForm, bytes: &[u8]) -> BoxedMontyForm {
    base.pow(&exponent(bytes))
}

fn exponent(bytes: &[u8]) -> Zeroizing<BoxedUint> {
    let exponent = BoxedUint::from_le_slice(bytes, 8 * bytes.len() as u32);
    Zeroizing::new(exponent.expect("the precision is its length"))
}

pub(super) fn element_bytes(element: &BoxedMontyForm) -> Bytes {
    element.retrieve().to_be_bytes().into_vec().into()
}

impl PartialEq for PublicParams {
    fn eq(&self, other: &Self) -> bool {
        self.stored == other.stored
    }
}

impl Eq for PublicParams {}

impl TryFrom<Stored> for PublicParams {
    type Error = CryptoError;

    fn try_from(stored: Stored) -> Result<Self, CryptoError> {
        Self::new(stored.n, stored.g)
    }
}

impl From<PublicParams> for Stored {
    fn from(params: PublicParams) -> Self {
        params.stored
    }
}
