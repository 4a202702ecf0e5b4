//! The model that a log is checked against, as filters and workspaces hold it.
//!
//! The saved names never change.

use std::collections::BTreeSet;
use std::fmt;
use std::sync::Arc;

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct ReferenceModel {
    /// The name of the file, or what the model was made from.
    pub(crate) title: String,
    /// Which of the file's diagrams counts, from 0.
    #[serde(default)]
    pub(crate) diagram: usize,
    #[serde(default)]
    pub(crate) links: StepLinks,
    /// A copy of the file, so that saved results stay what they were when the file is edited.
    pub(crate) content: Arc<ModelContent>,
}

#[derive(PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum ModelContent {
    Text(String),
    /// The file is packed, or is not in UTF-8.
    Base64(String),
}

/// What the user has said about which activity is which step.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct StepLinks {
    pub(crate) equal_names: bool,
    pub(crate) added: BTreeSet<StepLink>,
    pub(crate) refused: BTreeSet<StepLink>,
    /// The ids of the steps that leave no event in the log, and so are never missed.
    pub(crate) unrecorded: BTreeSet<String>,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct StepLink {
    pub(crate) activity: String,
    /// The id of a node in the model's file.
    pub(crate) step: String,
}

impl ReferenceModel {
    pub(crate) fn new(title: String, bytes: Vec<u8>) -> Self {
        let content = match String::from_utf8(bytes) {
            Ok(text) => ModelContent::Text(text),
            Err(error) => ModelContent::Base64(BASE64_STANDARD.encode(error.as_bytes())),
        };
        Self {
            title,
            diagram: 0,
            links: StepLinks::default(),
            content: Arc::new(content),
        }
    }
}

impl ModelContent {
    /// Returns `None` if the saved copy is damaged.
    pub(crate) fn bytes(&self) -> Option<Vec<u8>> {
        match self {
            Self::Text(text) => Some(text.as_bytes().to_vec()),
            Self::Base64(text) => BASE64_STANDARD.decode(text).ok(),
        }
    }
}

impl fmt::Debug for ModelContent {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("ModelContent").finish_non_exhaustive()
    }
}

impl Default for StepLinks {
    fn default() -> Self {
        Self {
            equal_names: true,
            added: BTreeSet::new(),
            refused: BTreeSet::new(),
            unrecorded: BTreeSet::new(),
        }
    }
}

impl StepLinks {
    pub(crate) fn add(&mut self, link: StepLink) {
        self.refused.remove(&link);
        self.unrecorded.remove(&link.step);
        self.added.insert(link);
    }

    pub(crate) fn refuse(&mut self, link: StepLink) {
        self.added.remove(&link);
        self.refused.insert(link);
    }
}
