//! One diagram of a model, ready to be laid out.

use std::sync::{Arc, OnceLock};

use crate::graph::{EdgeKind, Model, NodeId, Tree};
use crate::layout::stable::{GlobalLayout, Structure};
use crate::mining;
use crate::scene::text::TextMeasurer;
use crate::scene::{NodeAppearances, UnplacedScene};

#[derive(Debug)]
pub(crate) struct Diagram {
    /// Never empty, and distinct from the names of the file's other diagrams.
    pub(crate) name: String,
    pub(crate) warnings: Vec<String>,
    pub(super) appearances: NodeAppearances,
    pub(super) structure: Structure,
    /// Only the stable layout needs it.
    global: OnceLock<GlobalLayout>,
    pub(super) tree: Option<Tree>,
    pub(super) unplaced: UnplacedScene,
}

impl Diagram {
    pub(crate) fn all_of(models: Vec<Model>) -> Vec<Arc<Self>> {
        let mut measurer = TextMeasurer::new();
        (1..)
            .zip(models)
            .map(|(number, model)| Arc::new(Self::new(number, model, &mut measurer)))
            .collect()
    }

    pub(crate) fn has_tree(&self) -> bool {
        self.tree.is_some()
    }

    pub(super) fn unplaced_scene(&self, kind: &super::LayoutKind) -> UnplacedScene {
        match (&self.tree, kind) {
            (Some(tree), super::LayoutKind::Tree) => {
                UnplacedScene::of_tree(tree, &self.appearances)
            }
            _ => self.unplaced.clone(),
        }
    }

    pub(super) fn global(&self) -> &GlobalLayout {
        self.global
            .get_or_init(|| GlobalLayout::of_structure(&self.structure, &self.appearances.sizes()))
    }

    fn new(number: usize, model: Model, measurer: &mut TextMeasurer) -> Self {
        let appearances = NodeAppearances::of_model(&model, measurer);
        let between_columns = model.flows.iter().filter(|flow| {
            matches!(flow.kind, EdgeKind::Message | EdgeKind::Expansion) && flow.from != flow.to
        });
        let structure = Structure {
            paths: mining::covering_paths(&model),
            cross_edges: between_columns
                .map(|flow| (NodeId::of_activity(flow.from), NodeId::of_activity(flow.to)))
                .collect(),
            columns: [0; NodeId::TERMINALS]
                .into_iter()
                .chain(model.nodes.iter().map(|node| node.column))
                .collect(),
        };
        let unplaced = UnplacedScene::of_model(&model, &appearances, &structure.paths, measurer);
        let name = if model.name.is_empty() {
            format!("Diagram {number}")
        } else {
            format!("{number}. {}", model.name)
        };
        let lack = measurer.missing_font_warning(model.nodes.iter().map(|node| node.name.as_str()));
        Self {
            name,
            warnings: model.warnings.into_iter().chain(lack).collect(),
            appearances,
            structure,
            global: OnceLock::new(),
            tree: model.tree,
            unplaced,
        }
    }
}
