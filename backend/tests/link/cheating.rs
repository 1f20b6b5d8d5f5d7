//! A CP that lies to the CSP about what it is running, with one patient as its accomplice.
//!
//! The victim's secret is a DNA sequence, and the leak is the accomplice's confirming a guess at it.

use std::collections::BTreeSet;
use std::sync::Arc;

use pmed::csp;
use pmed::keys::Ceremony;
use pmed::link::{Bound, LinkError};
use pmed::trial::{LocalCsp, Prepared, Sealed, Trial};
use pmed_client::api::binding::BoundVersion;
use pmed_client::api::{Code, Engine, ModelVersion};
use pmed_client::v2::sealing::{self, Binder};
use pmed_crypto::{Certified, KgcKey, SecretKey, SymmetricKey};
use pmed_model::v2::{Answer, Input, Model, QueryShape, Sample};
use serde_json::json;
use uuid::Uuid;

use crate::refusals::refusal;
use crate::wire::{Fault, Wire};
use crate::{KEY_BITS, unheard};

const SECRET: &str = "GATTACACCGTAGGCTAACGTTAGCCATGACTTGACGATCCAGTATCGGA";
const OTHER: &str = "CCGGTTAACCGGTTAACCGGTTAACCGGTTAACCGGTTAACCGGTTAACC";

fn pattern(letters: &str) -> Model {
    let pattern = json!({ "format": "pmed-pattern/1", "title": "Guess", "pattern": letters,
                          "max_errors": 0, "mode": "whole", "both_strands": false });
    Model::from_json(pattern.to_string().as_bytes()).unwrap()
}

struct Scene {
    trial: Trial,
    kgc: KgcKey,
    cp_key: SymmetricKey,
    is_bound: bool,
    engine: Engine,
}

impl Scene {
    /// Its CSP runs both engines, which is the worst case.
    async fn new(is_bound: bool) -> Self {
        let ceremony = Ceremony::run(KEY_BITS).unwrap();
        let (kgc, cp_key) = (ceremony.kgc.clone(), ceremony.cp.derive("query shares"));
        Self {
            trial: Trial::start(ceremony).await.unwrap(),
            kgc,
            cp_key,
            is_bound,
            engine: Engine::Garbled,
        }
    }

    async fn service(&self, letters: &str) -> Sealed {
        match self.is_bound {
            true => self.trial.seal_v2(&pattern(letters), self.engine).await.unwrap(),
            false => self.trial.seal(&pattern(letters).try_into().unwrap()).await.unwrap(),
        }
    }

    /// A new patient's honest query.
    async fn query(&self, service: &Sealed, letters: &str) -> Prepared {
        let converted = self.trial.publish(service).await.unwrap();
        let sample = Input::Sample(Sample::from_letters(letters).unwrap());
        self.trial.prepare_v2(service, &converted, &sample, self.engine).await.unwrap()
    }

    /// Whether its patient reads a match.
    async fn matches(&self, service: &Sealed, query: &Prepared) -> Result<bool, LinkError> {
        let sent = self.trial.link().query_bound(query.job.clone(), &query.bound, unheard());
        let answer: Answer = query.open_v2(service, &sent.await?.0).unwrap();
        Ok(json!(answer)["match"].as_bool().unwrap())
    }

    async fn refuses(&self, service: &Sealed, query: &Prepared) -> Option<Code> {
        refusal(&self.matches(service, query).await.unwrap_err())
    }
}

#[tokio::test]
async fn a_victims_ciphertext_is_noise_in_an_accomplices_query() {
    for is_bound in [false, true] {
        let scene = Scene::new(is_bound).await;
        let (real, guess) = (scene.service(SECRET).await, scene.service(SECRET).await);
        let victim = scene.query(&real, SECRET).await;
        assert!(scene.matches(&real, &victim).await.unwrap());

        for service in [&real, &guess] {
            let mut accomplice = scene.query(service, OTHER).await;
            assert!(!scene.matches(service, &accomplice).await.unwrap());
            accomplice.job.query.numbers = victim.job.query.numbers.clone();
            for envelope in [accomplice.bound.query.clone(), None] {
                accomplice.bound.query = envelope;
                assert_eq!(scene.matches(service, &accomplice).await.unwrap(), !is_bound);
            }
            if is_bound {
                (accomplice.job.id, accomplice.bound) = (victim.job.id, victim.bound.clone());
                assert_eq!(scene.refuses(service, &accomplice).await, Some(Code::Invalid));
            }
        }
    }
}

