//! Published sets, evolved with their authors' choices and compared on every knot of a range.

use std::fs;
use std::ops::RangeInclusive;

use partongrid::{Evolution, Flavour, Member, PdfSet};

use crate::published::directory;
use crate::support::{all_flavours, evolution};

struct Published {
    name: &'static str,
    member: Member,
    xs: Vec<f64>,
    qs: Vec<f64>,
}

impl Published {
    fn open(name: &'static str) -> Self {
        let text = fs::read_to_string(directory().join(format!("{name}/{name}_0000.dat"))).unwrap();
        let line = |block: &str, line: usize| -> Vec<f64> {
            let words = block.trim().lines().nth(line).unwrap_or("").split_whitespace();
            words.map(|word| word.parse().unwrap()).collect()
        };
        let blocks: Vec<_> = text.split("---").skip(1).collect();
        let member = PdfSet::open(directory().join(name)).unwrap().member(0).unwrap();
        let qs = blocks.iter().flat_map(|block| line(block, 1)).collect();
        Self { name, member, xs: line(blocks[0], 0), qs }
    }

    fn knot_near(&self, q: f64) -> f64 {
        let distance = |knot: &f64| (knot / q).ln().abs();
        self.qs.iter().copied().min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap()
    }

    fn evolved(&self, theory: &str, from: f64) -> Evolution {
        let input = serde_json::json!({"set": directory().join(self.name), "q": from});
        evolution(&format!("name: X\ntheory: {{{theory}}}\ninput: {input}"))
    }

    /// The largest difference of the quarks and the gluon, and that of the photon. Values under
    /// `floor` times the largest flavour count as that much.
    fn errors(&self, ours: &Evolution, q: f64, range: RangeInclusive<f64>, floor: f64) -> [f64; 2] {
        let xs: Vec<_> = self.xs.iter().copied().filter(|x| range.contains(x)).collect();
        assert!(xs.len() > 30);
        let (table, mut errors) = (ours.table(&xs, &[q]).unwrap(), [0.0f64; 2]);
        for (i, &x) in xs.iter().enumerate() {
            let theirs = self.member.at(x, q).unwrap();
            let least = floor * all_flavours().map(|own| theirs[own].abs()).fold(0.0, f64::max);
            let difference = |own: Flavour| (table[(i, 0)][own] - theirs[own]).abs();
            let error = |own: Flavour| difference(own) / theirs[own].abs().max(least);
            errors[0] = all_flavours().map(error).fold(errors[0], f64::max);
            errors[1] = errors[1].max(difference(Flavour::Photon) / theirs[Flavour::Photon].abs());
        }
        println!("{} at {q} GeV: {:.3e}, photon {:.3e}", self.name, errors[0], errors[1]);
        errors
    }
}

#[test]
#[ignore = "needs the sets; scripts/test runs it when PARTONGRID_SETS is set"]
fn nnpdf40_is_the_truncated_solution_with_an_expanded_coupling() {
    let set = Published::open("NNPDF40_nnlo_as_01180");
    let ours = set
        .evolved("solution: truncated, alphas: {value: 0.118, q: 91.2, running: expanded}", 1.65);
    assert!(set.errors(&ours, set.knot_near(100.0), 1e-7..=0.5, 1e-3)[0] < 1.5e-3);
    // The table has the knots of the grid.
    let error = |&q: &f64| (ours.alphas(q).unwrap() / set.member.alphas(q).unwrap() - 1.0).abs();
    let error = set.qs.iter().map(error).fold(0.0, f64::max);
    println!("alpha_s: {error:.2e}");
    assert!(error < 1e-6);
}

/// The limits are the errors of HOPPET 2.3.0 on the same task, rounded up.
#[test]
#[ignore = "needs the sets; scripts/test runs it when PARTONGRID_SETS is set"]
fn sets_with_a_photon_come_back_as_well_as_with_hoppet() {
    let sets =
        [("LUXqed17_plus_PDF4LHC15_nnlo_30", [5e-4, 3e-3]), ("MSHT20qed_nnlo", [3.4e-3, 9e-3])];
    let results = sets.map(|(name, limits)| {
        let set = Published::open(name);
        (
            set.errors(&set.evolved("qed: true", 10.0), set.knot_near(100.0), 1e-4..=0.5, 0.03),
            limits,
        )
    });
    for (errors, limits) in results {
        assert!(errors[0] < limits[0] && errors[1] < limits[1], "{errors:?}");
    }
}

#[test]
#[ignore = "needs the sets; scripts/test runs it when PARTONGRID_SETS is set"]
fn mapff_comes_back_above_the_bottom_mass() {
    let set = Published::open("MySetForPim");
    let ours = set.evolved("", 4.92);
    for &q in set.qs.iter().filter(|&&q| q > 4.92) {
        assert!(set.errors(&ours, q, 0.01..=0.5, 1e-3)[0] < 2e-4, "{q}");
    }
}
