//! Tables of x and x f, from files as people save them or from arrays.

mod arrays;
mod cells;
mod columns;
mod curve;
mod file;
mod layout;
mod names;
mod sheet;

pub(crate) use columns::InputTable;
pub(crate) use names::{Column, Symbol, halved};
pub(crate) use sheet::{Row, Sheet};
