//! Genuine inputs for the fuzzer to start from.

use std::fs;

use pmed_client::api::{Engine, Terms};
use pmed_client::sealing;
use pmed_crypto::vault::{Keyring, RecoveryCode};
use pmed_crypto::{Claims, Encryptor, ResultShare, Server, Sharing};
use pmed_model::Input;
use pmed_model::testing::{gene_vectors, testdata, treatment_vectors};
use serde_json::to_vec;
use uuid::Uuid;

use crate::fixture::{KEYS, USER, corpus, params};
use crate::link::{genuine_requests, tiny_query};
use crate::sealed::{PAPER, USER_PUBLIC, share_context, vault_key};

/// Writes a target's seeds into its corpus. Some expire, so every run starts with this.
pub fn seed(target: &str) {
    let seeds = match target {
        "certificate" => certificates(),
        "dna" => DNA.map(Into::into).into(),
        "envelope" => keys_and_ciphertexts(),
        "link_answer" => {
            (0..3).flat_map(|n| [vec![n, 0, 4, 1, 9], vec![129 + n, 0, 21, 1, 9]]).collect()
        }
        "link_request" => requests(),
        "model" => {
            let vectors = treatment_vectors().into_iter().chain(gene_vectors());
            vectors.map(|vector| to_vec(&vector.model).unwrap()).collect()
        }
        "readings" => readings(),
        "reports" => vec![fs::read(testdata("vectors/paper.reports.json")).unwrap()],
        "result" => results(),
        "upload" => uploads(),
        "vault" => {
            let vault = vault_key().seal(&Keyring { user: USER.clone(), kgc: None });
            vec![to_vec(&vault).unwrap(), RecoveryCode::generate().expose().into()]
        }
        _ => panic!("there is no target {target:?}"),
    };
    fs::create_dir_all(corpus(target)).unwrap();
    for (index, seed) in seeds.iter().enumerate() {
        fs::write(corpus(target).join(format!("seed-{index}")), seed).unwrap();
    }
}

const DNA: [&str; 6] = [
    "acgu nRY-\n",
    ">one first\nACGT\n;note\nTTGA\n>two\nGGCC\n",
    "@read\nACGT\n+\nIIII\n@next\nGG\n+\n@I\n",
    "LOCUS       X 8 bp DNA\nORIGIN\n        1 acgtacgt\n//\n",
    "LOCUS       RING                       8 bp    DNA     circular SYN 14-MAR-2026\nORIGIN\n        1 acgtacgt\n//\n",
    "@wrapped\nACGT\nAC\n+\n@III\n+I\n@empty\n\n+\n\n",
];

const FHIR: &str = r#"{"resourceType": "Bundle", "entry": [{"resource": {
    "resourceType": "Observation", "status": "final", "effectiveDateTime": "2026-03-01T08:00:00+01:00",
    "subject": {"reference": "Patient/1"}, "code": {"coding": [{"system": "http://loinc.org", "code": "85354-9"}]},
    "component": [{"code": {"coding": [{"system": "http://loinc.org", "code": "8480-6"}]},
                   "valueQuantity": {"value": 120, "comparator": "<", "code": "mm[Hg]"}}]}}]}"#;

fn readings() -> Vec<Vec<u8>> {
    let folders = ["readings", "faults"].map(|name| fs::read_dir(testdata(name)).unwrap());
    let files = folders.into_iter().flatten().map(|file| file.unwrap().path());
    let files = files.filter(|path| !path.to_string_lossy().ends_with(".pathway.json"));
    let files = files.chain([testdata("vectors/paper.reports.json")]);
    files.map(|path| fs::read(path).unwrap()).chain([FHIR.into()]).collect()
}

fn certificates() -> Vec<Vec<u8>> {
    let Terms { not_before, expires, quota } = Terms::for_days(1, 1);
    let [number, hospital, patient, model] = [Uuid::nil(); 4];
    let result_key = USER_PUBLIC.clone();
    let claims =
        Claims { number, hospital, patient, model, not_before, expires, quota, result_key };
    vec![KEYS.kgc.sign(&claims).into(), to_vec(&claims).unwrap()]
}

fn keys_and_ciphertexts() -> Vec<Vec<u8>> {
    let ciphertext = Encryptor::new(params(), &USER_PUBLIC).unwrap().encrypt_keyword(&[5; 32]);
    let seeds = [to_vec(&ciphertext.unwrap()), to_vec(&*USER_PUBLIC), to_vec(KEYS.cp.system())];
    seeds.into_iter().map(Result::unwrap).chain([vec![1; 80]]).collect()
}

fn requests() -> Vec<Vec<u8>> {
    let (pattern, sample) = tiny_query();
    let vectors = treatment_vectors().into_iter();
    let small = vectors.min_by_key(|vector| to_vec(&vector.model).unwrap().len()).unwrap();
    let mut requests = genuine_requests(&pattern, &sample, Engine::Garbled);
    requests.extend(genuine_requests(&pattern, &sample, Engine::Paillier));
    requests.extend(genuine_requests(&small.model, &small.input, Engine::Garbled));
    requests
}

fn results() -> Vec<Vec<u8>> {
    let plans = vec![vec![1, 5, 2, 0], vec![0; 4], vec![9; PAPER.cards.0.len()]];
    let share = |rows: Vec<Vec<u128>>| {
        let share = ResultShare { attempt: Uuid::nil(), sharing: Sharing::Xor, rows: rows.into() };
        let sealed = share.seal(&USER_PUBLIC, Uuid::nil(), Server::Cp).unwrap();
        USER.open(&share_context(Server::Cp), &sealed).unwrap().to_vec()
    };
    let both = |rows: Vec<Vec<u128>>| {
        [share(rows.iter().map(|row| vec![0; row.len()]).collect()), share(rows)].concat()
    };
    vec![both(plans), both(vec![vec![2]])]
}

fn uploads() -> Vec<Vec<u8>> {
    let paper = treatment_vectors().remove(0);
    let query = |model: &pmed_model::Model, input: &Input| {
        to_vec(
            &sealing::seal_query(params(), &USER, &model.intake().unwrap(), input, |_, _| ())
                .unwrap(),
        )
    };
    let (pattern, sample) = tiny_query();
    let sealed = sealing::seal_model(params(), &USER, Uuid::nil(), &pattern, |_, _| ()).unwrap();
    let models = [to_vec(&sealed), to_vec(&sealed.shape), to_vec(&PAPER.shape)];
    let queries = [query(&paper.model, &paper.input), query(&pattern, &sample)];
    models.into_iter().chain(queries).map(Result::unwrap).collect()
}
