//! The working of a product, as the tables of the paper show it.
