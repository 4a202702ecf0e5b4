//! "What else differs": the attribute values that separate the cases of two panes.

use std::collections::BTreeSet;

use super::ComparisonRequest;
use super::profiles::{SelectedCases, without_shared_cases};
use crate::analysis::document::KeptCases;
use crate::analysis::{RequestError, Subject};
use crate::compare::attributes::{AttributeDifference, attribute_differences};
use crate::compare::{BySide, Side};
use crate::filter::Filters;
use crate::support::job::Job;

/// This reads every attribute of every case, so it is asked for apart from the comparison.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct AttributeRequest {
    /// Each log is as its filters reshape it.
    subjects: BySide<Subject>,
    filters: BySide<Filters>,
}

#[derive(Debug, Default)]
pub(crate) struct AttributeFindings {
    pub(crate) differences: Vec<AttributeDifference>,
    /// The sides are filtered by these attributes, so that they differ is no finding.
    pub(crate) filtered_keys: BTreeSet<String>,
}

impl ComparisonRequest {
    pub(crate) fn attribute_request(&self, pair: usize) -> AttributeRequest {
        let panes = BySide::from_fn(|side| &self.panes[side.pane_of(pair)]);
        AttributeRequest {
            subjects: panes.map(|pane| pane.subject.clone()),
            filters: panes.map(|pane| pane.view.filters.clone()),
        }
    }
}

impl AttributeRequest {
    /// Finds nothing unless both sides are logs.
    pub(crate) fn answer(&self, job: &Job) -> Result<AttributeFindings, RequestError> {
        let Some(logs) = self.subjects.as_ref().map(Subject::document).transpose() else {
            return Ok(AttributeFindings::default());
        };
        let kept = BySide::new(
            logs.left.kept_cases(&self.filters.left, job)?,
            logs.right.kept_cases(&self.filters.right, job)?,
        );
        let profile = |side: Side, cases: &KeptCases| {
            let selection = cases.in_memory("the search for attributes that differ");
            selection.map(|selection| logs[side].attribute_profile(&selection.cases))
        };
        let shown = BySide::new(
            profile(Side::Left, &kept.left)?,
            profile(Side::Right, &kept.right)?,
        );
        job.check()?;

        let cases = BySide::from_fn(|side| SelectedCases {
            document: logs[side],
            kept: &kept[side],
        });
        let remaining = without_shared_cases(cases, job)?;
        let mut independent = BySide::new(None, None);
        for side in Side::BOTH {
            if let Some(rest) = &remaining[side] {
                independent[side] = Some(profile(side, rest)?);
            }
        }
        let tested = BySide::from_fn(|side| independent[side].as_ref().unwrap_or(&shown[side]));
        job.check()?;

        let filtered_keys = self.filtered_keys();
        Ok(AttributeFindings {
            differences: attribute_differences(shown.as_ref(), tested, &filtered_keys),
            filtered_keys,
        })
    }

