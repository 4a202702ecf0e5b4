//! One diagram of a model, measured and ready to be laid out.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::{Arc, OnceLock};

use super::LayoutKind;
use crate::graph::{EdgeId, EdgeKind, Flow, Model, NodeId, ProcessTree};
use crate::layout::diagram;
use crate::layout::stable::{GlobalLayout, GraphStructure};
use crate::mining;
use crate::scene::text::TextMeasurer;
use crate::scene::{DiagramMode, NodeAppearances, UnplacedScene};

#[derive(Debug)]
pub(crate) struct Diagram {
    /// The name is never empty, and differs from those of the file's other diagrams.
    pub(crate) name: String,
    pub(crate) warnings: Vec<String>,
    pub(super) appearances: NodeAppearances,
    pub(super) structure: GraphStructure,
    pub(super) has_authors_drawing: bool,
    model: Model,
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

    pub(super) fn of(model: Model) -> Arc<Self> {
        Arc::new(Self::new(1, model, &mut TextMeasurer::new()))
    }

    /// `number` is the diagram's place in its file, from 1.
    pub(super) fn name_of(number: usize, model: &Model) -> String {
        if model.name.is_empty() {
            format!("Diagram {number}")
        } else {
            format!("{number}. {}", model.name)
        }
    }

    pub(super) fn tree(&self) -> Option<&ProcessTree> {
        self.model.tree.as_ref()
    }

    pub(crate) fn has_tree(&self) -> bool {
        self.tree().is_some()
    }

    /// Says whether the default layout is that of swim lanes.
    pub(crate) fn has_swim_lanes(&self) -> bool {
        self.model.is_bpmn && diagram::can_route(self.model.nodes.len(), self.model.flows.len())
    }

    /// Returns the nodes that an author's drawing lacks, apart from those inside sub-processes.
    pub(crate) fn titles_without_position(&self) -> Vec<String> {
        let mut titles = Vec::new();
        for (index, node) in self.model.nodes.iter().enumerate() {
            let is_outer = self.model.pools[node.pool].sub_process.is_none();
            if is_outer && !self.model.has_position(node) {
                titles.push(self.appearances.get(NodeId::of_activity(index)).title());
            }
        }
        titles
    }

    /// Returns the name of each sub-process that can be collapsed, by its id.
    pub(crate) fn sub_processes(&self) -> BTreeMap<String, String> {
        if !self.has_swim_lanes() {
            return BTreeMap::new();
        }
        let indices = self.model.pools.iter().filter_map(|pool| pool.sub_process);
        let nodes = indices.map(|index| &self.model.nodes[index]);
        nodes
            .map(|node| (node.id.clone(), node.name.clone()))
            .collect()
    }

    /// Returns the ids of the sub-processes that a word of the command line stands for. That is an
    /// id, a name or "all".
    pub(crate) fn sub_processes_called(&self, word: &str) -> impl Iterator<Item = String> {
        let mut sub_processes = self.sub_processes();
        sub_processes.retain(|id, name| word == id || word == name || word == "all");
        sub_processes.into_keys()
    }

    /// Returns the sub-processes that a node is in, from the innermost outwards.
    pub(super) fn sub_processes_around(&self, node: NodeId) -> Vec<NodeId> {
        let outer_of = |&index: &usize| self.model.pools[self.model.nodes[index].pool].sub_process;
        let outwards = std::iter::successors(node.activity(), outer_of);
        outwards.skip(1).map(NodeId::of_activity).collect()
    }

    /// A scene that is to be merged with others has no nodes inside or on top of others.
    pub(super) fn unplaced_scene(
        &self,
        kind: &LayoutKind,
        collapsed: &BTreeSet<String>,
        is_merged: bool,
    ) -> UnplacedScene {
        let mode = match (kind, self.tree()) {
            (LayoutKind::Tree, Some(tree)) => {
                return UnplacedScene::of_tree(tree, &self.appearances);
            }
            (LayoutKind::Author, _) => DiagramMode::Author,
            (LayoutKind::Columns | LayoutKind::Folded, _) => return self.graph_scene.clone(),
            _ if !self.has_swim_lanes() => return self.graph_scene.clone(),
            _ if is_merged => DiagramMode::Flat,
            _ => DiagramMode::Lanes,
        };
        UnplacedScene::of_diagram(&self.model, &self.graph_scene, mode, collapsed)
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
        let name = Self::name_of(number, &model);
        let mut warnings = model.warnings.clone();
        warnings.extend(
            measurer.missing_font_warning(model.nodes.iter().map(|node| node.name.as_str())),
        );
        Self {
            name,
            warnings,
            appearances,
            structure,
            has_authors_drawing: model.has_authors_drawing(),
            model,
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
        .map(|flow| EdgeId::between_model_nodes(flow.from, flow.to));
    let mut pools = vec![0; NodeId::TERMINALS];
    pools.extend(model.nodes.iter().map(|node| node.pool));
    GraphStructure {
        paths: mining::covering_paths(model),
        cross_edges: cross_edges.collect(),
        pools,
    }
}
