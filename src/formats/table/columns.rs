//! Which column of a table plays which role: as the options say, else by its name, else by its values.

use std::collections::{BTreeMap, BTreeSet};

use super::roles::{
    self, ACTIVITY, CASE, END, Fit, INSTANCE, RESOURCE, Role, START, TIME, TRANSITION,
};
use super::sample::Sample;
use crate::formats::times::{self, TimeReader};
use crate::formats::{ImportOptions, Problem, xes};
use crate::support::human::{nearest, quoted};

#[derive(Debug, Default)]
pub(super) struct Columns {
    pub(super) case: Option<usize>,
    pub(super) activity: Vec<usize>,
    /// The start and the end.
    pub(super) times: [Option<usize>; 2],
    /// For a time column that holds dates alone, the column with their times of day.
    pub(super) clocks: [Option<usize>; 2],
    pub(super) transition: Option<usize>,
    pub(super) resource: Option<usize>,
    pub(super) instance: Option<usize>,
    pub(super) tie_break: Option<usize>,
}

struct Guesser<'a> {
    sample: &'a Sample,
    reader: &'a TimeReader,
    /// The columns that have no role yet.
    free: BTreeSet<usize>,
}

impl Columns {
    /// A role that can't be told stays empty.
    pub(super) fn find(
        sample: &Sample,
        options: &ImportOptions,
        reader: &TimeReader,
    ) -> Result<Self, Problem> {
        let named = |name: &Option<String>| {
            name.as_deref()
                .filter(|name| !name.is_empty())
                .map(|name| column_named(&sample.names, name))
                .transpose()
        };
        let mut columns = Self {
            case: named(&options.case)?,
            activity: options
                .activity
                .iter()
                .filter_map(|name| named(&Some(name.clone())).transpose())
                .collect::<Result<_, _>>()?,
            times: [named(&options.start)?, named(&options.time)?],
            transition: named(&options.transition)?,
            resource: named(&options.resource)?,
            tie_break: named(&options.tie_break)?,
            ..Self::default()
        };
        let singles = [
            columns.case,
            columns.transition,
            columns.resource,
            columns.tie_break,
        ];
        let taken: Vec<usize> = singles
            .iter()
            .chain(&columns.times)
            .flatten()
            .chain(&columns.activity)
            .copied()
            .collect();
        let free = (0..sample.names.len())
            .filter(|column| !taken.contains(column))
            .collect();
        columns.guess(
            &mut Guesser {
                sample,
                reader,
                free,
            },
            options,
        );
        // A table under XES's own names is read as XES would be, whatever else it has.
        let place = |name: &str| sample.names.iter().position(|other| other == name);
        if [xes::NAME, xes::TIME]
            .into_iter()
            .all(|name| place(name).is_some())
            && options.time.is_none()
        {
            let start = if options.start.is_none() {
                place(xes::START)
            } else {
                columns.times[0]
            };
            (columns.times, columns.clocks) = (
                [start, place(xes::TIME).filter(|&time| Some(time) != start)],
                [None; 2],
            );
            columns.transition = if options.transition.is_none() {
                place(xes::TRANSITION)
            } else {
                columns.transition
            };
        }
        Ok(columns)
    }

