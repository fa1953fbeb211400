//! The scanner and the drivers that run on lrsub's tables. Use them through the `lrsub` crate: only
//! what that crate documents is stable.
//!
//! The modules are layers, and each imports only from those before it: `base`, `scanner`, `tables`,
//! `lexer`, `protocol`, `error`, `engine`, `recovery` and `complete`, `tree`, `api`. The `drivers` feature
//! gives all but the first three.

#![no_std]
#![cfg_attr(not(feature = "alloc"), allow(clippy::result_large_err, reason = "nowhere to box it"))]
#![cfg_attr(not(feature = "drivers"), allow(dead_code, unused_imports, reason = "for drivers"))]

#[cfg(feature = "alloc")]
extern crate alloc;

#[cfg(feature = "drivers")]
pub mod api;
pub mod base;
#[cfg(all(feature = "drivers", feature = "alloc"))]
pub mod complete;
#[cfg(feature = "drivers")]
pub mod engine;
#[cfg(feature = "drivers")]
pub mod error;
#[cfg(all(feature = "drivers", feature = "alloc"))]
pub mod lexer;
#[cfg(feature = "drivers")]
pub mod protocol;
#[cfg(feature = "drivers")]
pub mod recovery;
pub mod scanner;
pub mod tables;
#[cfg(all(feature = "drivers", feature = "alloc"))]
pub mod tree;
