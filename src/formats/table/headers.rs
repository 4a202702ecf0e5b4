//! Matches column headers against the names that each role usually has.

use crate::formats::xes::keys;

/// Only this many characters of a header are looked at.
const MAX_HEADER_CHARS: usize = 200;
/// A shorter stem matches by chance, as "cas" in "case" or "fin" in "fine".
const MIN_STEM_BYTES: usize = 4;
/// The main roles are the case, the activity and a time.
pub(super) const MAIN_ROLE_COUNT: usize = 3;

/// The names of one role, as lists that are separated by spaces.
/// Each name is in lower case, without accents, spaces or punctuation.
pub(super) struct HeaderVocabulary {
    /// Whole headers that certainly name the role. The likeliest come first.
    exact: &'static str,
    /// Single words that suggest the role wherever they occur in a header.
    keywords: &'static str,
    /// Headers, with or without a word such as "id", that often have the role if no better one
    /// does.
    weak: &'static str,
}

/// How well a header names a role. A better match compares as less.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum HeaderMatch {
    /// `rank` is the header's position in the list of exact names.
    Exact {
        rank: usize,
    },
    Keyword,
    Weak,
}

pub(super) const CASE: HeaderVocabulary = HeaderVocabulary {
    exact: "caseconceptname caseid case casekey caseidentifier casenumber caseno casenr casename \
            traceid trace processinstanceid processinstance procinstid fallid fall fallnummer \
            fallnr vorgangsnummer vorgangsid zaakid zaak zaaknummer casus idcas cas iddossier \
            dossier numerodedossier idcaso caso iddecaso iddelcaso expediente",
    keywords: "case caseid fall zaak caso dossier",
    weak: "order ticket incident invoice claim application request issue patient session journey \
           process instance po document objectid ebeln vbeln belnr banfn aufnr auftrag auftrags \
           bestell bestellung vorgang rechnung rechnungs beleg antrag antrags aanvraag factuur \
           melding commande facture demande pedido factura solicitud incidencia",
};

pub(super) const ACTIVITY: HeaderVocabulary = HeaderVocabulary {
    exact: "conceptname activity activityname activityen activityid aktivitat aktivitaet \
            activiteit activite actividad eventname task taskname tatigkeit taetigkeit \
            prozessschritt processstep processtap",
    keywords: "activity aktivitat aktivitaet activiteit activite actividad",
    weak: "event eventtype action step stepname operation stage status state phase ereignis tcode \
           aktion schritt vorgang aufgabe gebeurtenis actie stap taak handeling evenement etape \
           tache statut evento accion paso tarea etapa estado",
};

pub(super) const END: HeaderVocabulary = HeaderVocabulary {
    exact: "timetimestamp completetimestamp endtimestamp completetime endtime enddate complete \
            end",
    keywords: "end complete completed completion finish finished stop ende endzeit enddatum \
               endezeit endzeitpunkt eind einde eindtijd einddatum fin final",
    weak: "",
};

pub(super) const TIME: HeaderVocabulary = HeaderVocabulary {
    exact: "timestamp eventtime eventtimestamp datetime zeitstempel zeitpunkt tijdstempel \
            tijdstip horodatage marcadetiempo fechahora eventdate date datum fecha time zeit \
            tijd",
    // The short names are SAP's: of a change, an entry and a creation, then of a posting.
    keywords: "timestamp time date datetime ts zeit zeitstempel datum tijd heure fecha hora udate \
               cpudt erdat aedat ersda laeda",
    weak: "budat bldat day tag dag jour dia 日付 日時 日期 时间 時間 날짜 일자 일시 дата",
};

pub(super) const START: HeaderVocabulary = HeaderVocabulary {
    exact: "starttimestamp starttime timestart startdate start",
    keywords: "start started begin beginn anfang startzeit startdatum startzeitpunkt starttijd \
               begintijd begindatum debut inicio",
    weak: "",
};

pub(super) const TRANSITION: HeaderVocabulary = HeaderVocabulary {
    exact: "lifecycletransition lifecyclestate lifecycle lifecycleid transition lebenszyklus \
            levenscyclus cycledevie ciclodevida",
    keywords: "",
    weak: "",
};

pub(super) const RESOURCE: HeaderVocabulary = HeaderVocabulary {
    exact: "orgresource resource resourceid resourcename originator performer ressource recurso",
    keywords: "",
    weak: "user username employee agent assignee assignedto operator worker clerk bearbeiter \
           mitarbeiter benutzer medewerker gebruiker behandelaar utilisateur employe usuario \
           empleado responsable usnam ernam uname",
};

pub(super) const INSTANCE: HeaderVocabulary = HeaderVocabulary {
    exact: "conceptinstance activityinstanceid activityinstance",
    keywords: "",
    weak: "",
};

const ID_WORDS: &str = "id key nr no num number nummer numero";
/// These words name things that change from event to event but are not the activity.
const NON_ACTIVITY_WORDS: &str = "department dept team role group location product item comment \
                                  note remark currency abteilung rolle gruppe afdeling rol groep \
                                  equipe departamento equipo";

