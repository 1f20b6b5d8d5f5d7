//! Every algorithm of PCTD, with the users' and the servers' code reading each other's work.

use pmed_crypto::server::{Group, KeyShare, Masked, MasterKey, masked_slots};
use pmed_crypto::{
    Bytes, Ciphertext, CryptoError, Encryptor, Layout, MASK_BITS, Packed, PublicKey, PublicParams,
    SecretKey,
};
use proptest::prelude::*;
use rug::Integer;
use rug::integer::Order;

struct System {
    group: Group,
    shares: (KeyShare, KeyShare),
    secret: SecretKey,
    public: PublicKey,
}

impl System {
    fn new(bits: usize) -> Self {
        let master = MasterKey::generate(bits).unwrap();
        let (group, secret) = (Group::new(master.params()), SecretKey::generate());
        Self { public: secret.public(group.params()), shares: master.split(), group, secret }
    }

    fn shared() -> &'static Self {
        static SYSTEM: std::sync::LazyLock<System> = std::sync::LazyLock::new(|| System::new(512));
        &SYSTEM
    }

    fn params(&self) -> &PublicParams {
        self.group.params()
    }

    fn encryptor(&self) -> Encryptor<'_> {
        Encryptor::new(self.params(), &self.public).unwrap()
    }

    fn decrypt_together(&self, half: &Integer) -> Result<Integer, CryptoError> {
        let (first, second) = &self.shares;
        self.group.combine(&first.partial(&self.group, half), &second.partial(&self.group, half))
    }
}

fn number(little_endian: &[u8]) -> Integer {
    Integer::from_digits(little_endian, Order::Lsf)
}

#[test]
fn users_and_servers_read_each_others_ciphertexts() {
    for bits in [512, PublicParams::DEFAULT_BITS] {
        let system = System::new(bits);
        let (group, params) = (&system.group, system.params());
        assert_eq!(group.n().significant_bits() as usize, bits);
        for plaintext in [Integer::ZERO, Integer::from(2019), Integer::from(group.n() - 1)] {
            let by_user = system.encryptor().encrypt(&plaintext.to_digits(Order::Lsf)).unwrap();
            let by_server = group.encrypt(&system.public, &plaintext).unwrap();
            let refreshed = system.encryptor().refresh(&by_server).unwrap();
            assert!(refreshed.c1 != by_server.c1 && refreshed.c2 != by_server.c2);
            for ciphertext in [by_user, by_server, refreshed] {
                let half = group.element(&ciphertext.c1).unwrap();
                assert_eq!(number(&system.secret.decrypt(params, &ciphertext).unwrap()), plaintext);
                assert_eq!(group.decrypt(&system.secret, &ciphertext).unwrap(), plaintext);
                assert_eq!(system.decrypt_together(&half).unwrap(), plaintext);
            }
        }
    }
}

#[test]
fn the_master_key_reads_any_users_ciphertext() {
    let master = MasterKey::generate(512).unwrap();
    let group = Group::new(master.params());
    let key = SecretKey::generate().public(master.params());
    let ciphertext = group.encrypt(&key, &Integer::from(77)).unwrap();
    assert_eq!(master.decrypt(&group, &ciphertext).unwrap(), 77);
}

#[test]
fn neither_another_user_nor_one_share_can_decrypt() {
    let System { group, shares, .. } = System::shared();
    let ciphertext = System::shared().encryptor().encrypt(&[5]).unwrap();
    let stranger = SecretKey::generate();
    assert_eq!(stranger.decrypt(group.params(), &ciphertext), Err(CryptoError::Undecryptable));
    assert_eq!(group.decrypt(&stranger, &ciphertext), Err(CryptoError::Undecryptable));
    let partial = shares.0.partial(group, &group.element(&ciphertext.c1).unwrap());
    assert_eq!(group.combine(&partial, Integer::ONE), Err(CryptoError::Undecryptable));
    assert_eq!(group.combine(&partial, &partial), Err(CryptoError::Undecryptable));
}

#[test]
fn both_shares_are_about_twice_as_long_as_the_modulus() {
    let (first, second) = &System::shared().shares;
    for share in [first, second] {
        let bytes: Bytes = serde_json::from_value(serde_json::to_value(share).unwrap()).unwrap();
        assert!((120..=128).contains(&bytes.len()), "{}", bytes.len());
        assert_eq!(format!("{share:?}"), "KeyShare(<secret>)");
    }
}

#[test]
fn plaintexts_add_up_across_users_keys() {
    let system = System::shared();
    let half = |key: &PublicKey, value: i32| {
        system.group.element(&system.group.encrypt(key, &value.into()).unwrap().c1).unwrap()
    };
    let other = SecretKey::generate().public(system.params());
    let sum = system.group.multiply(&half(&system.public, 40), &half(&other, -1));
    let tripled = system.group.secret_power(&system.group.blind(&sum), &3.into());
    assert_eq!(system.decrypt_together(&tripled).unwrap(), 117);
}

