use pmed_readings::{NamedSample, SampleFile, read_sample};

use crate::support::*;

pub(crate) const GENBANK: &str = "\
LOCUS       TEST1                     12 bp    DNA     linear   SYN 13-MAR-2026
DEFINITION  A made-up record.
VERSION     TEST1.1
FEATURES             Location/Qualifiers
     CDS             1..12
                     /translation=\"TYVR\"
ORIGIN
        1 acgtacgtac gt
//
";
pub(crate) const FASTQ: &str = "@one\nACGTACGTACGT\n+\n@IIIIIIIIIII\n";
pub(crate) const TWO: &str = ">a first\nACGT\n>b second\nGGNN\nRC\n";

fn one(bytes: impl AsRef<[u8]>, record: Option<&str>) -> Result<NamedSample, String> {
    match read_sample(bytes.as_ref(), 20, record).map_err(|error| error.to_string())? {
        SampleFile::One(named) => Ok(named),
        several => panic!("{several:?}"),
    }
}

#[test]
fn every_form_gives_the_same_bases() {
    let fasta = "\n;comment\n> x y\r\nacgtac \r\n\r\nGUACGU\r\n";
    let texts = [
        fasta,
        GENBANK,
        &GENBANK.replace(' ', "\u{A0}"),
        FASTQ,
        "ORIGIN\n 1 acgtacgtac\n11 gt\n//",
        "5'-ACG TAC GTA CGT-3'",
        "```\nACGTACGTACGT\n```",
    ];
    for text in texts {
        for bytes in [text.as_bytes().to_vec(), utf16(text), gzip(text.as_bytes())] {
            let named = one(bytes, None).unwrap();
            assert_eq!(
                (String::from(named.sample).as_str(), named.warnings),
                ("ACGTACGTACGT", vec![]),
                "{text}"
            );
        }
    }
    assert_eq!(one(GENBANK, None).unwrap().name, "TEST1.1 A made-up record.");
}

#[test]
fn one_of_several_records_has_to_be_picked() {
    let Ok(SampleFile::Several { records, total: 2 }) = read_sample(TWO.as_bytes(), 20, None)
    else {
        panic!("it did not ask");
    };
    assert_eq!((records[1].name.as_str(), records[1].bases), ("b second", 6));
    for record in ["2", "b"] {
        let named = one(TWO, Some(record)).unwrap();
        assert_says(&named.warnings[0], "3 ambiguous bases of 6");
        assert_eq!(String::from(named.sample), "GGNNNC");
    }
    assert_says(one(TWO, Some("3")).unwrap_err(), "from 1 to 2");
}

#[test]
fn refusals_give_the_reason() {
    for (text, reason) in [
        (">p\nMVHLTPEEKSAVTALWGKV", "protein"),
        (&GENBANK.replace(" bp ", " aa "), "protein"),
        (&GENBANK.replace(" gt\n", "\n"), "malformed or cut short"),
        ("LOCUS X 4 bp DNA linear SYN 14-MAR-2026 Zoë\nORIGIN\n1 acgt\n//\n", "read from \"Zoë"),
        (&"ACGT".repeat(6), "24 bases, more than the limit of 20"),
        ("ACGTACGTAJGT", "'J' at position 10"),
        (">empty\n", "no bases"),
        ("@one\nACGT\n+\nII\n", "record 1 is not @name, the bases"),
        ("3'-ACGT-5'", "from 5' to 3'"),
        ("{\"reports\": []}", "not a DNA sample"),
        (" \n", "empty"),
    ] {
        assert_says(one(text, None).unwrap_err(), reason);
    }
    let packed = gzip(TWO.as_bytes());
    assert_says(one(&packed[..packed.len() - 6], Some("1")).unwrap_err(), "damaged");
}
