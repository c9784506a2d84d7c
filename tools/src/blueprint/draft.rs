//! What a script has asked for so far, each thing with the line that asked.

use std::collections::BTreeMap;
use std::rc::Rc;

use glam::DVec3;

use super::origins::Site;
use super::solid::{Piece, Shape};

/// An entity's keys and values, ready to be written.
pub(super) type Keys = BTreeMap<String, String>;

#[derive(Clone)]
pub(super) struct Brush {
    pub piece: Rc<Piece>,
    pub site: Site,
}

impl Brush {
    pub(super) fn all_of(shape: &Shape, site: Site) -> impl Iterator<Item = Self> {
        shape.pieces.iter().map(move |piece| Self { piece: piece.clone(), site })
    }
}

pub(super) struct Thing {
    pub class: String,
    pub keys: Keys,
    /// Where it is, if it has no brushes.
    pub origin: Option<DVec3>,
    pub brushes: Vec<Brush>,
    pub site: Site,
}

pub(super) struct Draft {
    /// What is carved out of the rock, in order.
    pub air: Vec<Brush>,
    /// The world first.
    pub things: Vec<Thing>,
    /// Detail with the same keys is one entity, so that its faces can merge.
    details: BTreeMap<Keys, usize>,
}

impl Default for Draft {
    fn default() -> Self {
        let (class, keys) = ("worldspawn".into(), Keys::from([("mapversion".into(), "220".into())]));
        let world = Thing { class, keys, origin: None, brushes: Vec::new(), site: Site::START };
        Self { air: Vec::new(), things: vec![world], details: BTreeMap::new() }
    }
}

impl Draft {
    pub(super) fn world(&mut self) -> &mut Thing {
        &mut self.things[0]
    }

    pub(super) fn detail(&mut self, keys: Keys, site: Site) -> &mut Thing {
        let index = *self.details.entry(keys).or_insert_with_key(|keys| {
            let (class, keys) = ("func_detail".into(), keys.clone());
            self.things.push(Thing { class, keys, origin: None, brushes: Vec::new(), site });
            self.things.len() - 1
        });
        &mut self.things[index]
    }
}
