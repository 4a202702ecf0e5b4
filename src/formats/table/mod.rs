//! Tables with one event to a row, whatever file they come in.

mod columns;
pub(super) mod delimited;
mod numbers;
pub(super) mod parquet;
mod roles;
mod sample;
#[cfg(test)]
mod tests;
pub(super) mod workbook;

use unicode_normalization::UnicodeNormalization;

use self::columns::Columns;
use self::sample::{Row, SAMPLE_ROWS, Sample};
use super::batch::{Batch, Oddity};
use super::times::{TimeColumn, TimeReader};
use super::{Import, ImportOptions, Problem};
use crate::log::{Report, Roles, ValueKind};
use crate::support::human::quoted;
use crate::support::job::Job;

/// A table whose first rows have been looked at.
pub(super) struct Table<'a> {
    plan: Plan,
    rows: Rows<'a>,
    report: Report,
    /// Of a workbook.
    #[cfg(feature = "window")]
    pub(super) sheets: Vec<String>,
}

/// All of them, the title and the header too.
enum Rows<'a> {
    Delimited(delimited::Delimited<'a>),
    Cells(Box<dyn Iterator<Item = Result<Row, Problem>> + 'a>),
}

/// How each row becomes an event.
struct Plan {
    sample: Sample,
    columns: Columns,
    reader: TimeReader,
    /// The columns that are kept as they are.
    attributes: Vec<usize>,
    last_heading_line: u64,
}

impl<'a> Table<'a> {
    fn new(
        first_rows: Vec<Row>,
        rows: Rows<'a>,
        options: &ImportOptions,
        mut report: Report,
    ) -> Result<Self, Problem> {
        let reader = TimeReader::new(options)?;
        let sample = Sample::new(first_rows, &reader)?;
        let columns = Columns::find(&sample, options, &reader)?;
        match &sample.header {
            None => report.guess("header", "none"),
            Some(header) if sample.has_title => {
                report.guess("header", format!("line {}", header.line))
            }
            Some(_) => {}
        }
        let guessed = [
            ("case", columns.case.filter(|_| options.case.is_none())),
            (
                "activity",
                columns
                    .activity
                    .first()
                    .copied()
                    .filter(|_| options.activity.is_empty()),
            ),
            (
                "start",
                columns.times[0].filter(|_| options.start.is_none()),
            ),
            ("start's time of day", columns.clocks[0]),
            ("time", columns.times[1].filter(|_| options.time.is_none())),
            ("time of day", columns.clocks[1]),
            (
                "transition",
                columns.transition.filter(|_| options.transition.is_none()),
            ),
            (
                "resource",
                columns.resource.filter(|_| options.resource.is_none()),
            ),
        ];
        for (role, column) in guessed {
            column.inspect(|&column| report.guess(role, quoted(&sample.names[column])));
        }
        for (role, column) in [&roles::CASE, &roles::ACTIVITY].into_iter().zip(guessed) {
            if let Some(name) = column
                .1
                .map(|column| &sample.names[column])
                .filter(|name| role.fit(name).is_none())
            {
                report.warnings.push(format!(
                    "took column {} for the {} by its values; is that right?",
                    quoted(name),
                    role.name
                ));
            }
        }
        let has_text_role = |column: usize| {
            [columns.case, columns.tie_break, columns.transition].contains(&Some(column))
                || columns.activity.contains(&column)
        };
        let is_time = |column: usize| {
            columns
                .times
                .iter()
                .chain(&columns.clocks)
                .any(|&time| time == Some(column))
        };
        let attributes = (0..sample.names.len())
            .filter(|&column| !is_time(column) || has_text_role(column))
            .collect();
        let plan = Plan {
            last_heading_line: sample.last_heading_line(),
            sample,
            columns,
            reader,
            attributes,
        };
        Ok(Self {
            plan,
            rows,
            report,
            #[cfg(feature = "window")]
            sheets: Vec::new(),
        })
    }

    fn of_cells(
        rows: impl Iterator<Item = Result<Row, Problem>> + 'a,
        options: &ImportOptions,
        report: Report,
    ) -> Result<Self, Problem> {
        let is_blank = |row: &Row| row.cells.iter().all(String::is_empty);
        let mut rows = rows.filter(move |row| !row.as_ref().is_ok_and(is_blank));
        let first_rows: Vec<Row> = rows.by_ref().take(SAMPLE_ROWS).collect::<Result<_, _>>()?;
        Self::new(
            first_rows.clone(),
            Rows::Cells(Box::new(first_rows.into_iter().map(Ok).chain(rows))),
            options,
            report,
        )
    }

    pub(super) fn read(self, options: &ImportOptions, job: &Job) -> Result<Import, Problem> {
        let Self {
            plan, rows, report, ..
        } = self;
        plan.lack().map_or(Ok(()), Err)?;
        let roles = plan.roles(options);
        let mut all = plan.batch();
        match rows {
            Rows::Delimited(text) => text.read(&plan, |batch| {
                all.append(batch);
                all.check_limits(&roles.activity)
            })?,
            Rows::Cells(rows) => {
                for row in rows {
                    let row = row?;
                    plan.add(&mut all, row.line, row.cells.len(), |column| {
                        row.cell(column)
                    })?;
                    job.check()?;
                    all.check_limits(&roles.activity)?;
                }
            }
        }
        for column in &mut all.table.event_attributes.columns {
            if *column.key != roles.case && !roles.activity.contains(&column.key) {
                numbers::recognise(column);
            } else if !column.values.iter().all(str::is_ascii) {
                // Two names that look exactly alike are one, however they were typed.
                column.respell(|name| name.replace('\u{a0}', " ").nfc().collect());
            }
        }
        all.finish(&roles, plan.time_names(), report, job)
    }

    #[cfg(any(test, feature = "window"))]
    pub(super) fn preview(self, options: &ImportOptions) -> super::preview::Parts {
        let Self {
            plan,
            mut report,
            sheets,
            ..
        } = self;
        let (roles, mut times) = (plan.roles(options), <[TimeColumn; 2]>::default());
        for (event, row) in plan.sample.rows.iter().enumerate() {
            plan.add_times(&mut times, event, row.line, |column| row.cell(column));
        }
        let times = super::times::finish(times, plan.time_names(), &mut report);
        let (time_names, lack) = (plan.time_names().map(str::to_owned), plan.lack());
        let rows = plan.sample.rows.into_iter().map(|row| row.cells).collect();
        super::preview::Parts {
            names: plan.sample.names,
            rows,
            roles,
            time_names,
            times,
            lack,
            report,
            sheets,
            classifiers: None,
        }
    }
}

impl Plan {
    fn lack(&self) -> Option<Problem> {
        self.columns.lack(&self.sample.names)
    }

    fn roles(&self, options: &ImportOptions) -> Roles {
        let (columns, name) = (&self.columns, |column: usize| {
            self.sample.names[column].clone()
        });
        Roles {
            case: columns.case.map(name).unwrap_or_default(),
            activity: columns.activity.iter().copied().map(name).collect(),
            transition: columns.transition.map(name),
            instance: columns.instance.map(name),
            resource: columns.resource.map(name),
            tie_break: columns.tie_break.map(name),
            lifecycle: options.lifecycle,
        }
    }

    fn time_names(&self) -> [&str; 2] {
        self.columns
            .times
            .map(|column| column.map_or("", |column| &self.sample.names[column]))
    }

    /// Its columns are those of `attributes`, in that order.
    fn batch(&self) -> Batch {
        let mut batch = Batch::default();
        for &column in &self.attributes {
            batch
                .table
                .event_attributes
                .column(&self.sample.names[column], ValueKind::Text);
        }
        batch
    }

    /// `cell` is trimmed, and empty beyond the row's `width`.
    #[inline]
    fn add<'c>(
        &self,
        batch: &mut Batch,
        line: u64,
        width: usize,
        cell: impl Fn(usize) -> &'c str,
    ) -> Result<(), Problem> {
        let (columns, known) = (&self.columns, self.sample.names.len());
        let case = columns.case.unwrap_or(0);
        if line <= self.last_heading_line {
            return Ok(());
        } else if cell(case).is_empty()
            || columns
                .activity
                .iter()
                .all(|&column| cell(column).is_empty())
        {
            // A rule under the header, or the mark that ends a DOS file, is no row.
            if (0..width).any(|column| cell(column).contains(char::is_alphanumeric)) {
                batch.note(Oddity::IncompleteRow, line);
            }
            return Ok(());
        } else if self.sample.header.as_ref().is_some_and(|header| {
            header.cell(case) == cell(case)
                && (0..known).all(|column| header.cell(column) == cell(column))
        }) {
            batch.note(Oddity::RepeatedHeader, line);
            return Ok(());
        }
        let event = batch.table.add_event(line);
        for (attribute, &column) in batch
            .table
            .event_attributes
            .columns
            .iter_mut()
            .zip(&self.attributes)
        {
            let value = cell(column);
            if !value.is_empty() {
                attribute.set(event, value);
            }
        }
        let has_time = self.add_times(&mut batch.times, event, line, &cell);
        if (known..width).any(|column| !cell(column).is_empty()) {
            // A time in its place shows that the cells before it have not slipped.
            let last_time = columns.times.iter().max().copied().flatten();
            if !has_time
                || columns
                    .activity
                    .iter()
                    .chain([&case])
                    .any(|&column| Some(column) > last_time)
            {
                let cause = format!("the row has {width} cells, and the header only {known}");
                return Err(Problem::new(cause)
                    .on_line(line)
                    .help("put a value that holds the delimiter in double quotes"));
            }
            batch.note(Oddity::LongRow, line);
        }
        Ok(())
    }

    /// Says whether every time column has one.
    #[inline]
    fn add_times<'c>(
        &self,
        times: &mut [TimeColumn; 2],
        event: usize,
        line: u64,
        cell: impl Fn(usize) -> &'c str,
    ) -> bool {
        let mut has_all = true;
        for ((times, date), clock) in times
            .iter_mut()
            .zip(self.columns.times)
            .zip(self.columns.clocks)
        {
            let Some(date) = date.map(&cell) else {
                continue;
            };
            has_all &= match clock
                .map(&cell)
                .filter(|clock| !clock.is_empty() && !super::times::is_missing(date))
            {
                Some(clock) => times.set(event, &format!("{date} {clock}"), line, &self.reader),
                None => times.set(event, date, line, &self.reader),
            };
        }
        has_all
    }
}
