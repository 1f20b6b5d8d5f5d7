//! What the CP can do to a ciphertext alone.

use pmed_crypto::Ciphertext;
use pmed_crypto::server::Group;
use rug::Integer;

/// A PCTD ciphertext. The servers' shares decrypt its first half, whatever key it is under. Only a
/// user's own key needs the second, which a query therefore never computes.
#[derive(Clone)]
pub(super) struct Cipher {
    pub(super) first: Integer,
    pub(super) second: Option<Integer>,
}

impl Cipher {
    pub(super) fn half(first: Integer) -> Self {
        Self { first, second: None }
    }

    /// A number with no randomness in it, which is under every key at once.
    pub(super) fn bare(group: &Group, plaintext: &Integer) -> Self {
        Self { first: group.bare(plaintext), second: Some(Integer::from(1)) }
    }

    pub(super) fn plus(&self, group: &Group, other: &Self) -> Self {
        let seconds = self.second.as_ref().zip(other.second.as_ref());
        Self {
            first: group.multiply(&self.first, &other.first),
            second: seconds.map(|(ours, theirs)| group.multiply(ours, theirs)),
        }
    }

    pub(super) fn plus_number(&self, group: &Group, number: &Integer) -> Self {
        self.plus(group, &Self::bare(group, number))
    }

    pub(super) fn minus(&self, group: &Group, other: &Self) -> Self {
        self.plus(group, &other.negated(group))
    }

    pub(super) fn negated(&self, group: &Group) -> Self {
        self.map(|half| {
            let inverse = half.clone().invert(group.n_squared());
            inverse.expect("only who knows the factors of N can make a number with no inverse")
        })
    }

    /// 1 − x.
    pub(super) fn flipped(&self, group: &Group) -> Self {
        self.negated(group).plus_number(group, Integer::ONE)
    }

    /// By a public number that is not negative.
    pub(super) fn times(&self, group: &Group, factor: &Integer) -> Self {
        self.map(|half| group.public_power(half, factor))
    }

    /// In a time that depends on the secret's length alone, so that length must be public.
    pub(super) fn times_secret(&self, group: &Group, factor: &Integer) -> Self {
        self.map(|half| group.secret_power(half, factor))
    }

    pub(super) fn whole(&self, group: &Group) -> Option<Ciphertext> {
        Some(Ciphertext { c1: group.bytes(&self.first), c2: group.bytes(self.second.as_ref()?) })
    }

    fn map(&self, change: impl Fn(&Integer) -> Integer) -> Self {
        Self { first: change(&self.first), second: self.second.as_ref().map(change) }
    }
}
