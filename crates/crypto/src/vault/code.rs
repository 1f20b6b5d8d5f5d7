//! Generated secrets that people copy by hand: Crockford's base 32, ending in a checksum.

use std::fmt;

use sha2::{Digest, Sha256};
use zeroize::Zeroizing;

use crate::random_bytes;

const ALPHABET: &[u8; 32] = b"0123456789abcdefghjkmnpqrstvwxyz";
const GROUP: usize = 5;
const CHECK_SYMBOLS: usize = 3;
/// 135 random bits.
const RECOVERY_SYMBOLS: usize = 30;
/// 110 random bits, which Argon2id then stretches.
const PASSPHRASE_SYMBOLS: usize = 25;

#[derive(Clone)]
pub struct RecoveryCode(Zeroizing<String>);

impl RecoveryCode {
    pub fn generate() -> Self {
        Self(Zeroizing::new(generate(RECOVERY_SYMBOLS).to_ascii_uppercase()))
    }

    /// Forgives case, spacing and look-alike letters. None if the code was mistyped.
    pub fn parse(typed: &str) -> Option<Self> {
        let code = tidy(typed, RECOVERY_SYMBOLS)?;
        Some(Self(Zeroizing::new(code.to_ascii_uppercase())))
    }

    pub fn expose(&self) -> &str {
        &self.0
    }
}

impl fmt::Debug for RecoveryCode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("RecoveryCode(<secret>)")
    }
}

/// A password too strong to guess even with a stolen vault. Admins must use one.
pub fn generate_passphrase() -> String {
    generate(PASSPHRASE_SYMBOLS).as_str().to_owned()
}

pub fn is_generated_passphrase(password: &str) -> bool {
    tidy(password, PASSPHRASE_SYMBOLS).is_some_and(|tidied| *tidied == password)
}

fn symbol(byte: u8) -> u8 {
    ALPHABET[usize::from(byte) % ALPHABET.len()]
}

fn checksum(symbols: &[u8]) -> [u8; CHECK_SYMBOLS] {
    let hash = Sha256::digest(symbols);
    std::array::from_fn(|index| symbol(hash[index]))
}

fn generate(length: usize) -> Zeroizing<String> {
    let mut symbols = random_bytes(length);
    let (random, check) = symbols.split_at_mut(length - CHECK_SYMBOLS);
    random.iter_mut().for_each(|byte| *byte = symbol(*byte));
    check.copy_from_slice(&checksum(random));
    grouped(&symbols)
}

fn tidy(typed: &str, length: usize) -> Option<Zeroizing<String>> {
    let symbols = typed.bytes().filter(u8::is_ascii_alphanumeric).map(|byte| {
        match byte.to_ascii_lowercase() {
            b'o' => b'0',
            b'i' | b'l' => b'1',
            other => other,
        }
    });
    let symbols = Zeroizing::new(symbols.collect::<Vec<_>>());
    let (random, check) = symbols.split_at_checked(length - CHECK_SYMBOLS)?;
    (check == checksum(random)).then(|| grouped(&symbols))
}

fn grouped(symbols: &[u8]) -> Zeroizing<String> {
    let mut text = Zeroizing::new(String::with_capacity(2 * symbols.len()));
    for (index, &symbol) in symbols.iter().enumerate() {
        if index > 0 && index % GROUP == 0 {
            text.push('-');
        }
        text.push(symbol.into());
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_code_survives_being_copied_by_hand() {
        let code = RecoveryCode::generate();
        let copied = code.expose().to_lowercase().replace('-', " ").replace('0', "O");
        let copied = format!(" {}\r\n", copied.replace('1', "l"));
        assert_eq!(RecoveryCode::parse(&copied).unwrap().expose(), code.expose());
    }

    #[test]
    fn a_mistyped_code_is_noticed() {
        let body = "abcdefghjkmnpqrstvwxyz01234";
        let code = format!("{body}{}", str::from_utf8(&checksum(body.as_bytes())).unwrap());
        assert!(RecoveryCode::parse(&code).is_some());
        for typo in [&code.replacen("ab", "ba", 1), &code[1..], &format!("{code}7"), "", "é"] {
            assert!(RecoveryCode::parse(typo).is_none(), "{typo}");
        }
    }

    #[test]
    fn only_a_generated_passphrase_passes_for_one() {
        assert!(is_generated_passphrase(&generate_passphrase()));
        assert_ne!(generate_passphrase(), generate_passphrase());
        assert!(!is_generated_passphrase("aaaaa-aaaaa-aaaaa-aaaaa-aaaaa"));
        assert!(!is_generated_passphrase(RecoveryCode::generate().expose()));
    }
}
