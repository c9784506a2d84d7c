//! Builds the small maps that tests compile.

use std::fmt::Write;
use std::ops::ControlFlow;

use glam::{DAffine3, DVec3};
use halfspace_engine::asset::{Image, Texture, TextureOrigin};
use halfspace_engine::geometry::Plane;
use halfspace_engine::level::{PlayableLevel, Source};
use halfspace_tools::{Compiled, Error, Loaded, Options};

/// The texture of rooms and blocks: plain grey, unless the map is given another of this name.
pub const WALL: &str = "wall";
/// How thick a room's walls are.
pub const WALL_THICKNESS: f64 = 16.0;

/// A convex brush with one texture.
#[derive(Clone, Debug)]
pub struct Brush {
    /// Three points of each face, clockwise from outside.
    faces: Vec<[DVec3; 3]>,
    texture: String,
}

impl Brush {
    /// A box.
    pub fn block(min: [f64; 3], max: [f64; 3], texture: &str) -> Self {
        let corner = |bits: usize| [0, 1, 2].map(|axis| if bits >> axis & 1 == 0 { min[axis] } else { max[axis] });
        let faces = [[0, 2, 4], [1, 5, 3], [0, 4, 1], [2, 3, 6], [0, 1, 2], [4, 6, 5]];
        Self { faces: faces.map(|face| face.map(|bits| corner(bits).into())).into(), texture: texture.into() }
    }

    /// The convex hull of a few points.
    pub fn hull(points: &[[f64; 3]], texture: &str) -> Self {
        let points: Vec<DVec3> = points.iter().map(|&point| point.into()).collect();
        let mut brush = Self { faces: Vec::new(), texture: texture.into() };
        let count = points.len();
        for face in (0..count.pow(3)).map(|n| [n % count, n / count % count, n / count / count].map(|at| points[at])) {
            let Some(plane) = plane(face) else { continue };
            let is_new = brush.planes().all(|known| known.normal.dot(plane.normal) < 1.0 - 1e-12);
            if is_new && points.iter().all(|&point| plane.height(point) < 1e-9) {
                brush.faces.push(face);
            }
        }
        brush
    }

    /// The brush with `by` applied to every point.
    pub fn transformed(mut self, by: DAffine3) -> Self {
        for point in self.faces.iter_mut().flatten() {
            *point = by.transform_point3(*point);
        }
        self
    }

    /// The brush as an editor would save it, with this many decimals.
    pub fn rounded(mut self, decimals: u32) -> Self {
        let steps = f64::from(10u32.pow(decimals));
        for point in self.faces.iter_mut().flatten() {
            *point = (*point * steps).round() / steps;
        }
        self
    }

    /// The face planes, with outward normals.
    pub fn planes(&self) -> impl Iterator<Item = Plane> {
        self.faces.iter().copied().filter_map(plane)
    }
}

fn plane([a, b, c]: [DVec3; 3]) -> Option<Plane> {
    Some((a - b).cross(c - b))
        .filter(|normal| normal.length() > 1e-6)
        .map(|normal| Plane::through(b, normal.normalize()))
}

/// The six walls around the space from `min` to `max`.
pub fn walls(min: [f64; 3], max: [f64; 3]) -> Vec<Brush> {
    let wall = |side: usize| {
        let mut low = min.map(|x| x - WALL_THICKNESS);
        let mut high = max.map(|x| x + WALL_THICKNESS);
        if side.is_multiple_of(2) {
            high[side / 2] = min[side / 2]
        } else {
            low[side / 2] = max[side / 2]
        }
        Brush::block(low, high, WALL)
    };
    (0..6).map(wall).collect()
}

#[derive(Clone, Debug)]
struct Entity {
    keys: Vec<(String, String)>,
    brushes: Vec<Brush>,
}

/// A map with its textures.
#[derive(Clone, Debug)]
pub struct Map {
    entities: Vec<Entity>,
    textures: Vec<Texture>,
}

impl Default for Map {
    fn default() -> Self {
        Self::new()
    }
}

impl Map {
    /// A map with only an empty worldspawn.
    pub fn new() -> Self {
        let grey = Image::new(16, 16, vec![0xff80_8080; 256]).expect("the size fits");
        Self { entities: Vec::new(), textures: Vec::new() }.entity("worldspawn", &[], Vec::new()).texture(WALL, grey)
    }

    /// Adds walls around the space from `min` to `max`.
    pub fn room(self, min: [f64; 3], max: [f64; 3]) -> Self {
        walls(min, max).into_iter().fold(self, Self::brush)
    }

    /// Adds a solid box.
    pub fn block(self, min: [f64; 3], max: [f64; 3]) -> Self {
        self.brush(Brush::block(min, max, WALL))
    }

    /// Adds a brush to the world.
    pub fn brush(mut self, brush: Brush) -> Self {
        self.entities[0].brushes.push(brush);
        self
    }

    /// Adds an entity.
    pub fn entity(mut self, class: &str, keys: &[(&str, &str)], brushes: Vec<Brush>) -> Self {
        let keys = [&[("classname", class)], keys].concat();
        let keys = keys.into_iter().map(|(key, value)| (key.into(), value.into())).collect();
        self.entities.push(Entity { keys, brushes });
        self
    }

    /// Adds a key to the worldspawn.
    pub fn world_key(mut self, key: &str, value: &str) -> Self {
        self.entities[0].keys.push((key.into(), value.into()));
        self
    }

    /// Gives the map a texture.
    pub fn texture(self, name: &str, image: Image) -> Self {
        self.glowing_texture(name, image, None)
    }

    /// Gives the map a texture with an optional glow map.
    pub fn glowing_texture(self, name: &str, image: Image, glow: Option<Image>) -> Self {
        self.with_texture(Texture::new(name, image, glow, TextureOrigin::File))
    }

    /// Gives the map a texture, in place of any of the same name.
    pub fn with_texture(mut self, texture: Texture) -> Self {
        self.textures.retain(|known| known.name != texture.name);
        self.textures.push(texture);
        self
    }

    /// The `.map` file.
    pub fn text(&self) -> String {
        let mut text = String::new();
        for Entity { keys, brushes } in &self.entities {
            text += "{\n";
            text.extend(keys.iter().map(|(key, value)| format!("\"{key}\" \"{value}\"\n")));
            for Brush { faces, texture } in brushes {
                text += "{\n";
                for points in faces {
                    let [a, b, c] = points.map(|DVec3 { x, y, z }| format!("( {x} {y} {z} )"));
                    writeln!(text, "{a} {b} {c} {texture} 0 0 0 1 1").expect("writing to a string cannot fail");
                }
                text += "}\n";
            }
            text += "}\n";
        }
        text
    }

    /// Compiles with `--fast`. Panics on an error.
    pub fn compile(&self) -> PlayableLevel {
        let mut options = Options::default();
        options.fast = true;
        self.compile_with(&options)
    }

    /// Compiles with `options`. Panics on an error.
    pub fn compile_with(&self, options: &Options) -> PlayableLevel {
        self.try_compile(options).unwrap_or_else(|error| panic!("{error}")).playable_level()
    }

    /// Compiles with `options`, and returns the warnings or the error too.
    pub fn try_compile(&self, options: &Options) -> Result<Compiled, Error> {
        let loaded = Loaded::from_source("test.map", Source::new(self.text(), self.textures.clone()))?;
        halfspace_tools::compile(&loaded, options, &|_| ControlFlow::Continue(()))
    }
}
