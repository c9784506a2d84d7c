//! All that a blueprint can read: the files of its mod, or of its own folder if it is in none.
//!
//! The readers stay on the caller's thread, and the script's thread sends them errands.

use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Sender};

use glam::DVec2;
use halfspace_engine::level::Entity;

use super::solid::Made;
use crate::files;
use crate::textures::{Shelves, Surroundings};

pub(super) struct Home<'a> {
    /// The blueprint's own path from the top of its home.
    pub own_path: String,
    /// `None` for a built-in level, and for one out of a mod, which may be a zip and lies over the built-in files.
    root: Option<PathBuf>,
    surroundings: Surroundings<'a>,
    shelves: Option<Shelves<'a>>,
}

impl<'a> Home<'a> {
    pub(super) fn of(name: &str, surroundings: Surroundings<'a>) -> Self {
        let file = name.rsplit(['/', '\\']).next().unwrap_or(name);
        let folder = surroundings.folder.map(files::or_here);
        let around = folder.and_then(files::mod_around);
        let own_path = if folder.is_some() && around.is_none() { file.into() } else { format!("levels/{file}") };
        Self { own_path, root: around.or(folder.map(Path::to_owned)), surroundings, shelves: None }
    }

    /// What messages call the file at `path`, and its bytes. `None` if it is not there.
    pub(super) fn read(&self, path: &str) -> Made<Option<(String, Vec<u8>)>> {
        let Some(root) = &self.root else {
            let found = self.surroundings.mod_file.and_then(|read| read(path));
            let found = found.or_else(|| Some((path.to_owned(), Ok(halfspace_assets::file(path)?.to_vec()))));
            return found.map(|(name, bytes)| Ok((name, bytes?))).transpose();
        };
        let Some(file) = files::find(root, path) else { return Ok(None) };
        let [real, real_root] = [&file, root].map(|path| path.canonicalize().map_err(|cause| cause.to_string()));
        let real = real?;
        if !real.starts_with(real_root?) {
            return Err("it is a link that leads out of the blueprint's folder".into());
        }
        if !real.is_file() {
            return Err("it is not a file".into());
        }
        let name = file.strip_prefix(".").unwrap_or(&file).display().to_string();
        Ok(Some((name, files::read(&real).map_err(|cause| cause.to_string())?)))
    }

    /// The size of a texture, in a level whose `wad` key is `wads`.
    pub(super) fn measure(&mut self, wads: String, texture: &str) -> Option<DVec2> {
        if self.shelves.is_none() {
            let world = Entity::new(0, vec![("wad".into(), wads)]);
            self.shelves = Shelves::around(&world, self.surroundings).ok();
        }
        let image = self.shelves.as_mut()?.take(texture).ok()??.image;
        Some(DVec2::new(image.width().into(), image.height().into()))
    }
}

type Errand = Box<dyn FnOnce(&mut Home) + Send>;

/// The script's end of the line to its [`Home`].
pub(super) struct Errands(pub Sender<Errand>);

impl Errands {
    /// `None` if the other end has gone.
    pub(super) fn run<T: Send + 'static>(&self, errand: impl FnOnce(&mut Home) -> T + Send + 'static) -> Option<T> {
        let (reply, answer) = mpsc::channel();
        self.0.send(Box::new(move |home| drop(reply.send(errand(home))))).ok()?;
        answer.recv().ok()
    }
}
