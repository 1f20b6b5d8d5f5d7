//! Everyday words in the main European languages, folded.

/// Names of a cell like 120/80.
pub(super) const PRESSURE: &str = "bloodpressure bp nibp pressure blutdruck bd tension \
    tensionarterielle pressionarterielle ta pa tensionarterial presionarterial presion pressao \
    pressaoarterial tensao tensaoarterial pressione pressionearteriosa bloeddruk cisnienie \
    cisnieniekrwi cisnienietetnicze blodtryck blodtrykk blodtryk verenpaine tlak krevnitlak \
    vernyomas tensiune давление ад πιεση";

/// The words of those names, which may stand beside "systolic" and "diastolic".
pub(super) const PRESSURE_WORDS: &str = "rr pression arterielle arterial arteriosa arterieller \
    sanguine sanguinea sanguigna druck druk krwi tetnicze top bottom upper lower number";

/// Words that may stand beside a vital's name and leave it the same vital. With any other word,
/// as in "pulse pressure" or "room temperature", a heading is not recognised.
pub(crate) const HARMLESS: &str = "value values measurement measurements measured reading readings \
    level result daily home blood body sensor historic scan strip meter cgm capillary fingerstick \
    oral ear tympanic forehead rectal axillary left right arm wrist first second third st nd rd \
    morning noon midday afternoon evening night bedtime am pm in of the at my per and \
    wert werte messung messwert verlauf teststreifen links rechts morgens mittags abends nachts fruh \
    morgen mittag abend valeur mesure taux historique gauche droit droite bras matin midi soir \
    de du la le en a valor medida medicion nivel historico historial manana tarde noche manha noite \
    valore misura misurazione livello storico di del mattina mattino sera waarde meting ochtend \
    middag avond pomiar wynik rano wieczor varde morgon kvall утро вечер \
    corporal corporea corporelle capilar capillaire sangre sanguine \
    cgms interstitial glucometer fingerprick manual current actual h hour hours \
    messungen spiegel gehalt blut korper gewebe niveau gehalte bloed lichaam maling malinger verdi \
    værdi niva matning mittaus arvo taso mereni hodnota meres ertek szint poziom aften kveld aamu ilta";

/// Words for the circumstances of a reading, which a pathway may keep apart.
pub(crate) const CIRCUMSTANCES: &str = "fasting before after pre post postprandial preprandial meal \
    meals breakfast lunch dinner supper sitting seated standing lying supine nuchtern vor nach dem \
    essen jeun avant apres repas ayunas antes despues comida jejum digiuno prima dopo pasto nuchter \
    voor na czczo premeal postmeal random fruhstuck mittagessen abendessen mahlzeit sitzend stehend \
    liegend fastande fastende";

/// With one of these, a column sums up a day's readings.
pub(super) const AVERAGE: &str = "average avg mean mittelwert durchschnitt moyenne moyen media \
    promedio gemiddelde gemiddeld srednia";
pub(super) const RESTING: &str = "resting rest";
pub(super) const LOWEST: &str = "min minimum lowest";
pub(super) const HIGHEST: &str = "max maximum highest";

/// Beside a vital's name, these make it something else: "pulse pressure", "ideal weight".
pub(crate) const OTHER_THINGS: &str = "variability hrv sd sdnn stdev deviation cv change diff \
    difference delta gain loss lost trend rate ideal optimal standard predicted best baseline \
    previous lean free skin walking recovery zone zones fetal foetal baby birth urine csf input \
    intake dietary estimated index ratio percentile score time duration low high control ldl hdl \
    wave velocity differenz anderung zunahme abnahme idealgewicht";

/// In a glucose column's heading: a sensor wrote it.
pub(crate) const SENSOR: &str = "sgv sg cgm cgms egv sensor historic interstitial dexcom libre \
    guardian eversense";

/// Above a group of columns, these say that the numbers are not the patient's readings.
pub(crate) const NOT_READINGS: &str = "target targets goal goals limit limits threshold reference \
    normal room ambient outdoor outside weather ziel zielwert zielwerte raum objectif cible objetivo \
    obiettivo doel ambiente ambiante";

pub(crate) const DATE: &str = "date day datetime timestamp when datum tag zeitstempel zeitpunkt \
    messdatum messzeitpunkt jour horodatage fecha data giorno dag dato dzien paiva paivamaara pvm \
    дата ημερομηνια";

