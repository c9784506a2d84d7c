//! Fittings. Those for a wall have their back to x = 0 and are centred on y = 0. Every light comes with its lamp.

use glam::IVec3;

use super::brush::{Point, Texture, bar, block, drum, hull, pipe, prism, ring};
use super::plan::{Facing, Plan};

/// A kind of lamp: the textures of a round one and of a strip, and the colour of its light.
#[derive(Clone, Copy)]
pub(super) struct Lamp {
    round: Texture,
    strip: Texture,
    colour: &'static str,
}

pub(super) const WARM: Lamp = Lamp { round: "lamp_warm", strip: "strip_warm", colour: "255 195 120" };
pub(super) const COLD: Lamp = Lamp { round: "lamp_cold", strip: "strip_cold", colour: "80 215 255" };
/// The colour of light from molten metal.
pub(super) const MELT: &str = "255 120 30";
/// The colour of light from a window.
pub(super) const DUSK: &str = "70 200 255";

const RAIL_HEIGHT: i32 = 32;
const STEP_HEIGHT: i32 = 16;

impl Plan {
    pub(super) fn sconce(&mut self, [x, y, z]: Point, lamp: Lamp) {
        let rim =
            |out, half: i32| [[-1, -1], [-1, 1], [1, -1], [1, 1]].map(|[a, b]| [x + out, y + a * half, z + b * half]);
        self.detail([hull([rim(0, 14), rim(8, 10)].concat(), "iron").front(lamp.round)]);
        self.light([x + 28, y, z], lamp.colour, 330, 220);
    }

    /// A tube 128 long on a wall.
    pub(super) fn strip_light(&mut self, [x, y, z]: Point, lamp: Lamp) {
        self.detail([block([x, y - 64, z - 6], [x + 6, y + 64, z + 6], "iron").front(lamp.strip)]);
        self.light([x + 32, y, z - 8], lamp.colour, 340, 300);
    }

    /// A shaded lamp on a rod that reaches up to `ceiling`.
    pub(super) fn pendant(&mut self, [x, y, z]: Point, ceiling: i32, lamp: Lamp) {
        self.detail([
            bar([x, y, z + 16], [x, y, ceiling], [1, 1, 0], "iron"),
            drum([x, y], [[z, 20], [z + 16, 4]], "paint_teal"),
            block([x - 10, y - 10, z - 6], [x + 10, y + 10, z], lamp.round),
        ]);
        self.light([x, y, z - 28], lamp.colour, 400, 400);
    }

    /// A knee-high lamp that marks the edge of a path.
    pub(super) fn bollard(&mut self, [x, y, z]: Point, lamp: Lamp) {
        self.detail([
            bar([x, y, z - 24], [x, y, z + 14], [6, 6, 0], "trim_iron"),
            bar([x, y, z + 14], [x, y, z + 30], [8, 8, 0], lamp.round).ends(IVec3::Z, "iron"),
        ]);
        self.light([x, y, z + 44], lamp.colour, 230, 170);
    }

    /// A handrail between two points on a floor or a stair, with a clip brush to keep bodies from snagging on it.
    pub(super) fn railing(&mut self, from: Point, to: Point) {
        let [from, to] = [from, to].map(IVec3::from);
        let up = |point: IVec3, by: i32| (point + IVec3::Z * by).to_array();
        let along = (to - from).abs().max_position();
        let section = |half: i32, tall: i32| if along == 0 { [0, half, tall] } else { [half, 0, tall] };
        let spans = ((to - from).abs().max_element() / 80).max(1);
        let feet = (0..=spans).map(|post| from + (to - from) * post / spans);
        self.detail(feet.map(|foot| bar(up(foot, -8), up(foot, RAIL_HEIGHT + 3), [2, 2, 0], "iron")));
        self.detail([
            bar(up(from, RAIL_HEIGHT), up(to, RAIL_HEIGHT), section(1, 2), "paint_yellow"),
            bar(up(from, RAIL_HEIGHT / 2), up(to, RAIL_HEIGHT / 2), section(1, 1), "paint_yellow"),
            bar(up(from, RAIL_HEIGHT / 2), up(to, RAIL_HEIGHT / 2), section(2, RAIL_HEIGHT / 2 + 3), "clip"),
        ]);
    }

