//! Notices for what a change of the filters does besides what the user has asked for.

use crate::app::pages::Page;
use crate::app::state::Notice;
use crate::filter::{Filter, FilterStage, Filters, NEEDS_MODEL};
use crate::support::human::counted;

/// Compares the filters of each pane with those of the frame before.
#[derive(Default)]
pub(super) struct SideEffects {
    filters: Vec<Filters>,
}

impl SideEffects {
    pub(super) fn notice(&mut self, page: Option<&Page>) -> Option<Notice> {
        let panes = page.map(Page::request).unwrap_or_default().panes;
        let now = panes.into_iter().map(|pane| pane.view.filters).collect();
        let before = std::mem::replace(&mut self.filters, now);
        let mut pairs = before.iter().zip(&self.filters);
        pairs.find_map(|(before, now)| {
            changed_time_basis_warning(before, now)
                .or(expanded_activity_warning(before, now))
                .or(removed_model_warning(before, now))
        })
    }
}

fn changed_time_basis_warning(before: &Filters, now: &Filters) -> Option<Notice> {
    let is_working = now.calendar().is_some();
    if before.calendar().is_some() == is_working {
        return None;
    }
    let conditions = now.of_stage(FilterStage::Cases);
    if conditions != before.of_stage(FilterStage::Cases)
        || !conditions.iter().any(Filter::limits_a_duration)
    {
        return None;
    }
    let time = if is_working { "working" } else { "clock" };
    let detail = format!("their limits keep their hours, which are now {time} time");
    Some(Notice::with_warnings(
        "The filters on durations may now keep other cases",
        &[detail],
    ))
}

fn expanded_activity_warning(before: &Filters, now: &Filters) -> Option<Notice> {
    if before.new_names() == now.new_names() {
        return None;
    }
    let was_on = |filter: &&Filter| {
        filter.stage() != FilterStage::Preparation && before.contains(filter.switched_on())
    };
    let count = now
        .iter()
        .filter(|filter| !filter.is_on())
        .filter(was_on)
        .count() as u64;
    let detail = "a filter can't name a merged activity once that is expanded".to_owned();
    (count > 0).then(|| {
        Notice::with_warnings(
            format!("Switched off {}", counted(count, "filter")),
            &[detail],
        )
    })
}

fn removed_model_warning(before: &Filters, now: &Filters) -> Option<Notice> {
    let is_switched_off = |filter: &&Filter| {
        filter.needs_model() && now.contains(&(*filter).clone().switched_on_or_off())
    };
    let count = before.iter().filter(is_switched_off).count() as u64;
    let detail = NEEDS_MODEL.to_owned();
    (count > 0 && now.model().is_none()).then(|| {
        Notice::with_warnings(
            format!("Switched off {}", counted(count, "filter")),
            &[detail],
        )
    })
}
