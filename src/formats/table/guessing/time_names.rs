//! Reads what the header of a date, a time of day or a duration says about it.

use crate::formats::table::headers::{END, START, is_listed, split_words};

/// These say that a column holds times of day, as a word or as the end of one. The short ones end
/// SAP's names, such as ERZET, CPUTM and ERTIM.
const TIME_WORDS: &str = "uhrzeit uzeit time zeit tijdstip tijd heure hora clock hour uhr zet tim \
                          tm hhmmss hhmm tod 時刻 時間 时间 时刻 시간 시각 время";
/// These do the same for dates.
const DATE_WORDS: &str = "datum date dat dt fecha day tag dag 日付 日期 날짜 일자 дата";
/// These words say nothing about which time a column holds.
const FILLER_WORDS: &str = "of de du del la the at local utc event activity log";
/// A header with one of these in it names a length of time.
const DURATION_PARTS: &str = "dura dauer duur duree elapsed spent taken length handl process wait \
                              lead cycle service respon resol talk hold work idle total effort \
                              run hours stunden uren arbeit labo bill queue delay down setup \
                              travel sla bearbeit warte lauf liege aufwand doorloop verwerk wacht \
                              temps tiempo 所要 处理 処理 소요";
const START_WORDS: &str = "from von van in desde arrival 開始 开始 시작";
const END_WORDS: &str = "to until till bis tot out hasta departure 終了 结束 종료";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum EventEnd {
    Start,
    End,
}

/// A header without its words for "date" and "time", so that `Entry Date` equals `Time of Entry`.
#[derive(Debug)]
pub(super) struct TimeName {
    /// What is left of the header. It says which event or field the time belongs to.
    pub(super) subject: String,
    pub(super) says_time: bool,
    pub(super) says_date: bool,
    pub(super) event_end: Option<EventEnd>,
    /// Whether the subject says more than start or end.
    pub(super) has_own_subject: bool,
}

impl TimeName {
    pub(super) fn of(header: &str) -> Self {
        let mut subject_words = Vec::new();
        let mut says_time = false;
        let mut says_date = false;
        for word in split_words(header) {
            let without_time = strip_ending(&word, TIME_WORDS);
            let without_date = strip_ending(&word, DATE_WORDS);
            says_time |= without_time.is_some();
            says_date |= without_date.is_some();
            let rest = without_time.or(without_date).unwrap_or(&word);
            if !rest.is_empty() && !is_listed(rest, FILLER_WORDS) {
                subject_words.push(rest.to_owned());
            }
        }
        Self {
            subject: subject_words.concat(),
            says_time,
            says_date,
            event_end: match &subject_words[..] {
                [only] => event_end(only),
                // "Check in" names a start, but in "Time to resolve", "to" names no end.
                words => {
                    let evident = words.iter().find_map(|word| evident_event_end(word));
                    evident.or(words.last().and_then(|last| event_end(last)))
                }
            },
            has_own_subject: subject_words.iter().any(|word| event_end(word).is_none()),
        }
    }

    pub(super) fn says_duration(&self) -> bool {
        let mut parts = DURATION_PARTS.split(' ');
        self.event_end.is_none() && parts.any(|part| self.subject.contains(part))
    }
}

/// Whether a header could name the time since the start of a recording.
pub(super) fn may_count_from_start(header: &str) -> bool {
    let name = TimeName::of(header);
    name.subject.contains("elapsed") || (name.says_time && !name.says_duration())
}

/// The longer endings are listed first.
fn strip_ending<'a>(word: &'a str, endings: &str) -> Option<&'a str> {
    endings
        .split(' ')
        .find_map(|ending| word.strip_suffix(ending))
}

fn event_end(word: &str) -> Option<EventEnd> {
    if is_listed(word, START_WORDS) {
        Some(EventEnd::Start)
    } else if is_listed(word, END_WORDS) {
        Some(EventEnd::End)
    } else {
        evident_event_end(word)
    }
}

fn evident_event_end(word: &str) -> Option<EventEnd> {
    if START.match_header(word).is_some() {
        Some(EventEnd::Start)
    } else {
        END.match_header(word).map(|_| EventEnd::End)
    }
}
