//! Tiny fleets against an exhaustive search, and the check against planted faults.

mod exhaustive;
mod faults;
