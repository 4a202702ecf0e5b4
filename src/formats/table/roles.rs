//! The headers that usually name each role.

/// Names are in lower case, without accents, spacing and punctuation, and the likeliest come first.
pub(super) struct Role {
    pub(super) name: &'static str,
    /// Whole headers that leave no doubt.
    sure: &'static str,
    /// Single words of a header that speak for the role.
    words: &'static str,
    /// Whole headers, or words beside an id word, that often have the role when nothing better does.
    weak: &'static str,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Fit {
    /// With its place in the list.
    Sure(usize),
    Word,
    Weak,
}

pub(super) const CASE: Role = Role {
    name: "case",
    sure: "caseconceptname caseid case casekey caseidentifier casenumber caseno casenr casename traceid trace \
           processinstanceid processinstance procinstid fallid fall fallnummer fallnr vorgangsnummer vorgangsid zaakid zaak \
           zaaknummer casus idcas cas iddossier dossier numerodedossier idcaso caso iddecaso iddelcaso expediente",
    words: "case caseid fall zaak caso dossier",
    weak: "order ticket incident invoice claim application request issue patient session journey process instance po \
           document auftrag auftrags bestell bestellung vorgang rechnung rechnungs beleg antrag antrags aanvraag \
           factuur melding commande facture demande pedido factura solicitud incidencia",
};
pub(super) const ACTIVITY: Role = Role {
    name: "activity",
    sure: "conceptname activity activityname activityen activityid aktivitat aktivitaet activiteit activite actividad \
           eventname task taskname tatigkeit taetigkeit prozessschritt processstep processtap",
    words: "activity aktivitat aktivitaet activiteit activite actividad",
    weak: "event eventtype action step stepname operation stage status state phase ereignis aktion schritt vorgang aufgabe \
           gebeurtenis actie stap taak handeling evenement etape tache statut evento accion paso tarea etapa estado",
};
pub(super) const END: Role = Role {
    name: "time",
    sure: "timetimestamp completetimestamp endtimestamp completetime endtime enddate complete end",
    words: "end complete completed completion finish finished stop ende endzeit enddatum endezeit endzeitpunkt eind einde \
            eindtijd einddatum fin final",
    weak: "",
};
pub(super) const TIME: Role = Role {
    name: "time",
    sure: "timestamp eventtime eventtimestamp datetime zeitstempel zeitpunkt tijdstempel tijdstip horodatage marcadetiempo \
           fechahora eventdate date datum fecha time zeit tijd",
    words: "timestamp time date datetime ts zeit zeitstempel datum tijd heure fecha hora",
    weak: "",
};
pub(super) const START: Role = Role {
    name: "start",
    sure: "starttimestamp starttime timestart startdate start",
    words: "start started begin beginn anfang startzeit startdatum startzeitpunkt starttijd begintijd begindatum debut inicio",
    weak: "",
};
pub(super) const TRANSITION: Role = Role {
    name: "transition",
    sure: "lifecycletransition lifecycle lifecycleid transition lebenszyklus levenscyclus cycledevie ciclodevida",
    words: "",
    weak: "",
};
pub(super) const RESOURCE: Role = Role {
    name: "resource",
    sure: "orgresource resource resourceid resourcename originator performer ressource recurso",
    words: "",
    weak: "user username employee agent assignee assignedto operator worker clerk bearbeiter mitarbeiter benutzer \
           medewerker gebruiker behandelaar utilisateur employe usuario empleado responsable",
};
pub(super) const INSTANCE: Role = Role {
    name: "instance",
    sure: "conceptinstance activityinstanceid activityinstance",
    words: "",
    weak: "",
};

const ID_WORDS: &str = "id key nr no num number nummer numero";
/// What changes from step to step, and is still not the step.
const NO_ACTIVITY_WORDS: &str = "department dept team role group location product item comment note remark currency \
                                 abteilung rolle gruppe afdeling rol groep equipe departamento equipo";
/// XES's standard lifecycle.
const TRANSITIONS: &str = "start complete schedule assign reassign suspend resume withdraw autoskip manualskip ate_abort pi_abort abort_activity abort_case";

impl Role {
    pub(super) fn fit(&self, header: &str) -> Option<Fit> {
        let words = words_of(header);
        let whole = words.concat();
        if let Some(place) = self.sure.split_whitespace().position(|name| name == whole) {
            return Some(Fit::Sure(place));
        }
        // pm4py puts this before every attribute of a case.
        if header.starts_with("case:") {
            return None;
        }
        let stem: String = words
            .iter()
            .filter(|word| !is_among(word, ID_WORDS) && *word != "de")
            .cloned()
            .collect();
        let glued = ID_WORDS.split(' ').filter_map(|id| whole.strip_suffix(id));
        if words.iter().any(|word| is_among(word, self.words)) {
            Some(Fit::Word)
        } else {
            glued
                .chain([whole.as_str(), &stem])
                .any(|name| is_among(name, self.weak))
                .then_some(Fit::Weak)
        }
    }
}

pub(super) fn is_id(header: &str) -> bool {
    header.contains('#')
        || words_of(header)
            .iter()
            .any(|word| is_among(word, ID_WORDS) || word.ends_with("nummer"))
}

pub(super) fn is_no_activity(header: &str) -> bool {
    is_id(header)
        || words_of(header)
            .iter()
            .any(|word| is_among(word, NO_ACTIVITY_WORDS))
}

pub(super) fn is_transition(value: &str) -> bool {
    is_among(&value.to_lowercase(), TRANSITIONS)
}

/// How many of the case, the activity and a time these headers name.
pub(super) fn named_among(headers: &[String]) -> usize {
    let is_named = |roles: &[&Role]| {
        headers
            .iter()
            .any(|header| roles.iter().any(|role| role.fit(header).is_some()))
    };
    [&[&CASE][..], &[&ACTIVITY], &[&TIME, &END, &START]]
        .into_iter()
        .filter(|roles| is_named(roles))
        .count()
}

fn is_among(word: &str, list: &str) -> bool {
    list.split_whitespace().any(|other| other == word)
}

/// Split at punctuation and in camelCase.
fn words_of(header: &str) -> Vec<String> {
    let (mut words, mut previous) = (Vec::<String>::new(), ' ');
    for letter in header
        .chars()
        .take(200)
        .filter(|letter| !('\u{300}'..'\u{370}').contains(letter))
    {
        if letter.is_alphanumeric() {
            if !previous.is_alphanumeric() || (previous.is_lowercase() && letter.is_uppercase()) {
                words.push(String::new());
            }
            words
                .last_mut()
                .into_iter()
                .for_each(|word| word.extend(letter.to_lowercase().map(unaccented)));
        }
        previous = letter;
    }
    words
}

fn unaccented(letter: char) -> char {
    let plain = [
        ("àáâä", 'a'),
        ("èéêë", 'e'),
        ("íîï", 'i'),
        ("óôö", 'o'),
        ("ùúûü", 'u'),
    ];
    plain
        .into_iter()
        .find(|(accented, _)| accented.contains(letter))
        .map_or(letter, |(_, plain)| plain)
}
