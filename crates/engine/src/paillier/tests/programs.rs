//! Whole programs, from packed ciphertexts to the patient's rows, against the clear engine.

use pmed_crypto::{Encryptor, Layout, Packed, PublicKey};
use pmed_model::testing::{self, Vector};
use pmed_model::{InputError, Mode, Model, ModelShape, PatternShape, QueryShape};
use pmed_protocol::{Program, PublicModel, Source, run_in_clear};
use proptest::prelude::*;
use rug::Integer;

use super::{WORLD, servers};
use crate::paillier::{MAX_STEPS, Run, Schedule};

struct Case {
    program: Program,
    model: Vec<u128>,
    query: Vec<u128>,
}

impl Case {
    /// The cards' keys are as large as keys get.
    fn of(vector: &Vector) -> Self {
        let (shape, model) = match &vector.model {
            Model::Pattern(pattern) => {
                (ModelShape::Pattern(pattern.shape().unwrap()), pattern.slots().unwrap().to_vec())
            }
            Model::Pathway(pathway) => {
                let checked = pathway.checked().unwrap();
                let keys: Vec<_> = (0..checked.shape().cards()).map(|n| !(n as u128)).collect();
                (ModelShape::Pathway(checked.shape().clone()), checked.slots(&keys).to_vec())
            }
        };
        let (query_shape, query, _) = vector.model.intake().unwrap().slots(&vector.input).unwrap();
        let program = Program::new(PublicModel::of(&shape).unwrap(), query_shape).unwrap();
        Self { program, model, query: query.to_vec() }
    }

    fn pack(&self, source: Source, key: &PublicKey, values: &[u128]) -> Packed {
        let encryptor = Encryptor::new(WORLD.group.params(), key).unwrap();
        Packed::encrypt(&encryptor, values, self.program.widths(source), &mut |_, _| ()).unwrap()
    }

    fn check(&self) {
        self.check_query(&self.pack(Source::Query, &WORLD.patient, &self.query));
    }

    fn check_query(&self, query: &Packed) {
        let Self { program, .. } = self;
        let model = self.pack(Source::Model, &WORLD.hospital, &self.model);
        let schedule = Schedule::of(program).unwrap();
        let mut run =
            Run::new(&WORLD.group, program, schedule, &model, query, &WORLD.result_key).unwrap();
        for _ in 1..run.rounds() {
            assert!(servers().round(&mut run, &WORLD.result_key, false).unwrap().share.is_none());
        }
        let rows = servers().last_round(run, &WORLD.result_secret).unwrap();
        assert_eq!(*rows, run_in_clear(program, &self.model, &self.query).rows);
    }
}

proptest! {
    #![proptest_config(ProptestConfig { max_shrink_iters: 20, ..testing::seeded(12) })]

    #[test]
    fn pathways_give_the_rows_of_the_clear_engine(vector in testing::any_treatment()) {
        Case::of(&vector).check();
    }

    #[test]
    fn patterns_give_the_row_of_the_clear_engine(
        vector in testing::any_gene("ACGTRN", "ACGTN")
            .prop_filter("too slow", |v| Schedule::of(&Case::of(v).program).unwrap().steps() < 600)
    ) {
        Case::of(&vector).check();
    }
}

#[test]
fn bits_that_a_patient_hides_above_a_slot_change_nothing() {
    let (case, group) = (Case::of(&testing::treatment_vectors()[0]), &WORLD.group);
    let layout = Layout::new(group.params(), case.program.widths(Source::Query));
    let mut query = case.pack(Source::Query, &WORLD.patient, &case.query);
    for (ciphertext, slots) in query.0.iter_mut().zip(layout.ciphertexts()) {
        let extra =
            slots.iter().map(|slot| Integer::from(0xBAD_F00D) << (slot.offset + slot.width));
        let half = group.element(&ciphertext.c1).unwrap();
        ciphertext.c1 = group.bytes(&group.multiply(&half, &group.bare(&extra.sum())));
    }
    case.check_query(&query);
}

fn schedule(
    bases: usize,
    max_errors: usize,
    mode: Mode,
    sample: usize,
) -> Result<Schedule, String> {
    let shape = PatternShape { bases, max_errors, mode, both_strands: false };
    let program = Program::new(PublicModel::Pattern(shape), QueryShape::Sample { bases: sample });
    Schedule::of(&program.unwrap()).map_err(|error| match error {
        InputError::Limit(message) => message,
        other => panic!("{other}"),
    })
}

#[test]
fn the_limit_admits_the_papers_largest_pattern_and_refuses_a_genome() {
    assert!(schedule(50, 10, Mode::Whole, 60).is_ok());
    for sample in [400, 29_903] {
        let message = schedule(24, 2, Mode::Search, sample).err().unwrap();
        assert!(message.contains(&format!("limit of {MAX_STEPS}")), "{message}");
        assert!(message.contains("shorter sample"), "{message}");
    }
}

#[test]
fn what_the_lengths_already_decide_is_not_computed() {
    let hopeless = schedule(4, 1, Mode::Whole, 40).unwrap();
    assert_eq!((hopeless.rounds(), hopeless.steps()), (2, 1));
}

#[test]
fn the_limit_admits_ten_thousand_paths_with_the_most_days_and_plans() {
    let file = testing::read("workloads/x100.pathway.json");
    let Model::Pathway(pathway) = Model::from_json(&file).unwrap() else { panic!("not a pathway") };
    let shape = ModelShape::Pathway(pathway.checked().unwrap().shape().clone());
    let query = QueryShape::Reports { days: 14, top: 10 };
    Schedule::of(&Program::new(PublicModel::of(&shape).unwrap(), query).unwrap()).unwrap();
}
