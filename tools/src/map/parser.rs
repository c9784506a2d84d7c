//! The grammar of a map: entities hold keys and brushes, and brushes hold faces.

use glam::{DVec2, DVec3};
use halfspace_engine::geometry::MAX_COORDINATE;
use halfspace_engine::level::Entity;
use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use super::scanner::Scanner;
use super::{Map, MapBrush, MapEntity, MapFace, NameId, Projection};
use crate::diagnostic::Remark;
use crate::limits::{MAX_BRUSH_FACES, MAX_BRUSHES, MAX_ENTITIES, MAX_KEYS};

struct Parser<'a> {
    words: Scanner<'a>,
    names: IndexVec<NameId, String>,
    /// Each spelling of a name, so that a face allocates nothing.
    spellings: FxHashMap<&'a str, NameId>,
    lower_case: FxHashMap<String, NameId>,
    brushes: usize,
    warnings: &'a mut Vec<Remark>,
}

pub(super) fn parse(text: &str, warnings: &mut Vec<Remark>) -> Result<Map, Remark> {
    let (names, spellings, lower_case) = Default::default();
    let mut parser = Parser { words: Scanner::new(text), names, spellings, lower_case, brushes: 0, warnings };
    let mut entities = Vec::new();
    while parser.words.peek().is_some() {
        parser.within(entities.len(), MAX_ENTITIES, "entities in a map")?;
        entities.push(parser.entity()?);
    }
    Ok(Map { entities, names: parser.names })
}

impl<'a> Parser<'a> {
    /// Refuses one more where there are `limit` already.
    fn within(&self, count: usize, limit: usize, what: &str) -> Result<(), Remark> {
        let refusal = || Remark::new(self.words.line(), format!("the limit is {limit} {what}"));
        if count < limit { Ok(()) } else { Err(refusal()) }
    }

    fn entity(&mut self) -> Result<MapEntity, Remark> {
        if !self.words.take(b'{') {
            return Err(self.words.unexpected("`{` to begin an entity"));
        }
        let mut entity = MapEntity::default();
        entity.keys.line = self.words.line();
        while !self.words.take(b'}') {
            match self.words.peek() {
                Some(b'"') => self.pair(&mut entity.keys)?,
                Some(b'{') => entity.brushes.push(self.brush()?),
                _ => return Err(self.words.unexpected("a key, a brush or the entity's `}`")),
            }
        }
        if entity.keys.class().is_empty() {
            self.warnings.push(Remark::new(entity.keys.line, "the entity has no classname"));
        }
        Ok(entity)
    }

    fn pair(&mut self, entity: &mut Entity) -> Result<(), Remark> {
        self.within(entity.pairs.len(), MAX_KEYS, "keys in an entity")?;
        let line = self.words.line();
        let (key, value) = (self.words.quoted()?.trim().to_lowercase(), self.words.value()?);
        let value = if key == "classname" { value.to_lowercase() } else { value };
        match entity.pairs.iter_mut().find(|(known, _)| *known == key) {
            Some((_, old)) if *old != value => {
                self.warnings.push(Remark::new(line, format!("`{key}` is given twice; the later value is used")));
                *old = value;
            }
            Some(_) => {}
            None => entity.pairs.push((key, value)),
        }
        Ok(())
    }

    fn brush(&mut self) -> Result<MapBrush, Remark> {
        self.within(self.brushes, MAX_BRUSHES, "brushes in a map")?;
        self.brushes += 1;
        self.words.expect(b'{')?;
        let mut brush = MapBrush { line: self.words.line(), faces: Vec::new() };
        while !self.words.take(b'}') {
            if self.words.peek() != Some(b'(') {
                return Err(self.words.unexpected("a face in the standard or Valve 220 form, or the brush's `}`"));
            }
            self.within(brush.faces.len(), MAX_BRUSH_FACES, "faces in a brush")?;
            brush.faces.push(self.face()?);
        }
        brush.faces.shrink_to_fit();
        Ok(brush)
    }

    fn face(&mut self) -> Result<MapFace, Remark> {
        let line = self.words.line();
        let points = [self.point()?, self.point()?, self.point()?];
        let texture = self.texture()?;
        let projection = if self.words.peek() == Some(b'[') {
            let [(across, x), (down, y)] = [self.axis()?, self.axis()?];
            let _rotation_already_in_the_axes = self.words.number()?;
            Projection::along([across, down], DVec2::new(x, y), self.two_numbers()?)
        } else {
            Projection::Standard { offset: self.two_numbers()?, turn: self.words.number()?, scale: self.two_numbers()? }
        };
        // Quake II's contents, flags and value mean nothing here.
        self.words.skip_numbers()?;
        let [origin, second, third] = points;
        let projection = match self.words.comment() {
            Some("//TX1") => Projection::spanned(origin, third, second),
            Some("//TX2") => Projection::spanned(origin, second, third),
            _ => projection,
        };
        Ok(MapFace { line, points, texture, projection })
    }

    fn texture(&mut self) -> Result<NameId, Remark> {
        let spelling = self.words.name()?;
        Ok(*self.spellings.entry(spelling).or_insert_with(|| {
            // `#` stands for `*` where names are file names.
            let name = spelling.to_lowercase().replace('\\', "/").replace('#', "*");
            *self.lower_case.entry(name).or_insert_with_key(|name| self.names.push(name.clone()))
        }))
    }

    fn point(&mut self) -> Result<DVec3, Remark> {
        self.words.expect(b'(')?;
        let point = self.vector()?;
        self.words.expect(b')')?;
        if point.abs().max_element() > MAX_COORDINATE {
            return Err(Remark::new(self.words.line(), format!("a coordinate is past the limit of ±{MAX_COORDINATE}")));
        }
        Ok(point)
    }

    fn axis(&mut self) -> Result<(DVec3, f64), Remark> {
        self.words.expect(b'[')?;
        let axis = (self.vector()?, self.words.number()?);
        self.words.expect(b']')?;
        Ok(axis)
    }

    fn vector(&mut self) -> Result<DVec3, Remark> {
        Ok(self.two_numbers()?.extend(self.words.number()?))
    }

    fn two_numbers(&mut self) -> Result<DVec2, Remark> {
        Ok(DVec2::new(self.words.number()?, self.words.number()?))
    }
}
