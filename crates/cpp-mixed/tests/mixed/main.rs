//! Every algorithm against an exhaustive optimum.

mod dissertation;
mod exact;
mod support;
