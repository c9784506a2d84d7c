//! The script functions that add brushes and entities to the level, in the coordinate frame that `place` has set.

use std::rc::Rc;

use glam::{DAffine3, DVec3};
use halfspace_engine::level::{Contents, ModelPlacement};
use rhai::{Dynamic, Engine, FnPtr, Map, NativeCallContext};

use super::context::{ScriptContext, define};
use super::errors::RhaiResult;
use super::shapes::rotation;
use super::values::{self, number, numbers, point};
use crate::blueprint::map_builder::{BlueprintBrush, BlueprintEntity, Keys};
use crate::blueprint::solid::Shape;
use crate::textures::names::{self, SpecialTexture};

/// The marks that `carve` and `detail` leave.
const AIR: &str = "air";
const DETAIL: &str = "detail";
/// The classes that have both a shape and an `origin`, about which they turn.
const PIVOTED_CLASSES: [&str; 2] = ["func_rotating", "func_door_rotating"];
/// The values of `angle` that mean up and down, and so are not turned.
const VERTICAL_ANGLES: [f64; 2] = [-1.0, -2.0];

pub(super) fn register(engine: &mut Engine, context: &Rc<ScriptContext>) {
    define!(engine, context, "world", |call: NativeCallContext, keys: Map| -> () {
        let keys = context.keys(&keys)?;
        let location = context.location(&call);
        let mut builder = context.builder.borrow_mut();
        builder.world().keys.extend(keys);
        builder.world().location = location;
        Ok(())
    });
    define!(engine, context, "carve", |call: NativeCallContext, shape: Shape| -> () { context.carve(&call, &shape) });
    define!(engine, context, "build", |call: NativeCallContext, shape: Shape| -> () {
        let brushes = context.brushes(&call, &shape)?;
        context.builder.borrow_mut().world().brushes.extend(brushes);
        Ok(())
    });
    define!(engine, context, "detail", |call: NativeCallContext, shape: Shape| -> () {
        context.detail(&call, &shape, &Map::new())
    });
    define!(engine, context, "detail", |call: NativeCallContext, shape: Shape, keys: Map| -> () {
        context.detail(&call, &shape, &keys)
    });
    define!(engine, context, "entity", |call: NativeCallContext, class: &str, body: Dynamic| -> () {
        context.entity(&call, class, body, Map::new())
    });
    define!(engine, context, "entity", |call: NativeCallContext, class: &str, body: Dynamic, keys: Map| -> () {
        context.entity(&call, class, body, keys)
    });
    define!(engine, context, "place", |call: NativeCallContext,
                                       at: Dynamic,
                                       yaw: Dynamic,
                                       callback: FnPtr|
     -> Dynamic {
        let outer = context.frame.get();
        context.frame.set(outer * DAffine3::from_mat3_translation(rotation(DVec3::Z, number(&yaw)?), point(&at)?));
        let result = callback.call_within_context(&call, ());
        context.frame.set(outer);
        result
    });
    let shared = context.clone();
    engine.register_fn("bearing", move || shared.bearing());
    define!(engine, context, "unique", |stem: &str| -> String {
        context.names_given.set(context.names_given.get() + 1);
        Ok(format!("{stem}_{}", context.names_given.get()))
    });
    define!(engine, context, "mark", |name: &str, shape: Shape| -> () {
        context.budget.spend_map_bytes(name.len())?;
        context.mark(name, &context.in_world(&shape)?);
        Ok(())
    });
    define!(engine, context, "marked", |name: &str, region: Shape| -> Shape {
        let marks = context.marks.borrow();
        let found =
            context.in_world(&region)?.intersection(marks.get(name).map_or(&[], Vec::as_slice), &context.budget)?;
        Ok(found.transformed(&context.frame.get().inverse(), &context.budget)?)
    });
}

impl ScriptContext {
    fn in_world(&self, shape: &Shape) -> Result<Shape, String> {
        shape.transformed(&self.frame.get(), &self.budget)
    }

    /// The yaw of the current frame, in degrees.
    fn bearing(&self) -> f64 {
        let east = self.frame.get().matrix3.x_axis;
        libm::atan2(east.y, east.x).to_degrees()
    }

    fn brushes(&self, call: &NativeCallContext, shape: &Shape) -> Result<Vec<BlueprintBrush>, String> {
        Ok(BlueprintBrush::all_of(&self.in_world(shape)?, self.location(call)).collect())
    }

    /// Keys count against the map's size as they are made, since a loop could make any number.
    fn keys(&self, map: &Map) -> Result<Keys, String> {
        const OVERHEAD: usize = 16;
        let keys = values::keys(map)?;
        self.budget
            .spend_map_bytes(keys.iter().map(|(key, value)| key.len() + value.len() + OVERHEAD).sum())
            .map(|()| keys)
    }

    fn mark(&self, name: &str, shape: &Shape) {
        self.marks.borrow_mut().entry(name.into()).or_default().extend(shape.pieces.iter().cloned());
    }

