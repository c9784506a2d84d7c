//! The grammar of a map: entities hold keys and brushes, and brushes hold faces.

use glam::{DVec2, DVec3};
use halfspace_engine::geometry::MAX_COORDINATE;
use halfspace_engine::level::Revision;
use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use super::lexer::Lexer;
use super::{Map, MapBrush, MapEntity, MapFace, NameId, Projection};
use crate::diagnostic::Remark;
use crate::limits::{MAX_BRUSH_FACES, MAX_BRUSHES, MAX_ENTITIES, MAX_KEYS};

struct Parser<'a> {
    lexer: Lexer<'a>,
    names: IndexVec<NameId, String>,
    /// Each spelling of a name, so that a face allocates nothing.
    spellings: FxHashMap<&'a str, NameId>,
    lower_case: FxHashMap<String, NameId>,
    brushes: usize,
    warnings: &'a mut Vec<Remark>,
}

pub(super) fn parse(text: &str, warnings: &mut Vec<Remark>) -> Result<Map, Remark> {
    let mut parser = Parser {
        lexer: Lexer::new(text),
        names: IndexVec::new(),
        spellings: FxHashMap::default(),
        lower_case: FxHashMap::default(),
        brushes: 0,
        warnings,
    };
    let mut entities = Vec::new();
    while parser.lexer.peek().is_some() {
        parser.check_limit(entities.len(), MAX_ENTITIES, "entities in a map")?;
        entities.push(parser.entity()?);
    }
    Ok(Map { entities, names: parser.names, revision: Revision::LATEST, import_error: None })
}

impl<'a> Parser<'a> {
    /// Fails if `count` has reached `limit`, so that one more would pass it.
    fn check_limit(&self, count: usize, limit: usize, what: &str) -> Result<(), Remark> {
        let error = || Remark::new(self.lexer.line(), format!("the limit is {limit} {what}"));
        if count < limit { Ok(()) } else { Err(error()) }
    }

    fn entity(&mut self) -> Result<MapEntity, Remark> {
        if !self.lexer.take(b'{') {
            return Err(self.lexer.unexpected("`{` to begin an entity"));
        }
        let mut entity = MapEntity::default();
        entity.keys.line = self.lexer.line();
        while !self.lexer.take(b'}') {
            match self.lexer.peek() {
                Some(b'"') => self.pair(&mut entity)?,
                Some(b'{') => entity.brushes.push(self.brush()?),
                _ => return Err(self.lexer.unexpected("a key, a brush or the entity's `}`")),
            }
        }
        if entity.keys.class().is_empty() {
            self.warnings.push(Remark::new(entity.keys.line, "the entity has no classname"));
        }
        Ok(entity)
    }

    fn pair(&mut self, entity: &mut MapEntity) -> Result<(), Remark> {
        self.check_limit(entity.keys.pairs.len(), MAX_KEYS, "keys in an entity")?;
        let line = self.lexer.line();
        let key = self.lexer.quoted()?.trim().to_lowercase();
        let value = self.lexer.value()?;
        let value = if key == "classname" { value.to_lowercase() } else { value };
        entity.key_lines.retain(|(known, _)| *known != key);
        entity.key_lines.push((key.clone(), line));
        match entity.keys.pairs.iter_mut().find(|(known, _)| *known == key) {
            Some((_, old)) if *old != value => {
                self.warnings.push(Remark::new(line, format!("`{key}` is given twice; the later value is used")));
                *old = value;
            }
            Some(_) => {}
            None => entity.keys.pairs.push((key, value)),
        }
        Ok(())
    }

    fn brush(&mut self) -> Result<MapBrush, Remark> {
        self.check_limit(self.brushes, MAX_BRUSHES, "brushes in a map")?;
        self.brushes += 1;
        self.lexer.expect(b'{')?;
        let mut brush = MapBrush { line: self.lexer.line(), faces: Vec::new() };
        while !self.lexer.take(b'}') {
            if self.lexer.peek() != Some(b'(') {
                return Err(self.lexer.unexpected("a face in the standard or Valve 220 form, or the brush's `}`"));
            }
            self.check_limit(brush.faces.len(), MAX_BRUSH_FACES, "faces in a brush")?;
            brush.faces.push(self.face()?);
        }
        brush.faces.shrink_to_fit();
        Ok(brush)
    }

    fn face(&mut self) -> Result<MapFace, Remark> {
        let line = self.lexer.line();
        let points = [self.point()?, self.point()?, self.point()?];
        let texture = self.texture()?;
        let projection = if self.lexer.peek() == Some(b'[') {
            let [(across, x), (down, y)] = [self.axis()?, self.axis()?];
            let _rotation_already_in_the_axes = self.lexer.number()?;
            Projection::valve_220([across, down], DVec2::new(x, y), self.two_numbers()?)
        } else {
            Projection::Standard {
                offset: self.two_numbers()?,
                rotation: self.lexer.number()?,
                scale: self.two_numbers()?,
            }
        };
        // Quake II's contents, flags and value mean nothing here.
        self.lexer.skip_numbers()?;
        let [origin, second, third] = points;
        let projection = match self.lexer.comment() {
            Some("//TX1") => Projection::quark(origin, third, second),
            Some("//TX2") => Projection::quark(origin, second, third),
            _ => projection,
        };
        Ok(MapFace { line, points, texture, projection })
    }

    fn texture(&mut self) -> Result<NameId, Remark> {
        let spelling = self.lexer.name()?;
        Ok(*self.spellings.entry(spelling).or_insert_with(|| {
            // `#` stands for `*` where names are file names.
            let name = spelling.to_lowercase().replace('\\', "/").replace('#', "*");
            *self.lower_case.entry(name).or_insert_with_key(|name| self.names.push(name.clone()))
        }))
    }

    fn point(&mut self) -> Result<DVec3, Remark> {
        self.lexer.expect(b'(')?;
        let point = self.vector()?;
        self.lexer.expect(b')')?;
        if point.abs().max_element() > MAX_COORDINATE {
            return Err(Remark::new(self.lexer.line(), format!("a coordinate is past the limit of ±{MAX_COORDINATE}")));
        }
        Ok(point)
    }

    fn axis(&mut self) -> Result<(DVec3, f64), Remark> {
        self.lexer.expect(b'[')?;
        let axis = (self.vector()?, self.lexer.number()?);
        self.lexer.expect(b']')?;
        Ok(axis)
    }

    fn vector(&mut self) -> Result<DVec3, Remark> {
        Ok(self.two_numbers()?.extend(self.lexer.number()?))
    }

    fn two_numbers(&mut self) -> Result<DVec2, Remark> {
        Ok(DVec2::new(self.lexer.number()?, self.lexer.number()?))
    }
}
