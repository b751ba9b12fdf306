//! The SDIF language server: a thin layer between the protocol and the `sdif` library.
//!
//! Each change parses its buffer again, as far as it is well formed, and checks it. A request finds
//! what is under the cursor (`cursor`), and a module of `features` answers it: in `T2 after T1`, the
//! last word is the object of `after`, so its definition is the row with the key `T1`.

mod buffer;
mod capabilities;
mod client;
mod cursor;
mod failure;
mod features;
mod positions;
mod server;
mod surrogates;
mod sync;
mod transport;
mod uri;
mod workspace;

pub use server::serve;
pub use workspace::Settings;
