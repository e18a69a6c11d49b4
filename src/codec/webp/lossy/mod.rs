//! WebP's lossy format: one VP8 key frame (RFC 6386).

mod arithmetic;
mod choose;
mod colour;
mod filter;
mod header;
mod plane;
mod predict;
mod read;
mod syntax;
mod tables;
mod transform;
mod write;

pub(super) use header::size;
pub(super) use read::decode;
pub(super) use write::encode;
