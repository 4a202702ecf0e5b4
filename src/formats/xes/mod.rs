//! XES (IEEE 1849) and MXML, streamed.
//!
//! Only an event's or a trace's own attributes count: nested ones, lists and the defaults under
//! `<global>`, which tools fill with placeholders such as `UNKNOWN`, are passed over.

mod chunk_reader;
mod mxml;
mod scanner;
#[cfg(test)]
mod tests;
mod traces;

use std::cell::RefCell;

use quick_xml::events::BytesStart;

use self::traces::{Clock, Traces};
use super::batch::Batch;
use super::chunks::{CHUNK_LENGTH, Chunk, Chunks};
use super::times::TimeReader;
use super::xml::{self, Tag, XmlReader};
use super::{Import, ImportOptions, Problem, text};
use crate::log::{Report, Roles};
use crate::support::human::{nearest, quoted};
use crate::support::job::Job;
use crate::support::pipeline;

pub(super) const NAME: &str = "concept:name";
pub(super) const TIME: &str = "time:timestamp";
/// Where pm4py keeps the start of a step that is one event.
pub(super) const START: &str = "start_timestamp";
pub(super) const RESOURCE: &str = "org:resource";
pub(super) const TRANSITION: &str = "lifecycle:transition";
const INSTANCE: &str = "concept:instance";
/// These children of `<log>` mark an object-centric log.
const OCEL_ELEMENTS: [&str; 4] = ["events", "objects", "object-types", "event-types"];

/// A name, and the keys that it joins.
pub(crate) type Classifier = (String, Vec<String>);

/// A file whose outermost start tag has been read.
pub(super) struct XmlLog<'a> {
    pub(super) xml: XmlReader<'a>,
    pub(super) is_mxml: bool,
    pub(super) report: Report,
}

#[derive(Clone, Copy)]
enum Extent {
    /// With the length of the chunks for the fast way, if it is to be taken.
    Whole(Option<usize>),
    #[cfg(any(test, feature = "window"))]
    Events(usize),
}

