//! The check that the fuzz targets share with the seeded tests.

#[path = "../../crates/cpp-io/tests/io/damage/archive.rs"]
mod archive;
#[path = "../../crates/cpp-io/tests/io/damage/exercise.rs"]
mod exercise;

pub use exercise::exercise;
