//! Gives the columns of a table their roles: from the options where they say, or else by a guess.

use super::guessing;
use super::sample::TableSample;
use crate::formats::times::{Meridiem, StartAndEnd, TimeOfDayStyle, TimeParser};
use crate::formats::xes::keys;
use crate::formats::{ImportOptions, ReadError};
use crate::support::human::{listed, quoted, suggest};

/// The index of the column that has each role.
#[derive(Debug, Default)]
pub(super) struct ColumnRoles {
    pub(super) case: Vec<usize>,
    pub(super) activity: Vec<usize>,
    pub(super) times: StartAndEnd<TimeColumnIndices>,
    pub(super) transition: Option<usize>,
    pub(super) resource: Option<usize>,
    pub(super) instance: Option<usize>,
    pub(super) tie_break: Option<usize>,
    /// In a wide table, each of these columns holds the times of one activity.
    pub(super) activity_times: Vec<WideColumn>,
    /// A column that may hold the times of day of the dates, but that the guess didn't trust.
    pub(super) unused_time_of_day: Option<usize>,
    /// A column that the guess took for times of day, though it may hold durations.
    pub(super) doubtful_time_of_day: Option<usize>,
    /// A column with the zones of the times, which are read without it.
    pub(super) unused_zones: Option<usize>,
}

/// The one or two columns that together hold a time.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct TimeColumnIndices {
    /// The column of whole times, or of their dates.
    pub(super) main: Option<usize>,
    /// The column with the times of day, if the main column holds only dates.
    pub(super) time_of_day: Option<TimeOfDayColumn>,
    /// Whether the main column's times have no dates, and count from some start.
    pub(super) is_elapsed: bool,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct TimeOfDayColumn {
    pub(super) column: usize,
    pub(super) style: TimeOfDayStyle,
    /// The column that says AM or PM.
    pub(super) meridiem: Option<usize>,
}

/// The times of one activity in a wide table.
#[derive(Clone, Copy, Debug)]
pub(super) struct WideColumn {
    /// The column whose header is the activity's name.
    pub(super) named_by: usize,
    pub(super) time: TimeColumnIndices,
}

impl WideColumn {
    pub(super) fn of_whole_times(column: usize) -> Self {
        Self {
            named_by: column,
            time: TimeColumnIndices {
                main: Some(column),
                ..TimeColumnIndices::default()
            },
        }
    }

    /// Whether the activity has only a time of day, on a date that it shares with the others.
    pub(super) fn shares_date(self) -> bool {
        self.time.main != Some(self.named_by)
    }
}

impl TimeOfDayColumn {
    pub(super) fn new(sample: &TableSample, column: usize, style: TimeOfDayStyle) -> Self {
        let has_meridiem = sample.is_nearly_all(column + 1, |cell| Meridiem::of(cell).is_some());
        Self {
            column,
            style,
            meridiem: has_meridiem.then_some(column + 1),
        }
    }

    /// Takes the user's word that the column holds times of day.
    pub(super) fn given(sample: &TableSample, column: usize) -> Self {
        let style = sample
            .time_of_day_style(column)
            .unwrap_or(TimeOfDayStyle::Written);
        Self::new(sample, column, style)
    }
}

impl TimeColumnIndices {
    pub(super) fn time_of_day_column(self) -> Option<usize> {
        self.time_of_day.map(|time| time.column)
    }
}

impl ColumnRoles {
    /// A role that can't be guessed stays empty.
    pub(super) fn find(
        sample: &TableSample,
        options: &ImportOptions,
        time_parser: &TimeParser,
    ) -> Result<Self, ReadError> {
        let mut roles = Self::from_options(sample, options)?;
        guessing::fill_open_roles(&mut roles, sample, options, time_parser);
        roles.prefer_xes_names(&sample.names, options);
        Ok(roles)
    }

    fn from_options(sample: &TableSample, options: &ImportOptions) -> Result<Self, ReadError> {
        let find = |name: Option<&String>| match name {
            Some(name) if !name.is_empty() => find_column(&sample.names, name).map(Some),
            _ => Ok(None),
        };
        let mut roles = Self::default();
        for name in &options.case_columns() {
            roles
                .case
                .extend(find(Some(name))?.filter(|column| !roles.case.contains(column)));
        }
        roles.resource = find(options.resource.as_ref())?;
        for name in &options.attributes {
            find(Some(name))?;
        }
        if options.wide {
            return Ok(roles);
        }
        for name in &options.activity {
            roles.activity.extend(find(Some(name))?);
        }
        let find_time = |main: &Option<String>, time_of_day: &Option<String>| {
            Ok::<_, ReadError>(TimeColumnIndices {
                main: find(main.as_ref())?,
                time_of_day: find(time_of_day.as_ref())?
                    .map(|column| TimeOfDayColumn::given(sample, column)),
                is_elapsed: false,
            })
        };
        roles.times.start = find_time(&options.start, &options.start_time_of_day)?;
        roles.times.end = find_time(&options.time, &options.time_of_day)?;
        roles.transition = find(options.transition.as_ref())?;
        roles.tie_break = find(options.tie_break.as_ref())?;
        Ok(roles)
    }

