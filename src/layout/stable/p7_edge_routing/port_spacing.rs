//! The ports of one border move as little as they must to keep apart, and keep their order.
//!
//! That is an isotonic regression, which is solved by pooling adjacent violators.

use crate::layout::stable::shared::XInterval;

#[derive(Clone, Copy)]
pub(super) struct PortPreference {
    pub(super) preferred_x: f64,
    /// The port needs this much of the border.
    pub(super) width: f64,
    /// The heavier a port is, the closer it stays to its preferred x.
    pub(super) weight: f64,
}

/// A run of ports that push against each other, and so move as one.
#[derive(Clone, Copy)]
struct PortPool {
    port_count: usize,
    weight: f64,
    /// This is the sum, over the ports, of the weight times the preferred origin.
    weighted_origins: f64,
}

impl PortPool {
    /// Returns the x from which the offsets of the pool's ports are best measured.
    fn origin(self) -> f64 {
        self.weighted_origins / self.weight
    }

    fn merged_with(self, next: Self) -> Self {
        Self {
            port_count: self.port_count + next.port_count,
            weight: self.weight + next.weight,
            weighted_origins: self.weighted_origins + next.weighted_origins,
        }
    }
}

/// The spacer keeps its buffers from one border to the next.
#[derive(Default)]
pub(super) struct PortSpacer {
    xs: Vec<f64>,
    /// Each port is at least this far from the first one that is being separated.
    offsets: Vec<f64>,
    pools: Vec<PortPool>,
}

impl PortSpacer {
    /// Returns the x of each port within `border`. The port at the index `centred`, which is that
    /// of the backbone's own edge, stays exactly in the middle.
    pub(super) fn space(
        &mut self,
        ports: &[PortPreference],
        border: XInterval,
        centred: Option<usize>,
    ) -> &[f64] {
        self.xs.clear();
        self.xs
            .extend(ports.iter().map(|port| border.clamp(port.preferred_x)));
        let Some(centred) = centred else {
            self.separate(ports, 0, border);
            return &self.xs;
        };

        let middle = border.middle();
        // Where a half is crowded, its distance from the middle shrinks like all its other
        // distances.
        let clearance = |half: &[PortPreference]| {
            let length_per_port = (border.max - middle) / half.len() as f64;
            ports[centred].width.min(length_per_port)
        };
        let left_ports = &ports[..centred];
        if !left_ports.is_empty() {
            let max = middle - clearance(left_ports);
            self.separate(left_ports, 0, XInterval { max, ..border });
        }
        let right_ports = &ports[centred + 1..];
        if !right_ports.is_empty() {
            let min = middle + clearance(right_ports);
            self.separate(right_ports, centred + 1, XInterval { min, ..border });
        }
        self.xs[centred] = middle;
        &self.xs
    }

    /// Moves `ports`, whose x coordinates start at `self.xs[first]`, apart within `interval`. Where
    /// the interval is too short, all distances shrink alike.
    fn separate(&mut self, ports: &[PortPreference], first: usize, interval: XInterval) {
        let needed_length: f64 = min_distances(ports).sum();
        let length = interval.length().max(0.0);
        let scale = if needed_length > length {
            length / needed_length
        } else {
            1.0
        };

        let mut offset = 0.0;
        self.offsets.clear();
        self.offsets.push(offset);
        for distance in min_distances(ports) {
            offset += distance * scale;
            self.offsets.push(offset);
        }

        // The ports are far enough apart if their origins, x minus offset, never decrease.
        let xs = &mut self.xs[first..];
        self.pools.clear();
        for (index, port) in ports.iter().enumerate() {
            let mut pool = PortPool {
                port_count: 1,
                weight: port.weight,
                weighted_origins: port.weight * (xs[index] - self.offsets[index]),
            };
            while let Some(previous) = self
                .pools
                .pop_if(|previous| previous.origin() > pool.origin())
            {
                pool = previous.merged_with(pool);
            }
            self.pools.push(pool);
        }

        let max_origin = interval.min + (length - needed_length).max(0.0);
        let mut pool_start = 0;
        for pool in &self.pools {
            let origin = pool.origin().clamp(interval.min, max_origin);
            let members = pool_start..pool_start + pool.port_count;
            pool_start = members.end;
            for index in members {
                xs[index] = origin + self.offsets[index];
            }
        }
    }
}

/// Returns the distance that each port needs from the next one.
fn min_distances(ports: &[PortPreference]) -> impl Iterator<Item = f64> {
    ports
        .array_windows()
        .map(|[left, right]| f64::midpoint(left.width, right.width))
}
