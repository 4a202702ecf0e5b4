//! Sums up the alignments of some cases: in all, and on the model.

use std::collections::BTreeMap;

use fixedbitset::FixedBitSet;

use super::search::AlignmentMove;
use super::{Deviation, DeviationKind, LogCheck};
use crate::graph::{Frequency, GraphElement, NodeId};
use crate::support::human::{counted, number, share};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct ConformanceTotals {
    pub(crate) cases: u64,
    pub(crate) fitting_cases: u64,
    pub(crate) events: u64,
    pub(crate) total_cost: u64,
    /// The cost of a case without events.
    pub(crate) shortest_run: u32,
}

/// The numbers of cases that deviate at one step.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct StepDeviations {
    /// These cases deviate there in any way.
    pub(crate) cases: u64,
    pub(crate) skipped: u64,
    /// These cases have an event for the step, but too early or too late.
    pub(crate) out_of_order: u64,
    /// These cases have an event for the step that the model does not allow.
    pub(crate) extra: u64,
    /// Whether another step would have done as well as this one.
    pub(crate) has_alternatives: bool,
}

/// A variant, and the number of selected cases that follow it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct VariantCases {
    pub(crate) index: usize,
    pub(crate) cases: u64,
}

impl ConformanceTotals {
    /// Returns 1 minus the cost as a share of that of the worst alignments, or `None` for no cases.
    pub(crate) fn fitness(&self) -> Option<f64> {
        let worst_cost = self.events + self.cases * u64::from(self.shortest_run);
        let cost_share = self.total_cost as f64 / worst_cost.max(1) as f64;
        (self.cases > 0).then_some(1.0 - cost_share)
    }

    pub(crate) fn fitness_text(&self) -> String {
        self.fitness().map_or("none".to_owned(), format_fitness)
    }

    pub(crate) fn sentence(&self) -> String {
        format!(
            "{} of {} fit the model ({}); fitness {}",
            number(self.fitting_cases),
            counted(self.cases, "case"),
            share(self.fitting_cases, self.cases),
            self.fitness_text()
        )
    }
}

/// Only a perfect fit reads 1.000.
pub(crate) fn format_fitness(fitness: f64) -> String {
    let highest = if fitness < 1.0 { 0.999 } else { 1.0 };
    format!("{:.3}", fitness.min(highest))
}

impl LogCheck {
    /// Returns the variants that these cases have, in the order of the whole log.
    pub(crate) fn selected_variants(&self, cases: &FixedBitSet) -> Vec<VariantCases> {
        let mut counts = vec![0; self.variants.len()];
        for case in cases.ones() {
            counts[self.variant_of(case)] += 1;
        }
        let variants = counts.into_iter().enumerate();
        variants
            .map(|(index, cases)| VariantCases { index, cases })
            .filter(|variant| variant.cases > 0)
            .collect()
    }

    pub(crate) fn totals(&self, selected: &[VariantCases]) -> ConformanceTotals {
        let mut totals = ConformanceTotals {
            shortest_run: self.shortest_run,
            ..ConformanceTotals::default()
        };
        for &VariantCases { index, cases } in selected {
            totals.cases += cases;
            totals.events += cases * self.variants[index].activities.len() as u64;
            totals.total_cost += cases * u64::from(self.cost(index));
            if self.cost(index) == 0 {
                totals.fitting_cases += cases;
            }
        }
        totals
    }

    /// Counts the events that match each step of the model, and the passes of each flow. A case
    /// that skips a step still passes the flows around it.
    pub(crate) fn model_frequencies(
        &self,
        selected: &[VariantCases],
    ) -> BTreeMap<GraphElement, Frequency> {
        let mut counter = ElementCounter::default();
        for step in self.steps() {
            counter.slot_of(GraphElement::Node(NodeId::of_activity(step)));
        }
        let mut step_slots = Vec::new();
        let mut flow_slots = Vec::new();
        for transition in &self.net.transitions {
            let node = transition.step.map(NodeId::of_activity);
            step_slots.push(node.map(|node| counter.slot_of(GraphElement::Node(node))));
            let flows = transition.flows.iter().copied().map(GraphElement::Edge);
            flow_slots.push(Vec::from_iter(flows.map(|flow| counter.slot_of(flow))));
        }
        for &variant in selected {
            for &alignment_move in self.alignments[variant.index].explaining_moves() {
                let Some(transition) = alignment_move.transition() else {
                    continue;
                };
                for &slot in &flow_slots[transition.index()] {
                    counter.add(slot, variant);
                }
                if let (AlignmentMove::Sync(_), Some(slot)) =
                    (alignment_move, step_slots[transition.index()])
                {
                    counter.add(slot, variant);
                }
            }
        }
        counter.finish()
    }

