//! Tests of the public interface.

mod documents;
mod figures;
