//! Many powers of one base, by Lim and Lee's comb, in constant time.

use crypto_bigint::modular::BoxedMontyForm;
use crypto_bigint::{CtAssign, CtEq};

/// Exponent bits that one table lookup takes. Every lookup reads its whole table.
const TEETH: usize = 5;
const TABLES: usize = 8;

/// Costs about one exponentiation to build, and makes each a fifth as dear.
pub(crate) struct FixedBase {
    /// The distance between a lookup's bits.
    spacing: usize,
    tables: Vec<Vec<BoxedMontyForm>>,
}

impl std::fmt::Debug for FixedBase {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("FixedBase")
    }
}

impl FixedBase {
    pub(crate) fn new(mut base: BoxedMontyForm, exponent_bytes: usize) -> Self {
        let spacing = (8 * exponent_bytes).div_ceil(TEETH * TABLES);
        let table = |_| {
            let mut products = vec![BoxedMontyForm::one(base.params())];
            for _ in 0..TEETH {
                let with_base: Vec<_> = products.iter().map(|product| product.mul(&base)).collect();
                products.extend(with_base);
                (0..spacing).for_each(|_| base = base.square());
            }
            products
        };
        Self { spacing, tables: (0..TABLES).map(table).collect() }
    }

    /// The exponent is little-endian, and no longer than was said.
    pub(crate) fn power(&self, exponent: &[u8]) -> BoxedMontyForm {
        assert!(8 * exponent.len() <= self.spacing * TEETH * TABLES);
        let bit = |index: usize| exponent.get(index / 8).map_or(0, |byte| byte >> (index % 8) & 1);
        let mut result = self.tables[0][0].clone();
        let mut factor = result.clone();
        for column in (0..self.spacing).rev() {
            result = result.square();
            for (row, table) in self.tables.iter().enumerate() {
                let tooth = |tooth| bit((row * TEETH + tooth) * self.spacing + column) << tooth;
                let wanted: u8 = (0..TEETH).map(tooth).sum();
                for (index, entry) in (0..).zip(table) {
                    factor
                        .as_montgomery_mut()
                        .ct_assign(entry.as_montgomery(), wanted.ct_eq(&index));
                }
                result = result.mul(&factor);
            }
        }
        result
    }
}
