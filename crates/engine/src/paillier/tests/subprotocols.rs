//! Each sub-protocol against plain integers. Operands are under the hospital's and the patient's
//! keys, and results are opened with sk_σ alone.

use pmed_model::testing::seeded;
use proptest::prelude::*;
use rug::Integer;

use super::{KEY_BITS, WORLD, given, servers};
use crate::paillier::cipher::Cipher;
use crate::paillier::pieces::comparison::{self, Blinding};
use crate::paillier::random::power_of_two;
use crate::paillier::{Operation, Recording, Value, leakage, packing, time_batch};

type Recorded = fn(&mut Recording, Value, Value, Value) -> Value;
type Plain = fn(u128, u128, u128) -> u128;

fn largest(width: u32) -> u128 {
    u128::MAX >> (128 - width)
}

/// Checks the cases in one batch, once for each side of the coin.
fn check(width: u32, cases: &[[u128; 3]], recorded: Recorded, plain: Plain) {
    for coin in [|| false, || true] as [fn() -> bool; 2] {
        let mut recording = Recording::default();
        let record = |&[x, y, z]: &[u128; 3]| {
            let [x, y, z] = [(&WORLD.patient, x), (&WORLD.hospital, y), (&WORLD.hospital, z)]
                .map(|(key, number)| given(&mut recording, key, number, largest(width)));
            recorded(&mut recording, x, y, z)
        };
        let outputs: Vec<_> = cases.iter().map(record).collect();
        let results = servers().compute_with(coin, recording, &outputs, &WORLD.result_key).unwrap();
        for (&[x, y, z], result) in cases.iter().zip(&results) {
            let result = WORLD.group.decrypt(&WORLD.result_secret, result).unwrap();
            assert_eq!(result, plain(x, y, z), "{x}, {y}, {z} in {width} bits, coin {}", coin());
        }
    }
}

/// Every pair of zero, one, the largest and the next below it.
fn extremes(width: u32) -> Vec<[u128; 3]> {
    let ends = [0, 1, largest(width) - 1, largest(width)];
    ends.iter().flat_map(|&x| ends.map(|y| [x, y, 0])).collect()
}

/// Numbers of one width, of which the second and third are often within 1 of the first.
fn operands(widest: u32) -> impl Strategy<Value = (u32, Vec<[u128; 3]>)> {
    (1..=widest).prop_flat_map(|width| {
        let max = largest(width);
        let case = (0..=max).prop_flat_map(move |x| {
            let other = || prop_oneof![0..=max, x.saturating_sub(1)..=x.saturating_add(1).min(max)];
            [Just(x).boxed(), other().boxed(), other().boxed()]
        });
        (Just(width), prop::collection::vec(case, 1..6))
    })
}

macro_rules! subprotocols {
    ($($name:ident to $widest:literal bits: $recorded:expr, $plain:expr;)*) => {$(
        mod $name {
            use super::*;

            #[test]
            fn is_right_at_the_extremes() {
                for width in [1, 16, $widest] {
                    check(width, &extremes(width), $recorded, $plain);
                }
            }

            proptest! {
                #![proptest_config(seeded(16))]

                #[test]
                fn agrees_with_plain_integers((width, cases) in operands($widest)) {
                    check(width, &cases, $recorded, $plain);
                }
            }
        }
    )*};
}

subprotocols! {
    sad to 127 bits: |r, x, y, _| r.sad(x, y), |x, y, _| x + y;
    smd to 64 bits: |r, x, y, _| r.smd(x, y), |x, y, _| x * y;
    sge to 128 bits: |r, x, y, _| r.sge(x, y), |x, y, _| (x >= y).into();
    sle to 128 bits: |r, x, y, _| r.sle(x, y), |x, y, _| (x <= y).into();
    slt to 128 bits: |r, x, y, _| r.slt(x, y), |x, y, _| (x < y).into();
    sgt to 128 bits: |r, x, y, _| r.sgt(x, y), |x, y, _| (x > y).into();
    set to 128 bits: |r, x, y, _| r.set(x, y), |x, y, _| (x == y).into();
    sut to 128 bits: |r, x, y, _| r.sut(x, y), |x, y, _| (x != y).into();
    src to 128 bits: |r, x, y, z| r.src(x, y, z), |x, y, z| (y <= x && x <= z).into();
    smin to 99 bits: |r, x, y, _| r.smin(x, y), |x, y, _| x.min(y);
}

#[test]
fn a_range_holds_its_ends_and_an_empty_one_holds_nothing() {
    let numbers = [0, 6, 7, 65_535];
    let cases: Vec<_> = (0..64).map(|n| [n / 16, n / 4 % 4, n % 4].map(|at| numbers[at])).collect();
    check(16, &cases, |r, x, y, z| r.src(x, y, z), |x, y, z| (y <= x && x <= z).into());
}

#[test]
fn the_extreme_blindings_keep_the_sign_and_stay_in_their_slot() {
    let group = &WORLD.group;
    let multipliers = [power_of_two(KEY_BITS / 16), power_of_two(Blinding::longest(KEY_BITS)) - 1];
    for [x, y, _] in extremes(16) {
        let operands = [x, y].map(|number| Cipher::bare(group, &number.into()));
        for (multiplier, variant) in multipliers.iter().flat_map(|r| (0..4).map(move |n| (r, n))) {
            let (coin, direction) = (variant % 2 == 1, if variant < 2 { 1 } else { -1 });
            let noise = Integer::from(multiplier - 1) * direction;
            let blinding = Blinding { multiplier: multiplier.clone(), noise };
            let half = packing::seal(group, comparison::view(group, &operands, 16, coin, blinding));
            let [cp, csp] = [servers().cp, servers().csp].map(|share| share.partial(group, &half));
            let seen = group.combine(&cp, &csp).unwrap();
            assert!(seen.significant_bits() <= comparison::bits(KEY_BITS, 16));
            assert_eq!(comparison::is_positive(&seen, KEY_BITS, 16), (x >= y) != coin);
        }
    }
}

#[test]
fn the_noise_is_always_below_the_multiplier() {
    for Blinding { multiplier, noise } in (0..2_000).map(|_| Blinding::draw(KEY_BITS)) {
        let length = multiplier.significant_bits();
        assert!(length > KEY_BITS / 16 && length <= Blinding::longest(KEY_BITS));
        assert!(noise.abs() < multiplier);
    }
}

#[test]
fn the_corrected_blinding_hides_a_gap_that_the_published_one_shows() {
    let found = leakage(2048, 10_000);
    assert!(found.published > 0.93 && found.corrected < 0.54, "{found:?}");
}

#[test]
fn a_timed_batch_checks_its_results() {
    for operation in [Operation::Comparison, Operation::Product] {
        time_batch(servers(), operation, 20, Default::default).unwrap();
    }
}