#[test]
fn a_keyword_keeps_its_length() {
    let system = System::shared();
    for keyword in [&b""[..], b"\0\0", b"nausea", b"\x01\0"] {
        let ciphertext = system.encryptor().encrypt_keyword(keyword).unwrap();
        assert_eq!(*system.secret.decrypt_keyword(system.params(), &ciphertext).unwrap(), keyword);
    }
    assert_eq!(system.encryptor().encrypt_keyword(&[7; 64]), Err(CryptoError::TooLarge));
}

#[test]
fn numbers_out_of_range_are_refused_by_both() {
    let system = System::shared();
    let (group, good) = (&system.group, system.encryptor().encrypt(&[1]).unwrap());
    let numbers = [&Integer::ZERO, group.n(), group.n_squared()].map(|number| group.bytes(number));
    let lengths = [vec![], good.c1[1..].to_vec(), [&[0], &good.c1[..]].concat(), vec![255; 128]];
    for bad in numbers.into_iter().chain(lengths.map(Bytes)) {
        assert_eq!(group.element(&bad), Err(CryptoError::OutOfRange));
        for ciphertext in
            [Ciphertext { c1: bad.clone(), ..good.clone() }, Ciphertext { c2: bad, ..good.clone() }]
        {
            assert_eq!(ciphertext.check(system.params()), Err(CryptoError::OutOfRange));
        }
    }
    let n = group.n().to_digits(Order::Lsf);
    assert_eq!(system.encryptor().encrypt(&n), Err(CryptoError::TooLarge));
    let too_wide = Packed::encrypt(&system.encryptor(), &[1 << 16], &[16], &mut |_, _| ());
    assert_eq!(too_wide, Err(CryptoError::TooLarge));
}

#[test]
fn unusable_parameters_are_refused() {
    assert_eq!(MasterKey::generate(1000).unwrap_err(), CryptoError::KeySize(1000));
    let good = serde_json::to_value(System::shared().params()).unwrap();
    assert_eq!(
        &serde_json::from_value::<PublicParams>(good.clone()).unwrap(),
        System::shared().params()
    );
    for (field, bytes) in
        [("n", vec![]), ("n", vec![254; 64]), ("n", vec![1; 64]), ("g", vec![0; 128])]
    {
        let mut bad = good.clone();
        bad[field] = serde_json::to_value(Bytes(bytes)).unwrap();
        assert!(serde_json::from_value::<PublicParams>(bad).is_err(), "{field}");
    }
}

#[test]
fn a_mask_fills_its_headroom_and_spares_the_carry() {
    let system = System::shared();
    let zeros = Packed::encrypt(&system.encryptor(), &[0; 8], &[16; 8], &mut |_, _| ()).unwrap();
    let layout = Layout::new(system.params(), &[16; 8]);
    let mut seen = Integer::ZERO;
    for _ in 0..64 {
        let masked = Masked::new(&system.group, &zeros.0[0], &layout.ciphertexts()[0]).unwrap();
        seen |= system.decrypt_together(&masked.half).unwrap();
    }
    let stride = 16 + MASK_BITS as u32 + 1;
    assert!(
        (0..512).all(|bit| seen.get_bit(bit) == (bit < 8 * stride && bit % stride != stride - 1))
    );
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 40,
        rng_seed: proptest::test_runner::RngSeed::Fixed(2019),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn packed_values_come_back_whole_and_as_shares(
        slots in prop::collection::vec((1..=128_u8, prop_oneof![Just(0), Just(u128::MAX), any::<u128>()]), 1..20),
    ) {
        let system = System::shared();
        let cut = |value: u128, width: usize| value & u128::MAX >> (128 - width);
        let (widths, values): (Vec<u8>, Vec<u128>) =
            slots.into_iter().map(|(width, value)| (width, cut(value, width.into()))).unzip();
        let packed = Packed::encrypt(&system.encryptor(), &values, &widths, &mut |_, _| ()).unwrap();
        prop_assert_eq!(&*packed.decrypt(system.params(), &system.secret, &widths).unwrap(), &values);

        let mut joined = Vec::new();
        for (ciphertext, slots) in packed.0.iter().zip(Layout::new(system.params(), &widths).ciphertexts()) {
            let masked = Masked::new(&system.group, ciphertext, slots).unwrap();
            let csp = masked_slots(&system.group, &system.decrypt_together(&masked.half).unwrap(), slots);
            joined.extend((0..slots.len()).map(|at| cut(csp[at].wrapping_sub(masked.masks[at]), slots[at].width)));
        }
        prop_assert_eq!(joined, values);
    }
}

#[test]
fn what_an_owner_encrypts_with_no_table_opens_like_any_other() {
    let system = System::shared();
    let own = Encryptor::own(system.params(), &system.secret);
    let [first, second] = [(); 2].map(|()| own.encrypt(&[227, 7]).unwrap());
    assert_ne!(first, second);
    assert_eq!(number(&system.secret.decrypt(system.params(), &first).unwrap()), 2019);
    assert_eq!(system.decrypt_together(&system.group.element(&second.c1).unwrap()).unwrap(), 2019);
}
