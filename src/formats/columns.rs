//! Which column of a table plays which role.

use super::{ImportOptions, Problem};
use crate::log::Report;
use crate::support::human::{nearest, quoted};

/// A role, with the headers that usually name it: likeliest first, in lower case and letters only.
struct Role {
    name: &'static str,
    flag: &'static str,
    usual: &'static [&'static str],
}

const CASE: Role = Role {
    name: "case",
    flag: "--case",
    usual: &["caseconceptname", "caseid", "case", "casekey", "casenumber", "casename", "traceid", "trace"],
};
const ACTIVITY: Role = Role {
    name: "activity",
    flag: "--activity",
    usual: &["conceptname", "activity", "activityname", "eventname", "event", "task", "taskname", "action", "step"],
};
const TIME: Role = Role {
    name: "time",
    flag: "--time",
    usual: &[
        "timetimestamp",
        "completetimestamp",
        "endtimestamp",
        "completetime",
        "endtime",
        "enddate",
        "complete",
        "end",
        "timestamp",
        "eventtimestamp",
        "eventtime",
        "datetime",
        "time",
        "date",
    ],
};
const START: Role =
    Role { name: "start", flag: "--start", usual: &["starttimestamp", "starttime", "startdate", "start"] };
const TRANSITION: Role =
    Role { name: "transition", flag: "--transition", usual: &["lifecycletransition", "lifecycle", "transition"] };

#[derive(Debug)]
pub(super) struct Columns {
    pub(super) case: usize,
    pub(super) activity: Vec<usize>,
    pub(super) time: Option<usize>,
    pub(super) start: Option<usize>,
    pub(super) transition: Option<usize>,
    pub(super) instance: Option<usize>,
}

impl Columns {
    pub(super) fn find(header: &[String], options: &ImportOptions, report: &mut Report) -> Result<Self, Problem> {
        let singles = [&options.case, &options.time, &options.start, &options.transition];
        let chosen = singles.into_iter().flatten().chain(&options.activity);
        let taken = chosen.map(|name| column_named(header, name)).collect::<Result<Vec<usize>, Problem>>()?;
        let mut column = |role: &Role, chosen: Option<&String>| match chosen {
            Some(name) => column_named(header, name).map(Some),
            None => Ok(guess(header, role, &taken).inspect(|&index| {
                report.guesses.push(format!("{}: column {}", role.name, quoted(&header[index])));
            })),
        };
        let case = column(&CASE, options.case.as_ref())?.ok_or_else(|| no_column(header, &CASE))?;
        let mut activity =
            vec![column(&ACTIVITY, options.activity.first())?.ok_or_else(|| no_column(header, &ACTIVITY))?];
        for further in options.activity.iter().skip(1) {
            activity.push(column_named(header, further)?);
        }
        Ok(Self {
            case,
            activity,
            start: column(&START, options.start.as_ref())?,
            time: column(&TIME, options.time.as_ref())?,
            transition: column(&TRANSITION, options.transition.as_ref())?,
            instance: header.iter().position(|name| letters(name) == "conceptinstance"),
        })
    }
}

/// Joins the parts of an activity's name with `+`. The name is empty if all its parts are blank.
pub(super) fn join_activity<'a>(parts: impl Iterator<Item = &'a str>, name: &mut String) {
    name.clear();
    let mut is_blank = true;
    for (index, part) in parts.enumerate() {
        if index > 0 {
            name.push('+');
        }
        name.push_str(part);
        is_blank &= part.trim().is_empty();
    }
    if is_blank {
        name.clear();
    }
}

fn letters(name: &str) -> String {
    name.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

fn guess(header: &[String], role: &Role, taken: &[usize]) -> Option<usize> {
    let free = || (0..header.len()).filter(|index| !taken.contains(index));
    role.usual.iter().find_map(|usual| free().find(|&index| letters(&header[index]) == *usual))
}

fn column_named(header: &[String], name: &str) -> Result<usize, Problem> {
    header.iter().position(|other| other == name.trim()).ok_or_else(|| {
        let near = nearest(name, header.iter().map(String::as_str)).unwrap_or_default();
        Problem::new(format!("there is no column {}", quoted(name))).help(format!("did you mean {}?", quoted(near)))
    })
}

fn no_column(header: &[String], role: &Role) -> Problem {
    if let [only] = header
        && only.contains([';', '\t', '|'])
    {
        return Problem::new("its columns are not separated by commas").help("save it as comma-separated CSV");
    }
    let names: Vec<String> = header.iter().take(20).map(|name| quoted(name)).collect();
    Problem::new(format!("no column is named like the {}", role.name)).help(format!(
        "pass {} with one of {}",
        role.flag,
        names.join(", ")
    ))
}