impl XmlLog<'_> {
    pub(super) fn read(self, options: &ImportOptions, job: &Job) -> Result<Import, Problem> {
        self.read_in_chunks(options, Some(CHUNK_LENGTH), job)
    }

    fn read_in_chunks(
        mut self,
        options: &ImportOptions,
        length: Option<usize>,
        job: &Job,
    ) -> Result<Import, Problem> {
        let clock = clock(options)?;
        let (batch, classifiers) = self.events(options, &clock, Extent::Whole(length))?;
        let roles = roles(options, &classifiers, &batch);
        lack(options, &roles, &batch).map_or(Ok(()), Err)?;
        if options
            .case
            .as_deref()
            .is_some_and(|case| !["", NAME, "case:concept:name"].contains(&case))
        {
            self.report
                .warnings
                .push("--case is not used: the cases of this log are its traces".to_owned());
        }
        if options.start.is_none() && !batch.times[0].is_blank() {
            self.report.guess("start", quoted(START));
        }
        batch.finish(
            &roles,
            clock.keys.each_ref().map(String::as_str),
            self.report,
            job,
        )
    }

    #[cfg(any(test, feature = "window"))]
    pub(super) fn preview(
        mut self,
        options: &ImportOptions,
    ) -> Result<super::preview::Parts, Problem> {
        // The times are read as plain attributes first, so that the grid can show them as they are written.
        let untimed = Clock {
            keys: Default::default(),
            reader: TimeReader::default(),
        };
        let (mut batch, classifiers) = self.events(options, &untimed, Extent::Events(1_000))?;
        let (Clock { keys, reader }, table) = (clock(options)?, &batch.table);
        let mut columns: Vec<_> = table.event_attributes.columns.iter().collect();
        columns.sort_by_key(|column| [NAME, TIME].map(|key| column.key != key));
        let cells = |event: usize| {
            columns
                .iter()
                .map(|column| column.value(event).unwrap_or_default().to_owned())
                .collect()
        };
        for (times, column) in batch
            .times
            .iter_mut()
            .zip(keys.each_ref().map(|key| table.event_attributes.named(key)))
        {
            for (event, text) in
                (0..table.len()).filter_map(|event| Some((event, column?.value(event)?)))
            {
                times.set(event, text.trim(), table.line(event), &reader);
            }
        }
        let roles = roles(options, &classifiers, &batch);
        Ok(super::preview::Parts {
            names: columns.iter().map(|column| column.key.clone()).collect(),
            rows: (0..table.len()).map(cells).collect(),
            lack: lack(options, &roles, &batch).filter(|_| table.len() < 1_000),
            times: super::times::finish(
                batch.times,
                keys.each_ref().map(String::as_str),
                &mut self.report,
            ),
            roles,
            time_names: keys,
            report: self.report,
            sheets: Vec::new(),
            classifiers: Some(classifiers),
        })
    }

    fn events(
        &mut self,
        options: &ImportOptions,
        clock: &Clock,
        extent: Extent,
    ) -> Result<(Batch, Vec<Classifier>), Problem> {
        let activity = if options.activity.is_empty() {
            vec![NAME.to_owned()]
        } else {
            options.activity.clone()
        };
        let goes_on = |traces: &Traces<'_>| match extent {
            Extent::Whole(_) => traces.batch.check_limits(&activity).map(|()| true),
            #[cfg(any(test, feature = "window"))]
            Extent::Events(enough) => Ok(traces.batch.table.len() < enough),
        };
        let (xml, mut traces, mut classifiers, mut buffer) =
            (&mut self.xml, Traces::new(clock), Vec::new(), Vec::new());
        if self.is_mxml {
            return mxml::read(xml, &mut traces, goes_on).map(|()| (traces.batch, classifiers));
        }
        loop {
            let (depth, tag) = (xml.depth(), xml.next(&mut buffer)?);
            if let Tag::Open(element) | Tag::Empty(element) = &tag {
                let line = xml.line();
                open(element, depth, line, &mut traces, &mut classifiers)
                    .map_err(|problem| problem.on_line(line))?;
            }
            let has_trace_ended =
                matches!(tag, Tag::Empty(_) | Tag::Close) && traces.close(xml.depth());
            if matches!(tag, Tag::EndOfFile) || (has_trace_ended && !goes_on(&traces)?) {
                return Ok((traces.batch, classifiers));
            } else if has_trace_ended
                && traces.batch.table.traces == 1
                && let Extent::Whole(Some(length)) = extent
            {
                scan_traces(xml, length, clock, |batch| {
                    traces.batch.append(batch);
                    goes_on(&traces).map(drop)
                })?;
            }
        }
    }
}

/// Reads on all cores for as long as the chunks can be read alone, and hands what is left back to `xml`.
fn scan_traces(
    xml: &mut XmlReader<'_>,
    length: usize,
    clock: &Clock,
    mut take: impl FnMut(Batch) -> Result<(), Problem>,
) -> Result<(), Problem> {
    let (line, unread) = (xml.line(), RefCell::new(None::<Chunk>));
    let mut chunks = Chunks::new(xml.bytes(), line, length);
    pipeline::in_order(
        || {
            if unread.borrow().is_some() {
                Ok(None)
            } else {
                chunks.next(|chunk, _| Ok(scanner::last_trace_end(&chunk.bytes)))
            }
        },
        |chunk| {
            let batch = scanner::scan(&chunk, clock).or_else(|| chunk_reader::read(&chunk, clock));
            (batch, chunk)
        },
        |(batch, chunk)| {
            match (&mut *unread.borrow_mut(), batch) {
                (None, Some(batch)) => take(batch)?,
                (Some(earlier), _) => earlier.bytes.extend(chunk.bytes),
                (first, None) => *first = Some(chunk),
            }
            Ok(())
        },
    )?;
    let rest = chunks.into_rest();
    let mut unread = unread.into_inner().unwrap_or(Chunk {
        bytes: Vec::new(),
        line: rest.line,
    });
    unread.bytes.extend(rest.bytes);
    xml.put_back(unread);
    Ok(())
}