#[tokio::test]
async fn a_long_sample_is_split_and_neither_half_serves_another_query() {
    let scene = Scene::new(true).await;
    let pattern = json!({ "format": "pmed-pattern/1", "title": "Guess", "pattern": SECRET,
                          "max_errors": 2, "mode": "search", "both_strands": true });
    let pattern = Model::from_json(pattern.to_string().as_bytes()).unwrap();
    let service = scene.trial.seal_v2(&pattern, Engine::Garbled).await.unwrap();
    let (input, other) = ([&OTHER.repeat(20), SECRET].concat(), OTHER.repeat(21));
    let mut victim = scene.query(&service, &input).await;
    assert!(
        victim.job.query.numbers.0.is_empty() && scene.matches(&service, &victim).await.unwrap()
    );

    // The CP holds its own share in the clear, so it can put it into any query.
    let mut accomplice = scene.query(&service, &other).await;
    let kept = victim.bound.share.clone().unwrap();
    let context = pmed_crypto::Context::new("query share 1").with(victim.job.id);
    let share = scene.cp_key.open(&context, &kept).unwrap();
    let (id, link) = (accomplice.job.id, scene.trial.link());
    accomplice.bound = link.bound(id, true, accomplice.bound.query.clone(), Some(&share));
    assert!(!scene.matches(&service, &accomplice).await.unwrap());
    (accomplice.job.id, accomplice.bound) = (victim.job.id, victim.bound.clone());
    assert_eq!(scene.refuses(&service, &accomplice).await, Some(Code::Invalid));

    victim.job.engine = Engine::Paillier;
    assert_eq!(scene.refuses(&service, &victim).await, Some(Code::Forbidden));
}

#[tokio::test]
async fn an_envelope_opens_for_no_other_id_version_shape_or_result_key() {
    let scene = Scene::new(true).await;
    let service = scene.service(SECRET).await;
    let mut victim = scene.query(&service, SECRET).await;
    let (honest, link) = (victim.job.clone(), scene.trial.link());

    let mut other_id = honest.clone();
    other_id.id = Uuid::new_v4();
    let mut other_version = honest.clone();
    other_version.model.version += 1;
    let shape = &honest.shape.clone().into();
    other_version.converted =
        link.publish_v2(other_version.model, shape, &honest.numbers, None).await.unwrap();
    let mut other_shape = honest.clone();
    other_shape.query.shape = QueryShape::Sample { bases: SECRET.len() - 1 };
    let mut other_key = honest.clone();
    let mut claims = victim.claims.clone();
    claims.result_key = scene.query(&service, OTHER).await.claims.result_key;
    other_key.certificate = scene.kgc.sign(&claims);

    for lie in [other_id, other_version, other_shape, other_key] {
        victim.job = lie;
        assert_eq!(scene.refuses(&service, &victim).await, Some(Code::Invalid));
    }
}

#[tokio::test]
async fn the_paillier_engine_gets_a_pad_only_if_its_owner_allows_that() {
    let mut scene = Scene::new(true).await;
    let strict = scene.service("ACGT").await;
    scene.engine = Engine::Paillier;
    let lenient = scene.service("ACGT").await;
    assert!(scene.matches(&lenient, &scene.query(&lenient, "ACGT").await).await.unwrap());
    let to_strict = scene.query(&strict, "ACGT").await;
    assert_eq!(scene.refuses(&strict, &to_strict).await, Some(Code::Forbidden));

    scene.engine = Engine::Garbled;
    let mut strict_query = scene.query(&lenient, "ACGT").await;
    strict_query.job.engine = Engine::Paillier;
    assert_eq!(scene.refuses(&lenient, &strict_query).await, Some(Code::Forbidden));
}

#[tokio::test]
async fn a_ciphertext_is_noise_as_the_numbers_of_an_accomplices_model() {
    for is_bound in [false, true] {
        let scene = Scene::new(is_bound).await;
        let victim = scene.query(&scene.service(SECRET).await, OTHER).await.job;
        let own = scene.service(OTHER).await;
        let mut accomplice = scene.query(&own, SECRET).await;
        let (id, shape) = (accomplice.job.model, &victim.shape.clone().into());
        let copied = scene.trial.link().publish_v2(id, shape, &victim.numbers, None);
        accomplice.job.converted = copied.await.unwrap();
        assert_eq!(scene.matches(&own, &accomplice).await.unwrap(), !is_bound);
    }
}