    fn filtered_keys(&self) -> BTreeSet<String> {
        let mut keys = BTreeSet::new();
        for side in Side::BOTH {
            for filter in self.filters[side].iter() {
                if !self.filters[side.opposite()].contains(filter) {
                    keys.extend(filter.attribute_keys().into_iter().map(str::to_owned));
                }
            }
        }
        keys
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::testing::document_from_csv;
    use crate::compare::attributes::ValueCondition;
    use crate::filter::Filter;

    /// Cases of one supplier, or with a high amount, are rejected more often by this much. The
    /// twelve other attributes are random.
    fn orders(seed: u64, effect: f64) -> Subject {
        let mut rng = fastrand::Rng::with_seed(seed);
        let noise_keys = String::from_iter((0..10).map(|index| format!(",noise{index}")));
        let mut text = format!("case,activity,supplier,amount,weight,clerk{noise_keys}\n");
        for case in 0..1_500 {
            let supplier = rng.u8(..8);
            let amount = rng.u32(..10_000);
            let causes = u8::from(supplier == 3) + u8::from(amount >= 8_000);
            let is_rejected = rng.f64() < 0.15 + effect * f64::from(causes);
            let weight = rng.u32(..500);
            let noise =
                String::from_iter((0..10).map(|index| format!(",v{}", rng.u8(..2 + index))));
            for activity in ["order", if is_rejected { "reject" } else { "ship" }] {
                let clerk = rng.u8(..20);
                text +=
                    &format!("{case},{activity},S{supplier},{amount},{weight},C{clerk}{noise}\n");
            }
        }
        Subject::Log(document_from_csv(&text))
    }

    fn against_the_rest(subject: &Subject, filter: Filter) -> AttributeFindings {
        let filters = Filters::default().and(filter);
        let request = AttributeRequest {
            subjects: BySide::from_fn(|_| subject.clone()),
            filters: BySide::new(filters.clone(), filters.complement()),
        };
        request.answer(&Job::default()).unwrap()
    }

    fn significant_for_rejections(subject: &Subject) -> Vec<AttributeDifference> {
        let activity = "reject".to_owned();
        let mut found = against_the_rest(subject, Filter::With { activity }).differences;
        found.retain(AttributeDifference::is_significant);
        found
    }

    #[test]
    fn planted_causes_rank_first() {
        for seed in 0..5 {
            let found = significant_for_rejections(&orders(seed, 0.4));
            let mut strongest = Vec::from_iter(&found[..2]);
            strongest.sort_by_key(|difference| &difference.key);
            assert!(
                strongest
                    .iter()
                    .all(|difference| difference.change() < -0.1)
            );
            assert!(
                matches!(
                    strongest[0].condition,
                    ValueCondition::AtLeast(7_400.0..8_600.0)
                ),
                "seed {seed}: {strongest:?}"
            );
            assert_eq!(strongest[0].key, "amount");
            assert_eq!(
                strongest[1].condition,
                ValueCondition::Equals("S3".to_owned())
            );
        }
    }

    /// At the 5 % level, one log in twenty may have a false finding. Uncorrected, nearly all would.
    #[test]
    fn random_attributes_are_rarely_called_significant() {
        let has_finding = |&seed: &u64| !significant_for_rejections(&orders(seed, 0.0)).is_empty();
        assert!((0..20).filter(has_finding).count() <= 2);
    }

    #[test]
    fn a_finding_names_the_activity_that_alone_records_its_attribute() {
        let mut text = "case,activity,reason,clerk\n".to_owned();
        for case in 0..10 {
            text += &format!("r{case},order,,Ann\nr{case},reject,late,Bob\n");
            text += &format!("s{case},order,,Ann\ns{case},ship,,Ann\n");
        }
        let found = significant_for_rejections(&Subject::Log(document_from_csv(&text)));
        let recorded_at = |key: &str| {
            let difference = found.iter().find(|difference| difference.key == key);
            difference.unwrap().recorded_at.clone()
        };
        assert_eq!(recorded_at("reason"), Some(["reject".to_owned()].into()));
        assert_eq!(recorded_at("clerk"), None);
    }

    #[test]
    fn the_attribute_that_the_sides_are_filtered_by_is_no_finding() {
        let plain = Filter::Attribute {
            key: "supplier".to_owned(),
            values: ["S3".to_owned()].into(),
        };
        let after_reshaping = Filter::AfterReshaping {
            steps: vec![Filter::JoinRepeats],
            filter: Box::new(plain.clone()),
        };
        for filter in [plain, after_reshaping] {
            let findings = against_the_rest(&orders(0, 0.0), filter);
            assert_eq!(findings.filtered_keys, ["supplier".to_owned()].into());
            let mut keys = findings.differences.iter().map(|found| &found.key);
            assert!(keys.all(|key| key != "supplier"));
        }
    }
}
