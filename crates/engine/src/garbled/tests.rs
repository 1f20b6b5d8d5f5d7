//! A CP that garbles a circuit which goes wrong for some inputs only, and a CSP that cheats first.

use pmed_crypto::ResultShare;
use pmed_model::{Mode, PatternShape, QueryShape};
use pmed_protocol::{Program, PublicModel, Source};

use super::block::Block;
use super::ot_extension::Extension;
use super::tables::TABLE_BYTES;
use super::{Garbler, Offer, Transfer, base_ot};
use crate::EngineError;
use crate::conversion::Shares;

fn program() -> Program {
    let shape = PatternShape { bases: 4, max_errors: 1, mode: Mode::Search, both_strands: false };

    Program::new(PublicModel::Pattern(shape), QueryShape::Sample { bases: 8 }).unwrap()
}

/// The CP's share and the CSP's, on random inputs.
fn run(tamper: impl Fn(&mut [u8])) -> (ResultShare, Result<ResultShare, EngineError>) {
    let program = program();
    let widths = [program.widths(Source::Model), program.widths(Source::Query)].concat();
    let shares = || {
        let bytes = pmed_crypto::random_bytes(program.input_bits().div_ceil(8));
        Shares::from_bytes(&bytes, &widths).unwrap()
    };
    let (garbler, invitation) = Garbler::new();
    let (transfer, evaluator) = Offer::new(&invitation).unwrap().transfer(&shares());
    let mut stream = Vec::new();
    let cp = garbler.garble(&program, &shares(), &transfer, &mut stream).unwrap().share;
    tamper(&mut stream);
    (cp, evaluator.evaluate(&program, &mut stream.as_slice()))
}

/// A half gate is used only if its wire's label has one colour, which follows the wire's value.
fn spoil_a_half_gate(stream: &mut [u8]) {
    stream[stream.len() - 3 * TABLE_BYTES + 5] ^= 1;
}

#[test]
fn damage_on_the_way_is_refused_whatever_the_input() {
    assert!((0..20).all(|_| run(spoil_a_half_gate).1.is_err()));
}

#[test]
fn a_table_that_fails_for_some_inputs_gets_the_same_answer_for_all() {
    let mut joined = Vec::new();
    for _ in 0..40 {
        let (cp, csp) = run(|stream| {
            spoil_a_half_gate(stream);
            let (body, crc) = stream.split_last_chunk_mut().unwrap();
            *crc = crc32fast::hash(body).to_le_bytes();
        });
        let csp = csp.expect("a refusal would tell the CP a wire's value");
        assert!(cp.rows.iter().map(Vec::len).eq(csp.rows.iter().map(Vec::len)));
        joined.push(cp.attempt == csp.attempt);
    }
    // Only the patient sees this difference, which is what a refusal would have given away.
    assert!(joined.contains(&true) && joined.contains(&false));
}

#[test]
fn an_inconsistent_matrix_gets_no_byte_of_any_table() {
    let program = program();
    let widths = [program.widths(Source::Model), program.widths(Source::Query)].concat();
    let bits = program.input_bits();
    let shares = Shares::from_bytes(&vec![0; bits.div_ceil(8)], &widths).unwrap();
    for _ in 0..20 {
        let (garbler, invitation) = Garbler::new();
        let (reply, [zeros, ones]) = base_ot::send(&invitation).unwrap();
        let column = |_| Vec::from_iter((0..=bits.div_ceil(128)).map(|_| Block::random()));
        let columns = Vec::from_iter((0..128).map(column));
        let columns = Vec::from_iter(columns.iter().map(Vec::as_slice));
        let extension =
            Extension::of_columns(invitation.transcript(&reply), &zeros, &ones, &columns);
        let transfer = Transfer { attempt: garbler.attempt(), reply, extension };
        let mut stream = Vec::new();
        assert!(garbler.garble(&program, &shares, &transfer, &mut stream).is_err());
        assert!(stream.is_empty());
    }
}
