use rug::Integer;
use rug::integer::Order;
use zeroize::Zeroizing;

use super::Group;
use crate::pctd::FixedBase;
use crate::{CryptoError, PublicKey, random_bytes};

/// From this many encryptions on, a table of the key's powers repays its making.
const WORTH_A_TABLE: usize = 8;

/// Makes the first halves of ciphertexts under one user's key.
pub struct Recipient {
    key: Integer,
    table: Option<FixedBase>,
}

impl Recipient {
    /// Prepares for about `count` encryptions.
    ///
    /// Refuses ±1 modulo N, whose powers hide nothing, and a key whose Jacobi symbol shows that it
    /// is no power of g.
    pub fn new(group: &Group, key: &PublicKey, count: usize) -> Result<Self, CryptoError> {
        let (params, number) = (group.params(), group.element(&key.paillier)?);
        if number.clone().square() % group.n() == 1 || number.jacobi(group.n()) != 1 {
            return Err(CryptoError::Malformed("the certificate's key"));
        }
        let base = params.element(&key.paillier)?;
        let table = (count >= WORTH_A_TABLE).then(|| FixedBase::new(base, params.exponent_bytes()));
        Ok(Self { key: number, table })
    }

    /// The first half of the paper's Enc: pk^r · (1 + mN).
    pub fn encrypt(&self, group: &Group, plaintext: &Integer) -> Integer {
        let exponent = random_bytes(group.params().exponent_bytes());
        let pad = match &self.table {
            Some(table) => {
                let power = Zeroizing::new(table.power(&exponent).retrieve());
                Integer::from_digits(power.as_words(), Order::Lsf)
            }
            None => group.secret_power(&self.key, &Integer::from_digits(&exponent, Order::Lsf)),
        };
        group.multiply(&pad, &group.bare(plaintext))
    }
}
