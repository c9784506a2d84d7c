//! Stage 1, the world: the level prepared for drawing, and the state that all the views of a frame share.

mod bsp;
mod cull_box;
mod dynamic_lights;
mod fog;
mod frame_context;
mod input_hash;
mod light_styles;
mod limits;
mod movers;
mod render_world;
mod screen_cameras;
mod skybox;
mod textures;

pub(super) use bsp::{Bsp, Face, Subtree};
pub(super) use cull_box::{CULLING_MARGIN, CullBox};
pub(super) use dynamic_lights::{Light, MAX_LIGHTS, falloff};
pub(super) use fog::DepthFog;
pub(super) use frame_context::FrameContext;
pub(super) use input_hash::InputHash;
pub(super) use light_styles::LightStyles;
pub(super) use limits::{is_in_range, is_valid_radius};
pub(super) use movers::MoverStates;
pub(super) use render_world::RenderWorld;
pub(super) use screen_cameras::camera_of;
pub(super) use textures::{MipChain, TextureView};
