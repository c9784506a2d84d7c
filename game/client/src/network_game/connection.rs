//! The connection to a server: it loads each level that the server names, and feeds the game view.

use std::net::SocketAddr;

use halfspace_engine::level::PlayableLevel;
use halfspace_net::{Client, ClientEvent, ConnectionState, Credentials, DisconnectReason, LoadProgress};
use halfspace_sim::assets::Assets;

use crate::art::Art;
use crate::environment::Environment;
use crate::input::Action;
use crate::level_loader::{LevelLoader, LevelUpdate};
use crate::present::overlays::CompileProgress;
use crate::snapshot_source::{SourceContext, Status};
use crate::system::{ClientSocket, Outcome, ServerLevel, ServerLevelJob};
use crate::tick_accumulator::TickAccumulator;

pub(super) struct Connection {
    /// The server, as the user named it.
    server_name: String,
    socket: Box<dyn ClientSocket>,
    client: Client,
    /// The search for the level that the server named, or the unpacking of its download.
    opening: Option<ServerLevelJob>,
    /// The loader of that level, and the assets to show it with.
    loader: Option<(LevelLoader, Assets)>,
    /// A better compile that arrived before the game view could use it.
    refined_level: Option<PlayableLevel>,
    ticks: TickAccumulator,
    has_played: bool,
}

impl Connection {
    pub(super) fn open(
        server_name: String,
        address: SocketAddr,
        credentials: Credentials,
        env: &Environment,
    ) -> Outcome<Self> {
        Ok(Self {
            server_name,
            socket: env.system.network.connect(address)?,
            client: Client::new(address, credentials),
            opening: None,
            loader: None,
            refined_level: None,
            ticks: TickAccumulator::default(),
            has_played: false,
        })
    }

    pub(super) fn advance(&mut self, seconds: f64, context: &mut SourceContext) -> Outcome<Status> {
        self.exchange_messages(seconds, context).map_err(|cause| format!("{}: {cause}", self.server_name))?;
        self.poll_compile(context)?;
        if self.client.state() == ConnectionState::Playing {
            self.run_ticks(seconds, context);
        }
        self.socket.send(self.client.take_outgoing());
        Ok(self.status())
    }

    /// Whether the player has spawned in any level.
    pub(super) fn has_played(&self) -> bool {
        self.has_played
    }

    pub(super) fn chat(&mut self, text: &str) {
        self.client.chat(text);
    }

    pub(super) fn close(&mut self) {
        self.socket.send(self.client.close());
    }

    fn exchange_messages(&mut self, seconds: f64, context: &mut SourceContext) -> Result<(), DisconnectReason> {
        for datagram in self.socket.receive() {
            self.client.receive(datagram);
        }
        for event in self.client.advance(seconds)? {
            self.handle_event(event, context);
        }
        self.poll_opening(context.env)
    }

    fn handle_event(&mut self, event: ClientEvent, context: &mut SourceContext) {
        match event {
            ClientEvent::OpenLevel(request) => {
                self.opening = Some(context.env.system.levels.open_server_level(request, &context.env.assets));
                self.loader = None;
                self.refined_level = None;
            }
            ClientEvent::Spawned(me, first) => {
                let Some(scenario) = self.client.scenario() else { return };
                let Some((_, assets)) = &self.loader else { return };
                context.controls.reset(first.player(me).map(|player| player.angles).unwrap_or_default());
                let art = Art::new(assets.clone());
                context.game_view.open(scenario.level(), scenario.rules().clone(), art, me, *first);
                self.has_played = true;
            }
            ClientEvent::Print(line) => {
                let shows_hud = self.client.newest_snapshot().is_some_and(|newest| !newest.finished);
                match context.game_view.presenter().filter(|_| shows_hud) {
                    Some(presenter) => presenter.messages.notify(&line),
                    None => context.game_view.notifications.push(line),
                }
            }
        }
    }

    fn poll_opening(&mut self, env: &Environment) -> Result<(), DisconnectReason> {
        let Some(opened) = self.opening.as_mut().and_then(|job| job.poll()) else { return Ok(()) };
        self.opening = None;
        let Some(ServerLevel { loading, rules }) = opened? else { return self.client.download_level() };
        self.loader = Some(env.follow_level(loading));
        self.client.level_opened(rules);
        Ok(())
    }

    fn poll_compile(&mut self, context: &mut SourceContext) -> Outcome {
        let Some((loader, _)) = &mut self.loader else { return Ok(()) };
        match loader.poll() {
            Ok(Some(LevelUpdate::Changed(level, _))) => self.client.enter_level(&level),
            Ok(Some(LevelUpdate::Refined(level))) => self.refined_level = Some(level),
            Ok(None) => {}
            Err(cause) if self.client.state() == ConnectionState::Compiling => return Err(cause.into()),
            Err(cause) => context.warn(&format!("Playing on with the fast compile: {cause}")),
        }
        Ok(())
    }

    fn run_ticks(&mut self, seconds: f64, context: &mut SourceContext) {
        if let Some(level) = self.refined_level.take() {
            context.game_view.refine_level(&level);
        }
        for _ in 0..self.ticks.advance(seconds * self.client.time_scale()) {
            if let Some((snapshot, events)) = self.client.tick(context.build_command()) {
                context.observe(snapshot, &events);
            }
        }
        context.game_view.tick_fraction = self.ticks.fraction();
        context.game_view.prompt = match (self.client.server_progress(), self.client.newest_snapshot()) {
            (Some(LoadProgress { level, percent }), _) => format!("The server is compiling {level}: {percent}%"),
            (_, Some(newest)) if newest.finished => "The next level begins in a moment".into(),
            _ => format!("{}: come back", context.controls.button_label(Action::Fire)),
        };
        if let Some(presenter) = context.game_view.presenter() {
            presenter.names.clone_from(self.client.names());
            self.client.scores().clone_into(&mut presenter.scores);
        }
    }

    fn status(&self) -> Status {
        let loading = |name: &str, stage: &str, fraction| {
            Status::Loading(name.into(), CompileProgress { stage: stage.into(), fraction })
        };
        match (self.client.state(), &self.loader, self.client.server_progress()) {
            (ConnectionState::Playing, ..) => Status::Running,
            (ConnectionState::Compiling, Some((loader, _)), _) => {
                Status::Loading(loader.name.clone(), loader.progress.clone().unwrap_or_default())
            }
            (ConnectionState::Opening, ..) => loading(&self.server_name, "opening", 0.0),
            (ConnectionState::Downloading(fraction), ..) => loading(&self.server_name, "downloading", fraction),
            (.., Some(LoadProgress { level, percent })) => {
                loading(level, "server compiling", f64::from(*percent) / 100.0)
            }
            _ => loading(&self.server_name, "waiting for the server", 0.0),
        }
    }
}
