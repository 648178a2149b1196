//! A YAML text as a tree of scalars as they were typed, within limits on what aliases may add.

use std::collections::HashMap;
use std::rc::Rc;

use super::Fault;
use super::events::{Event, Marked, Parser};

/// The parser takes quadratic time over deep nesting, and serde recurses into it.
const MAX_DEPTH: usize = 100;
/// Aliases may repeat this many times the length of the text, and this many bytes at most.
const MAX_GROWTH: usize = 100;
const MAX_REPEATED_BYTES: usize = 4 << 20;

pub(super) struct Node {
    pub content: Content,
    pub line: usize,
    /// About the bytes that it would take with its aliases written out.
    bytes: usize,
    /// The levels of lists and mappings in it.
    depth: usize,
}

pub(super) enum Content {
    /// `is_plain` if it may stand for a number, a boolean or nothing.
    Scalar {
        text: String,
        is_plain: bool,
    },
    List(Vec<Rc<Node>>),
    /// Keys and values in turn.
    Mapping(Vec<Rc<Node>>),
}

/// A text without a document reads as an empty scalar.
pub(super) fn read(text: &str) -> Result<Rc<Node>, Fault> {
    let limit = (MAX_GROWTH * text.len()).min(MAX_REPEATED_BYTES);
    let mut reader =
        Reader { parser: Parser::new(text), anchors: HashMap::new(), repeated: 0, limit };
    reader.parser.next()?;
    let root = reader.node(0)?;
    match reader.parser.next()? {
        Marked { event: Event::DocumentStart, line, .. } => {
            Err(Fault::new("a second document starts here; remove this `---`").at_line(line))
        }
        _ => Ok(root.unwrap_or_else(|| Node::scalar(String::new(), true, 1).into())),
    }
}

impl Node {
    fn scalar(text: String, is_plain: bool, line: usize) -> Self {
        Self { bytes: text.len() + 2, content: Content::Scalar { text, is_plain }, line, depth: 0 }
    }

    fn holding(items: Vec<Rc<Self>>, content: fn(Vec<Rc<Self>>) -> Content, line: usize) -> Self {
        let bytes = 2 + items.iter().map(|item| item.bytes).sum::<usize>();
        let depth = 1 + items.iter().map(|item| item.depth).max().unwrap_or(0);
        Self { content: content(items), line, bytes, depth }
    }
}

struct Reader<'a> {
    parser: Parser<'a>,
    anchors: HashMap<String, Rc<Node>>,
    /// The bytes that aliases have stood for so far, and the most that they may.
    repeated: usize,
    limit: usize,
}

impl Reader<'_> {
    /// The next node, inside `level` others; none at the end of the innermost.
    fn node(&mut self, level: usize) -> Result<Option<Rc<Node>>, Fault> {
        let Marked { event, line, anchor } = self.parser.next()?;
        let too_deep =
            || Fault::new(format!("this is nested past the limit of {MAX_DEPTH} levels"));
        let node = match event {
            Event::End | Event::DocumentStart | Event::StreamEnd => return Ok(None),
            _ if level > MAX_DEPTH => return Err(too_deep().at_line(line)),
            Event::Scalar { text, is_plain } => Node::scalar(text, is_plain, line).into(),
            Event::ListStart => Node::holding(self.items(level + 1)?, Content::List, line).into(),
            Event::MappingStart => {
                Node::holding(self.items(level + 1)?, Content::Mapping, line).into()
            }
            Event::Alias(name) => self.repeat(&name).map_err(|fault| fault.at_line(line))?,
        };
        if node.depth > MAX_DEPTH {
            return Err(too_deep().at_line(line));
        }
        self.anchors.extend(anchor.map(|name| (name, Rc::clone(&node))));
        Ok(Some(node))
    }

    fn items(&mut self, level: usize) -> Result<Vec<Rc<Node>>, Fault> {
        std::iter::from_fn(|| self.node(level).transpose()).collect()
    }

    fn repeat(&mut self, name: &str) -> Result<Rc<Node>, Fault> {
        let unknown = || {
            Fault::new(format!(
                "`*{name}` has no `&{name}` before it; if it is text, put it in quotes"
            ))
        };
        let node = self.anchors.get(name).ok_or_else(unknown)?;
        self.repeated += node.bytes;
        if self.repeated > self.limit {
            return Err(Fault::new(format!(
                "what aliases such as `*{name}` repeat is past the limit of {} MiB, or of \
                 {MAX_GROWTH} times the file's size",
                MAX_REPEATED_BYTES >> 20
            )));
        }
        Ok(Rc::clone(node))
    }
}
