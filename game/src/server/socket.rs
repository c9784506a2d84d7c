//! The non-blocking UDP socket of a server or a client.
#![expect(clippy::disallowed_types, reason = "it uses sockets")]

use std::io::{self, ErrorKind};
use std::net::{Ipv4Addr, Ipv6Addr, SocketAddr, UdpSocket};

use halfspace_net::Datagram;

/// Longer than any valid datagram, so that an oversized one is not truncated to a valid length.
const BUFFER_BYTES: usize = 2048;
/// The most datagrams read in one call, so that a flood cannot delay the tick.
const MAX_BATCH: usize = 1024;

/// A bound, non-blocking UDP socket.
pub struct Socket(UdpSocket);

impl Socket {
    /// Binds a server's socket to `address`.
    pub fn listen(address: SocketAddr) -> io::Result<Self> {
        let socket = UdpSocket::bind(address)?;
        socket.set_nonblocking(true)?;
        Ok(Self(socket))
    }

    /// Binds a client's socket that can reach `server`. It is on the loopback interface if the server is.
    pub fn for_server(server: SocketAddr) -> io::Result<Self> {
        let unspecified = if server.is_ipv4() { Ipv4Addr::UNSPECIFIED.into() } else { Ipv6Addr::UNSPECIFIED.into() };
        Self::listen(SocketAddr::new(if server.ip().is_loopback() { server.ip() } else { unspecified }, 0))
    }

    /// The local address.
    pub fn address(&self) -> io::Result<SocketAddr> {
        self.0.local_addr()
    }

    /// The datagrams that have arrived.
    pub fn receive(&self) -> impl Iterator<Item = Datagram> {
        let mut buffer = [0; BUFFER_BYTES];
        let read = move |_| match self.0.recv_from(&mut buffer) {
            Ok((length, peer)) => Some(Some(Datagram { peer, bytes: buffer[..length].to_vec() })),
            Err(cause) if cause.kind() == ErrorKind::WouldBlock => None,
            // Windows reports here that an earlier datagram was unreachable, or that this one is too long.
            Err(_) => Some(None),
        };
        (0..MAX_BATCH).map_while(read).flatten()
    }

    /// Sends each datagram. A failure counts as packet loss.
    pub fn send(&self, datagrams: Vec<Datagram>) {
        for datagram in datagrams {
            _ = self.0.send_to(&datagram.bytes, datagram.peer);
        }
    }
}