impl HeaderVocabulary {
    /// A plural such as "stages" matches like its singular, but loses to it.
    pub(super) fn match_header(&self, header: &str) -> Option<HeaderMatch> {
        let mut words = split_words(header);
        // pm4py puts this prefix before every attribute of a case.
        let is_of_case = header.starts_with(keys::CASE_PREFIX);
        if let Some(found) = self.match_words(&words, is_of_case) {
            return Some(found);
        }
        let plural = words.pop()?;
        let matches = singulars(&plural).filter_map(|singular| {
            self.match_words(&[&words[..], &[singular]].concat(), is_of_case)
        });
        Some(matches.min()?.max(HeaderMatch::Keyword))
    }

    fn match_words(&self, words: &[String], is_of_case: bool) -> Option<HeaderMatch> {
        let joined = words.concat();
        let mut exact_names = self.exact.split_whitespace();
        if let Some(rank) = exact_names.position(|name| name == joined) {
            return Some(HeaderMatch::Exact { rank });
        }
        if is_of_case {
            return None;
        }
        if words.iter().any(|word| is_listed(word, self.keywords)) {
            return Some(HeaderMatch::Keyword);
        }
        // The word for an id may stand alone, as in "Numéro de commande", or be a suffix.
        let without_id_words: String = words
            .iter()
            .filter(|word| !is_listed(word, ID_WORDS) && *word != "de")
            .cloned()
            .collect();
        let mut without_id_suffix = ID_WORDS.split(' ').filter_map(|id| joined.strip_suffix(id));
        let is_weak = |name: &str| is_listed(name, self.weak);
        let is_match =
            is_weak(&joined) || is_weak(&without_id_words) || without_id_suffix.any(is_weak);
        is_match.then_some(HeaderMatch::Weak)
    }

    pub(super) fn matches_exactly(&self, header: &str) -> bool {
        matches!(self.match_header(header), Some(HeaderMatch::Exact { .. }))
    }
}

pub(super) fn is_id(header: &str) -> bool {
    let is_id_word = |word: &String| is_listed(word, ID_WORDS) || word.ends_with("nummer");
    header.contains('#') || split_words(header).iter().any(is_id_word)
}

pub(super) fn rules_out_activity(header: &str) -> bool {
    is_id(header) || has_word(header, NON_ACTIVITY_WORDS)
}

pub(super) fn has_word(header: &str, list: &str) -> bool {
    split_words(header).iter().any(|word| is_listed(word, list))
}

/// Returns what the word could be the plural of.
fn singulars(word: &str) -> impl Iterator<Item = String> {
    let endings = [
        ("s", ""),
        ("es", ""),
        ("ies", "y"),
        ("en", ""),
        ("e", ""),
        ("n", ""),
    ];
    endings.into_iter().filter_map(move |(plural, singular)| {
        let stem = word
            .strip_suffix(plural)
            .filter(|stem| stem.len() >= MIN_STEM_BYTES)?;
        Some(format!("{stem}{singular}"))
    })
}

/// Counts how many of the case, the activity and a time these headers name.
pub(super) fn count_main_roles(headers: &[String]) -> usize {
    let is_named = |vocabulary: &HeaderVocabulary| {
        let matches = |header: &String| vocabulary.match_header(header).is_some();
        headers.iter().any(matches)
    };
    let has_time = is_named(&TIME) || is_named(&END) || is_named(&START);
    let roles: [bool; MAIN_ROLE_COUNT] = [is_named(&CASE), is_named(&ACTIVITY), has_time];
    roles.into_iter().filter(|&is_present| is_present).count()
}

pub(super) fn is_listed(word: &str, list: &str) -> bool {
    list.split_whitespace().any(|listed| listed == word)
}

/// Splits a header at punctuation and inside camelCase, into lower-case words without accents.
pub(super) fn split_words(header: &str) -> Vec<String> {
    let is_combining_accent = |character: &char| ('\u{300}'..'\u{370}').contains(character);
    let characters = header.chars().take(MAX_HEADER_CHARS);
    let mut words: Vec<String> = Vec::new();
    let mut previous = ' ';
    for character in characters.filter(|character| !is_combining_accent(character)) {
        if character.is_alphanumeric() {
            let is_camel_case = previous.is_lowercase() && character.is_uppercase();
            if !previous.is_alphanumeric() || is_camel_case {
                words.push(String::new());
            }
            if let Some(word) = words.last_mut() {
                word.extend(character.to_lowercase().map(remove_accent));
            }
        }
        previous = character;
    }
    words
}

fn remove_accent(letter: char) -> char {
    match letter {
        'à' | 'á' | 'â' | 'ä' => 'a',
        'è' | 'é' | 'ê' | 'ë' => 'e',
        'í' | 'î' | 'ï' => 'i',
        'ó' | 'ô' | 'ö' => 'o',
        'ù' | 'ú' | 'û' | 'ü' => 'u',
        other => other,
    }
}
