//! The list of variants.

use egui::Ui;

use crate::app::widgets::{ShareRow, style};
use crate::filter::Filters;
use crate::log::{ActivityId, Log, Variant};
use crate::support::human::counted;

/// The steps that a tooltip lists.
const MAX_STEPS: usize = 24;

pub(crate) fn show(ui: &mut Ui, log: &Log, filters: &mut Filters, rows_in_sight: f32) {
    crate::app::panels::filters::list(ui, log.variants().len(), rows_in_sight, 0, |index, row| {
        let variant = &log.variants()[index];
        let sequence = || log.names(&variant.activities);
        let name = format!("{}.  {}", index + 1, summary(log, index));
        let is_checked = filters
            .variants()
            .is_some_and(|chosen| chosen.contains(&sequence()));
        row.col(|ui| {
            let row = ShareRow {
                name: &name,
                cases: variant.cases,
                all_cases: log.case_count() as u64,
            };
            if row
                .checkbox(ui, is_checked, &format!("Variant {}", index + 1))
                .on_hover_ui(|ui| steps(ui, log, variant))
                .clicked()
            {
                filters.toggle_variant(sequence());
            }
        });
    });
}

/// What a variant does more and less often than the most frequent one.
fn summary(log: &Log, index: usize) -> String {
    let [main, own] = [0, index].map(|index| log.variants()[index].activities.as_slice());
    let surplus = |these: &[ActivityId], those: &[ActivityId], sign: &str| {
        let mut spare = vec![0_u32; log.activities().len()];
        those
            .iter()
            .for_each(|activity| spare[activity.index()] += 1);
        let mut extra: Vec<ActivityId> = these.to_vec();
        extra.retain(|activity| {
            let left = &mut spare[activity.index()];
            std::mem::replace(left, left.saturating_sub(1)) == 0
        });
        let times = |run: &[ActivityId]| {
            if run.len() > 1 {
                format!(" ×{}", run.len())
            } else {
                String::new()
            }
        };
        extra
            .chunk_by(|a, b| a == b)
            .take(3)
            .map(|run| format!("{sign} {}{}", log.name(run[0]), times(run)))
            .collect::<Vec<String>>()
    };
    let changes = [surplus(own, main, "+"), surplus(main, own, "−")].concat();
    match index {
        0 => format!("Most frequent, {}", counted(own.len() as u64, "step")),
        _ if changes.is_empty() => "The same in another order".to_owned(),
        _ => changes.join("  "),
    }
}

fn steps(ui: &mut Ui, log: &Log, variant: &Variant) {
    ui.spacing_mut().item_spacing.y = 2.0;
    ui.label(style::strong(counted(variant.cases, "case")));
    for &activity in variant.activities.iter().take(MAX_STEPS) {
        ui.label(format!("↓ {}", style::display_text(log.name(activity))));
    }
    if variant.activities.len() > MAX_STEPS {
        ui.weak(format!(
            "and {}",
            counted((variant.activities.len() - MAX_STEPS) as u64, "more step")
        ));
    }
}
