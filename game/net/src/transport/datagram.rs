//! The UDP datagram that the crate takes in and gives out.

use std::net::SocketAddr;

/// One UDP packet.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Datagram {
    /// The sender of an incoming datagram, or the destination of an outgoing one.
    pub peer: SocketAddr,
    /// The UDP payload.
    pub bytes: Vec<u8>,
}

impl Datagram {
    pub(super) fn new(peer: SocketAddr, bytes: &[u8]) -> Self {
        Self { peer, bytes: bytes.to_vec() }
    }

    /// The size in bytes, including the UDP and IP headers.
    pub(crate) fn wire_size(&self) -> usize {
        self.bytes.len() + if self.peer.is_ipv4() { 28 } else { 48 }
    }
}
