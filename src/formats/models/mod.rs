//! Reads process models: their structure, and where their authors put each node and flow.
//!
//! Each format is a function from the file's root element to its diagrams, which it assembles with
//! a [`DiagramBuilder`](builder::DiagramBuilder). [`read`] chooses the function.

mod bpmn;
mod builder;
mod epc;
mod graphml;
mod pnml;
mod positions;
mod ptml;
#[cfg(test)]
mod tests;

pub(super) use self::ptml::model_of_tree;
use super::ReadError;
use super::element::XmlElement;
use super::xml::XmlReader;
use crate::graph::Model;
use crate::support::human::quoted;

/// Reads what follows the start tag of `root`, and returns at least one diagram.
pub(super) fn read(root: XmlElement, mut xml: XmlReader<'_>) -> Result<Vec<Model>, ReadError> {
    let read_diagrams = match root.name.as_str() {
        "definitions" => bpmn::read,
        "epml" => epc::read_epml,
        "XMI" | "Epc" => epc::read_bflow,
        "pnml" => pnml::read,
        "ptml" => ptml::read,
        "graphml" => graphml::read,
        other => return Err(unknown_root_error(other)),
    };
    let mut diagrams = read_diagrams(&XmlElement::read_tree(root, &mut xml)?)?;
    diagrams.retain(|diagram| !diagram.nodes.is_empty());
    if diagrams.is_empty() {
        return Err(ReadError::new(
            "the model is empty: it has no diagram with a node",
        ));
    }
    Ok(diagrams)
}

fn unknown_root_error(root: &str) -> ReadError {
    match root.to_lowercase().as_str() {
        "html" | "head" | "body" | "meta" | "table" => {
            ReadError::new("it is a web page (HTML), not an event log").with_help(
                "the download may have failed or asked for a sign-in; \
                 if the page shows a table, save that as CSV",
            )
        }
        "workbook" => ReadError::new("it is a workbook in the XML format of Excel 2003")
            .with_help("save it as xlsx or CSV"),
        "rdf" | "alignment" => ReadError::new("it holds links, not a process")
            .with_help("load it as the links of a comparison"),
        _ => ReadError::new(format!(
            "it is XML, but not a log or model that Plumbline reads: its root element is {}",
            quoted(root)
        )),
    }
}
