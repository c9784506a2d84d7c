//! The renderer's flags, which `shot` and `bench` share, and the parsers for a size and a view.

use clap::{Args, ValueEnum};
use glam::DVec3;
use halfspace_client::art::Art;
use halfspace_client::present::Presenter;
use halfspace_engine::geometry::MAX_COORDINATE;
use halfspace_engine::level::PlayableLevel;
use halfspace_engine::math::Angles;
use halfspace_engine::render::{self, Camera, Framebuffer, Scene, Settings};
use halfspace_sim::assets::Assets;
use halfspace_sim::{RunningGame, Scenario};

use super::Outcome;
use super::quality_flags::QualityFlags;

const DEFAULT_SIZE: [u32; 2] = [1280, 720];

/// How to draw.
#[derive(Args)]
pub(super) struct RenderFlags {
    /// The picture's size in pixels [default: 1280x720]
    #[arg(long, value_name = "WxH", value_parser = parse_size)]
    pub(super) size: Option<[u32; 2]>,
    /// Draw the static world with its sky and liquids, and no entity
    #[arg(long)]
    pub(super) world_only: bool,
    /// How many threads draw [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(1..=64))]
    threads: Option<u8>,
    /// The widest SIMD instructions to use
    #[arg(long, value_enum, default_value_t = Simd::Auto)]
    simd: Simd,
    /// How hidden cells are culled
    #[arg(long, value_enum, default_value_t = Cull::Both)]
    cull: Cull,
    /// The draw order
    #[arg(long, value_enum, default_value_t = Order::Front)]
    order: Order,
    /// What the pixels show
    #[arg(long, value_enum, default_value_t = Show::Lit)]
    show: Show,
    #[command(flatten)]
    quality: QualityFlags,
}

#[derive(Clone, Copy, ValueEnum)]
enum Simd {
    /// The best that this CPU has
    Auto,
    /// The best, but not AVX-512
    Avx2,
    /// Scalar code only
    Off,
}

#[derive(Clone, Copy, ValueEnum)]
enum Cull {
    /// By the potentially visible set, then by portals
    Both,
    /// By the potentially visible set
    Pvs,
    /// By narrowing the view through each portal
    Portal,
    /// By the frustum alone
    None,
}

#[derive(Clone, Copy, ValueEnum)]
enum Order {
    /// Front to back, shading each pixel once
    Front,
    /// Back to front: the painter's algorithm
    Back,
}

#[derive(Clone, Copy, ValueEnum)]
enum Show {
    /// Lit textures
    Lit,
    /// The lighting alone, on mid grey
    Light,
    /// A colour for each cell
    Cells,
    /// How often each pixel was shaded: blue once, then green, yellow, orange, red and white
    Overdraw,
}

impl RenderFlags {
    pub(super) fn framebuffer(&self) -> Framebuffer {
        let [width, height] = self.size.unwrap_or(DEFAULT_SIZE);
        Framebuffer::new(width, height)
    }

    pub(super) fn settings(&self) -> Settings {
        let mut settings = self.quality.settings();
        settings.threads = self.threads.map_or(0, usize::from);
        settings.simd = match self.simd {
            Simd::Auto => render::Simd::Auto,
            Simd::Avx2 => render::Simd::Avx2,
            Simd::Off => render::Simd::Off,
        };
        settings.culling = match self.cull {
            Cull::Both => render::Culling::Both,
            Cull::Pvs => render::Culling::Pvs,
            Cull::Portal => render::Culling::Portals,
            Cull::None => render::Culling::None,
        };
        settings.order = match self.order {
            Order::Front => render::Order::FrontToBack,
            Order::Back => render::Order::BackToFront,
        };
        settings.show = match self.show {
            Show::Lit => render::Show::Lit,
            Show::Light => render::Show::Light,
            Show::Cells => render::Show::Cells,
            Show::Overdraw => render::Show::Overdraw,
        };
        settings
    }

    /// The level's first frame, seen from `view` or else from the player start. The presenter, which draws the HUD,
    /// is `None` with `--world-only`.
    pub(super) fn scene(
        &self,
        level: &PlayableLevel,
        assets: &Assets,
        view: Option<Camera>,
    ) -> Outcome<(Scene, Option<Presenter>)> {
        let rules = assets.rules_at(level.revision())?;
        let mut scene = Scene::default();
        let game = RunningGame::alone("", Scenario::new(level, rules.clone(), Default::default()), None);
        let mut snapshot = game.snapshot();
        let player = snapshot.players.first_mut().ok_or("there is no player to see the level")?;
        let camera = view.unwrap_or(Camera::new(player.eye, player.angles));
        if self.world_only {
            return Ok((Scene::new(camera), None));
        }
        player.position += camera.eye - player.eye;
        player.eye = camera.eye;
        player.angles = camera.angles;
        let mut presenter = Presenter::new(level, rules, Art::new(assets.clone()), game.player(), snapshot);
        let [width, height] = self.size.unwrap_or(DEFAULT_SIZE);
        presenter.aspect = f64::from(width) / f64::from(height);
        presenter.build_scene(0.0, None, &mut scene);
        Ok((scene, Some(presenter)))
    }
}

pub(super) fn parse_size(text: &str) -> Result<[u32; 2], String> {
    let side = |side: &str| side.parse().ok().filter(|side| (1..=Framebuffer::MAX_SIDE).contains(side));
    let size = text.split_once(['x', 'X']).and_then(|(width, height)| Some([side(width)?, side(height)?]));
    size.ok_or_else(|| format!("a size is like 1920x1080, with each side from 1 to {}", Framebuffer::MAX_SIDE))
}

/// Reads `X Y Z YAW PITCH`.
pub(super) fn parse_view(text: &str) -> Result<Camera, String> {
    let number = |word: &str| word.parse::<f64>().ok().filter(|number| number.abs() <= MAX_COORDINATE);
    match text.split_whitespace().map(number).collect::<Option<Vec<f64>>>().as_deref() {
        Some(&[x, y, z, yaw, pitch]) => Ok(Camera::new(DVec3::new(x, y, z), Angles::new(yaw, pitch))),
        _ => Err(format!("a view is five numbers, X Y Z YAW PITCH, each within {MAX_COORDINATE} of 0")),
    }
}
