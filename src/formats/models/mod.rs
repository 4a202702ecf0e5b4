//! Reading process models. Only their structure counts: the positions in a file are not used.

mod bpmn;
mod epc;
mod graphml;
mod pnml;
mod ptml;

use std::collections::BTreeMap;

use super::Problem;
use super::element::Element;
use super::xml::XmlReader;
use crate::graph::{EdgeKind, Flow, Model, ModelNode, NodeKind};
use crate::log::{Report, Tally};
use crate::support::human::{number, quoted};

/// The most nodes, and the most flows, of one diagram.
const MOST_NODES: usize = 5_000;
const MOST_FLOWS: usize = 20_000;

/// Reads the rest of the file. It gives at least one diagram.
pub(super) fn read(root: Element, mut xml: XmlReader<'_>) -> Result<Vec<Model>, Problem> {
    let reader = match root.name.as_str() {
        "definitions" => bpmn::read,
        "epml" => epc::read_epml,
        "XMI" | "Epc" => epc::read_bflow,
        "pnml" => pnml::read,
        "ptml" => ptml::read,
        "graphml" => graphml::read,
        other => return Err(foreign(other)),
    };
    let mut diagrams = reader(&Element::read(root, &mut xml)?)?;
    diagrams.retain(|diagram| !diagram.nodes.is_empty());
    if diagrams.is_empty() {
        Err(Problem::new(
            "the model is empty: it has no diagram with a node",
        ))
    } else {
        Ok(diagrams)
    }
}

fn foreign(root: &str) -> Problem {
    match root.to_lowercase().as_str() {
        "html" | "head" | "body" | "meta" | "table" => Problem::new("it is a web page (HTML), not an event log")
            .help("the download may have failed or asked for a sign-in; if it shows a table, save that as CSV"),
        "workbook" => Problem::new("it is a workbook in Excel's XML of 2003").help("save it as xlsx or CSV"),
        "rdf" | "alignment" => {
            Problem::new("it holds links, not a process").help("load it as the links of a comparison")
        }
        _ => Problem::new(format!(
            "it is XML, but no log or model that Plumbline knows: its outermost element is {}",
            quoted(root)
        )),
    }
}

/// Collects one diagram. Flows may come before their nodes.
#[derive(Default)]
struct Builder {
    model: Model,
    indices: BTreeMap<String, usize>,
    flows: Vec<([String; 2], EdgeKind, String, u64)>,
    /// By what they are, such as "data object".
    not_drawn: BTreeMap<String, Tally>,
}

impl Builder {
    fn node(
        &mut self,
        element: &Element,
        kind: NodeKind,
        name: &str,
    ) -> Result<&mut ModelNode, Problem> {
        self.node_with_id(element.get("id"), element, kind, name)
    }

    fn node_with_id(
        &mut self,
        id: &str,
        element: &Element,
        kind: NodeKind,
        name: &str,
    ) -> Result<&mut ModelNode, Problem> {
        let index = self.model.nodes.len();
        let problem = if id.is_empty() {
            format!("a <{}> has no id", element.name)
        } else if self.indices.insert(id.to_owned(), index).is_some() {
            format!("two elements have the id {}", quoted(id))
        } else if index == MOST_NODES {
            format!(
                "a diagram has more than {} nodes, which is the limit",
                number(MOST_NODES as u64)
            )
        } else {
            self.model.nodes.push(ModelNode {
                id: id.to_owned(),
                kind,
                name: on_one_line(name),
                note: String::new(),
                column: 0,
            });
            return Ok(&mut self.model.nodes[index]);
        };
        Err(Problem::new(problem).on_line(element.line))
    }

    fn flow(&mut self, element: &Element, ends: [&str; 2], kind: EdgeKind, label: &str) {
        self.flows.push((
            ends.map(str::to_owned),
            kind,
            on_one_line(label),
            element.line,
        ));
    }

    fn leave_out(&mut self, element: &Element, what: &str) {
        self.not_drawn
            .entry(what.to_owned())
            .or_default()
            .add(element.line);
    }

    fn finish(mut self, name: &str) -> Result<Model, Problem> {
        if let Some((.., line)) = self.flows.get(MOST_FLOWS) {
            return Err(Problem::new(format!(
                "a diagram has more than {} flows, which is the limit",
                number(MOST_FLOWS as u64)
            ))
            .on_line(*line));
        }
        let (mut loose, mut repeated) = (Tally::default(), Tally::default());
        let mut flows: BTreeMap<(usize, usize), Flow> = BTreeMap::new();
        for ([from, to], kind, label, line) in self.flows {
            let (Some(&from), Some(&to)) = (self.indices.get(&from), self.indices.get(&to)) else {
                loose.add(line);
                continue;
            };
            if let Some(earlier) = flows.get_mut(&(from, to)) {
                repeated.add(line);
                earlier.label = [earlier.label.as_str(), &label]
                    .into_iter()
                    .filter(|label| !label.is_empty())
                    .collect::<Vec<_>>()
                    .join(" / ");
            } else {
                flows.insert(
                    (from, to),
                    Flow {
                        from,
                        to,
                        kind,
                        label,
                    },
                );
            }
        }
        let mut report = Report::default();
        for (what, tally) in self.not_drawn {
            report.warn(tally, "did not draw", &what, "");
        }
        report.warn(
            loose,
            "did not draw",
            "flow",
            "to or from something that is not drawn",
        );
        report.warn(
            repeated,
            "merged",
            "flow",
            "into another between the same nodes",
        );
        self.model
            .columns
            .resize(self.model.columns.len().max(1), String::new());
        Ok(Model {
            name: on_one_line(name),
            flows: flows.into_values().collect(),
            warnings: report.warnings,
            ..self.model
        })
    }
}

/// Editors put line breaks into names to fit their own boxes.
fn on_one_line(text: &str) -> String {
    text.split_whitespace().collect::<Vec<&str>>().join(" ")
}