pub(crate) const TIME: &str = "time hour clock hhmm zeit uhrzeit messzeit heure hora ora orario tijd tijdstip \
    godzina czas tid klockan klokkeslett aika kellonaika cas ido время ωρα";

pub(crate) const YEAR: &str = "year jahr annee ano anno jaar rok ar vuosi год";
pub(crate) const MONTH: &str = "month monat mois mes mese maand miesiac manad kuukausi месяц";
pub(crate) const DAY: &str = "day tag jour dia giorno dag dzien paiva день";

/// In a date column's heading: a date that is never that of the reading.
pub(crate) const BIRTH: &str = "birth birthdate birthday born dob geburtsdatum geboren naissance \
    nacimiento nascimento nascita geboortedatum urodzenia рождения";

/// In a date column's heading: when the record was handled, which may be long after the reading.
pub(crate) const CLERICAL: &str = "create created creation export exported generated printed updated \
    update modified changed issued reported upload uploaded sync synced entered insert inserted \
    insertion import imported received added saved stored submitted transferred transmitted \
    downloaded download processed ingested server next erstellt hochgeladen importiert ubertragen \
    ubertragung geandert envoi subida carga caricamento";

/// In a date column's heading: the end of a period, which serves only if its start is not given.
pub(crate) const ENDS: &str = "end stop to until ende bis fin";

/// In a date column's heading: when the reading was taken.
pub(crate) const TAKEN: &str = "measured measurement taken observed effective recorded start from \
    epoch ts unix gemessen messung mesure medicion misurazione meting";

/// Headings of the column that says what a long table's row is.
pub(crate) const KIND: &str = "code loinc loinccode type kind name description display measurement \
    measurementtype measurementname measure metric parameter variable vital vitalsign vitaltype \
    test testname observation observationtype item analyte component datatype indicator typ art \
    messung messart messgrosse bezeichnung vitalparameter mesure parametre libelle tipo medida \
    medicion parametro prueba descripcion misura misurazione descrizione meting soort omschrijving \
    pomiar parametr badanie rodzaj показатель";

/// Words that change nothing before a heading such as "type" or "value".
pub(crate) const GENERIC: &str =
    "reading measurement observation obs test result vital sign lab record";

pub(crate) const VALUE: &str = "value result reading amount quantity numericvalue valuenum wert \
    messwert ergebnis valeur resultat valor resultado valore risultato waarde uitslag wartosc wynik \
    varde verdi arvo hodnota значение";

pub(crate) const UNIT: &str = "unit units uom ucum einheit unite unidad unidades unidade unita \
    eenheid jednostka enhet enhed yksikko jednotka единица";

pub(crate) const FINDINGS: &str = "findings finding symptoms symptom complaints symptome beschwerden \
    befunde symptomes sintomas sintomi symptomen klachten objawy symptomer oireet симптомы";

pub(crate) const NOTES: &str = "notes note comments comment remarks notiz notizen bemerkung \
    bemerkungen kommentar commentaire remarques notas comentarios observaciones opmerkingen uwagi";

/// The first word of a row that sums up the others.
pub(crate) const TOTALS: &str = "total totals subtotal sum average averages avg mean median min max \
    minimum maximum target summe gesamt mittelwert durchschnitt moyenne media promedio totale \
    totaal gemiddelde srednia razem итого среднее";

pub(crate) const YES: &str = "yes y true 1 10 x present positive mild moderate severe ja j wahr oui \
    vrai si sim verdadero vero waar tak kylla ano igen да ναι";

pub(crate) const NO: &str = "no n false 0 00 none absent negative notpresent nil na nein keine \
    falsch non faux aucun nao falso ninguno nessuno nee geen onwaar nie brak nej nei ei ne nem нет οχι";

/// Names that often mean something else: the Portuguese day, an ECG's PR interval, sugar eaten.
pub(super) const SHAKY_NAMES: &str = "dia pr sugar zucker suiker azucar cukier";

/// Beside such a column, a bare "Temperature" may be the air's.
pub(crate) const WEATHER: &str =
    "weather humidity wind wetter luftfeuchtigkeit meteo humidite humedad";

pub(crate) const TICKS: [char; 5] = ['✓', '✔', '☑', '✅', '+'];
