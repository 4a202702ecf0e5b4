//! The alignment and the deviations of every variant of a log.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use fixedbitset::FixedBitSet;
use foldhash::HashMap;
use serde::{Deserialize, Serialize};

use super::deviations::{self, Deviation, DeviationKind, ExplainedMove};
use super::search::{self, AlignmentMove, TraceAlignment};
use super::translation::{self, StepRoles};
use super::{CheckError, alternatives};
use crate::graph::{Model, PetriNet};
use crate::log::{ActivityId, EventLog, Variant};
use crate::support::human::listed;
use crate::support::job::Job;

/// Which events stand for which steps. A step is the index of a node of the model.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct StepAssignment {
    /// The sorted steps of each activity.
    pub(crate) steps_of_activities: Vec<Vec<usize>>,
    pub(crate) unrecorded: BTreeSet<usize>,
}

/// Filters hold this value, so its saved names never change.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum ConformanceCondition {
    Fits,
    Deviates,
    Has(Deviation),
}

/// The result of checking a log. It is computed once for all cases, so that a filter only has to
/// add up.
#[derive(Debug)]
pub(crate) struct LogCheck {
    pub(crate) assignment: StepAssignment,
    /// These sentences say what the check ignores or assumes.
    pub(crate) notes: Vec<String>,
    /// These sentences name flaws of the model.
    pub(crate) warnings: Vec<String>,
    pub(super) net: PetriNet,
    pub(super) shortest_run: u32,
    pub(super) variants: Arc<Vec<Variant>>,
    /// This and the next two have an entry for each of the `variants`.
    pub(super) alignments: Vec<TraceAlignment>,
    /// Each variant has its indices into `deviations`, sorted and each once.
    deviations_of_variants: Vec<Vec<u32>>,
    deviation_counts: Vec<u32>,
    deviations: Vec<Deviation>,
    case_variants: Arc<Vec<u32>>,
    activity_names: Vec<String>,
    step_names: Vec<String>,
    /// The steps of the choice that a step is a branch of.
    pub(super) choices: BTreeMap<usize, Vec<usize>>,
}

/// A deviation before it has its names.
#[derive(PartialEq, Eq, Hash)]
struct DeviationKey {
    kind: DeviationKind,
    activity: Option<ActivityId>,
    step: Option<usize>,
}

impl LogCheck {
    pub(crate) fn new(
        log: &EventLog,
        model: &Model,
        mut assignment: StepAssignment,
        job: &Job,
    ) -> Result<Self, CheckError> {
        let linked = assignment.steps_of_activities.iter().flatten();
        let roles = StepRoles {
            linked: linked.copied().collect(),
            unrecorded: assignment.unrecorded.clone(),
        };
        let translated = translation::translate(model, &roles)?;
        let net = translated.net;
        let steps = net.steps();
        for own_steps in &mut assignment.steps_of_activities {
            own_steps.retain(|step| steps.contains(step));
        }
        let variants = log.shared_variants();
        let sequences = Vec::from_iter(variants.iter().map(|variant| &variant.activities[..]));
        let aligned = search::align(&net, &assignment.steps_of_activities, &sequences, job)?;
        let step_names = model.nodes.iter().map(|node| match node.name.as_str() {
            "" => node.id.clone(),
            name => name.to_owned(),
        });
        let mut warnings = translated.warnings;
        if !aligned.impossible.is_empty() {
            warnings.push(format!(
                "The model has {}, but in no run that reaches its end.",
                listed(&log.names(&aligned.impossible))
            ));
        }
        let mut check = Self {
            warnings,
            assignment,
            notes: translated.notes,
            choices: alternatives::choices_of_steps(&net),
            net,
            shortest_run: aligned.shortest_run,
            alignments: aligned.alignments,
            deviation_counts: vec![0; variants.len()],
            variants,
            deviations_of_variants: Vec::new(),
            deviations: Vec::new(),
            case_variants: log.shared_case_variants(),
            activity_names: log.activities().to_vec(),
            step_names: step_names.collect(),
        };
        check.list_deviations();
        Ok(check)
    }

    pub(crate) fn variants(&self) -> &[Variant] {
        &self.variants
    }

    pub(crate) fn variant_of(&self, case: usize) -> usize {
        self.case_variants[case] as usize
    }

    pub(crate) fn cost(&self, variant: usize) -> u32 {
        self.alignments[variant].cost
    }

    /// Returns the moves that explain the variant, without the silent ones.
    pub(crate) fn moves(&self, variant: usize) -> Vec<ExplainedMove> {
        self.explain(variant, self.alignments[variant].explaining_moves())
    }

