//! Tests of the library and the command from the outside. One binary, so that it links once.

mod accuracy;
mod bad_input;
mod checks;
mod command;
mod compare;
mod drift;
mod from_set;
mod install;
mod keys;
mod labels;
mod layout;
mod les_houches;
mod mesh;
mod naming;
mod page;
mod paths;
mod properties;
mod published;
mod reading;
mod references;
mod report;
mod support;
mod theories;
mod unseen;
mod writing;
