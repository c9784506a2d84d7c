//! Turns a scene's movers, actors, sprites and particles into batches, leaving out those that touch no seen cell.

use glam::{DVec2, DVec3};

use super::batch::Batch;
use super::moment::{Moment, is_in_reach};
use super::outline::Tracer;
use super::paint::{EDGE_ON, Join, Paint, Source};
use super::pass::Bench;
use super::tables::Link;
use super::view::{CULLING_MARGIN, Extent, Gradient, View};
use super::walk::Marks;
use super::{Actor, Blend, crew};
use crate::geometry::Bounds;

/// A sprite or particle that is nearer than this would only blot out the view.
const NEAREST_BILLBOARD: f64 = 2.0;

/// What one view can see.
pub(super) struct Sight<'a> {
    pub(super) moment: &'a Moment<'a>,
    pub(super) view: &'a View,
    /// The cells that show. With none, anything might.
    pub(super) cells: Option<&'a Marks>,
}

impl Sight<'_> {
    /// Whether anything in `bounds` might show.
    pub(super) fn reaches(&self, bounds: Bounds) -> bool {
        let (view, geometry) = (self.view, self.moment.geometry());
        if view.rect_of(fearless_simd::Fallback::new(), &Extent::new(bounds), view.frame).is_empty() {
            return false;
        }
        self.cells.is_none_or(|cells| {
            let (bounds, mut is_seen) = (bounds.grown(CULLING_MARGIN), false);
            geometry.visit_leaves(geometry.world().root, &|plane| bounds.heights(plane), &mut |leaf| {
                is_seen |= geometry.leaves[leaf].cell.is_some_and(|cell| cells.has(cell));
            });
            is_seen
        })
    }

    /// How many planes with see-through faces come before a ball's middle, unless the ball is all in a hidden cell.
    fn rank(&self, middle: DVec3, radius: f64) -> Option<u32> {
        let tables = &self.moment.stage.tables;
        let (mut link, mut rank, mut straddles) = (tables.root, 0, false);
        loop {
            link = match link {
                Link::Nothing => return Some(rank),
                Link::Cell(cell) if straddles || self.cells.is_none_or(|cells| cells.has(cell)) => {
                    tables.cells[cell].detail
                }
                Link::Cell(_) => return None,
                Link::Node(node) => {
                    let node = &tables.nodes[node];
                    if node.is_detail && !node.has_veil && node.veils == [0; 2] {
                        return Some(rank);
                    }
                    let (near, side) = (node.side(self.view.eye), node.side(middle));
                    rank += if side == near { 0 } else { node.veils[near] + u32::from(node.has_veil) };
                    straddles |= node.plane.height(middle).abs() < radius + CULLING_MARGIN;
                    node.children[side]
                }
            }
        }
    }
}

#[derive(Default)]
pub(super) struct Things {
    /// The opaque faces of movers, and then each actor.
    pub(super) solid: Vec<Batch>,
    /// The solid batches that hold anything, nearest actor first so that depth spares the shading of the rest.
    pub(super) order: Vec<u32>,
    /// Sprites, particles and the see-through faces of movers.
    pub(super) blended: Batch,
    pub(super) weapon: Batch,
}