    /// Returns the moves of the lowest cost, if they are not those that explain the variant.
    pub(crate) fn cheaper_moves(&self, variant: usize) -> Option<Vec<ExplainedMove>> {
        let alignment = &self.alignments[variant];
        alignment.completion.as_ref()?;
        Some(self.explain(variant, &alignment.moves))
    }

    fn explain(&self, variant: usize, moves: &[AlignmentMove]) -> Vec<ExplainedMove> {
        deviations::explain(
            moves,
            &self.variants[variant].activities,
            &self.net,
            &self.assignment.steps_of_activities,
        )
    }

    /// Returns every deviation that some variant has.
    pub(crate) fn deviations(&self) -> &[Deviation] {
        &self.deviations
    }

    /// Returns the indices in [`Self::deviations`] of those that the variant has.
    pub(crate) fn deviations_of(&self, variant: usize) -> impl ExactSizeIterator<Item = usize> {
        let indices = self.deviations_of_variants[variant].iter();
        indices.map(|&index| index as usize)
    }

    /// Counts a deviation as often as it occurs.
    pub(crate) fn deviation_count(&self, variant: usize) -> u64 {
        u64::from(self.deviation_counts[variant])
    }

    pub(crate) fn activity_names(&self) -> &[String] {
        &self.activity_names
    }

    pub(crate) fn step_name(&self, step: usize) -> &str {
        &self.step_names[step]
    }

    /// Returns the name of the move's activity, or else that of its step.
    pub(crate) fn name_of(&self, explained: ExplainedMove) -> &str {
        match (explained.activity, explained.step) {
            (Some(activity), _) => &self.activity_names[activity.index()],
            (None, step) => step.map_or("", |step| self.step_name(step)),
        }
    }

    /// Returns the steps that a case needs events for, in the order of the model's nodes.
    pub(crate) fn steps(&self) -> BTreeSet<usize> {
        self.net.steps()
    }

    /// Returns `None` for a synchronous move, and for the step that an early or late event misses.
    pub(crate) fn deviation_of(&self, explained: ExplainedMove) -> Option<Deviation> {
        let kind = explained.counted_deviation()?;
        let mut names = match explained.step.and_then(|step| self.choices.get(&step)) {
            Some(choice) => {
                Vec::from_iter(choice.iter().map(|&step| self.step_names[step].clone()))
            }
            None => vec![self.name_of(explained).to_owned()],
        };
        names.sort_unstable();
        names.dedup();
        Some(Deviation { kind, names })
    }

    pub(crate) fn cases_meeting(&self, condition: &ConformanceCondition) -> FixedBitSet {
        let wanted = match condition {
            ConformanceCondition::Has(own) => self.deviations.iter().position(|other| other == own),
            ConformanceCondition::Fits | ConformanceCondition::Deviates => None,
        };
        let meets = |variant: usize| match condition {
            ConformanceCondition::Fits => self.cost(variant) == 0,
            ConformanceCondition::Deviates => self.cost(variant) > 0,
            ConformanceCondition::Has(_) => {
                self.deviations_of(variant).any(|own| Some(own) == wanted)
            }
        };
        let is_kept = Vec::from_iter((0..self.variants.len()).map(meets));
        let mut cases = FixedBitSet::with_capacity(self.case_variants.len());
        for (case, &variant) in self.case_variants.iter().enumerate() {
            cases.set(case, is_kept[variant as usize]);
        }
        cases
    }

    /// Steps with one name have one entry, so that each sentence is listed once.
    fn list_deviations(&mut self) {
        let mut indices_by_key: HashMap<DeviationKey, u32> = HashMap::default();
        let mut indices: BTreeMap<Deviation, u32> = BTreeMap::new();
        let mut of_variants = vec![Vec::new(); self.variants.len()];
        for (variant, own) in of_variants.iter_mut().enumerate() {
            if self.cost(variant) == 0 {
                continue;
            }
            for explained in self.moves(variant) {
                let Some(kind) = explained.counted_deviation() else {
                    continue;
                };
                let key = DeviationKey {
                    kind,
                    activity: explained.activity,
                    step: explained.step,
                };
                if let Some(&index) = indices_by_key.get(&key) {
                    own.push(index);
                } else if let Some(deviation) = self.deviation_of(explained) {
                    let next_index = indices.len() as u32;
                    let index = *indices.entry(deviation).or_insert(next_index);
                    indices_by_key.insert(key, index);
                    own.push(index);
                }
            }
            self.deviation_counts[variant] = own.len() as u32;
            own.sort_unstable();
            own.dedup();
        }
        let by_index = BTreeMap::from_iter(indices.into_iter().map(|(own, index)| (index, own)));
        self.deviations = by_index.into_values().collect();
        self.deviations_of_variants = of_variants;
    }
}
