//! A network game, on a remote server or on our own listen server.

use std::net::SocketAddr;

use halfspace_engine::level::PlayableLevel;
use halfspace_net::{Client, ClientEvent, ConnectionState, Credentials, unusable_level};
use halfspace_sim::assets::Assets;

use crate::art::Art;
use crate::environment::Environment;
use crate::input::Action;
use crate::level_loader::{LevelLoader, LevelUpdate};
use crate::present::overlays::CompileProgress;
use crate::snapshot_source::{Request, Role, SnapshotSource, SourceContext, Status};
use crate::system::{ClientSocket, ListenServer, ListenServerConfig, Outcome};
use crate::tick_accumulator::TickAccumulator;

/// A connection to a server, as a snapshot source.
pub struct NetworkGame {
    address: SocketAddr,
    socket: Box<dyn ClientSocket>,
    client: Client,
    /// The loader of the level that the server named, and the assets to show it with.
    loader: Option<(LevelLoader, Assets)>,
    /// A better compile that arrived before the game view could use it.
    refined_level: Option<PlayableLevel>,
    ticks: TickAccumulator,
    listen_server: Option<Box<dyn ListenServer>>,
}

impl NetworkGame {
    /// Connects to `address`.
    pub fn join(address: SocketAddr, credentials: Credentials, env: &Environment) -> Outcome<Self> {
        let client = Client::new(address, credentials, env.system.levels.store(&env.assets));
        let socket = env.system.network.connect(address)?;
        Ok(Self {
            address,
            socket,
            client,
            loader: None,
            refined_level: None,
            ticks: TickAccumulator::default(),
            listen_server: None,
        })
    }

    /// Starts a listen server, and joins it. It stops when its owner leaves.
    pub(crate) fn host(config: ListenServerConfig, name: String, env: &Environment) -> Outcome<Self> {
        let server = env.system.network.host(&config, &env.assets)?;
        match Self::join(server.address(), Credentials { name, password: config.password }, env) {
            Ok(online) => Ok(Self { listen_server: Some(server), ..online }),
            Err(cause) => server.stop().and(Err(cause)),
        }
    }

    fn handle_event(&mut self, event: ClientEvent, context: &mut SourceContext) -> Outcome {
        match event {
            ClientEvent::LoadLevel(bundle) => {
                let loader = context.env.load_level(bundle.level(), &context.env.assets);
                self.loader = Some(loader.map_err(|cause| format!("{}: {}", self.address, unusable_level(cause)))?);
                self.refined_level = None;
            }
            ClientEvent::Spawned(me, first) => {
                let Some(scenario) = self.client.scenario() else { return Ok(()) };
                let Some((_, assets)) = &self.loader else { return Ok(()) };
                context.controls.reset(first.player(me).map(|player| player.angles).unwrap_or_default());
                context.game_view.open(
                    scenario.level(),
                    scenario.rules().clone(),
                    Art::new(assets.clone()),
                    me,
                    *first,
                );
            }
            ClientEvent::Print(line) => {
                if let Some(presenter) = context.game_view.presenter() {
                    presenter.messages.notify(&line);
                }
            }
        }
        Ok(())
    }

    fn poll_level(&mut self) -> Outcome {
        match self.loader.as_mut().map(|(loader, _)| loader.poll()).transpose()?.flatten() {
            Some(LevelUpdate::Changed(level, _)) => self.client.enter_level(&level),
            Some(LevelUpdate::Refined(level)) => self.refined_level = Some(level),
            None => {}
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
        context.game_view.prompt = match self.client.newest_snapshot() {
            Some(newest) if newest.finished => "The next level begins in a moment".into(),
            _ => format!("{}: come back", context.controls.button_label(Action::Fire)),
        };
        if let Some(presenter) = context.game_view.presenter() {
            presenter.names.clone_from(self.client.names());
            self.client.scores().clone_into(&mut presenter.scores);
        }
    }

    fn status(&self) -> Status {
        let progress = |label: &str, fraction| CompileProgress { stage: label.into(), fraction };
        match (self.client.state(), &self.loader) {
            (ConnectionState::Playing, _) => Status::Running,
            (ConnectionState::Compiling, Some((loader, _))) => {
                Status::Loading(loader.name.clone(), loader.progress.clone().unwrap_or_default())
            }
            (ConnectionState::Downloading(fraction), _) => {
                Status::Loading(self.address.to_string(), progress("downloading", fraction))
            }
            _ => Status::Loading(self.address.to_string(), progress("waiting for the server", 0.0)),
        }
    }

    fn stop_listen_server(&mut self) -> Outcome {
        self.listen_server.take().map_or(Ok(()), ListenServer::stop)
    }
}

impl SnapshotSource for NetworkGame {
    fn role(&self) -> Role {
        Role::NetworkPlayer
    }

    fn advance(&mut self, seconds: f64, context: &mut SourceContext) -> Outcome<Status> {
        if self.listen_server.as_ref().is_some_and(|server| server.has_stopped()) {
            return self.stop_listen_server().map(|()| Status::Ended);
        }
        for datagram in self.socket.receive() {
            self.client.receive(datagram);
        }
        for event in self.client.advance(seconds).map_err(|cause| format!("{}: {cause}", self.address))? {
            self.handle_event(event, context)?;
        }
        self.poll_level()?;
        if self.client.state() == ConnectionState::Playing {
            self.run_ticks(seconds, context);
        }
        self.socket.send(self.client.take_outgoing());
        Ok(self.status())
    }

    fn handle_request(&mut self, request: Request, _context: &mut SourceContext) -> Outcome {
        let Request::Chat(text) = request else { return request.unsupported() };
        self.client.chat(&text);
        Ok(())
    }

    fn finish(&mut self) -> Outcome {
        self.socket.send(self.client.close());
        self.stop_listen_server()
    }
}
