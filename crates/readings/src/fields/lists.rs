//! What the names of fields, and the words in them, are known to mean. All are folded.

/// In a name: the field says whose the reading is.
pub(super) const PEOPLE: &str = "patient patients subject person persons people user users usr username \
    userid member members family household profile account owner who whose participant resident \
    client child kid pet nickname surname mrn nhs sex gender dob birth birthdate birthday born \
    benutzer nutzer anwender mitglied familie bewohner profil wer vorname nachname geschlecht \
    geburtsdatum utilisateur membre personne prenom qui sexe naissance paciente usuario miembro \
    persona perfil quien apellido sexo nacimiento utilizador membro pessoa nascimento paziente \
    utente profilo cognome sesso nascita gebruiker persoon lid gezinslid profiel wie geslacht \
    geboortedatum pacjent uzytkownik osoba kto anvandare bruger bruker kayttaja uzivatel \
    felhasznalo пациент пользователь χρηστησ";

/// As a whole name: the same.
pub(crate) const NAMES: &str = "name names fullname firstname lastname givenname displayname \
    initials for nom nombre nome naam namn navn nimi imie jmeno nev имя фио ονομα";

/// As a whole name: a row's number if no value comes twice, and otherwise perhaps a person's.
pub(super) const IDENTIFIERS: &str = "id pid uid identifier slot bank memory memoryslot memorybank \
    speicher speicherplatz memoire memoria geheugen";

/// In a name: a row that is marked here does not count.
pub(super) const EXCLUDING: &str = "exclude excluded exclusion delete deleted invalid invalidated \
    void voided ignore ignored discard discarded reject rejected outlier artifact artefact error \
    errors err erroneous faulty failed hidden removed omit omitted skip skipped disregard cancelled \
    canceled retracted suspect questionable unreliable guest visitor ausgeschlossen ausschliessen geloscht \
    ungultig ignoriert ignorieren fehler fehlmessung verworfen gast exclu exclue exclure supprime \
    invalide erreur excluido excluida excluir eliminado borrado invalido erro escluso esclusa \
    eliminato errore uitgesloten verwijderd ongeldig fout wykluczony usuniety blad ogiltig ugyldig \
    virhe ошибка удалено исключено";

/// Those that say so whatever else is in the name.
pub(super) const OUTRIGHT: &str = "exclude excluded deleted invalid";

/// As a whole name: the same.
pub(super) const NOT_THE_PATIENTS: &str = "control iscontrol controlsolution controltest \
    controlsolutiontest qc kontrolllosung funktionskontrolle test istest testdata demo simulated \
    duplicate isduplicate";

/// In a name: only a row that is marked here counts.
pub(super) const INCLUDING: &str = "valid isvalid validity include included use used usable accepted \
    accept counted keep ok reliable success successful gultig valide valido valida geldig giltig \
    gyldig wazny inclus incluido";

/// Words of those lists that as often tell of the patient: "Inhaler used", "Breakfast skipped".
pub(super) const EVERYDAY: &str = "use used keep ok accept accepted success successful skip skipped \
    omit omitted removed failed cancelled canceled";

/// In a name: the field grades the reading, in words or codes of the device's own.
pub(super) const STATUS: &str = "status state quality flag flags flagged validation exception \
    specimen zustand qualitat statut etat qualite estado calidad qualidade stato qualita kwaliteit \
    статус";

/// In a name: the field is about something other than the reading, whatever else the name says.
pub(crate) const OTHER_TOPICS: &str = "insulin bolus basal pump bwz carb carbs carbohydrate \
    carbohydrates ch kh be ke food calories kcal energy protein fat fett korperfett muscle muskel \
    bone water wasser hydration visceral metabolic bmr medication medications medicine meds drug \
    dose pill pills tablet tablets sleep steps distance exercise workout activity mood stress \
    weather humidity wind alarm alarms alert alerts calibration battery connection sync synced \
    irregular ihb afib arrhythmia rhythm cuff movement position posture arm site location place \
    entered personal smoking alcohol coffee caffeine cycle menstrual medikament medikamente schlaf \
    schritte stimmung wetter unregelmassig unregelmassiger arrhythmie manschette ort insuline \
    insulina glucides medicament traitement sommeil humeur where motion reminder headache \
    dizzy dizziness pain nausea breakfast lunch dinner snack medicacion comida sueno farmaco medicatie";

