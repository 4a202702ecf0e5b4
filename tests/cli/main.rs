//! Checks the command line and its JSON, which scripts depend on.
#![cfg(test)]

mod basics;
mod checking;
mod common;
mod comparing;
mod importing;
mod layouts;
mod meanings;
mod objects;
mod reshaping;
mod saving;
