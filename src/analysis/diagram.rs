//! One diagram of a model, ready to be laid out.

use std::sync::{Arc, OnceLock};

use crate::graph::{EdgeKind, Model, NodeId, Tree};
use crate::layout::stable::{GlobalLayout, Structure};
use crate::mining;
use crate::scene::text::Ruler;
use crate::scene::{Faces, Sketch};

#[derive(Debug)]
pub(crate) struct Diagram {
    /// Never empty, and distinct from the names of the file's other diagrams.
    pub(crate) name: String,
    pub(crate) warnings: Vec<String>,
    pub(super) faces: Faces,
    pub(super) structure: Structure,
    /// Only the stable layout needs it.
    global: OnceLock<GlobalLayout>,
    pub(super) tree: Option<Tree>,
    pub(super) sketch: Sketch,
}

impl Diagram {
    pub(crate) fn all_of(models: Vec<Model>) -> Vec<Arc<Self>> {
        let mut ruler = Ruler::new();
        (1..)
            .zip(models)
            .map(|(number, model)| Arc::new(Self::new(number, model, &mut ruler)))
            .collect()
    }

    pub(crate) fn has_tree(&self) -> bool {
        self.tree.is_some()
    }

    pub(super) fn global(&self) -> &GlobalLayout {
        self.global
            .get_or_init(|| GlobalLayout::of_structure(&self.structure, &self.faces.sizes()))
    }

    fn new(number: usize, model: Model, ruler: &mut Ruler) -> Self {
        let faces = Faces::of_model(&model, ruler);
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
        let sketch = Sketch::of_model(&model, &faces, &structure.paths, ruler);
        let name = if model.name.is_empty() {
            format!("Diagram {number}")
        } else {
            format!("{number}. {}", model.name)
        };
        let lack = ruler.lack_of_fonts(model.nodes.iter().map(|node| node.name.as_str()));
        Self {
            name,
            warnings: model.warnings.into_iter().chain(lack).collect(),
            faces,
            structure,
            global: OnceLock::new(),
            tree: model.tree,
            sketch,
        }
    }
}
