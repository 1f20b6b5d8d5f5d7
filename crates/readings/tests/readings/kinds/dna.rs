use pmed_model::v2::{Mode, Model, Pattern};
use pmed_readings::v2::{NamedSample, SampleFile, read_sample};

use super::*;

fn probe() -> Pattern {
    let Ok(Model::Pattern(pattern)) = Model::from_json(&fault("probe.pattern.json")) else {
        panic!()
    };
    pattern
}

fn sample(pattern: &Pattern, text: impl AsRef<[u8]>) -> Result<NamedSample, String> {
    match read_sample(text.as_ref(), &pattern.form().unwrap(), None).map_err(|it| it.to_string())? {
        SampleFile::One(named) => Ok(named),
        several => panic!("{several:?}"),
    }
}

#[test]
fn a_ring_is_searched_across_its_origin_wherever_that_is() {
    let (probe, ring) = (probe(), format!("GATTCAGGCTAACGTCCATG{}", "C".repeat(300)));
    for origin in 1..20 {
        let letters = format!("{}{}", &ring[origin..], &ring[..origin]);
        let genbank = |shape| {
            format!(
                "LOCUS       RING                     320 bp    DNA     {shape:8} SYN 14-MAR-2026\nORIGIN\n        1 {letters}\n//\n"
            )
        };
        let errors =
            |text: String| probe.answer(&sample(&probe, text).unwrap().sample).unwrap().errors;
        assert_eq!(errors(genbank("circular")), Some(0));
        assert_eq!(errors(format!(">ring [topology=circular]\n{letters}")), Some(0));
        assert_ne!(errors(genbank("linear")), Some(0));
    }
}

#[test]
fn a_ring_is_not_lengthened_for_a_whole_comparison_or_past_the_limit() {
    let whole =
        sample(&Pattern { mode: Mode::Whole, ..probe() }, ">a circular=true\nACGTACGT").unwrap();
    assert_eq!(whole.sample.len(), 8);
    assert_says(whole.warnings.concat(), "read as a line");
    let most = probe().form().unwrap().max_bases;
    let full = sample(&probe(), format!(">a circular=true\n{}", "A".repeat(most - 5))).unwrap();
    assert_eq!(full.sample.len(), most);
    assert_says(full.warnings.concat(), "may be missed");
}

#[test]
fn fastq_may_be_wrapped_or_have_empty_reads() {
    for text in [
        "@a\nACGT\nAC\n+\n@III\n+I\n",
        "@none\n\n+\n\n@a\nACGTAC\n+a\nIIIIII\n",
        "@a\nACGTAC\n+\nIIIIII\n@none\n\n+\n\n",
    ] {
        assert_eq!(String::from(sample(&probe(), text).unwrap().sample), "ACGTAC", "{text}");
    }
    assert_says(sample(&probe(), "@a\nACGT\n+\nII").unwrap_err(), "cut short");
}

#[test]
fn a_table_of_genotypes_is_refused_in_words_that_say_what_is_read() {
    for text in [
        "# rsid\tchromosome\tposition\tgenotype\nrs900001\t1\t10500\tAG",
        "rsid\tchromosome\tposition\tallele1\tallele2\nrs900001\t1\t10500\tA\tG",
        "RSID,CHROMOSOME,POSITION,RESULT\n\"rs900001\",\"1\",\"10500\",\"AG\"",
        "##fileformat=VCFv4.2\n#CHROM\tPOS\tID\tREF\tALT\n1\t10500\t.\tA\tG",
        "1\t10500\tA\tG\n1\t20750\tC\tT",
        "Gene,Variant,Zygosity\nBRCA1,c.68_69delAG,het",
    ] {
        assert_says(sample(&probe(), text).unwrap_err(), "FASTA, FASTQ, GenBank");
    }
}
