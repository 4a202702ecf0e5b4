//! One diagram of a model, measured and ready to be laid out.

use std::sync::{Arc, OnceLock};

use super::LayoutKind;
use crate::graph::{EdgeId, EdgeKind, Flow, Model, NodeId, ProcessTree};
use crate::layout::stable::{GlobalLayout, GraphStructure};
use crate::mining;
use crate::scene::text::TextMeasurer;
use crate::scene::{NodeAppearances, UnplacedScene};

#[derive(Debug)]
pub(crate) struct Diagram {
    /// The name is never empty, and differs from those of the file's other diagrams.
    pub(crate) name: String,
    pub(crate) warnings: Vec<String>,
    pub(super) appearances: NodeAppearances,
    pub(super) structure: GraphStructure,
    pub(super) tree: Option<ProcessTree>,
    graph_scene: UnplacedScene,
    /// Only the stable layout needs the global layout, so it is computed on first use.
    global: OnceLock<GlobalLayout>,
}

impl Diagram {
    pub(crate) fn all_of(models: Vec<Model>) -> Vec<Arc<Self>> {
        let mut measurer = TextMeasurer::new();
        let mut diagrams = Vec::new();
        for (number, model) in (1..).zip(models) {
            diagrams.push(Arc::new(Self::new(number, model, &mut measurer)));
        }
        diagrams
    }

    pub(crate) fn has_tree(&self) -> bool {
        self.tree.is_some()
    }

    pub(super) fn unplaced_scene(&self, kind: &LayoutKind) -> UnplacedScene {
        match (&self.tree, kind) {
            (Some(tree), LayoutKind::Tree) => UnplacedScene::of_tree(tree, &self.appearances),
            _ => self.graph_scene.clone(),
        }
    }

    /// Returns the edges without the messages between pools.
    pub(super) fn control_flow(&self) -> Vec<EdgeId> {
        let edges = self.graph_scene.scene.edges.iter();
        let flows = edges.filter(|edge| edge.kind != EdgeKind::Message);
        flows.map(|edge| edge.id).collect()
    }

    pub(super) fn global(&self) -> &GlobalLayout {
        self.global
            .get_or_init(|| GlobalLayout::of_structure(&self.structure, &self.appearances.sizes()))
    }

    fn new(number: usize, model: Model, measurer: &mut TextMeasurer) -> Self {
        let appearances = NodeAppearances::of_model(&model, measurer);
        let structure = structure_of(&model);
        let graph_scene = UnplacedScene::of_model(&model, &appearances, &structure.paths, measurer);
        let name = if model.name.is_empty() {
            format!("Diagram {number}")
        } else {
            format!("{number}. {}", model.name)
        };
        let mut warnings = model.warnings;
        warnings.extend(
            measurer.missing_font_warning(model.nodes.iter().map(|node| node.name.as_str())),
        );
        Self {
            name,
            warnings,
            appearances,
            structure,
            tree: model.tree,
            graph_scene,
            global: OnceLock::new(),
        }
    }
}

fn structure_of(model: &Model) -> GraphStructure {
    let joins_pools = |flow: &&Flow| {
        matches!(flow.kind, EdgeKind::Message | EdgeKind::Expansion) && flow.from != flow.to
    };
    let cross_edges = model
        .flows
        .iter()
        .filter(joins_pools)
        .map(|flow| EdgeId::new(NodeId::of_activity(flow.from), NodeId::of_activity(flow.to)));
    let mut pools = vec![0; NodeId::TERMINALS];
    pools.extend(model.nodes.iter().map(|node| node.pool));
    GraphStructure {
        paths: mining::covering_paths(model),
        cross_edges: cross_edges.collect(),
        pools,
    }
}
