//! Multi-hop networks with exact costs, and seeded generators for them.
