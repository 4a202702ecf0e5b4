//! Builds paths from the user's own columns and from the variants of a log.

/// Returns paths that hold each node once, and that each follow `vertical_positions`.
///
/// The `user_paths` come first and stay whole. Then each of the `variants`, which are sorted from
/// the most frequent down, adds its runs of new nodes that go down. Every node that is left becomes
/// a path of its own.
pub(crate) fn along_walks(
    vertical_positions: &[usize],
    user_paths: &[Vec<usize>],
    variants: &[Vec<usize>],
) -> Vec<Vec<usize>> {
    let mut cover = PartialPathCover {
        vertical_positions,
        paths: Vec::new(),
        path_of: vec![None; vertical_positions.len()],
    };
    for nodes in user_paths {
        cover.add_user_path(nodes);
    }
    for variant in variants {
        cover.add_new_nodes(variant);
    }
    for variant in variants {
        for &[from, to] in variant.array_windows() {
            cover.join_paths(from, to, user_paths.len());
        }
    }
    cover.finish()
}

/// Paths that hold some of the nodes.
struct PartialPathCover<'a> {
    vertical_positions: &'a [usize],
    /// A path that was joined to another stays behind empty, so that indices remain valid.
    paths: Vec<Vec<usize>>,
    /// The path of each node that has one.
    path_of: Vec<Option<usize>>,
}

impl PartialPathCover<'_> {
    /// Adds one path of those `nodes` that no earlier path holds.
    fn add_user_path(&mut self, nodes: &[usize]) {
        let index = self.paths.len();
        let mut path = Vec::new();
        for &node in nodes {
            if self.path_of[node].is_none_or(|holder| holder == index) {
                self.path_of[node] = Some(index);
                path.push(node);
            }
        }
        path.sort_by_key(|&node| self.vertical_positions[node]);
        path.dedup();
        if !path.is_empty() {
            self.paths.push(path);
        }
    }

    /// Appends each new node to the path of the node before it if it can, or else starts a path.
    fn add_new_nodes(&mut self, variant: &[usize]) {
        let mut previous = None;
        for &node in variant {
            if self.path_of[node].is_none() {
                let extensible = previous.and_then(|from| self.path_extensible_by(from, node));
                if let Some(path) = extensible {
                    self.path_of[node] = Some(path);
                    self.paths[path].push(node);
                } else {
                    self.path_of[node] = Some(self.paths.len());
                    self.paths.push(vec![node]);
                }
            }
            previous = Some(node);
        }
    }

    /// Returns the path that ends at `from`, if there is one and `to` is below its end.
    fn path_extensible_by(&self, from: usize, to: usize) -> Option<usize> {
        if self.vertical_positions[from] >= self.vertical_positions[to] {
            return None;
        }
        self.path_of[from].filter(|&path| self.paths[path].last() == Some(&from))
    }

    /// Appends the path that starts at `to` to the path that ends at `from`, if both exist. The
    /// user's paths are never appended to another.
    fn join_paths(&mut self, from: usize, to: usize, user_path_count: usize) {
        if let Some(upper) = self.path_extensible_by(from, to)
            && let Some(lower) = self.path_of[to]
            && lower >= user_path_count
            && self.paths[lower][0] == to
        {
            for node in std::mem::take(&mut self.paths[lower]) {
                self.path_of[node] = Some(upper);
                self.paths[upper].push(node);
            }
        }
    }

    fn finish(mut self) -> Vec<Vec<usize>> {
        self.paths.retain(|path| !path.is_empty());
        for (node, path) in self.path_of.iter().enumerate() {
            if path.is_none() {
                self.paths.push(vec![node]);
            }
        }
        self.paths
    }
}
