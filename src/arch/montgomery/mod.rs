//! What constant-time modular arithmetic needs from a back end.

mod portable;
mod redc;
mod rows;

pub(crate) use redc::Redc;
pub(crate) use rows::RowLanes;
