//! A mesh's vertices and triangles sixteen at a time, one array for each number (structure of arrays), as the renderer's
//! vectors take them.

use glam::Vec3;

use super::vertex::Vertex;

const LANES: usize = 16;

/// Sixteen vertices. In a mesh's last block, the last vertex is repeated.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct VertexBlock {
    pub(crate) position: [[f32; LANES]; 3],
    pub(crate) normal: [[f32; LANES]; 3],
    pub(crate) uv: [[f32; LANES]; 2],
}

impl VertexBlock {
    /// The position of the vertex at `index` among those of `blocks`.
    #[inline]
    pub(crate) fn position_in(blocks: &[Self], index: u32) -> Vec3 {
        let [x, y, z] = &blocks[index as usize / LANES].position;
        let lane = index as usize % LANES;
        Vec3::new(x[lane], y[lane], z[lane])
    }

    /// The first sixteen `vertices`.
    #[inline]
    pub(super) fn new(vertices: &[Vertex]) -> Self {
        let mut block = Self::default();
        for lane in 0..LANES {
            let Vertex { position, normal, uv } = vertices[lane.min(vertices.len() - 1)];
            for axis in 0..3 {
                block.position[axis][lane] = position[axis];
                block.normal[axis][lane] = normal[axis];
            }
            [block.uv[0][lane], block.uv[1][lane]] = uv.to_array();
        }
        block
    }
}

/// What never changes of a mesh, in blocks.
#[derive(Clone, Debug, Default)]
pub(crate) struct MeshLanes {
    /// Unposed.
    pub(crate) vertices: Vec<VertexBlock>,
    pub(crate) colours: Vec<[[f32; LANES]; 3]>,
    pub(crate) triangles: Vec<[[u32; LANES]; 3]>,
}

impl MeshLanes {
    pub(super) fn new(vertices: &[Vertex], colours: &[Vec3], triangles: &[[u32; 3]]) -> Self {
        Self {
            vertices: vertex_blocks(vertices).collect(),
            colours: colours.chunks(LANES).map(|colours| transposed(colours, Vec3::to_array)).collect(),
            triangles: triangles.chunks(LANES).map(|triangles| transposed(triangles, |corners| *corners)).collect(),
        }
    }
}

pub(super) fn vertex_blocks(vertices: &[Vertex]) -> impl Iterator<Item = VertexBlock> {
    vertices.chunks(LANES).map(VertexBlock::new)
}

fn transposed<T, N: Copy>(items: &[T], numbers: fn(&T) -> [N; 3]) -> [[N; LANES]; 3] {
    std::array::from_fn(|which| std::array::from_fn(|lane| numbers(&items[lane.min(items.len() - 1)])[which]))
}
