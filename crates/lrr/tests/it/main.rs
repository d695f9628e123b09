//! Cases worked by hand, and properties over random movement and message orders.

mod exact;
mod input;
mod mesh;
mod properties;
mod support;