enum Job<'a> {
    Blended,
    Movers,
    Actor(u32, &'a Actor),
    Weapon(&'a Actor),
}

impl Things {
    /// The camera's own view has the weapon and not the viewer's body; in a mirror or a screen it is the other way.
    pub(super) fn gather(&mut self, sight: &Sight, is_own_view: bool, benches: &mut [Bench]) {
        let scene = sight.moment.scene;
        let weapon = scene.weapon.as_ref().filter(|_| is_own_view);
        self.solid.resize_with(self.solid.len().max(scene.actors.len() + 1), Batch::default);
        self.solid.iter_mut().chain([&mut self.blended, &mut self.weapon]).for_each(Batch::clear);
        let actors = (0..).zip(&scene.actors).map(|(index, actor)| Job::Actor(index, actor));
        let solid = [Job::Movers].into_iter().chain(actors).zip(&mut self.solid);
        let weapon = weapon.map(|weapon| (Job::Weapon(weapon), &mut self.weapon));
        let jobs = [(Job::Blended, &mut self.blended)].into_iter().chain(weapon).chain(solid);
        let hands = if scene.actors.is_empty() { 1 } else { benches.len() };
        crew::share(&mut benches[..hands], jobs, |bench, (job, batch)| match job {
            Job::Blended => {
                add_movers(sight, true, &mut bench.tracer, batch);
                add_billboards(sight, &mut bench.tracer, batch);
                batch.sort_back_to_front();
            }
            Job::Movers => add_movers(sight, false, &mut bench.tracer, batch),
            Job::Actor(_, actor) if actor.is_viewer && is_own_view => {}
            Job::Actor(index, actor) => bench.poser.add_actor(sight, index, actor, batch),
            Job::Weapon(weapon) => bench.poser.add_weapon(sight, weapon, batch),
        });
        self.order.clear();
        self.order.extend((0..).zip(&self.solid).filter(|(_, batch)| !batch.list.is_empty()).map(|(number, _)| number));
        self.order.sort_unstable_by_key(|&number| {
            let actor = number.checked_sub(1).map(|index| &scene.actors[index as usize]);
            (actor.map(|actor| actor.position.distance_squared(sight.view.eye).to_bits()), number)
        });
    }
}

fn add_movers(sight: &Sight, see_through: bool, tracer: &mut Tracer, batch: &mut Batch) {
    let Sight { moment, view, .. } = *sight;
    let tables = &moment.stage.tables;
    for (id, offset) in moment.placements.movers() {
        let model = &moment.geometry().models[id];
        let faces = model.faces.iter().map(|face| (face, &tables.faces[face]));
        let mut faces = faces.filter(|(_, face)| face.is_see_through == see_through).peekable();
        if faces.peek().is_none() || !sight.reaches(model.bounds.moved(offset)) {
            continue;
        }
        for (id, face) in faces.filter(|(_, face)| face.plane.height(view.eye - offset) >= EDGE_ON) {
            let corners = tables.corners(face).iter().map(|&corner| corner + offset);
            let on_screen = corners.clone().map(|corner| view.project(corner));
            let Some(outline) = tracer.trace(view, on_screen, &mut batch.edges) else { continue };
            let paint = Paint::face(moment, view, id, outline.nearest);
            let listed = batch.add(outline, paint, None);
            if see_through {
                let middle = Bounds::around(corners).centre();
                listed.rank = sight.rank(middle, f64::INFINITY).unwrap_or_default();
                listed.distance = view.project(middle).z as f32;
            }
        }
    }
}

fn add_billboards(sight: &Sight, tracer: &mut Tracer, batch: &mut Batch) {
    let (scene, view) = (sight.moment.scene, sight.view);
    let join = |blend| if blend == Blend::Add { Join::Add } else { Join::Over(256) };
    // `dress` is given the square's top left corner and its size in pixels, and its nearness.
    let mut add = |position: DVec3, size: f32, dress: &dyn Fn(DVec2, DVec2, f64) -> (Paint, Option<[Gradient; 3]>)| {
        let middle = view.project(position);
        let is_in_front =
            middle.z > NEAREST_BILLBOARD && view.mirror.is_none_or(|mirror| mirror.height(position) > 0.0);
        if !(is_in_reach(position) && is_in_front && size > 0.0 && size.is_finite()) {
            return;
        }
        let half = (view.focal * f64::from(size)).max(DVec2::splat(middle.z)) * 0.5;
        let turn = if view.is_flipped { -1.0 } else { 1.0 };
        let corners = [(-turn, -1.0), (-turn, 1.0), (turn, 1.0), (turn, -1.0)];
        let corners = corners.into_iter().map(|corner| middle + (half * DVec2::from(corner)).extend(0.0));
        let Some(outline) = tracer.trace(view, corners, &mut batch.edges) else { return };
        let Some(rank) = sight.rank(position, (half / view.focal).length()) else { return };
        let (paint, light) = dress((middle.truncate() - half) / middle.z, half * 2.0 / middle.z, 1.0 / middle.z);
        let listed = batch.add(outline, paint, light);
        (listed.rank, listed.distance) = (rank, middle.z as f32);
    };
    for particle in &scene.particles {
        add(particle.position, particle.size, &|_, _, nearness| {
            (Paint::flat(particle.colour, nearness, join(particle.blend)), None)
        });
    }
    for (index, sprite) in scene.sprites.iter().enumerate() {
        add(sprite.position, sprite.size, &|corner, size, nearness| {
            let scale = f64::from(sprite.strip.height().min(sprite.strip.width())) / size;
            let origin = -corner * scale - 0.5;
            let place = [DVec3::new(scale.x, 0.0, origin.x), DVec3::new(0.0, scale.y, origin.y)];
            let [alpha, colour @ ..] = sprite.colour.to_be_bytes().map(|byte| f64::from(byte) / 255.0);
            // What is added fades by growing darker.
            let (join, fade) = match sprite.blend {
                Blend::Add => (Join::Add, alpha),
                Blend::Over => (Join::Over((alpha * 256.0) as u16), 1.0),
            };
            let place = place.map(|place| Gradient::new(place * nearness));
            let light = colour.map(|channel| Gradient::new(DVec3::Z * (channel * fade * nearness)));
            (Paint { place, source: Source::Sprite(index), ..Paint::flat(0, nearness, join) }, Some(light))
        });
    }
}
