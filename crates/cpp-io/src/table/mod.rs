//! Link tables in, and link tables and routes out, as CSV.

mod cell;
mod header;
mod read;
mod write;

pub(crate) use read::read;
pub(crate) use write::{write_network, write_route};