    /// A table with the standard names of XES is read as XES would be, whatever else it has.
    fn prefer_xes_names(&mut self, names: &[String], options: &ImportOptions) {
        let column_named = |key: &str| names.iter().position(|name| name == key);
        let time = column_named(keys::TIME);
        let has_given_times = options.time.is_some()
            || options.time_of_day.is_some()
            || options.start_time_of_day.is_some();
        if has_given_times || self.is_wide() || time.is_none() || column_named(keys::NAME).is_none()
        {
            return;
        }
        let only = |main: Option<usize>| TimeColumnIndices {
            main,
            ..TimeColumnIndices::default()
        };
        if options.start.is_none() {
            self.times.start = only(column_named(keys::START));
        }
        if time == self.times.start.main {
            self.times.end = only(None);
        } else if time != self.times.end.main {
            self.times.end = only(time);
        }
        if options.transition.is_none() {
            self.transition = column_named(keys::TRANSITION).or(column_named(keys::STATE));
        }
    }

    pub(super) fn is_wide(&self) -> bool {
        !self.activity_times.is_empty()
    }

    pub(super) fn has_times(&self) -> bool {
        self.times.start.main.is_some() || self.times.end.main.is_some() || self.is_wide()
    }

    pub(super) fn has_role(&self, column: usize) -> bool {
        self.needs_text(column)
            || self.holds_time(column)
            || [self.resource, self.instance].contains(&Some(column))
    }

    /// Returns whether a column holds a time, and no other role needs its text.
    pub(super) fn is_time_only(&self, column: usize) -> bool {
        self.holds_time(column) && !self.needs_text(column)
    }

    pub(super) fn holds_time(&self, column: usize) -> bool {
        let is_in = |time: TimeColumnIndices| {
            [time.main, time.time_of_day_column()].contains(&Some(column))
        };
        is_in(self.times.start)
            || is_in(self.times.end)
            || self
                .activity_times
                .iter()
                .any(|activity| is_in(activity.time))
    }

    fn needs_text(&self, column: usize) -> bool {
        [self.tie_break, self.transition].contains(&Some(column))
            || self.case.contains(&column)
            || self.activity.contains(&column)
    }

    /// Fails if no column is the activity, or none is the case.
    pub(super) fn check_required(
        &self,
        names: &[String],
        options: &ImportOptions,
    ) -> Result<(), ReadError> {
        if options.wide && !self.is_wide() {
            return Err(
                ReadError::new("no column holds times, so it is not a wide table")
                    .with_option_help(
                        "leave out --wide, or pass --time-format",
                        "Choose one row for each event, or type the time format.",
                    ),
            );
        }
        let role = if self.activity.is_empty() && !self.is_wide() {
            "activity"
        } else if self.case.is_empty() {
            "case"
        } else {
            return Ok(());
        };
        if names.len() < 2 {
            let cause = "it is text with a single column, but a log needs a case and an activity";
            return Err(ReadError::new(cause).with_option_help(
                "if it has more columns, pass --delimiter",
                "If it has more columns, choose the delimiter.",
            ));
        }
        let cause = format!("it is a table, but no column is clearly the {role}");
        let mut help = format!("pass --{role} with one of {}", listed(names));
        if role == "activity" {
            help.push_str("; or pass --wide, if each activity has a column of times");
        }
        Err(ReadError::new(cause)
            .with_option_help(help, "Choose the role above the column that has it."))
    }

    /// Returns the options with the name of the column that has each role.
    pub(super) fn to_options(&self, names: &[String], options: &ImportOptions) -> ImportOptions {
        let name = |&column: &usize| names[column].clone();
        let name_or_empty =
            |column: Option<usize>| Some(column.as_ref().map(name).unwrap_or_default());
        // A time of day stays open unless the user has ruled it out, so other dates can get one.
        let time_of_day = |time: TimeColumnIndices, given: &Option<String>| {
            time.time_of_day_column()
                .as_ref()
                .map(name)
                .or(given.clone())
        };
        let StartAndEnd { start, end } = self.times;
        let mut resolved = ImportOptions {
            activity: self.activity.iter().map(name).collect(),
            time: name_or_empty(end.main),
            time_of_day: time_of_day(end, &options.time_of_day),
            start: name_or_empty(start.main.filter(|_| start.main != end.main)),
            start_time_of_day: time_of_day(start, &options.start_time_of_day),
            transition: name_or_empty(self.transition),
            resource: name_or_empty(self.resource),
            tie_break: name_or_empty(self.tie_break),
            wide: self.is_wide() || options.wide,
            ..options.clone()
        };
        resolved.set_case_columns(self.case.iter().map(name).collect());
        resolved
    }
}

/// An exact match wins over one that differs in letter case.
pub(super) fn position_of(names: &[String], wanted: &str) -> Option<usize> {
    let lowercase = wanted.trim().to_lowercase();
    let exact = names.iter().position(|name| name == wanted.trim());
    exact.or_else(|| {
        names
            .iter()
            .position(|name| name.to_lowercase() == lowercase)
    })
}

fn find_column(names: &[String], wanted: &str) -> Result<usize, ReadError> {
    position_of(names, wanted).ok_or_else(|| {
        ReadError::new(format!("there is no column {}", quoted(wanted)))
            .with_help(suggest(wanted, names))
    })
}
