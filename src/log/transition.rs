//! What the words of the various lifecycle models mean for an activity instance.

use std::collections::BTreeMap;

use super::Attribute;
use super::classifier::ActivityColumn;

const STANDARD_WORDS: &str = "start complete schedule assign reassign suspend resume withdraw \
                              autoskip manualskip ate_abort pi_abort abort_activity abort_case";
/// These are the words that neither start nor end an instance.
const OTHER_WORDS: &str = "schedule assign reassign suspend resume withdraw autoskip manualskip \
                           unknown scheduled assigned reassigned suspended resumed withdrawn";
const START_WORDS: &str = "start started starting begin began begun enter entered beginn anfang \
                           gestartet gestart début debut inicio iniciado 开始 開始";
const COMPLETE_WORDS: &str = "complete completed completion end ended finish finished stop \
                              stopped done success succeeded exit exited ende beendet \
                              abgeschlossen einde eind voltooid fin terminé finalizado 结束 完成 完了 \
                              終了";
const ABORT_WORDS: &str = "ate_abort pi_abort abort_activity abort_case abort aborted cancel \
                           cancelled canceled fail failed terminate terminated";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum LifecycleTransition {
    Absent,
    Start,
    /// The instance is running. This starts it, unless it was only suspended.
    Running,
    Complete,
    /// The instance ends without being completed.
    Abort,
    /// A known transition that neither starts nor ends an instance, such as `schedule`.
    Other,
    /// A word of a system's own making.
    Unknown,
}

impl LifecycleTransition {
    pub(crate) fn parse(text: &str) -> Self {
        let lowercase = text.trim().to_lowercase();
        // Workflow engines say what it is that starts, as in ACTIVITY_STARTED.
        let word = match lowercase.split_once(['_', '.', ' ', '-']) {
            Some(("activity" | "task" | "step" | "element" | "job", word)) => word,
            _ => &lowercase,
        };
        let is_among = |words: &str| words.split(' ').any(|other| other == word);
        if word.is_empty() {
            Self::Absent
        } else if matches!(word, "running" | "in progress" | "in_progress") {
            Self::Running
        } else if is_among(START_WORDS) {
            Self::Start
        } else if is_among(COMPLETE_WORDS) {
            Self::Complete
        } else if is_among(ABORT_WORDS) {
            Self::Abort
        } else if is_among(OTHER_WORDS) {
            Self::Other
        } else {
            Self::of_bpaf_state(word)
        }
    }

    /// A state of the BPAF model is a path, as in `Closed.Cancelled.Aborted`.
    fn of_bpaf_state(state: &str) -> Self {
        match Vec::from_iter(state.split('.'))[..] {
            ["open", "running"] | ["open", "running", "inprogress"] => Self::Running,
            ["open", "running" | "notrunning", ..] => Self::Other,
            ["closed", "completed", ..] | ["completed", _] => Self::Complete,
            ["closed", "cancelled" | "canceled", ..] => Self::Abort,
            _ => Self::Unknown,
        }
    }

    /// Whether the text is a transition of the standard lifecycle model of XES.
    pub(crate) fn is_standard(text: &str) -> bool {
        STANDARD_WORDS
            .split(' ')
            .any(|word| word.eq_ignore_ascii_case(text))
    }

    pub(crate) fn starts_instance(self) -> bool {
        matches!(self, Self::Start | Self::Running)
    }

    pub(crate) fn ends_instance(self) -> bool {
        matches!(self, Self::Complete | Self::Abort)
    }
}

/// Whether the text is a word of some lifecycle model.
pub(crate) fn is_known(word: &str) -> bool {
    LifecycleTransition::parse(word) != LifecycleTransition::Unknown
}

/// Returns whether the words alone show that events with these transitions are meant to be paired.
///
/// Among words of a system's own making, "Completed" may as well be the status of a case. Other
/// words than `start` and `complete` therefore suffice only if every word is known.
pub(crate) fn are_paired<'a>(transitions: impl Iterator<Item = &'a str>) -> bool {
    let words: Vec<&str> = transitions.map(str::trim).collect();
    let has_word = |wanted: &str| words.iter().any(|word| word.eq_ignore_ascii_case(wanted));
    if has_word("start") && has_word("complete") {
        return true;
    }
    words.iter().all(|word| is_known(word)) && have_start_and_complete(words.into_iter())
}

pub(crate) fn have_start_and_complete<'a>(transitions: impl Iterator<Item = &'a str>) -> bool {
    let meanings: Vec<LifecycleTransition> = transitions.map(LifecycleTransition::parse).collect();
    meanings.iter().any(|meaning| meaning.starts_instance())
        && meanings.contains(&LifecycleTransition::Complete)
}

/// How many events of a log have one activity and one transition.
pub(crate) struct TransitionCount<'a> {
    pub(crate) activity: &'a str,
    pub(crate) transition: &'a str,
    pub(crate) events: u64,
}

pub(super) fn events_are_paired(transitions: &Attribute, activities: &ActivityColumn<'_>) -> bool {
    let words = || transitions.values.iter();
    if are_paired(words()) {
        return true;
    }
    if !have_start_and_complete(words()) {
        return false;
    }
    let mut events: BTreeMap<[u32; 2], u64> = BTreeMap::new();
    for (event, transition) in transitions.codes.iter() {
        if let Some(activity) = activities.codes.get(event) {
            *events.entry([activity, transition]).or_default() += 1;
        }
    }
    let counts = events
        .into_iter()
        .map(|([activity, transition], events)| TransitionCount {
            activity: activities.names.get(activity),
            transition: transitions.values.get(transition),
            events,
        });
    starts_match_ends(&Vec::from_iter(counts))
}

/// Returns whether the events are meant to be paired, by their words or else by their numbers.
pub(crate) fn counts_are_paired(counts: &[TransitionCount<'_>]) -> bool {
    let words = || counts.iter().map(|count| count.transition);
    are_paired(words()) || (have_start_and_complete(words()) && starts_match_ends(counts))
}

/// The status of a case starts with one activity and ends with another, while a lifecycle does both
/// for each activity. So at least three quarters of the starts and ends must have a counterpart
/// with their activity, and those must be at least half of all events.
fn starts_match_ends(counts: &[TransitionCount<'_>]) -> bool {
    #[derive(Default)]
    struct StartsAndEnds {
        starts: u64,
        ends: u64,
    }
    let mut by_activity: BTreeMap<&str, StartsAndEnds> = BTreeMap::new();
    for count in counts {
        let meaning = LifecycleTransition::parse(count.transition);
        let own = by_activity.entry(count.activity).or_default();
        own.starts += count.events * u64::from(meaning.starts_instance());
        own.ends += count.events * u64::from(meaning.ends_instance());
    }
    let mut matched = 0;
    let mut starts_and_ends = 0;
    for StartsAndEnds { starts, ends } in by_activity.into_values() {
        matched += 2 * starts.min(ends);
        starts_and_ends += starts + ends;
    }
    let event_count: u64 = counts.iter().map(|count| count.events).sum();
    4 * matched >= 3 * starts_and_ends && 2 * matched >= event_count
}