    fn carve(&self, call: &NativeCallContext, shape: &Shape) -> RhaiResult<()> {
        let mut textures =
            shape.pieces.iter().flat_map(|piece| &piece.paints).filter_map(|paint| paint.texture.as_ref());
        if let Some(texture) = textures.find(|texture| !seals(texture)) {
            return Err(format!("a wall of `{texture}` would leak; use `build` or `detail` inside the air").into());
        }
        let air = self.in_world(shape)?;
        self.mark(AIR, &air);
        self.builder.borrow_mut().air.extend(BlueprintBrush::all_of(&air, self.location(call)));
        Ok(())
    }

    fn detail(&self, call: &NativeCallContext, shape: &Shape, keys: &Map) -> RhaiResult<()> {
        let solid = self.in_world(shape)?;
        let keys = self.keys(keys)?;
        let location = self.location(call);
        self.mark(DETAIL, &solid);
        if !solid.pieces.is_empty() {
            self.builder.borrow_mut().detail(keys, location).brushes.extend(BlueprintBrush::all_of(&solid, location));
        }
        Ok(())
    }

    fn entity(&self, call: &NativeCallContext, class: &str, body: Dynamic, mut keys: Map) -> RhaiResult<()> {
        let class = values::name("a class", class)?;
        let location = self.location(call);
        if class == "worldspawn" {
            return Err("the world's keys are set with `world`".into());
        }
        let (origin, brushes) = match body.flatten().try_cast_result::<Shape>() {
            Ok(shape) if shape.pieces.is_empty() => return Err(format!("the shape of this {class} is empty").into()),
            Ok(shape) => {
                let pivot = PIVOTED_CLASSES.contains(&class.as_str()).then(|| keys.remove("origin")).flatten();
                (pivot.filter(|pivot| !pivot.is_unit()), self.brushes(call, &shape)?)
            }
            Err(at) => (Some(at), Vec::new()),
        };
        let in_world = |at: Dynamic| values::check_coordinates(self.frame.get().transform_point3(point(&at)?));
        let origin = origin.map(in_world).transpose()?;
        let keys = self.keys(&self.rotate_vectors(&class, self.rotate_keys(&class, keys)?)?)?;
        self.builder.borrow_mut().add_entity(BlueprintEntity { class, keys, origin, brushes, location });
        Ok(())
    }

    /// The keys with their directions rotated by the frame. A light's `angle` is the width of its beam, and its
    /// `mangle` has the yaw first, where other entities have it second.
    fn rotate_keys(&self, class: &str, mut keys: Map) -> Result<Map, String> {
        let is_light = class.starts_with("light");
        let turn = |yaw: f64| (yaw + self.bearing()).rem_euclid(360.0);
        if let Some(angle) = keys.get_mut("angle").filter(|angle| !is_light && !angle.is_unit()) {
            let yaw = number(angle).map_err(|cause| format!("`angle`: {cause}"))?;
            *angle = if VERTICAL_ANGLES.contains(&yaw) { yaw } else { turn(yaw) }.into();
        }
        let key = if class == ModelPlacement::CLASS { "angles" } else { "mangle" };
        if let Some(value) = keys.get_mut(key).filter(|value| !value.is_unit()) {
            let mut angles: [f64; 3] = numbers(value, &format!("three angles for `{key}`"))?;
            angles[usize::from(!is_light)] = turn(angles[usize::from(!is_light)]);
            *value = values::array(angles.into()).into();
        }
        Ok(keys)
    }

    /// The keys with the axis of a rotating mover, or an emitter's velocity, rotated by the frame.
    fn rotate_vectors(&self, class: &str, mut keys: Map) -> Result<Map, String> {
        let key = if class.starts_with("misc_particle") {
            Some("movedir")
        } else {
            PIVOTED_CLASSES.contains(&class).then_some("axis")
        };
        if let Some(key) = key
            && let Some(value) = keys.get_mut(key).filter(|value| !value.is_unit())
        {
            let given: [f64; 3] = numbers(value, &format!("three numbers for `{key}`"))?;
            *value = values::array(self.frame.get().transform_vector3(given.into())).into();
        }

        let rotates = class.starts_with("func_rotat") || matches!(class, "func_door_rotating" | "path_rotate");
        for key in ["rotate", "angles"].into_iter().filter(|_| rotates && self.bearing() != 0.0) {
            let Some(value) = keys.get(key).filter(|value| !value.is_unit()) else { continue };
            let [pitch, _, roll] = numbers(value, &format!("three angles for `{key}`"))?;
            if pitch != 0.0 || roll != 0.0 {
                return Err(format!("`place` cannot turn the pitch or the roll of `{key}`: give a yaw and an `axis`"));
            }
        }
        Ok(keys)
    }
}

/// Whether a wall with this texture seals the level.
fn seals(texture: &str) -> bool {
    let is_open = ["{", "glass"].iter().any(|start| names::stem(texture).starts_with(start));
    !is_open && matches!(names::special(texture), None | Some(SpecialTexture::Contents(Contents::Sky)))
}
