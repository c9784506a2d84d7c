//! The non-blocking UDP socket of a server or a client, and address resolution.
#![expect(clippy::disallowed_methods, clippy::disallowed_types, reason = "it uses sockets")]

use std::io::{self, ErrorKind};
use std::net::{Ipv4Addr, Ipv6Addr, SocketAddr, ToSocketAddrs, UdpSocket};

use halfspace_net::{DEFAULT_PORT, Datagram};

/// Longer than any valid datagram, so that an oversized one is not truncated to a valid length.
const BUFFER_BYTES: usize = 2048;
/// The most datagrams read in one call, so that a flood cannot delay the tick.
const MAX_BATCH: usize = 1024;

/// A bound, non-blocking UDP socket.
pub struct Socket(UdpSocket);

/// Resolves a host name or an IP address, with or without a port.
pub fn resolve(text: &str) -> Result<SocketAddr, String> {
    let host = text.trim_matches(['[', ']']);
    let addresses = if text.contains(':') && host.parse::<Ipv6Addr>().is_err() {
        text.to_socket_addrs()
    } else {
        (host, DEFAULT_PORT).to_socket_addrs()
    };
    // A server listens on IPv4 unless told otherwise, and `localhost` may name both.
    let best = addresses.map_err(|cause| cause.to_string())?.min_by_key(SocketAddr::is_ipv6);
    best.ok_or_else(|| "it has no address".into())
}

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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_address_may_leave_out_its_port() {
        let resolved = |text| resolve(text).map(|address| address.to_string());
        assert_eq!(resolved("127.0.0.1").unwrap(), "127.0.0.1:26900");
        assert_eq!(resolved("127.0.0.1:7").unwrap(), "127.0.0.1:7");
        assert_eq!(resolved("::1").unwrap(), "[::1]:26900");
        assert_eq!(resolved("[::1]").unwrap(), "[::1]:26900");
        assert_eq!(resolved("[::1]:7").unwrap(), "[::1]:7");
        assert!(resolved("127.0.0.1:seven").is_err());
    }
}
