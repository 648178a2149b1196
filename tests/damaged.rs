//! Randomly damaged files cause no panic and no large allocation.
//!
//! It watches the allocator, so it is a process of its own.

use std::alloc::{GlobalAlloc, Layout, System};
use std::fs;
use std::sync::atomic::{AtomicUsize, Ordering};

use partongrid::{CompareOptions, Config, PdfSet, ValidateOptions};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

/// The files are under 50 kB; the rest is for the kernels and a table of an evolution.
const ALLOCATION_LIMIT: usize = 32 << 20;

static LARGEST: AtomicUsize = AtomicUsize::new(0);

struct Watching;

#[expect(unsafe_code, reason = "an allocator")]
// SAFETY: every call goes straight to the system's allocator.
unsafe impl GlobalAlloc for Watching {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        LARGEST.fetch_max(layout.size(), Ordering::Relaxed);
        // SAFETY: the caller keeps the contract.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        // SAFETY: the caller keeps the contract.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Watching = Watching;

const INFO: &str = include_str!("data/baseline/Baseline/Baseline.info");
const MEMBER: &str = include_str!("data/baseline/Baseline/Baseline_0000.dat");
const CONFIG: &str = include_str!("data/baseline/baseline.yaml");

const WORDS: [&str; 22] = [
    "",
    "0",
    "-1",
    "1",
    "2",
    "7",
    "21",
    "1e308",
    "-1e308",
    "1e-320",
    "nan",
    "4000000000",
    "-2147483648",
    "1e18",
    "---",
    "\n",
    "\n---\n",
    "[",
    "[]",
    "#",
    "é",
    "\0",
];

#[derive(Clone, Debug)]
enum Damage {
    Truncate(Index),
    /// In a line, replace a word.
    Replace(Index, Index, &'static str),
    DeleteLine(Index),
    RepeatLine(Index),
}

impl Damage {
    /// Half of all damage goes to the first lines, where a file's structure is.
    fn apply(&self, text: &str, early: bool) -> String {
        let mut lines: Vec<_> = text.split('\n').map(String::from).collect();
        let reach = if early { lines.len().min(12) } else { lines.len() };
        match self {
            Self::Truncate(at) => return text.chars().take(at.index(text.len() + 1)).collect(),
            Self::Replace(line, word, new) => {
                let line = &mut lines[line.index(reach)];
                let mut words: Vec<_> = line.split(' ').collect();
                *word.get_mut(&mut words) = new;
                *line = words.join(" ");
            }
            Self::DeleteLine(line) => drop(lines.remove(line.index(reach))),
            Self::RepeatLine(line) => {
                lines.insert(line.index(reach), lines[line.index(reach)].clone())
            }
        }
        lines.join("\n")
    }
}

fn damaged(text: &'static str) -> impl Strategy<Value = String> {
    let damage = prop_oneof![
        1 => any::<Index>().prop_map(Damage::Truncate),
        8 => (any::<Index>(), any::<Index>(), select(&WORDS[..])).prop_map(|(line, word, new)| Damage::Replace(line, word, new)),
        1 => any::<Index>().prop_map(Damage::DeleteLine),
        1 => any::<Index>().prop_map(Damage::RepeatLine),
    ];
    prop::collection::vec((damage, any::<bool>()), 1..3).prop_map(move |all| {
        all.iter().fold(text.to_owned(), |text, (damage, early)| damage.apply(&text, *early))
    })
}

/// Everything that can be done with a set; errors are fine.
fn use_set(info: &str, member: &str) {
    let scratch = tempfile::tempdir().unwrap();
    let directory = scratch.path().join("Baseline");
    fs::create_dir(&directory).unwrap();
    fs::write(directory.join("Baseline.info"), info).unwrap();
    fs::write(directory.join("Baseline_0000.dat"), member).unwrap();

    let _ = partongrid::validate(&directory, &ValidateOptions::default())
        .map(|report| (report.to_json(), report.to_string()));
    if let Ok(set) = PdfSet::open(&directory) {
        let intact = PdfSet::open("tests/data/baseline/Baseline").unwrap();
        let _ = partongrid::compare(&intact, &set, &CompareOptions::default())
            .map(|report| report.to_html());
    }
    use_config(&format!("name: New\ninput: {{set: {}}}\n", directory.display()));
}

fn use_config(yaml: &str) {
    let _ =
        Config::from_yaml(yaml, "test.yaml").and_then(|config| config.evolution(0)?.at(0.1, 1.4));
    assert!(LARGEST.load(Ordering::Relaxed) < ALLOCATION_LIMIT);
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(2008), failure_persistence: None, max_shrink_iters: 0, ..ProptestConfig::default() })]

    #[test]
    fn members(member in damaged(MEMBER)) {
        use_set(INFO, &member);
    }

    #[test]
    fn infos(info in damaged(INFO)) {
        use_set(&info, MEMBER);
    }

    #[test]
    fn configs(config in damaged(CONFIG)) {
        use_config(&config);
    }
}