    /// Counts the cases that deviate at each step.
    pub(crate) fn step_deviations(
        &self,
        selected: &[VariantCases],
    ) -> BTreeMap<usize, StepDeviations> {
        let mut by_step: BTreeMap<usize, StepDeviations> = BTreeMap::new();
        for variant in selected.iter().filter(|own| self.cost(own.index) > 0) {
            for (step, kinds) in self.deviations_by_step(variant.index) {
                let cases_if = |is_wanted: fn(&DeviationKind) -> bool| {
                    variant.cases * u64::from(kinds.iter().any(is_wanted))
                };
                let own = by_step.entry(step).or_default();
                own.cases += variant.cases;
                own.skipped += cases_if(|kind| kind.is_skip());
                own.out_of_order += cases_if(|kind| kind.is_misplaced());
                own.extra += cases_if(|kind| !kind.is_skip() && !kind.is_misplaced());
                own.has_alternatives = self.choices.contains_key(&step);
            }
        }
        by_step
    }

    /// The steps of a choice have their skips together, on the first of them. An extra event belongs
    /// to the step that its activity has matched last, or else to the activity's first step.
    fn deviations_by_step(&self, variant: usize) -> BTreeMap<usize, Vec<DeviationKind>> {
        let mut by_step: BTreeMap<usize, Vec<DeviationKind>> = BTreeMap::new();
        let mut last_steps = BTreeMap::new();
        for explained in self.moves(variant) {
            let Some(kind) = explained.deviation else {
                last_steps.extend(explained.activity.zip(explained.step));
                continue;
            };
            let step = match (explained.step, explained.activity) {
                (Some(step), _) if kind.is_skip() => {
                    Some(self.choices.get(&step).map_or(step, |choice| choice[0]))
                }
                (None, Some(activity)) if !kind.is_misplaced() => {
                    let linked = &self.assignment.steps_of_activities[activity.index()];
                    last_steps.get(&activity).or(linked.first()).copied()
                }
                (step, _) => step,
            };
            if let Some(step) = step {
                by_step.entry(step).or_default().push(kind);
            }
        }
        by_step
    }

    /// Returns a step at which the model's drawing marks this deviation.
    pub(crate) fn step_of(&self, deviation: &Deviation) -> Option<usize> {
        let index = self.deviations().iter().position(|own| own == deviation)?;
        let has_it = |&variant: &usize| self.deviations_of(variant).any(|own| own == index);
        let variant = (0..self.variants.len()).find(has_it)?;
        let is_named = |step: usize| {
            let mut activities = self.activity_names().iter();
            let activity = activities.position(|name| deviation.names.contains(name));
            match activity.filter(|_| !deviation.kind.is_skip()) {
                Some(activity) => self.assignment.steps_of_activities[activity].contains(&step),
                None => deviation
                    .names
                    .iter()
                    .any(|name| name == self.step_name(step)),
            }
        };
        let mut steps = self.deviations_by_step(variant).into_iter();
        let (step, _) =
            steps.find(|(step, kinds)| kinds.contains(&deviation.kind) && is_named(*step))?;
        Some(step)
    }
}

/// Frequencies in numbered slots, which are quicker to add to than a map.
#[derive(Default)]
struct ElementCounter {
    slots: BTreeMap<GraphElement, usize>,
    frequencies: Vec<Frequency>,
    last_variants: Vec<Option<usize>>,
}

impl ElementCounter {
    fn slot_of(&mut self, element: GraphElement) -> usize {
        let slot = *self.slots.entry(element).or_insert(self.frequencies.len());
        self.frequencies
            .resize(self.slots.len(), Frequency::default());
        self.last_variants.resize(self.slots.len(), None);
        slot
    }

    /// All calls for one variant have to follow each other.
    fn add(&mut self, slot: usize, variant: VariantCases) {
        self.frequencies[slot].count += variant.cases;
        if self.last_variants[slot].replace(variant.index) != Some(variant.index) {
            self.frequencies[slot].cases += variant.cases;
        }
    }

    fn finish(self) -> BTreeMap<GraphElement, Frequency> {
        let slots = self.slots.into_iter();
        slots
            .map(|(element, slot)| (element, self.frequencies[slot]))
            .collect()
    }
}
