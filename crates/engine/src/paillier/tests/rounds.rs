//! Batching, and what each side refuses from the other.

use std::collections::HashSet;

use pmed_crypto::{CryptoError, PublicKey};
use rug::Integer;

use super::{KEY_BITS, WORLD, given, servers};
use crate::EngineError;
use crate::conversion::partials;
use crate::paillier::pieces::{Piece, capacity};
use crate::paillier::{
    Allowance, Answers, MAX_STEPS, Parcel, Recording, Round, Run, Schedule, packing,
};

/// x², then x⁴, for each of `count` numbers.
fn powers(count: usize, result_key: &PublicKey) -> Run {
    let mut recording = Recording::default();
    let x = given(&mut recording, &WORLD.patient, 1, 1);
    let fourth = |_| {
        let square = recording.smd(x, x);
        let _never_read = recording.sad(square, x);
        recording.smd(square, square)
    };
    let row = (0..count).map(fourth).collect();
    Run::without_inputs(&WORLD.group, Schedule::sharing(recording, &[row]), result_key).unwrap()
}

/// Sends a round that nobody answers.
fn send(run: &mut Run) -> (Round, Vec<Parcel>) {
    let round = run.next_round(&WORLD.group).unwrap();
    let batches = std::iter::repeat_with(|| run.next_batch(&WORLD.group).unwrap());
    (round, batches.take_while(|batch| !batch.is_empty()).flatten().collect())
}

fn answered(run: &mut Run) -> Answers {
    servers().round(run, &WORLD.result_key, false).unwrap()
}

#[test]
fn one_depth_takes_one_round_with_several_pieces_to_a_ciphertext() {
    let mut run = powers(100, &WORLD.result_key);
    assert_eq!(run.rounds(), 3);
    answered(&mut run);
    let (round, parcels) = send(&mut run);
    assert_eq!((round.steps, round.parcels, parcels.len()), (100, 50, 50));
}

#[test]
fn a_round_is_shuffled_and_no_parcel_is_overfull() {
    let piece = |index: usize| [Piece::Comparison(16), Piece::Addition(8)][index % 2];
    let items: Vec<_> = (0..100).map(|index| (piece(index), Some(index))).collect();
    let order = || {
        let drafts = packing::shuffled(items.clone(), KEY_BITS).unwrap();
        for draft in &drafts {
            let bits: u32 = draft.items.iter().map(|(piece, _)| piece.bits(KEY_BITS)).sum();
            assert!(bits <= capacity(KEY_BITS));
        }
        drafts.iter().flat_map(|draft| &draft.items).map(|item| item.1).collect::<Vec<_>>()
    };
    assert_eq!(order().into_iter().collect::<HashSet<_>>().len(), 100);
    assert_ne!(order(), order());
}

#[test]
fn equal_operands_never_look_alike_to_either_server() {
    let group = &WORLD.group;
    let (_, parcels) = send(&mut powers(20, &WORLD.result_key));
    let halves: Vec<_> = parcels.into_iter().map(|parcel| parcel.half).collect();
    let [cp, csp] = [servers().cp, servers().csp].map(|key| partials(group, key, &halves).unwrap());
    let open = |(cp, csp): (&pmed_crypto::Bytes, &pmed_crypto::Bytes)| {
        group.combine(&group.element(cp).unwrap(), &group.element(csp).unwrap()).unwrap()
    };
    assert_eq!(cp.iter().zip(&csp).map(open).collect::<HashSet<_>>().len(), halves.len());

    // A ciphertext with no randomness is 1 modulo N, and anyone can read it.
    let answers = answered(&mut powers(20, &WORLD.result_key)).firsts;
    let pads = halves.iter().chain(&answers).map(|half| group.element(half).unwrap() % group.n());
    let pads: HashSet<_> = pads.chain([Integer::from(1)]).collect();
    assert_eq!(pads.len(), halves.len() + answers.len() + 1);
}

#[test]
fn answers_to_another_round_or_attempt_are_refused() {
    let refuses = |mut run: Run, answers: &Answers| {
        send(&mut run);
        assert!(matches!(run.receive(&WORLD.group, answers), Err(EngineError::Mismatch(_))));
    };
    let mut run = powers(2, &WORLD.result_key);
    let first = answered(&mut run);
    refuses(powers(2, &WORLD.result_key), &first);
    refuses(run, &first);

    let mut run = powers(2, &WORLD.result_key);
    let mut short = Answers { round: 2, ..answered(&mut run) };
    short.firsts.pop();
    refuses(run, &short);
}

#[test]
fn the_csp_does_no_more_than_a_round_announced() {
    let (round, parcels) = send(&mut powers(4, &WORLD.result_key));
    let admits = |round: &Round, parcels: &[Parcel]| {
        Allowance::of(round).is_ok_and(|mut it| it.admit(&WORLD.group, parcels.to_vec()).is_ok())
    };
    assert!(admits(&round, &parcels));
    assert!(!admits(&round, &[]));
    assert!(!admits(&Round { parcels: 2, ..round.clone() }, &parcels));
    assert!(!admits(&Round { steps: 3, ..round.clone() }, &parcels));
    assert!(!admits(&Round { parcels: 9, ..round.clone() }, &parcels));
    assert!(!admits(&Round { steps: MAX_STEPS as u32 + 1, ..round.clone() }, &parcels));
    let overfull = Parcel { pieces: vec![Piece::Addition(128); 4], ..parcels[0].clone() };
    assert!(!admits(&round, &[overfull]));
    assert!(!admits(&round, &[Parcel { half: vec![1, 2, 3].into(), ..parcels[0].clone() }]));
}

#[test]
fn a_certificate_whose_key_would_show_or_spoil_the_answers_is_refused() {
    let group = &WORLD.group;
    let honest = group.element(&WORLD.result_key.paillier).unwrap();
    let noisy = group.multiply(&honest, &group.bare(&(Integer::from(1) << 200)));
    for key in [Integer::from(1), Integer::from(group.n_squared() - 1), noisy] {
        let key = PublicKey { paillier: group.bytes(&key), ..WORLD.result_key.clone() };
        let refusal = servers().round(&mut powers(1, &key), &key, false).unwrap_err();
        assert!(matches!(refusal, EngineError::Crypto(CryptoError::Malformed(_))), "{refusal}");
    }
}