fn open(
    element: &BytesStart<'_>,
    depth: usize,
    line: u64,
    traces: &mut Traces<'_>,
    classifiers: &mut Vec<Classifier>,
) -> Result<(), Problem> {
    let name = element.local_name();
    match (depth, name.as_ref()) {
        (1, name) if OCEL_ELEMENTS.contains(&name) => Err(text::object_centric()),
        (1, "classifier") => {
            if let [Some(name), Some(keys)] = xml::attributes(element, ["name", "keys"])? {
                classifiers.push((
                    name.into_owned(),
                    shlex::split(&keys).unwrap_or_else(|| vec![keys.into_owned()]),
                ));
            }
            Ok(())
        }
        _ => traces.open_tag(element, depth, || line),
    }
}

/// Whether a child of `<log>` says something about the whole log, which one chunk cannot record.
fn describes_whole_log(name: &str) -> bool {
    name == "classifier" || OCEL_ELEMENTS.contains(&name)
}

fn clock(options: &ImportOptions) -> Result<Clock, Problem> {
    let time = options.time.as_deref().unwrap_or(TIME);
    let start = options
        .start
        .as_deref()
        .unwrap_or(if time == START { "" } else { START });
    Ok(Clock {
        keys: [start, time].map(str::to_owned),
        reader: TimeReader::new(options)?,
    })
}

fn roles(options: &ImportOptions, classifiers: &[Classifier], batch: &Batch) -> Roles {
    let has = |key: &str| batch.table.event_attributes.named(key).is_some();
    let keys_of = |name: &String| match classifiers
        .iter()
        .find(|(other, _)| other == name)
        .filter(|_| !has(name))
    {
        // Older tools don't quote a key that has a space in it.
        Some((_, keys)) if has(&keys.join(" ")) => vec![keys.join(" ")],
        Some((_, keys)) => keys.clone(),
        None => vec![name.clone()],
    };
    let key = |asked: &Option<String>, usual: &str| {
        Some(asked.clone().unwrap_or(usual.to_owned())).filter(|key| !key.is_empty())
    };
    Roles {
        case: NAME.to_owned(),
        activity: if options.activity.is_empty() {
            vec![NAME.to_owned()]
        } else {
            options.activity.iter().flat_map(keys_of).collect()
        },
        transition: key(&options.transition, TRANSITION),
        instance: Some(INSTANCE.to_owned()),
        resource: key(&options.resource, RESOURCE),
        tie_break: key(&options.tie_break, ""),
        lifecycle: options.lifecycle,
    }
}

/// A key that is needed or was asked for, and that no event has.
fn lack(options: &ImportOptions, roles: &Roles, batch: &Batch) -> Option<Problem> {
    let attributes = &batch.table.event_attributes;
    let asked = [
        (&options.transition, "transition"),
        (&options.resource, "resource"),
        (&options.tie_break, "tie-break"),
    ];
    let asked = asked
        .into_iter()
        .filter_map(|(key, flag)| Some((key.as_ref()?, flag)));
    let absent = roles
        .activity
        .iter()
        .map(|key| (key, "activity"))
        .chain(asked)
        .filter(|(key, _)| attributes.named(key).is_none());
    let times = [(&options.start, "start"), (&options.time, "time")]
        .into_iter()
        .zip(&batch.times);
    let blank = times
        .filter(|(_, times)| times.is_blank())
        .filter_map(|((key, flag), _)| Some((key.as_ref()?, flag)));
    let (key, flag) = absent
        .chain(blank)
        .find(|(key, _)| !key.is_empty() && batch.table.len() > 0)?;
    let near = nearest(
        key,
        attributes.columns.iter().map(|column| column.key.as_str()),
    );
    let hint = near
        .map(|near| format!(", such as {}", quoted(near)))
        .unwrap_or_default();
    Some(
        Problem::new(format!("no event has the attribute {}", quoted(key))).settled_by(
            format!("pass --{flag} with another key{hint}"),
            "Choose the role above the attribute that has it.",
        ),
    )
}
