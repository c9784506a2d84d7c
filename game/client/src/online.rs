//! Playing on a server, which may be one that this game has started.

use std::net::SocketAddr;

use halfspace_engine::level::Level;

use super::{Action, Arrival, Context, Home, Hosting, Outcome, Request, Role, Source, Status, Supply, Ticker};
use crate::art::Art;
use crate::present::overlays::Work;
use crate::system::{ClientSocket, ListenServer};
use halfspace_net::{Client, Credentials, News, Standing, unusable};
use halfspace_sim::assets::Assets;

/// A seat on a server.
pub struct Online {
    address: SocketAddr,
    socket: Box<dyn ClientSocket>,
    client: Client,
    /// The level, from when the server names it, and the art to show it with.
    supply: Option<(Supply, Assets)>,
    /// The best compile that has come before the stage could show it.
    unshown: Option<Level>,
    ticker: Ticker,
    own_server: Option<Box<dyn ListenServer>>,
}

impl Online {
    /// Knocks at `address`.
    pub fn join(address: SocketAddr, credentials: Credentials, home: &Home) -> Outcome<Self> {
        let client = Client::new(address, credentials, home.system.levels.store(&home.assets));
        let (supply, unshown, ticker, own_server) = Default::default();
        Ok(Self { address, socket: home.system.network.connect(address)?, client, supply, unshown, ticker, own_server })
    }

    /// Starts a listen server, and joins it. It closes when its owner leaves.
    pub fn host(hosting: Hosting, name: String, home: &Home) -> Outcome<Self> {
        let server = home.system.network.host(&hosting, &home.assets)?;
        match Self::join(server.address(), Credentials { name, password: hosting.password }, home) {
            Ok(online) => Ok(Self { own_server: Some(server), ..online }),
            Err(cause) => server.stop().and(Err(cause)),
        }
    }

    fn take_news(&mut self, news: News, context: &mut Context) -> Outcome {
        match news {
            News::Level(venue) => {
                let supply = context.home.supply(venue.level(), &context.home.assets);
                self.supply = Some(supply.map_err(|cause| format!("{}: {}", self.address, unusable(cause)))?);
                self.unshown = None;
            }
            News::Seated(me, first) => {
                let (Some(scenario), Some((_, assets))) = (self.client.scenario(), &self.supply) else { return Ok(()) };
                context.controls.take_up(first.player(me).map(|player| player.angles).unwrap_or_default());
                context.stage.open(scenario.level(), scenario.rules().clone(), Art::new(assets.clone()), me, *first);
            }
            News::Line(line) => context.stage.presenter().into_iter().for_each(|it| it.messages.note(&line)),
        }
        Ok(())
    }

    fn take_level(&mut self) -> Outcome {
        match self.supply.as_mut().map(|(supply, _)| supply.poll()).transpose()?.flatten() {
            Some(Arrival::Changed(level, _)) => self.client.enter(&level),
            Some(Arrival::Better(level)) => self.unshown = Some(level),
            None => {}
        }
        Ok(())
    }

    fn play(&mut self, seconds: f64, context: &mut Context) {
        self.unshown.take().inspect(|level| context.stage.relight(level));
        for _ in 0..self.ticker.advance(seconds * self.client.pace()) {
            if let Some((snapshot, events)) = self.client.tick(context.command()) {
                context.observe(snapshot, &events);
            }
        }
        context.stage.share = self.ticker.share();
        context.stage.prompt = match self.client.newest() {
            Some(newest) if newest.finished => "The next level begins in a moment".into(),
            _ => format!("{}: come back", context.controls.prompt(Action::Fire)),
        };
        if let Some(presenter) = context.stage.presenter() {
            presenter.names.clone_from(self.client.names());
            self.client.scores().clone_into(&mut presenter.scores);
        }
    }

    fn status(&self) -> Status {
        let work = |stage: &str, share| Work { stage: stage.into(), share };
        match (self.client.standing(), &self.supply) {
            (Standing::Playing, _) => Status::Running,
            (Standing::Compiling, Some((supply, _))) => {
                Status::Loading(supply.name.clone(), supply.work.clone().unwrap_or_default())
            }
            (Standing::Downloading(share), _) => Status::Loading(self.address.to_string(), work("downloading", share)),
            _ => Status::Loading(self.address.to_string(), work("waiting for the server", 0.0)),
        }
    }

    fn close_own_server(&mut self) -> Outcome {
        self.own_server.take().map_or(Ok(()), ListenServer::stop)
    }
}

impl Source for Online {
    fn role(&self) -> Role {
        Role::Guest
    }

    fn advance(&mut self, seconds: f64, context: &mut Context) -> Outcome<Status> {
        if self.own_server.as_ref().is_some_and(|server| server.has_stopped()) {
            return self.close_own_server().map(|()| Status::Over);
        }
        self.socket.receive().into_iter().for_each(|datagram| self.client.receive(datagram));
        for news in self.client.advance(seconds).map_err(|cause| format!("{}: {cause}", self.address))? {
            self.take_news(news, context)?;
        }
        self.take_level()?;
        if self.client.standing() == Standing::Playing {
            self.play(seconds, context);
        }
        self.socket.send(self.client.take_outgoing());
        Ok(self.status())
    }

    fn ask(&mut self, request: Request, _context: &mut Context) -> Outcome {
        let Request::Chat(text) = request else { return request.refuse() };
        self.client.chat(&text);
        Ok(())
    }

    fn finish(&mut self) -> Outcome {
        self.socket.send(self.client.close());
        self.close_own_server()
    }
}
