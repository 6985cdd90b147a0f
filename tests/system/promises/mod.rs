//! The engine's six promises, judged after every serial frame.

mod camera;
mod exhaustive;
mod judge;
mod random;
mod sabotage;
