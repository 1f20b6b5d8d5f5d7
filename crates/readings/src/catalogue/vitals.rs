//! The catalogue. Its ranges say what a living person could show, not what is healthy.

use super::vital::{Bridge, Vital};

pub static VITALS: &[Vital] = &[
    Vital {
        id: "systolic",
        label: "Systolic blood pressure",
        unit: "mm[Hg]",
        loinc: &["8480-6"],
        decimals: 0,
        steps: 40..=300,
        everyday: &[("mm[Hg]", 40.0..=300.0), ("cm[Hg]", 5.0..=26.0), ("kPa", 7.0..=35.0)],
        bridge: None,
        names: "systolic systole sys syst sbp systolicbloodpressure bloodpressuresystolic \
            systolisch systolischer systolische obererwert systolique pas tas sistolica \
            sistolico sis sist sistole massima pressionemassima pressionemax tensionalta \
            tensionmaxima pressaomaxima bovendruk skurczowe skurczowy systolisk systoliskt \
            overtryck overtrykk systolinen ylapaine systolicky szisztoles систолическое \
            верхнее сад συστολικη topnumber uppernumber maxima",
    },
    Vital {
        id: "diastolic",
        label: "Diastolic blood pressure",
        unit: "mm[Hg]",
        loinc: &["8462-4"],
        decimals: 0,
        steps: 20..=200,
        everyday: &[("mm[Hg]", 20.0..=200.0), ("cm[Hg]", 3.0..=16.0), ("kPa", 4.0..=19.0)],
        bridge: None,
        names: "diastolic diastole dia dias diast dbp diastolicbloodpressure \
            bloodpressurediastolic diastolisch diastolischer diastolische untererwert \
            diastolique pad tad diastolica diastolico minima pressioneminima pressionemin \
            tensionbaja tensionminima pressaominima onderdruk rozkurczowe rozkurczowy \
            diastolisk diastoliskt undertryck undertrykk diastolinen alapaine diastolicky \
            diasztoles диастолическое нижнее дад διαστολικη bottomnumber lowernumber",
    },
    Vital {
        id: "heart_rate",
        label: "Heart rate",
        unit: "/min",
        loinc: &["8867-4", "8889-8", "8893-0"],
        decimals: 0,
        steps: 20..=300,
        everyday: &[],
        bridge: None,
        names: "heartrate pulse pulserate heartbeat hr pr pul bpm puls herzfrequenz herzschlag \
            pulsfrequenz hf pouls frequencecardiaque rythmecardiaque pulsations fc pulso \
            pulsaciones frecuenciacardiaca ritmocardiaco frequenciacardiaca batimentos \
            pulsacao polso battiti battito battitocardiaco pulsazioni frequenzacardiaca \
            hartslag pols polsslag hartfrequentie tetno hjartfrekvens hjertefrekvens syke \
            pulssi tep pulz tepovafrekvence pulzus пульс чсс σφυγμοι σφυξεισ freccardiaca \
            freqcardiaca freqcardiaque batimentoscardiacos heartbeats",
    },
    Vital {
        id: "temperature",
        label: "Body temperature",
        unit: "Cel",
        loinc: &["8310-5", "8331-1", "8332-9", "8333-7", "8328-7"],
        decimals: 1,
        steps: 300..=450,
        everyday: &[("Cel", 25.0..=45.0), ("[degF]", 77.0..=115.0)],
        bridge: None,
        names: "temperature temp bodytemperature bt fever temperatur korpertemperatur \
            koerpertemperatur fieber temperaturecorporelle fievre temperatura \
            temperaturacorporal temperaturacorporea fiebre febre febbre temperatuur \
            lichaamstemperatuur koorts temperaturaciala kroppstemperatur kropstemperatur \
            feber lampotila kuume teplota telesnateplota testhomerseklet температура \
            температуратела θερμοκρασια korpertemp",
    },
    Vital {
        id: "respiratory_rate",
        label: "Respiratory rate",
        unit: "/min",
        loinc: &["9279-1"],
        decimals: 0,
        steps: 2..=80,
        everyday: &[],
        bridge: None,
        names: "respiratoryrate respirationrate breathingrate respiration respirations breaths \
            resp resps resprate rr atemfrequenz atmung frequencerespiratoire fr \
            frecuenciarespiratoria respiraciones frequenciarespiratoria \
            frequenzarespiratoria attirespiratori ademfrequentie ademhaling \
            ademhalingsfrequentie czestoscoddechow oddechy andningsfrekvens \
            respirationsfrekvens hengitystiheys dechovafrekvence чдд frecrespiratoria \
            freqrespiratoria freqrespiratoire atemzuge",
    },
    Vital {
        id: "oxygen_saturation",
        label: "Oxygen saturation",
        unit: "%",
        loinc: &["59408-5", "2708-6"],
        decimals: 0,
        steps: 50..=100,
        everyday: &[],
        bridge: None,
        names: "oxygensaturation spo2 sp02 sao2 o2 o2sat o2sats o2saturation sato2 sat sats \
            saturation oxygen oxygenlevel bloodoxygen pulseox sauerstoffsattigung \
            sauerstoffsaettigung sauerstoff sattigung saturationenoxygene saturacion \
            saturaciondeoxigeno oxigeno saturacao saturacaodeoxigenio saturazione \
            saturazioneossigeno saturatie zuurstofsaturatie zuurstof saturacja syremattnad \
            iltmætning happisaturaatio saturace сатурация",
    },
    Vital {
        id: "glucose",
        label: "Blood glucose",
        unit: "mmol/L",
        loinc: &["15074-8", "2339-0", "2345-7", "14749-6", "41653-7", "14743-9"],
        decimals: 1,
        steps: 5..=400,
        everyday: &[("mmol/L", 1.0..=35.0), ("mg/dL", 18.0..=1000.0), ("g/L", 0.2..=2.9)],
        bridge: Some(Bridge { from: "mmol/L", to: "mg/dL", factor: 18_015_600, offset: 0 }),
        names: "glucose bloodglucose bloodsugar sugar bg bgl bs glu gluc sgv glycemia glycaemia \
            sg egv cgm cgms udtcgms mbg smbg cbg fingerstick gewebezucker \
            glukose glukosewert blutzucker blutzuckerwert blutzuckermessung blutglukose \
            zucker bz glycemie tauxdeglucose glucosa glucemia azucar azucarensangre \
            glucosaensangre glicemia glicose glucosio bloedsuiker bloedglucose glucosewaarde \
            suiker glukoza glikemia cukier poziomcukru blodsocker blodsukker glukos \
            verensokeri glukoosi glykemie vercukor глюкоза сахар сахаркрови σακχαρο γλυκοζη",
    },
    Vital {
        id: "weight",
        label: "Body weight",
        unit: "kg",
        loinc: &["29463-7", "3141-9"],
        decimals: 1,
        steps: 10..=4000,
        everyday: &[("kg", 2.0..=200.0), ("[lb_av]", 100.0..=900.0)],
        bridge: None,
        names: "weight bodyweight bodymass wt gewicht korpergewicht koerpergewicht poids peso \
            pesocorporal pesocorporeo lichaamsgewicht waga masaciala vikt vekt vægt paino \
            hmotnost vaha testsuly greutate вес массатела βαροσ",
    },
    Vital {
        id: "height",
        label: "Body height",
        unit: "cm",
        loinc: &["8302-2"],
        decimals: 0,
        steps: 30..=250,
        everyday: &[("cm", 40.0..=250.0), ("m", 0.3..=2.5), ("[in_i]", 15.0..=90.0)],
        bridge: None,
        names: "height bodyheight ht grosse groesse korpergrosse taille altura estatura talla \
            altezza lengte wzrost langd pituus vyska рост",
    },
    Vital {
        id: "bmi",
        label: "Body mass index",
        unit: "kg/m2",
        loinc: &["39156-5"],
        decimals: 1,
        steps: 80..=1000,
        everyday: &[],
        bridge: None,
        names: "bmi bodymassindex imc indicedemassecorporelle indicedemasacorporal имт",
    },
    Vital {
        id: "pain",
        label: "Pain score",
        unit: "{score}",
        loinc: &["72514-3"],
        decimals: 0,
        steps: 0..=10,
        everyday: &[],
        bridge: None,
        names: "pain painscore painlevel painseverity schmerz schmerzen douleur dolor dolore dor \
            pijn pijnscore bol smarta kipu боль",
    },
    Vital {
        id: "peak_flow",
        label: "Peak expiratory flow",
        unit: "L/min",
        loinc: &["19935-6", "33452-4"],
        decimals: 0,
        steps: 30..=900,
        everyday: &[("L/min", 30.0..=900.0), ("L/s", 0.5..=15.0)],
        bridge: None,
        names: "peakflow peakexpiratoryflow peakexpiratoryflowrate pef pefr dep debitdepointe \
            flujoespiratoriomaximo piccodiflusso piekstroom",
    },
    Vital {
        id: "resting_heart_rate",
        label: "Resting heart rate",
        unit: "/min",
        loinc: &["40443-4"],
        decimals: 0,
        steps: 20..=200,
        everyday: &[],
        bridge: None,
        names: "restingheartrate restingpulse restinghr rhr ruhepuls ruheherzfrequenz \
            frequencecardiaqueaurepos frecuenciacardiacaenreposo rusthartslag vilopuls",
    },
    Vital {
        id: "mean_arterial_pressure",
        label: "Mean arterial pressure",
        unit: "mm[Hg]",
        loinc: &["8478-0"],
        decimals: 0,
        steps: 20..=250,
        everyday: &[],
        bridge: None,
        names: "meanarterialpressure meanbloodpressure map mittlererarteriellerdruck pam",
    },
    Vital {
        id: "hba1c",
        label: "HbA1c",
        unit: "%",
        loinc: &["4548-4", "17856-6", "59261-8"],
        decimals: 1,
        steps: 30..=200,
        everyday: &[("%", 3.0..=20.0), ("mmol/mol", 15.0..=200.0)],
        bridge: Some(Bridge { from: "mmol/mol", to: "%", factor: 91_480, offset: 2_152_000 }),
        names: "hba1c a1c hemoglobina1c haemoglobina1c glycatedhemoglobin glycatedhaemoglobin \
            langzeitzucker hemoglobineglyquee hemoglobinaglicosilada emoglobinaglicata",
    },
    Vital {
        id: "ketones",
        label: "Blood ketones",
        unit: "mmol/L",
        loinc: &["53061-8"],
        decimals: 1,
        steps: 0..=150,
        everyday: &[],
        bridge: None,
        names: "ketones ketone bloodketones keton cetones cetonemie cetonas chetoni ketonen \
            ketony",
    },
    Vital {
        id: "cholesterol",
        label: "Total cholesterol",
        unit: "mmol/L",
        loinc: &["14647-2", "2093-3"],
        decimals: 1,
        steps: 5..=300,
        everyday: &[("mmol/L", 1.0..=25.0), ("mg/dL", 40.0..=1000.0), ("g/L", 0.5..=3.0)],
        bridge: Some(Bridge { from: "mmol/L", to: "mg/dL", factor: 38_665_400, offset: 0 }),
        names: "cholesterol totalcholesterol chol cholesterin gesamtcholesterin colesterol \
            colesterolo kolesterol",
    },
    Vital {
        id: "creatinine",
        label: "Creatinine",
        unit: "umol/L",
        loinc: &["14682-9", "2160-0", "38483-4"],
        decimals: 0,
        steps: 10..=2500,
        everyday: &[("umol/L", 20.0..=2500.0), ("mg/dL", 0.1..=19.0)],
        bridge: Some(Bridge { from: "mg/dL", to: "umol/L", factor: 88_420_000, offset: 0 }),
        names: "creatinine creat crea kreatinin creatinina kreatynina креатинин",
    },
    Vital {
        id: "egfr",
        label: "Estimated GFR",
        unit: "mL/min/{1.73_m2}",
        loinc: &["98979-8", "62238-1", "33914-3"],
        decimals: 0,
        steps: 1..=200,
        everyday: &[],
        bridge: None,
        names: "egfr gfr estimatedgfr dfg tfg",
    },
    Vital {
        id: "potassium",
        label: "Potassium",
        unit: "mmol/L",
        loinc: &["2823-3", "6298-4"],
        decimals: 1,
        steps: 10..=100,
        everyday: &[],
        bridge: Some(Bridge { from: "mmol/L", to: "meq/L", factor: 1_000_000, offset: 0 }),
        names: "potassium kalium kaliemie potasio potassio potas калии",
    },
    Vital {
        id: "sodium",
        label: "Sodium",
        unit: "mmol/L",
        loinc: &["2951-2", "2947-0"],
        decimals: 0,
        steps: 90..=200,
        everyday: &[],
        bridge: Some(Bridge { from: "mmol/L", to: "meq/L", factor: 1_000_000, offset: 0 }),
        names: "sodium natrium natremie sodio sod натрии",
    },
    Vital {
        id: "haemoglobin",
        label: "Haemoglobin",
        unit: "g/dL",
        loinc: &["718-7", "59260-0"],
        decimals: 1,
        steps: 20..=250,
        everyday: &[("g/dL", 2.0..=25.0), ("g/L", 30.0..=250.0), ("mmol/L", 2.0..=11.0)],
        bridge: Some(Bridge { from: "mmol/L", to: "g/dL", factor: 1_611_400, offset: 0 }),
        names: "haemoglobin hemoglobin hb hgb hemoglobine hemoglobina emoglobina гемоглобин",
    },
    Vital {
        id: "inr",
        label: "INR",
        unit: "{INR}",
        loinc: &["6301-6", "34714-6"],
        decimals: 1,
        steps: 5..=150,
        everyday: &[],
        bridge: None,
        names: "inr internationalnormalizedratio",
    },
];
