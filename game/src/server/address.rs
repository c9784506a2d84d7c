//! Addresses as users type them, and name look-up.
#![expect(clippy::disallowed_methods, reason = "it uses the system's resolver")]

use std::net::{Ipv6Addr, SocketAddr, ToSocketAddrs};

use halfspace_net::DEFAULT_PORT;

/// The host and the port of `text`: a host name or an IP address, with or without a port.
pub(crate) fn split_address(text: &str) -> Result<(&str, u16), String> {
    let is_bare_ipv6 = text.trim_matches(['[', ']']).parse::<Ipv6Addr>().is_ok();
    let (host, port) = match text.rsplit_once(':').filter(|_| !is_bare_ipv6) {
        Some((host, port)) => (host, port.parse().map_err(|_| "its port must be a number from 0 to 65535")?),
        None => (text, DEFAULT_PORT),
    };
    let host = host.trim_matches(['[', ']']);
    if host.is_empty() { Err("it names no host".into()) } else { Ok((host, port)) }
}

/// Resolves a host name or an IP address, with or without a port. Looking up a name can block for many seconds.
pub fn resolve(text: &str) -> Result<SocketAddr, String> {
    let addresses = split_address(text)?.to_socket_addrs().map_err(|cause| cause.to_string())?;
    // A server listens on IPv4 unless told otherwise, and `localhost` may name both.
    addresses.min_by_key(SocketAddr::is_ipv6).ok_or_else(|| "it has no address".into())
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
