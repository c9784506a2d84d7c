//! TrenchBroom's compilation and engine profiles: the commands that check, compile and play a map.

use std::env::consts::EXE_SUFFIX;
use std::path::Path;

use halfspace_sim::assets::{Assets, FileError};
use halfspace_tools::mods::escape_argument;
use serde_json::{Value, json};

/// The programs and the mods that the profiles name.
pub(super) struct Commands {
    game: String,
    compiler: String,
    /// A `--mod` for each mod, each after a space.
    mod_flags: String,
}

impl Commands {
    pub(super) fn new(assets: &Assets, program: &Path) -> Result<Self, FileError> {
        let game = text_of(program)?;
        // The editor reads no escape but those of a quote and a backslash.
        if game.contains(char::is_control) {
            return Err(FileError::new(game, "TrenchBroom cannot run a program whose path has a control character"));
        }
        let compiler = text_of(&program.with_file_name(format!("halfspace-tools{EXE_SUFFIX}")))?.to_owned();
        let flag = |path: &Path| Ok(format!(" --mod \"{}\"", escape_argument(text_of(dunce::simplified(path))?)));
        let mod_flags = assets.mods().map(flag).collect::<Result<_, FileError>>()?;
        Ok(Self { game: game.to_owned(), compiler, mod_flags })
    }

    /// Each works on the map as it was last saved, so that the lines in messages are those of the user's own file.
    pub(super) fn compilation_profiles(&self) -> Value {
        let game = |parameters: &str| self.task(&self.game, parameters);
        let compile = self.task(&self.compiler, r#"compile "${MAP_FULL_NAME}" -o "${MAP_BASE_NAME}.level""#);
        let profile =
            |name: &str, tasks: &[Value]| json!({ "name": name, "workdir": "${MAP_DIR_PATH}", "tasks": tasks });
        json!({
            "version": 1,
            "profiles": [
                profile("Play and watch", &[game(r#"play "${MAP_FULL_NAME}" --watch"#)]),
                profile("Check", &[game(r#"check "${MAP_FULL_NAME}""#)]),
                profile("Compile and play", &[compile, game(r#"play "${MAP_BASE_NAME}.level""#)]),
            ],
        })
    }

    /// The editor tells an engine the map's name and the game path, but not the map's folder. So there is a profile
    /// for each place that the map may be in.
    pub(super) fn engine_profiles(&self) -> Value {
        let in_a_mod = ("Halfspace: a level of the mod", "${MAP_BASE_NAME}");
        let under_the_game_path = [
            ("Halfspace: a map in the game path's levels", "${GAME_DIR_PATH}/levels/${MAP_BASE_NAME}.map"),
            ("Halfspace: a map in the game path", "${GAME_DIR_PATH}/${MAP_BASE_NAME}.map"),
        ];
        let places = (!self.mod_flags.is_empty()).then_some(in_a_mod).into_iter().chain(under_the_game_path);
        let profile = |(name, level): (&str, &str)| {
            let parameters = format!("play \"{level}\" --watch{}", self.mod_flags);
            json!({ "name": name, "path": self.game, "parameters": parameters })
        };
        json!({ "version": 1, "profiles": places.map(profile).collect::<Vec<_>>() })
    }

    fn task(&self, program: &str, parameters: &str) -> Value {
        // The editor expands `${` in a tool's path too.
        let tool = program.replace("${", "${'$'}{");
        let parameters = format!("{parameters}{}", self.mod_flags);
        json!({ "type": "tool", "tool": tool, "parameters": parameters, "treatNonZeroResultCodeAsError": true })
    }
}

fn text_of(path: &Path) -> Result<&str, FileError> {
    path.to_str()
        .ok_or_else(|| FileError::new(path.display(), "TrenchBroom cannot be given a path that is not Unicode"))
}
