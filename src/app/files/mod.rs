//! Reading and writing files on workers.

pub(crate) mod background;
mod loading;
pub(crate) mod recovery;
mod remembered_imports;

pub(crate) use self::loading::{
    Destination, ImportMode, ImportQuestion, LoadRequest, LoadResult, LoadedWorkspace,
};
pub(crate) use self::remembered_imports::RememberedImports;
