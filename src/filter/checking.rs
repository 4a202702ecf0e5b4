//! The model that the cases are checked against, and the conditions on the result.
//!
//! A check takes long and can fail, so it is not made here. The caller makes it, and turns each
//! condition into the cases that meet it.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use fixedbitset::FixedBitSet;

use super::{Filter, FilterStage, Filters, SetupKind};
use crate::conformance::{ConformanceCondition, ReferenceModel, StepLink};

pub(crate) const NEEDS_MODEL: &str = "a filter on conformance needs a model to check against";

/// Takes the steps that reshape the cases before they are checked, and a condition.
type CasesOfCondition<'a, E> =
    dyn FnMut(&Filters, &ConformanceCondition) -> Result<FixedBitSet, E> + 'a;

impl Filters {
    /// Returns the model, if one is switched on. Of several, the last counts.
    pub(crate) fn model(&self) -> Option<&Arc<ReferenceModel>> {
        self.iter().rev().find_map(|filter| match filter {
            Filter::Model { model } => Some(model),
            _ => None,
        })
    }

    pub(crate) fn set_model(&mut self, model: ReferenceModel) {
        let model = Arc::new(model);
        self.replace_setup(SetupKind::Model, [Filter::Model { model }]);
    }

    /// Switches the model off, or on again.
    pub(crate) fn switch_model(&mut self) {
        let steps = self.setup(SetupKind::Model).into_iter();
        self.replace_setup(SetupKind::Model, steps.map(Filter::switched_on_or_off));
    }

    /// Returns the steps that change which events are checked. A check is always of activities.
    pub(crate) fn checked_steps(&self) -> Self {
        self.of_stage(FilterStage::Events).without_perspective()
    }

    /// Removes a perspective, and with it the step that joins the repeats of its nodes.
    pub(crate) fn without_perspective(mut self) -> Self {
        if self.perspective().is_some() {
            self.retain(|step| !matches!(step, Filter::Perspective { .. } | Filter::JoinRepeats));
        }
        self
    }

    /// Returns the filter that keeps the cases which meet the condition as they are checked now.
    pub(crate) fn on_checked_events(&self, condition: ConformanceCondition) -> Filter {
        Filter::Conformance { condition }.after(self.checked_steps())
    }

    /// Replaces each condition on conformance with the cases that meet it.
    pub(crate) fn with_checked_cases<E>(
        &self,
        cases_of: &mut CasesOfCondition<'_, E>,
    ) -> Result<Self, E> {
        let mut filters = self.clone();
        for filter in filters.iter_mut() {
            filter.insert_checked_cases(&Self::default(), cases_of)?;
        }
        Ok(filters)
    }

    pub(crate) fn switch_off_conditions_without_model(&mut self) {
        if self.model().is_some() {
            return;
        }
        for filter in self.iter_mut().filter(|filter| filter.needs_model()) {
            *filter = filter.clone().switched_on_or_off();
        }
    }
}

impl Filter {
    pub(crate) fn needs_model(&self) -> bool {
        match self {
            Self::Conformance { .. } => true,
            Self::AfterReshaping { filter, .. } => filter.needs_model(),
            Self::NotAll { filters } => filters.iter().any(Self::needs_model),
            _ => false,
        }
    }

    fn insert_checked_cases<E>(
        &mut self,
        outer_steps: &Filters,
        cases_of: &mut CasesOfCondition<'_, E>,
    ) -> Result<(), E> {
        match self {
            Self::Conformance { condition } => {
                let cases = Arc::new(cases_of(outer_steps, condition)?);
                *self = Self::KnownCases { cases };
            }
            Self::AfterReshaping { steps, filter } if filter.needs_model() => {
                let steps = Filters([outer_steps.as_slice(), steps].concat());
                filter.insert_checked_cases(&steps.checked_steps(), cases_of)?;
                if matches!(**filter, Self::KnownCases { .. }) {
                    *self = (**filter).clone();
                }
            }
            Self::NotAll { filters } => {
                for filter in filters {
                    filter.insert_checked_cases(outer_steps, cases_of)?;
                }
            }
            _ => {}
        }
        Ok(())
    }

    /// Gives a model's links to each activity that a linked one has become.
    pub(super) fn follow_renaming_in_links(
        &mut self,
        successors: &BTreeMap<String, BTreeSet<String>>,
    ) {
        let renamed = |links: &BTreeSet<StepLink>| {
            let mut new_links = BTreeSet::new();
            for StepLink { activity, step } in links {
                let unchanged = BTreeSet::from([activity.clone()]);
                for name in successors.get(activity).unwrap_or(&unchanged) {
                    new_links.insert(StepLink {
                        activity: name.clone(),
                        step: step.clone(),
                    });
                }
            }
            new_links
        };
        match self {
            Self::Off { filter } => filter.follow_renaming_in_links(successors),
            Self::Model { model } => {
                let links = &mut Arc::make_mut(model).links;
                links.added = renamed(&links.added);
                links.refused = renamed(&links.refused);
            }
            _ => {}
        }
    }
}
