//! Billboards: sprites and particles, as squares that face the eye.

use glam::{DVec2, DVec3};

use super::batch::Batch;
use crate::asset::{Image, alpha_weighted_mean};
use crate::level::Effect;
use crate::render::overlay::blend_over;
use crate::render::raster::{BlendMode, ColourSource, EdgeBuilder, Gradient, Shader, mip_for};
use crate::render::scene::Blend;
use crate::render::visibility::EntityCuller;
use crate::render::world::is_in_range;

/// A sprite or particle nearer than this is dropped, since it would only blot out the view.
const MIN_BILLBOARD_DEPTH: f64 = 2.0;

pub(super) fn add_billboards(culler: &EntityCuller, edge_builder: &mut EdgeBuilder, batch: &mut Batch) {
    let scene = culler.context.scene;
    let view = culler.view;
    let blend_mode = |blend| if blend == Blend::Add { BlendMode::Add } else { BlendMode::Alpha(256) };
    // `make_shader` is given the square's top left corner and its size in pixels, and its inverse depth.
    let mut add = |position: DVec3, size: f32, make_shader: &dyn Fn(DVec2, DVec2, f64) -> Shader| {
        let centre = view.project(position);
        let is_in_front =
            centre.z > MIN_BILLBOARD_DEPTH && view.mirror.is_none_or(|mirror| mirror.height(position) > 0.0);
        if !(is_in_range(position) && is_in_front && size > 0.0 && size.is_finite()) {
            return;
        }
        let half = (view.focal * f64::from(size)).max(DVec2::splat(centre.z)) * 0.5;
        let winding = if view.is_flipped { -1.0 } else { 1.0 };
        let corners = [(-winding, -1.0), (-winding, 1.0), (winding, 1.0), (winding, -1.0)];
        let corners = corners.into_iter().map(|corner| centre + (half * DVec2::from(corner)).extend(0.0));
        let Some(projected) = edge_builder.add_polygon(view, corners, &mut batch.edges) else { return };
        let Some(rank) = culler.rank(position, (half / view.focal).length()) else { return };
        let shader = make_shader((centre.truncate() - half) / centre.z, half * 2.0 / centre.z, 1.0 / centre.z);
        let item = batch.add(projected, shader);
        item.rank = rank;
        item.water_side = culler.water_side(position);
        item.depth = centre.z as f32;
    };
    for particle in &scene.particles {
        add(particle.position, particle.size, &|_, _, inv_depth| {
            Shader::flat(particle.colour, inv_depth, blend_mode(particle.blend))
        });
    }
    for (index, sprite) in scene.sprites.iter().enumerate() {
        add(sprite.position, sprite.size, &|corner, size, inv_depth| {
            let side = |strip: &Image| f64::from(strip.height().min(strip.width()));
            let is_mipmapped = culler.context.effects.has(Effect::Mipmaps);
            let mip = if is_mipmapped { mip_for((side(&sprite.strip) / size.x) as f32 * 0.5) } else { 0 };
            let scale = side(sprite.strip.mip(mip, alpha_weighted_mean)) / size;
            let origin = -corner * scale - 0.5;
            let uv = [DVec3::new(scale.x, 0.0, origin.x), DVec3::new(0.0, scale.y, origin.y)];
            let alpha = sprite.colour >> 24;
            // An additive sprite fades by growing darker.
            let (blend_mode, tint) = match sprite.blend {
                Blend::Add => (BlendMode::Add, blend_over(0, sprite.colour)),
                Blend::Over => (BlendMode::Alpha((alpha + (alpha >> 7)) as u16), sprite.colour & 0x00ff_ffff),
            };
            let uv = uv.map(|uv| Gradient::new(uv * inv_depth));
            Shader { uv, source: ColourSource::Sprite { index, tint, mip }, ..Shader::flat(0, inv_depth, blend_mode) }
        });
    }
}