/// In a name: free text, or a record of where the reading came from.
pub(super) const REMARKS: &str = "note notes comment comments remark remarks memo description text \
    diary feeling feelings symptom symptoms tag tags event events marker context meal meals mealtime \
    period device devices source src app application pkg package serial sn model manufacturer \
    firmware version transmitter sensor meter monitor method mode entry origin uuid guid datauuid \
    deviceuuid encounter visit session record row line index seq sequence link url trend direction \
    arrow delta noise rssi filtered unfiltered raw isig category class classification stage \
    interpretation range reference ref target goal zone timezone tz offset weekday day week month \
    year date time duration unit units by performer operator nurse doctor clinician provider lab \
    laboratory clinic hospital ward order truread consumed bodytype age binning custom notiz notizen \
    bemerkung bemerkungen kommentar anmerkung gerat quelle seriennummer mahlzeit markierung \
    kategorie bewertung wochentag tageszeit zeitzone commentaire remarque remarques appareil repas \
    moment categorie nota notas comentario comentarios observaciones observacoes dispositivo fuente \
    categoria commento opmerking opmerkingen notitie apparaat maaltijd uwagi notatka notat noter \
    anteckning muistiinpano poznamka megjegyzes комментарии заметки примечание";

/// Words that add nothing to a field's name or to a mark in it.
pub(super) const FILLER: &str = "is was has this it a an the as at from for to s do please data code \
    reason flag marked manually stats statistics average averages mean calculation calculations in analysis report test solution sample \
    sensor device cuff signal bp pulse weight glucose entry row record";

pub(super) const NEGATIONS: &str = "not non no dont don t never nicht kein keine pas nao niet nie";

/// In a cell: the row may not be a reading of the patient.
pub(super) const SUSPECT_MARKS: &str = "control controlsolution controltest qc kontrolllosung \
    funktionskontrolle urine urin orina csf average dailyaverage weeklyaverage monthlyaverage \
    mittelwert durchschnitt moyenne wrong mistake typo incorrect falsch haemolysed hemolyzed \
    haemolyzed hemolysed contaminated warmup warming htest";

/// In a field of status: the same.
pub(super) const BAD_GRADES: &str = "bad poor fail failure fault noisy inaccurate incomplete aborted \
    unusable insufficient registered schlecht mauvais mala";

/// In a cell, by itself or as in "wife's reading": the row is somebody else's.
pub(super) const RELATIVES: &str = "wife husband spouse partner mum mom mother dad father son \
    daughter brother sister grandma grandpa grandmother grandfather friend neighbour neighbor \
    visitor baby dog cat ehefrau ehemann mutter vater mama papa oma opa sohn tochter epouse mari \
    maman esposa esposo marido madre padre moglie marito";

/// In a cell: words that name nobody and put no reading in doubt.
pub(super) const PLAIN_MARKS: &str = "ok okay good fine valid validated verified confirmed approved \
    accepted complete completed done success successful final preliminary corrected amended active \
    available passed normal abnormal high low h l hh ll n critical elevated optimal ideal range \
    above below within out very slightly borderline urgent hypertension hypertensive hypotension \
    prehypertension hyper hypo stage grade crisis overweight underweight obese healthy standard \
    excellent great fair medium mild moderate severe tired well better worse same stable flat \
    rising falling up down steady clean manual manually auto automatic automated imported bluetooth \
    device app phone watch finger sg mgdl limit sgv mbg egv bg smbg cbg gsr serum plasma venous whole arterial \
    numeric vital signs laboratory office clinic work hospital rest resting relaxed sedentary walk \
    walking run running exercise sleep asleep awake waking random general other none unknown \
    unspecified detected regular irregular upper r monday tuesday wednesday thursday friday saturday \
    sunday mon tue wed thu fri sat sun montag dienstag mittwoch donnerstag freitag samstag sonntag \
    mo mi fr sa so gut hoch niedrig erhoht manuell automatisch gultig";

/// In the title of a table or the name of a sheet: words that name nobody.
pub(crate) const PLAIN_TITLES: &str = "sheet sheets table tables page tab part data log logs logbook \
    diary journal record records chart list export exported report results history summary health \
    vitals tracker tracking week weeks month day days year to from for new latest current continued \
    cont all raw csv tsv xlsx json txt generated created printed on by values q kw cw cuff scale \
    scales monitor oximeter thermometer pump omron withings libre libreview dexcom garmin fitbit \
    samsung com shealth apple beurer tabelle blatt tagebuch protokoll daten woche mein meine feuille \
    feuil semaine hoja semana planilha folha foglio blad arkusz ark taul лист";