#[tokio::test]
async fn a_models_envelope_opens_for_no_other_model_version_shape_or_hospital() {
    let ceremony = Ceremony::run(KEY_BITS).unwrap();
    let (system, binding) = (ceremony.cp.system().clone(), ceremony.cp.binding().cloned().unwrap());
    let binder = Binder::new(&system, &binding, Engine::Garbled);
    let trial = Trial::start(ceremony).await.unwrap();
    let which = ModelVersion { model: Uuid::new_v4(), version: 1 };
    let seal = |letters: &str| {
        let (hospital, model) = (SecretKey::generate(), pattern(letters));
        sealing::seal_model(&system.paillier, &hospital, which, &model, binder.as_ref(), |_, _| ())
            .map(|(model, bound)| (model, bound.unwrap()))
            .unwrap()
    };
    let ((model, bound), (shorter, rival)) = (seal(SECRET), seal(&SECRET[1..]));
    let as_rivals = BoundVersion::new(bound.envelope.clone(), rival.signed);
    let at = |model, version| pmed::link::ModelRef { model, version };
    for (id, shape, bound, is_honest) in [
        (at(which.model, 1), &model.shape, &bound, true),
        (at(Uuid::new_v4(), 1), &model.shape, &bound, false),
        (at(which.model, 2), &model.shape, &bound, false),
        (at(which.model, 1), &shorter.shape, &bound, false),
        (at(which.model, 1), &model.shape, &as_rivals, false),
    ] {
        let outcome = trial.link().publish_v2(id, shape, &model.numbers, Some(bound)).await;
        assert_eq!(
            outcome.err().and_then(|it| refusal(&it)),
            (!is_honest).then_some(Code::Invalid)
        );
    }
}

#[tokio::test]
async fn a_certificate_that_another_hospital_approved_reads_no_bound_model() {
    for is_bound in [false, true] {
        let scene = Scene::new(is_bound).await;
        let service = scene.service(SECRET).await;
        let mut accomplice = scene.query(&service, SECRET).await;
        // The accomplice's own readings need no protection.
        let sample = Input::Sample(Sample::from_letters(SECRET).unwrap());
        let (params, intake) = (scene.trial.params(), pattern(SECRET).intake().unwrap());
        let plain =
            sealing::seal_query(params, &SecretKey::generate(), &intake, &sample, None, |_, _| ());
        (accomplice.job.query, accomplice.bound) = (plain.unwrap().query, Bound::default());
        let rival = Some(SecretKey::generate().verifying_key());
        accomplice.job.certificate =
            scene.kgc.certify(&Certified::new(accomplice.claims.clone(), rival));
        let outcome = scene.matches(&service, &accomplice).await.map_err(|it| refusal(&it));
        assert_eq!(outcome, if is_bound { Err(Some(Code::CertificateInvalid)) } else { Ok(true) });
    }
}

#[tokio::test]
async fn tables_that_fail_for_some_inputs_draw_the_same_answer_from_the_csp() {
    let (ceremony, wire) = (Ceremony::run(KEY_BITS).unwrap(), Arc::new(Wire::default()));
    let router = csp::router(Arc::new(ceremony.csp), csp::Options::default());
    let (csp, kgc) = (LocalCsp::serve(wire.tap(router)).await.unwrap(), ceremony.kgc.clone());
    let cp_key = ceremony.cp.derive("query shares");
    let trial = Trial::against(&csp.url, ceremony.cp, ceremony.kgc).unwrap();
    let scene = Scene { trial, kgc, cp_key, is_bound: true, engine: Engine::Garbled };
    let service = scene.service(SECRET).await;
    let (mut seen_by_cp, mut seen_by_patient) = (BTreeSet::new(), BTreeSet::new());
    for letters in [SECRET, OTHER] {
        let query = scene.query(&service, letters).await;
        for _ in 0..20 {
            wire.start_attempt(Some((2, Fault::SpoilGate)));
            let (result, stats) = scene.trial.query(&query, unheard()).await.unwrap();
            seen_by_cp.insert((stats.messages, result.csp.len()));
            seen_by_patient.insert(query.open_v2(&service, &result).is_ok());
        }
        wire.start_attempt(None);
    }
    assert_eq!((seen_by_cp.len(), seen_by_patient.len()), (1, 2));
}
