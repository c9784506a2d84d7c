//! Playing on a server, which may be one that this game has started.

use std::net::{Ipv4Addr, SocketAddr};
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread::{self, JoinHandle};

use halfspace_engine::level::Level;

use super::{Action, Arrival, Context, Home, Hosting, Outcome, Request, Role, Source, Status, Supply, Ticker};
use crate::library::{Art, Assets, Whereabouts};
use crate::net::{Client, Credentials, Downloads, Host, HostError, News, Policy, Programme, Socket, Standing};
use crate::present::overlays::Work;
use halfspace_sim::{Mode, Settings};

/// A seat on a server.
pub struct Online {
    address: SocketAddr,
    socket: Socket,
    client: Client,
    /// The level, from when the server names it, and the art to show it with.
    supply: Option<(Supply, Assets)>,
    /// The best compile that has come before the stage could show it.
    unshown: Option<Level>,
    ticker: Ticker,
    own_server: Option<OwnServer>,
}

struct OwnServer {
    stop: Arc<AtomicBool>,
    thread: JoinHandle<Result<(), HostError>>,
}

impl Online {
    /// Knocks at `address`.
    pub fn join(address: SocketAddr, credentials: Credentials, home: &Home) -> Outcome<Self> {
        let client = Client::new(address, credentials, home.assets.clone(), Downloads::of(&home.library));
        let (supply, unshown, ticker, own_server) = Default::default();
        Ok(Self { address, socket: Socket::towards(address)?, client, supply, unshown, ticker, own_server })
    }

    /// Starts a server on another thread, and joins it. It closes when its owner leaves.
    pub fn host(hosting: Hosting, name: String, home: &Home) -> Outcome<Self> {
        let Hosting { level, is_coop, skill, frag_limit, bots, port, is_public, password } = hosting;
        let mode = if is_coop { Mode::Coop } else { Mode::Deathmatch };
        let levels = vec![Whereabouts::of(Path::new(&level), Path::new(""), &home.assets)?];
        let settings = Settings { skill, mode, frag_limit, ..Settings::default() };
        let programme = Programme { levels, settings, rounds: None, ticks: None };
        let listen = (if is_public { Ipv4Addr::UNSPECIFIED } else { Ipv4Addr::LOCALHOST }, port).into();
        let host = Host::open(listen, home.library.clone(), programme, &mut |_| {})?;

        let secret = Some(password.clone()).filter(|password| !password.is_empty());
        let policy = Policy { bots: bots as usize, password: secret, ..Policy::default() };
        let address = (Ipv4Addr::LOCALHOST, host.address()?.port()).into();
        let (mut online, stop) = (Self::join(address, Credentials { name, password }, home)?, Arc::default());
        let signal = Arc::clone(&stop);
        let thread = thread::spawn(move || host.run(policy, None, &signal, &mut |_| {}).map(drop));
        online.own_server = Some(OwnServer { stop, thread });
        Ok(online)
    }

    fn take_news(&mut self, news: News, context: &mut Context) {
        match news {
            News::Level(found) => {
                let assets = found.assets.clone();
                (self.supply, self.unshown) = (Some((context.home.supply(*found), assets)), None);
            }
            News::Seated(me, first) => {
                let (Some(scenario), Some((_, assets))) = (self.client.scenario(), &self.supply) else { return };
                context.controls.take_up(first.player(me).map(|player| player.angles).unwrap_or_default());
                context.stage.open(scenario.level(), scenario.rules().clone(), Art::new(assets.clone()), me, *first);
            }
            News::Line(line) => context.stage.presenter().into_iter().for_each(|it| it.messages.note(&line)),
        }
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
        let Some(OwnServer { stop, thread }) = self.own_server.take() else { return Ok(()) };
        stop.store(true, Ordering::Relaxed);
        Ok(thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))?)
    }
}

impl Source for Online {
    fn role(&self) -> Role {
        Role::Guest
    }

    fn advance(&mut self, seconds: f64, context: &mut Context) -> Outcome<Status> {
        if self.own_server.as_ref().is_some_and(|server| server.thread.is_finished()) {
            return self.close_own_server().map(|()| Status::Over);
        }
        self.socket.receive().for_each(|datagram| self.client.receive(datagram));
        for news in self.client.advance(seconds).map_err(|cause| format!("{}: {cause}", self.address))? {
            self.take_news(news, context);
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
