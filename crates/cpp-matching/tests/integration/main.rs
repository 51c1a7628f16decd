//! The solvers against brute force on small graphs, and against their own duals on larger ones.

mod graphs;
mod matching;
mod t_join;
