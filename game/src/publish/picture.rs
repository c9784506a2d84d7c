//! The picture on a site's page.

use halfspace_client::OffscreenView;
use halfspace_engine::level::{Entity, PlayableLevel};
use halfspace_engine::math::Angles;
use halfspace_engine::render::{Camera, Framebuffer, Settings};
use halfspace_sim::assets::Assets;
use halfspace_sim::{RunningGame, Scenario};
use halfspace_tools::terminal::Outcome;
use image::ExtendedColorType;
use image::codecs::jpeg::JpegEncoder;

const SIZE: [u32; 2] = [1280, 720];
/// It is the first download, and this keeps it near 300 KB.
const JPEG_QUALITY: u8 = 70;

/// A JPEG of the level from its `info_intermission`, or else from the player start, with no weapon or HUD.
pub(super) fn draw(level: &PlayableLevel, assets: &Assets) -> Outcome<Vec<u8>> {
    let rules = assets.rules_at(level.revision())?;
    let game = RunningGame::alone("", Scenario::new(level, rules.clone(), Default::default()), None);
    let mut snapshot = game.snapshot();
    let start = snapshot.players.pop().map(|player| Camera::new(player.eye, player.angles));
    let mut view = OffscreenView::new(level, &rules, assets, game.player(), snapshot);
    view.presenter.free_camera = level.entities().iter().find_map(intermission_camera).or(start);
    let mut frame = Framebuffer::new(SIZE[0], SIZE[1]);
    view.draw(1.0, &Settings::default(), false, &mut frame);
    let mut jpeg = Vec::new();
    let mut encoder = JpegEncoder::new_with_quality(&mut jpeg, JPEG_QUALITY);
    encoder.encode(&frame.to_rgb(), SIZE[0], SIZE[1], ExtendedColorType::Rgb8)?;
    Ok(jpeg)
}

fn intermission_camera(entity: &Entity) -> Option<Camera> {
    let eye = entity.vector("origin").filter(|_| entity.class() == "info_intermission")?;
    let facing = Angles::new(entity.number("angle").unwrap_or(0.0), 0.0);
    Some(Camera::new(eye, entity.vector("mangle").map_or(facing, |mangle| Angles::new(mangle.y, mangle.x))))
}
