//! Compiles and runs the Rust in the README and the manual as tests.

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;

#[cfg(doctest)]
#[doc = include_str!("../docs/testing.md")]
struct Testing;

#[cfg(doctest)]
#[doc = include_str!("../docs/walkthrough.md")]
struct Walkthrough;

#[cfg(doctest)]
#[doc = include_str!("../docs/saved-settings.md")]
struct SavedSettings;
