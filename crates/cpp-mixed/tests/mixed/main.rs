//! Every algorithm against an exhaustive optimum.

mod dissertation;
mod ends;
mod exact;
mod support;
mod turns;