    /// Steel steps that climb along x from the origin, between two stringers.
    pub(super) fn stairs(&mut self, steps: i32, going: i32, half_width: i32) {
        self.detail((0..steps).map(|step| {
            let (x, z) = (step * going, step * STEP_HEIGHT);
            block([x, -half_width, z], [x + going, half_width, z + STEP_HEIGHT], "trim_step").ends(IVec3::Z, "tread")
        }));
        for y in [-half_width - 4, half_width + 4] {
            self.detail([bar([0, y, 0], [steps * going, y, steps * STEP_HEIGHT - 8], [0, 4, 16], "girder_teal")]);
        }
    }

    /// Fills the corners above a half-round opening whose middle is at `z`, up to `top`, and rings it with bricks.
    pub(super) fn arch(&mut self, z: i32, radius: i32, top: i32, depth: i32, wall: Texture) {
        let curve =
            |radius: i32| [[16, 0], [15, 6], [11, 11], [6, 15], [0, 16]].map(|at| at.map(|part| part * radius / 16));
        let (inner, outer) = (curve(radius), curve(radius + 16));
        for (side, step) in [-1, 1].into_iter().flat_map(|side| (0..4).map(move |step| (side, step))) {
            let [a, b, c, d] =
                [inner[step], inner[step + 1], outer[step], outer[step + 1]].map(|[y, up]| [y * side, z + up]);
            self.detail([
                prism(&[c, d, [c[0], top], [d[0], top]], [0, depth], wall),
                prism(&[a, b, c, d], [0, depth + 4], "trim_stone").front("trim_brick"),
            ]);
        }
    }

    /// A pipe with a flange at each end.
    pub(super) fn main(&mut self, from: Point, to: Point, radius: i32, texture: Texture) {
        let way = IVec3::from(to) - IVec3::from(from);
        let axis = way.abs().max_position();
        let step = IVec3::AXES[axis] * way[axis].signum() * 8;
        let flange = |end: Point, step: IVec3| pipe(end, (IVec3::from(end) + step).into(), radius + 4, "iron");
        self.detail([pipe(from, to, radius, texture), flange(from, step), flange(to, -step)]);
    }

    /// An open tub about `[x, y]`, between two `[z, radius]`.
    pub(super) fn rim(&mut self, [x, y]: [i32; 2], ends: [[i32; 2]; 2], thickness: i32, texture: Texture) {
        let rings = [0, thickness].map(|less| ends.map(|[z, radius]| ring([x, y, z], 2, radius - less))).concat();
        let stave = |side: usize| rings.iter().flat_map(move |ring| [ring[side], ring[(side + 1) % ring.len()]]);
        self.detail((0..rings[0].len()).map(|side| hull(stave(side), texture)));
    }

    pub(super) fn cargo(&mut self, [x, y, z]: Point, size: i32, texture: Texture) {
        self.detail([block([x, y, z], [x + size, y + size, z + size], texture)]);
    }

    pub(super) fn barrel(&mut self, [x, y, z]: Point) {
        self.detail([drum([x, y], [[z, 16], [z + 48, 16]], "drum").top("rust")]);
    }

    pub(super) fn sign(&mut self, [x, y, z]: Point, [width, height]: [i32; 2], texture: Texture) {
        self.detail([block([x, y - width / 2, z], [x + 2, y + width / 2, z + height], "iron").front(texture)]);
    }

    /// Two leaves that part, in a frame, for a doorway 128 square that goes back from x = 0.
    pub(super) fn door(&mut self, sign: Texture) {
        for (side, way) in [(1, Facing::North), (-1, Facing::South)] {
            let leaf = block([-24, 0, 0], [-8, 64 * side, 128], "trim_hazard").ends(IVec3::X, "door_leaf");
            self.entity("func_door", &[("angle", &self.angle(way)), ("speed", "160"), ("lip", "4")], [leaf]);
            self.detail([block([0, 64 * side, 0], [12, 80 * side, 128], "trim_hazard")]);
        }
        self.detail([block([0, -80, 128], [16, 80, 160], "girder_teal")]);
        self.sign([16, 0, 132], [96, 24], sign);
    }
}
