//! A network game, on a remote server or on our own listen server.

mod connection;
mod hosting;

use std::mem;
use std::net::SocketAddr;

use halfspace_net::Credentials;

use self::connection::Connection;
use self::hosting::MatchRecording;
use crate::environment::Environment;
use crate::input::Button;
use crate::present::Canvas;
use crate::present::overlays::{self, CompileProgress};
use crate::snapshot_source::{Request, Role, SnapshotSource, SourceContext, Status};
use crate::system::{Job, ListenServer, ListenServerConfig, Outcome};

/// A game on a server, as a snapshot source.
pub struct NetworkGame {
    stage: Stage,
    listen_server: Option<Box<dyn ListenServer>>,
    recording: MatchRecording,
    /// The button that opens the menu, on the device in use.
    menu_button: Button,
}

enum Stage {
    LookingUp { address: String, job: Box<dyn Job<Result<SocketAddr, String>>>, credentials: Credentials },
    Connected(Box<Connection>),
}

impl NetworkGame {
    /// Starts to look up `address`, a host with or without a port, and then connects to it.
    pub fn join(address: &str, credentials: Credentials, env: &Environment) -> Self {
        let job = env.system.network.resolve(address);
        Self::new(Stage::LookingUp { address: address.into(), job, credentials }, None)
    }

    /// Starts a listen server, and joins it. It stops when its owner leaves.
    pub(crate) fn host(config: ListenServerConfig, name: String, env: &Environment) -> Outcome<Self> {
        let (server, recording) = hosting::start_recorded(&config, env)?;
        let credentials = Credentials { name, password: config.password };
        match Connection::open(server.address().to_string(), server.address(), credentials, env) {
            Ok(connection) => Ok(Self { recording, ..Self::new(Stage::Connected(Box::new(connection)), Some(server)) }),
            Err(cause) => server.stop().and(Err(cause)),
        }
    }

    fn new(stage: Stage, listen_server: Option<Box<dyn ListenServer>>) -> Self {
        Self { stage, listen_server, recording: MatchRecording::default(), menu_button: Button::Escape }
    }

    fn advance_stage(&mut self, seconds: f64, context: &mut SourceContext) -> Outcome<Status> {
        match &mut self.stage {
            Stage::Connected(connection) => connection.advance(seconds, context),
            Stage::LookingUp { address, job, credentials } => {
                let progress = CompileProgress { stage: "looking up".into(), fraction: 0.0 };
                let status = Status::Loading(address.clone(), progress);
                if let Some(found) = job.poll() {
                    let server = found.map_err(|cause| format!("{address}: {cause}"))?;
                    let connection = Connection::open(mem::take(address), server, mem::take(credentials), context.env)?;
                    self.stage = Stage::Connected(Box::new(connection));
                }
                Ok(status)
            }
        }
    }
}

impl SnapshotSource for NetworkGame {
    fn role(&self) -> Role {
        Role::NetworkPlayer
    }

    fn advance(&mut self, seconds: f64, context: &mut SourceContext) -> Outcome<Status> {
        self.menu_button = if context.controls.is_on_pad { Button::PadStart } else { Button::Escape };
        if let Some(server) = &self.listen_server {
            for warning in self.recording.warning.take().into_iter().chain(server.take_warnings()) {
                context.warn(&warning);
            }
            if server.has_stopped() {
                return self.finish().map(|()| Status::Ended);
            }
        }
        // If our own server has failed, its error says more than the lost connection does.
        self.advance_stage(seconds, context).or_else(|cause| self.finish().and(Err(cause)))
    }

    fn can_cancel(&self) -> bool {
        !matches!(&self.stage, Stage::Connected(connection) if connection.has_played())
    }

    fn draw(&self, canvas: &mut Canvas) {
        if self.can_cancel() {
            overlays::draw_loading_prompt(canvas, &format!("{}: cancel", self.menu_button.label()));
        }
    }

    fn handle_request(&mut self, request: Request, _context: &mut SourceContext) -> Outcome {
        match (request, &mut self.stage) {
            (Request::Chat(text), Stage::Connected(connection)) => {
                connection.chat(&text);
                Ok(())
            }
            (request, _) => request.unsupported(),
        }
    }

    fn finish(&mut self) -> Outcome {
        if let Stage::Connected(connection) = &mut self.stage {
            connection.close();
        }
        self.listen_server.take().map_or(Ok(()), ListenServer::stop)
    }
}
