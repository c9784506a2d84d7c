//! A blueprint's sandboxed file access: it reads the files of its mod, or of its own folder if it is in none.
//!
//! The mod readers stay on the caller's thread, and the script's thread sends requests to them.
#![expect(clippy::disallowed_methods, reason = "it uses files")]

use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Sender};

use glam::DVec2;
use halfspace_engine::level::Entity;

use crate::files;
use crate::textures::{SearchPaths, TextureFinder};

pub(super) struct FileAccess<'a> {
    /// The blueprint's own path from the root of its mod or folder.
    pub own_path: String,
    /// `None` for a built-in level, and for a level from a mod, which may be a zip and overrides the built-in files.
    root: Option<PathBuf>,
    search_paths: SearchPaths<'a>,
    finder: Option<TextureFinder<'a>>,
}

impl<'a> FileAccess<'a> {
    pub(super) fn new(name: &str, search_paths: SearchPaths<'a>) -> Self {
        let file = name.rsplit(['/', '\\']).next().unwrap_or(name);
        let folder = search_paths.folder.map(files::or_current_folder);
        let mod_root = folder.and_then(files::enclosing_mod);
        let own_path = if folder.is_some() && mod_root.is_none() { file.into() } else { format!("levels/{file}") };
        Self { own_path, root: mod_root.or(folder.map(Path::to_owned)), search_paths, finder: None }
    }

    /// The name for messages of the file at `path`, and its bytes. `None` if it is not there.
    pub(super) fn read(&self, path: &str) -> Result<Option<(String, Vec<u8>)>, String> {
        let Some(root) = &self.root else {
            let found = self.search_paths.mod_file.and_then(|read| read(path));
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
    pub(super) fn texture_size(&mut self, wads: String, texture: &str) -> Option<DVec2> {
        if self.finder.is_none() {
            let world = Entity::new(0, vec![("wad".into(), wads)]);
            self.finder = TextureFinder::search(&self.own_path, &world, self.search_paths).ok();
        }
        let image = self.finder.as_mut()?.load(texture).ok()??.image;
        Some(DVec2::new(image.width().into(), image.height().into()))
    }
}

type FileRequest = Box<dyn FnOnce(&mut FileAccess) + Send>;

/// The script thread's end of the channel to its [`FileAccess`].
pub(super) struct FileChannel(pub Sender<FileRequest>);

impl FileChannel {
    /// Runs `request` on the caller's thread and waits for the result. `None` if the channel is closed.
    pub(super) fn run<T: Send + 'static>(
        &self,
        request: impl FnOnce(&mut FileAccess) -> T + Send + 'static,
    ) -> Option<T> {
        let (reply, answer) = mpsc::channel();
        self.0.send(Box::new(move |access| drop(reply.send(request(access))))).ok()?;
        answer.recv().ok()
    }
}
