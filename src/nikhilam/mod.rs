//! The Nikhilam identity in its bit-serial and near-base forms.

pub mod trace;
