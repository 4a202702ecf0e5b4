//! What it takes to be let in by a server, and to trust it.

use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use ureq::tls::{Certificate, PemItem, RootCerts, TlsConfig, parse_pem};

use super::{ServerAddress, ServerError};

pub(crate) const PASSWORD_VARIABLE: &str = "PLUMBLINE_TRINO_PASSWORD";
pub(crate) const AUTHORITY_VARIABLE: &str = "PLUMBLINE_TRINO_CA";

/// A password can't be serialized or displayed, and so ends up in no file and no message.
#[derive(Clone, Default, PartialEq, Eq)]
pub(crate) struct Password(pub(crate) String);

impl fmt::Debug for Password {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("Password")
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Login {
    pub(crate) address: ServerAddress,
    /// An empty password is none.
    pub(crate) password: Password,
    /// A PEM file with the certificates of authorities to trust, besides those of the system.
    pub(crate) authority: Option<PathBuf>,
}

impl Login {
    /// Takes the password and the authority from the environment.
    pub(crate) fn from_environment(address: ServerAddress) -> Self {
        let authority = std::env::var_os(AUTHORITY_VARIABLE).filter(|path| !path.is_empty());
        Self {
            address,
            password: Password(std::env::var(PASSWORD_VARIABLE).unwrap_or_default()),
            authority: authority.map(PathBuf::from),
        }
    }

    /// Returns the password, unless there is none or the connection is not encrypted.
    pub(super) fn password_to_send(&self) -> Option<&str> {
        let may_be_sent = self.address.is_encrypted && !self.password.0.is_empty();
        may_be_sent.then_some(&self.password.0)
    }

    pub(super) fn tls_config(&self) -> Result<TlsConfig, ServerError> {
        let mut roots = Vec::new();
        if self.address.is_encrypted {
            let of_system = rustls_native_certs::load_native_certs().certs;
            roots.extend(
                of_system
                    .iter()
                    .map(|der| Certificate::from_der(der).to_owned()),
            );
            if let Some(path) = &self.authority {
                roots.extend(read_certificates(path)?);
            }
        }
        #[expect(deprecated, reason = "the other provider takes minutes to build")]
        let provider = Arc::new(rustls::crypto::ring::default_provider());
        Ok(TlsConfig::builder()
            .root_certs(RootCerts::Specific(Arc::new(roots)))
            .unversioned_rustls_crypto_provider(provider)
            .build())
    }
}

fn read_certificates(path: &Path) -> Result<Vec<Certificate<'static>>, ServerError> {
    let unreadable = |cause: &dyn fmt::Display| {
        ServerError::failed(format!(
            "can't read the certificates in {}: {cause}",
            path.display()
        ))
    };
    let pem = std::fs::read(path).map_err(|error| unreadable(&error))?;
    let mut certificates = Vec::new();
    for item in parse_pem(&pem) {
        if let PemItem::Certificate(certificate) = item.map_err(|error| unreadable(&error))? {
            certificates.push(certificate);
        }
    }
    if certificates.is_empty() {
        return Err(unreadable(&"it has none in PEM format"));
    }
    Ok(certificates)
}