    /// The surest signs go first, so that a weak one can't take another role's column.
    fn guess(&mut self, guesser: &mut Guesser<'_>, options: &ImportOptions) {
        let fill = |slot: &mut Option<usize>,
                    asked: &Option<String>,
                    guess: &mut dyn FnMut() -> Option<usize>| {
            *slot = slot.or_else(|| if asked.is_none() { guess() } else { None });
        };
        let (mut activity, asked_activity) = (None, options.activity.first().cloned());
        self.instance = guesser.sure(&INSTANCE);
        fill(&mut self.case, &options.case, &mut || guesser.sure(&CASE));
        fill(&mut activity, &asked_activity, &mut || {
            guesser.sure(&ACTIVITY)
        });
        fill(&mut self.transition, &options.transition, &mut || {
            guesser.sure(&TRANSITION).or_else(|| guesser.transition(2))
        });
        fill(&mut self.resource, &options.resource, &mut || {
            guesser
                .sure(&RESOURCE)
                .or_else(|| guesser.likely(&RESOURCE, |_| true))
        });

        let sample = guesser.sample;
        let other: BTreeSet<usize> = guesser
            .free
            .iter()
            .copied()
            .filter(|&column| !guesser.holds_times(column, false))
            .collect();
        let could_name = |column: usize| {
            other.contains(&column)
                && !is_numeric(sample, column)
                && !roles::is_no_activity(&sample.names[column])
        };
        let could_identify = |column: usize| other.contains(&column) && repeats(sample, column);
        fill(&mut activity, &asked_activity, &mut || {
            guesser.likely(&ACTIVITY, could_name)
        });
        fill(&mut self.case, &options.case, &mut || {
            guesser.case(could_identify)
        });
        fill(&mut activity, &asked_activity, &mut || {
            guesser.only(|column| {
                could_name(column) && repeats(sample, column) && varies(sample, column, self.case)
            })
        });
        self.activity.extend(activity);
        // bupaR writes all the starts before the first complete, so the first rows may have only those.
        fill(&mut self.transition, &options.transition, &mut || {
            guesser.transition(1)
        });

        let [start, end] = &mut self.times;
        // A start that is the same all through a case is the case's, not the step's.
        let is_of_steps = |column: usize| varies(sample, column, self.case);
        let is_start = |column: usize| START.fit(&sample.names[column]).is_some();
        for must_vary in [true, false] {
            let fits = |column: usize| !must_vary || is_of_steps(column);
            if start.is_none() || must_vary {
                fill(end, &options.time, &mut || guesser.time(&END, fits));
                fill(end, &options.time, &mut || {
                    guesser.time(&TIME, |column| fits(column) && !is_start(column))
                });
            }
            let may_be_constant = !must_vary && !end.is_some_and(is_of_steps);
            fill(start, &options.start, &mut || {
                guesser.time(&START, |column| may_be_constant || is_of_steps(column))
            });
            if start.is_none() {
                fill(end, &options.time, &mut || {
                    guesser
                        .first(|guesser, column| fits(column) && guesser.holds_times(column, false))
                });
            }
        }
        // Beside an end, a plain timestamp is the start.
        if options.time.is_none()
            && end.is_some_and(|end| {
                END.fit(&sample.names[end])
                    .is_some_and(|fit| fit != Fit::Sure(0))
            })
        {
            let is_plain =
                |column: usize| matches!(TIME.fit(&sample.names[column]), Some(Fit::Sure(_)));
            fill(start, &options.start, &mut || {
                guesser.time(&TIME, |column| is_plain(column) && is_of_steps(column))
            });
        }
        // A column that is surely meant, and can't be read, makes an error rather than a log without times.
        if start.is_none() {
            fill(end, &options.time, &mut || {
                [&END, &TIME, &START]
                    .into_iter()
                    .find_map(|role| guesser.sure(role))
            });
        }
        self.clocks = self.times.map(|dates| guesser.clock_for(dates?));
    }

    /// Why the table can't be read with these roles.
    pub(super) fn lack(&self, names: &[String]) -> Option<Problem> {
        let role = [
            (self.activity.is_empty(), &ACTIVITY),
            (self.case.is_none(), &CASE),
        ]
        .into_iter()
        .find(|entry| entry.0)?
        .1
        .name;
        Some(if names.len() < 2 {
            Problem::new("it is text with a single column, not a table of events with a case and an activity")
                .settled_by("if it has columns, pass --delimiter", "If it has columns, choose the delimiter.")
        } else {
            let names: Vec<String> = names.iter().take(20).map(|name| quoted(name)).collect();
            Problem::new(format!(
                "it is a table, but no column is clearly the {role}"
            ))
            .settled_by(
                format!("pass --{role} with one of {}", names.join(", ")),
                "Choose the role above the column that has it.",
            )
        })
    }
}

