//! Parses the crate's source, and lists what each file defines and uses.
//!
//! Tests may build their input with any module, so test code is left out.

use std::error::Error;
use std::fs;
use std::path::{Path, PathBuf};

use syn::punctuated::Punctuated;
use syn::visit::{self, Visit};

/// The segments of a path, from the root of the crate.
type CratePath = Vec<String>;

pub struct Sources {
    pub modules: Vec<Module>,
}

/// One file of the crate.
#[derive(Default)]
pub struct Module {
    pub path: CratePath,
    /// The paths into this crate that the file mentions.
    pub uses: Vec<CratePath>,
    /// The first segments of all other paths, among which are the names of other crates.
    pub outside_names: Vec<String>,
    pub type_names: Vec<String>,
    children: Vec<String>,
    /// The paths of the file's `use` items, through which other files can reach an item.
    imports: Vec<CratePath>,
}

impl Sources {
    pub fn read() -> Result<Self, Box<dyn Error>> {
        let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
        let mut modules = Vec::new();
        for file in files_below(&root)? {
            let code = fs::read_to_string(&file)?;
            modules.push(Module::parse(file.strip_prefix(&root)?, &code)?);
        }
        Ok(Self { modules })
    }

    /// Parses files that are given as a path and a text.
    pub fn parse(files: &[(&str, &str)]) -> syn::Result<Self> {
        let modules = files
            .iter()
            .map(|(file, code)| Module::parse(Path::new(file), code));
        Ok(Self {
            modules: modules.collect::<syn::Result<_>>()?,
        })
    }

    /// Returns the file that defines what `path` names, following re-exports.
    pub fn defining_module(&self, path: &[String]) -> Option<&Module> {
        let enclosing = self.modules.iter();
        let module = enclosing
            .filter(|module| path.starts_with(&module.path))
            .max_by_key(|module| module.path.len())?;
        let name = path.get(module.path.len());
        match module.imports.iter().find(|import| import.last() == name) {
            Some(import) if import != path => self.defining_module(import),
            _ => Some(module),
        }
    }
}

impl Module {
    pub fn name(&self) -> String {
        self.path.join("::")
    }

    fn parse(file: &Path, code: &str) -> syn::Result<Self> {
        let syntax = syn::parse_file(code)?;
        let mut module = Self::default();
        for segment in &file.with_extension("") {
            let segment = segment.to_string_lossy().into_owned();
            if !["mod", "lib", "main"].contains(&segment.as_str()) {
                module.path.push(segment);
            }
        }
        for item in &syntax.items {
            if let syn::Item::Mod(child) = item {
                module.children.push(child.ident.to_string());
            }
        }
        module.visit_file(&syntax);
        Ok(module)
    }

    /// Records a path as the file writes it, and returns it from the root if it is in this crate.
    fn record(&mut self, written: &[String]) -> Option<CratePath> {
        let first = written.first()?;
        let is_relative = ["crate", "self", "super"].contains(&first.as_str());
        let is_inside = is_relative || self.children.contains(first);
        if written.len() == 1 || !is_inside {
            self.outside_names.push(first.clone());
            return None;
        }
        let mut path = self.path.clone();
        for segment in written {
            match segment.as_str() {
                "crate" => path.clear(),
                "super" => path.truncate(path.len().saturating_sub(1)),
                "self" => {}
                _ => path.push(segment.clone()),
            }
        }
        self.uses.push(path.clone());
        Some(path)
    }

    fn record_use(&mut self, prefix: &[String], tree: &syn::UseTree) {
        let extended = |name: &syn::Ident| [prefix, &[name.to_string()]].concat();
        let written = match tree {
            syn::UseTree::Path(path) => return self.record_use(&extended(&path.ident), &path.tree),
            syn::UseTree::Group(group) => {
                for item in &group.items {
                    self.record_use(prefix, item);
                }
                return;
            }
            syn::UseTree::Name(name) => extended(&name.ident),
            syn::UseTree::Rename(rename) => extended(&rename.ident),
            syn::UseTree::Glob(_) => [prefix, &["*".to_owned()]].concat(),
        };
        let import = self.record(&written);
        self.imports.extend(import);
    }
}

impl Visit<'_> for Module {
    fn visit_item(&mut self, item: &syn::Item) {
        if is_test_only(item) {
            return;
        }
        let type_name = match item {
            syn::Item::Struct(item) => Some(&item.ident),
            syn::Item::Enum(item) => Some(&item.ident),
            syn::Item::Trait(item) => Some(&item.ident),
            syn::Item::Type(item) => Some(&item.ident),
            _ => None,
        };
        self.type_names.extend(type_name.map(syn::Ident::to_string));
        visit::visit_item(self, item);
    }

    fn visit_item_use(&mut self, item: &syn::ItemUse) {
        self.record_use(&[], &item.tree);
    }

    /// A visibility such as `pub(in crate::app)` holds a path, but uses nothing.
    fn visit_visibility(&mut self, _: &syn::Visibility) {}

    fn visit_path(&mut self, path: &syn::Path) {
        let segments = path.segments.iter();
        let written: Vec<String> = segments.map(|segment| segment.ident.to_string()).collect();
        self.record(&written);
        visit::visit_path(self, path);
    }

    fn visit_macro(&mut self, call: &syn::Macro) {
        self.visit_path(&call.path);
        self.visit_arguments(call.parse_body_with(Arguments::parse_terminated));
    }

    fn visit_meta_list(&mut self, attribute: &syn::MetaList) {
        self.visit_arguments(attribute.parse_args_with(Arguments::parse_terminated));
    }
}

type Arguments = Punctuated<syn::Expr, syn::Token![,]>;

impl Module {
    /// Visits the arguments of a macro or an attribute, if they read as a list of expressions.
    fn visit_arguments(&mut self, arguments: syn::Result<Arguments>) {
        for argument in arguments.iter().flatten() {
            self.visit_expr(argument);
        }
    }
}

fn is_test_only(item: &syn::Item) -> bool {
    let attributes = match item {
        syn::Item::Fn(item) => &item.attrs,
        syn::Item::Impl(item) => &item.attrs,
        syn::Item::Mod(item) => &item.attrs,
        syn::Item::Use(item) => &item.attrs,
        _ => return false,
    };
    attributes.iter().any(|attribute| {
        let condition = attribute.parse_args::<syn::Ident>();
        attribute.path().is_ident("cfg") && condition.is_ok_and(|name| name == "test")
    })
}

fn files_below(folder: &Path) -> std::io::Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        let is_test_code = path.ends_with("tests.rs")
            || path.ends_with("testing.rs")
            || path.to_string_lossy().ends_with("_tests.rs");
        if path.is_dir() {
            files.extend(files_below(&path)?);
        } else if path.extension().is_some_and(|extension| extension == "rs") && !is_test_code {
            files.push(path);
        }
    }
    files.sort();
    Ok(files)
}
