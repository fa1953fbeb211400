//! The scanner and the drivers that run on lrsub's tables. Use them through the `lrsub` crate: only
//! what that crate documents is stable.
//!
//! The modules are layers, and each imports only from those before it: `base`, `scanner`, `tables`,
//! `lexer`, `protocol`, `error`, `engine`, `recovery` and `complete`, `tree`, `api`.

#![no_std]
#![cfg_attr(not(feature = "alloc"), allow(clippy::result_large_err, reason = "nowhere to box it"))]

#[cfg(feature = "alloc")]
extern crate alloc;

pub mod api;
pub mod base;
#[cfg(feature = "alloc")]
pub mod complete;
pub mod engine;
pub mod error;
#[cfg(feature = "alloc")]
pub mod lexer;
pub mod protocol;
pub mod recovery;
pub mod scanner;
pub mod tables;
#[cfg(feature = "alloc")]
pub mod tree;