impl Guesser<'_> {
    fn take(&mut self, column: Option<usize>) -> Option<usize> {
        column.filter(|column| self.free.remove(column))
    }

    fn best(&mut self, role: &Role, fits: impl Fn(&Self, usize, Fit) -> bool) -> Option<usize> {
        let named = self
            .free
            .iter()
            .filter_map(|&column| Some((role.fit(&self.sample.names[column])?, column)));
        let best = named.filter(|&(fit, column)| fits(self, column, fit)).min();
        self.take(best.map(|(_, column)| column))
    }

    fn sure(&mut self, role: &Role) -> Option<usize> {
        self.best(role, |_, _, fit| matches!(fit, Fit::Sure(_)))
    }

    fn likely(&mut self, role: &Role, fits: impl Fn(usize) -> bool) -> Option<usize> {
        self.best(role, |_, column, _| fits(column))
    }

    fn time(&mut self, role: &Role, fits: impl Fn(usize) -> bool) -> Option<usize> {
        self.best(role, |guesser, column, _| {
            guesser.holds_times(column, true) && fits(column)
        })
    }

    fn first(&mut self, fits: impl Fn(&Self, usize) -> bool) -> Option<usize> {
        self.take(self.free.iter().copied().find(|&column| fits(self, column)))
    }

    fn only(&mut self, fits: impl Fn(usize) -> bool) -> Option<usize> {
        let fitting: Vec<usize> = self
            .free
            .iter()
            .copied()
            .filter(|&column| fits(column))
            .take(2)
            .collect();
        self.take(fitting.first().copied().filter(|_| fitting.len() == 1))
    }

    fn case(&mut self, could_identify: impl Fn(usize) -> bool) -> Option<usize> {
        let sample = self.sample;
        let is_id = |column: usize| could_identify(column) && roles::is_id(&sample.names[column]);
        let is_named = |column: usize| CASE.fit(&sample.names[column]);
        let rivals = self.free.iter().filter(|&&column| is_id(column)).count();
        let most_values = self
            .free
            .iter()
            .filter(|&&column| could_identify(column))
            .map(|&column| distinct(sample, column))
            .max();
        self.only(|column| is_id(column) && is_named(column) == Some(Fit::Word))
            .or_else(|| self.only(|column| is_id(column) && is_named(column).is_some()))
            .or_else(|| {
                self.only(|column| {
                    rivals < 2 && could_identify(column) && is_named(column) == Some(Fit::Weak)
                })
            })
            .or_else(|| self.only(is_id))
            // With no telling name, it is the first column if no other tells as many groups apart.
            .or_else(|| {
                self.only(|column| {
                    column == 0
                        && rivals == 0
                        && could_identify(0)
                        && Some(distinct(sample, 0)) == most_values
                })
            })
            .or_else(|| {
                self.only(|column| {
                    column == 0 && rivals == 0 && could_identify(0) && is_numeric(sample, 0)
                })
            })
    }

    /// A column of transitions that has this many of start and complete.
    fn transition(&mut self, least: usize) -> Option<usize> {
        self.first(|guesser, column| {
            let cells = filled(guesser.sample, column);
            let has = |value: &str| cells.clone().any(|cell| cell.eq_ignore_ascii_case(value));
            ["start", "complete"]
                .into_iter()
                .filter(|&value| has(value))
                .count()
                >= least
                && cells.clone().all(roles::is_transition)
        })
    }

    fn holds_times(&self, column: usize, takes_numbers: bool) -> bool {
        mostly(self.sample, column, |cell| {
            self.reader.recognises(cell, takes_numbers)
        })
    }

    /// The next column, or else the only one, that holds times of day. SAP writes those as six digits.
    fn clock_for(&mut self, dates: usize) -> Option<usize> {
        let sample = self.sample;
        let is_named = |column: usize| {
            ["time", "zeit", "tijd", "heure", "hora"]
                .iter()
                .any(|end| sample.names[column].to_lowercase().ends_with(end))
        };
        let is_clock = |column: usize| {
            let is_packed = |cell: &str| {
                cell.len() == 6 && cell.parse().is_ok_and(|digits: u32| digits < 240_000)
            };
            mostly(sample, column, |cell| {
                times::is_clock(cell) || (is_packed(cell) && is_named(column))
            })
        };
        let is_duration = |column: usize| {
            ["dura", "dauer", "duur", "durée"]
                .iter()
                .any(|word| sample.names[column].to_lowercase().contains(word))
        };
        let fits = |column: usize| !is_duration(column) && is_clock(column);
        mostly(sample, dates, times::is_date_alone).then_some(())?;
        self.only(|column| column == dates + 1 && fits(column))
            .or_else(|| self.only(fits))
    }
}

fn filled(sample: &Sample, column: usize) -> impl Iterator<Item = &str> + Clone {
    sample.cells(column).filter(|cell| !times::is_missing(cell))
}

fn mostly(sample: &Sample, column: usize, test: impl Fn(&str) -> bool) -> bool {
    let cells = filled(sample, column).take(200);
    2 * cells.clone().filter(|cell| test(cell)).count() > cells.count()
}

fn is_numeric(sample: &Sample, column: usize) -> bool {
    mostly(sample, column, |cell| {
        cell.replace(',', "").parse::<f64>().is_ok()
    })
}

fn distinct(sample: &Sample, column: usize) -> usize {
    sample.cells(column).collect::<BTreeSet<&str>>().len()
}

/// Whether it is nearly always filled, and not with a new value in every row.
fn repeats(sample: &Sample, column: usize) -> bool {
    let rows = sample.rows.len();
    10 * sample.cells(column).filter(|cell| !cell.is_empty()).count() >= 8 * rows
        && distinct(sample, column) < rows
}

/// Whether two rows of one case differ in it.
fn varies(sample: &Sample, column: usize, case: Option<usize>) -> bool {
    let mut firsts: BTreeMap<&str, &str> = BTreeMap::new();
    let case_of = |row: usize| case.map_or("", |case| sample.rows[row].cell(case));
    sample
        .cells(column)
        .enumerate()
        .any(|(row, cell)| *firsts.entry(case_of(row)).or_insert(cell) != cell)
}

fn column_named(names: &[String], name: &str) -> Result<usize, Problem> {
    let alike = || {
        names
            .iter()
            .position(|other| other.to_lowercase() == name.trim().to_lowercase())
    };
    names
        .iter()
        .position(|other| other == name.trim())
        .or_else(alike)
        .ok_or_else(|| {
            let near = nearest(name, names.iter().map(String::as_str)).unwrap_or_default();
            Problem::new(format!("there is no column {}", quoted(name)))
                .help(format!("did you mean {}?", quoted(near)))
        })
}
