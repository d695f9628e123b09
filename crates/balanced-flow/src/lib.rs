//! Load-balanced routing as a convex flow problem, solved exactly and certified.
