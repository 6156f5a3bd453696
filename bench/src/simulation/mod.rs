//! A cluster with a simulated clock, behind the link that the real coordinator drives.
//!
//! Each simulated worker is a real one, which builds its own multiples and encodes and decodes its own
//! notes. Rows and sheets that several workers hold are then kept once. The coordinator is given a reply
//! only when every worker has got as far as it can without it, and so knows that none comes earlier.

mod link;
mod network;
mod node;

pub use link::SimulatedLink;
pub use network::Network;
