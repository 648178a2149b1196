//! libyaml's parser, behind a safe interface.

#![expect(unsafe_code, reason = "libyaml has only the interface of a C library")]

use std::ffi::{CStr, c_char};
use std::mem::MaybeUninit;
use std::slice;

use unsafe_libyaml::{
    yaml_encoding_t, yaml_error_type_t, yaml_event_delete, yaml_event_t, yaml_event_type_t::*,
    yaml_parser_delete, yaml_parser_initialize, yaml_parser_parse, yaml_parser_set_encoding,
    yaml_parser_set_input_string, yaml_parser_t, yaml_scalar_style_t,
};

use super::Fault;

pub(super) enum Event {
    DocumentStart,
    /// `is_plain` if neither quotes nor a tag make it text.
    Scalar {
        text: String,
        is_plain: bool,
    },
    ListStart,
    MappingStart,
    /// Of a list or a mapping.
    End,
    Alias(String),
    StreamEnd,
}

/// An event with its line, counted from 1, and the anchor that names it.
pub(super) struct Marked {
    pub event: Event,
    pub line: usize,
    pub anchor: Option<String>,
}

pub(super) struct Parser<'a> {
    /// It points at itself, and so has to stay where it was allocated.
    state: *mut yaml_parser_t,
    text: &'a str,
}

impl<'a> Parser<'a> {
    pub fn new(text: &'a str) -> Self {
        let state = Box::into_raw(Box::<yaml_parser_t>::new_uninit()).cast();
        // SAFETY: `state` is allocated, the first call fills it in, and `text` outlives it.
        unsafe {
            assert!(yaml_parser_initialize(state).ok, "out of memory");
            yaml_parser_set_encoding(state, yaml_encoding_t::YAML_UTF8_ENCODING);
            yaml_parser_set_input_string(state, text.as_ptr(), text.len() as u64);
        }
        Self { state, text }
    }

    pub fn next(&mut self) -> Result<Marked, Fault> {
        loop {
            let mut raw = MaybeUninit::uninit();
            // SAFETY: the parser is initialised, and so is the event once it has been parsed.
            let marked = unsafe {
                if yaml_parser_parse(self.state, raw.as_mut_ptr()).fail {
                    return Err(self.fault());
                }
                let marked = convert(raw.assume_init_ref());
                yaml_event_delete(raw.as_mut_ptr());
                marked
            };
            if let Some(marked) = marked {
                return Ok(marked);
            }
        }
    }

    fn fault(&self) -> Fault {
        // SAFETY: the parser is initialised, and its `problem` is null or a static C string.
        let (state, problem) = unsafe { (&*self.state, owned((&*self.state).problem)) };
        let problem = problem.unwrap_or_default();
        if state.error == yaml_error_type_t::YAML_READER_ERROR {
            let before = self.text.bytes().take(state.problem_offset as usize);
            return Fault::new(problem).at_line(1 + before.filter(|&byte| byte == b'\n').count());
        }
        let (line, column) = (state.problem_mark.line + 1, state.problem_mark.column + 1);
        Fault::new(format!(
            "{problem} at column {column}; indent with spaces, not tabs, close every bracket, and \
             put text in quotes if it holds `: ` or starts with a symbol"
        ))
        .at_line(line as usize)
    }
}

impl Drop for Parser<'_> {
    fn drop(&mut self) {
        // SAFETY: `state` is initialised, came from a box, and is not used again.
        unsafe {
            yaml_parser_delete(self.state);
            drop(Box::from_raw(self.state.cast::<MaybeUninit<yaml_parser_t>>()));
        }
    }
}

/// None for an event that tells nothing.
///
/// # Safety
/// `raw` is as the parser made it.
unsafe fn convert(raw: &yaml_event_t) -> Option<Marked> {
    // SAFETY: the event's type says which field of the union holds its data.
    let (event, anchor) = unsafe {
        match raw.type_ {
            YAML_SCALAR_EVENT => {
                let scalar = &raw.data.scalar;
                let bytes = slice::from_raw_parts(scalar.value, scalar.length as usize);
                let is_text = owned(scalar.tag.cast()).is_some_and(|tag| tag.ends_with(":str"));
                let is_plain =
                    scalar.style == yaml_scalar_style_t::YAML_PLAIN_SCALAR_STYLE && !is_text;
                let text = String::from_utf8_lossy(bytes).into();
                (Event::Scalar { text, is_plain }, owned(scalar.anchor.cast()))
            }
            YAML_SEQUENCE_START_EVENT => {
                (Event::ListStart, owned(raw.data.sequence_start.anchor.cast()))
            }
            YAML_MAPPING_START_EVENT => {
                (Event::MappingStart, owned(raw.data.mapping_start.anchor.cast()))
            }
            YAML_SEQUENCE_END_EVENT | YAML_MAPPING_END_EVENT => (Event::End, None),
            YAML_ALIAS_EVENT => (Event::Alias(owned(raw.data.alias.anchor.cast())?), None),
            YAML_DOCUMENT_START_EVENT => (Event::DocumentStart, None),
            YAML_STREAM_START_EVENT | YAML_DOCUMENT_END_EVENT => return None,
            _ => (Event::StreamEnd, None),
        }
    };
    Some(Marked { event, line: raw.start_mark.line as usize + 1, anchor })
}

/// # Safety
/// `text` is null or a C string.
unsafe fn owned(text: *const c_char) -> Option<String> {
    // SAFETY: the caller promises this.
    (!text.is_null()).then(|| unsafe { CStr::from_ptr(text) }.to_string_lossy().into())
}
