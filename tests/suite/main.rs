//! Tests of the library and the command from the outside. One binary, so that it links once.

mod accuracy;
mod bad_input;
mod checks;
mod command;
mod compare;
mod from_set;
mod install;
mod les_houches;
mod mesh;
mod properties;
mod reading;
mod support;
mod writing;
