//! The flavour structure of a chain of evolutions and matchings, at one point s.
//!
//! Quarks that stay active all along, the light ones, are interchangeable. So it is enough to
//! follow a few unit inputs, and the whole operator is a handful of kernels.

use num_complex::Complex64;

use super::basis::{GLUON, Parity};
use crate::qcd::{Matching, Order, Sectors};

/// One step's change, alike for `nf` quarks. "Sum" is the sum over those quarks.
#[derive(Clone, Copy, Default)]
struct Change {
    nf: u8,
    quark_from_itself: Complex64,
    quark_from_sum: Complex64,
    quark_from_gluon: Complex64,
    gluon_from_sum: Complex64,
    gluon_from_gluon: Complex64,
    /// For quark `nf + 1`, which a threshold switches on.
    next_from_sum: Complex64,
    next_from_gluon: Complex64,
}

/// A stretch of evolution or a threshold, by parity.
pub(super) struct Step([Change; 2]);

impl Step {
    /// From a propagator minus one.
    pub fn evolution(nf: u8, k: &Sectors) -> Self {
        let share = 1.0 / f64::from(nf);
        let plus = Change {
            nf,
            quark_from_itself: k.plus,
            quark_from_sum: (k.singlet.qq - k.plus) * share,
            quark_from_gluon: k.singlet.qg * share,
            gluon_from_sum: k.singlet.gq,
            gluon_from_gluon: k.singlet.gg,
            ..Change::default()
        };
        let minus = Change {
            nf,
            quark_from_itself: k.minus,
            quark_from_sum: (k.valence - k.minus) * share,
            ..Change::default()
        };
        Self([plus, minus])
    }

    /// Across the threshold above `nf` flavours, in the direction of `jump`.
    pub fn threshold(nf: u8, jump: &Matching) -> Self {
        let minus = Change { nf, quark_from_itself: jump.non_singlet, ..Change::default() };
        let plus = Change {
            gluon_from_sum: jump.gluon_from_light,
            gluon_from_gluon: jump.gluon_from_gluon,
            next_from_sum: jump.heavy_from_light,
            next_from_gluon: jump.heavy_from_gluon,
            ..minus
        };
        Self([plus, minus])
    }
}

/// What a unit input has become. Entry 0 is the gluon, entries 1 to 6 are quarks.
#[derive(Clone, Copy)]
struct Response {
    parity: Parity,
    unit: u8,
    added: [Complex64; 7],
}

impl Response {
    fn state(&self, entry: u8) -> Complex64 {
        self.added[usize::from(entry)] + f64::from(u8::from(entry == self.unit))
    }

    fn quark_sum(&self, nf: u8) -> Complex64 {
        (1..=nf).map(|quark| self.state(quark)).sum()
    }

    /// What is added to one entry after `step`, given the `sum` of the quarks that it acts on.
    #[inline]
    fn after(&self, step: &Step, sum: Complex64, entry: u8) -> Complex64 {
        let (change, gluon) = (&step.0[self.parity as usize], self.state(0));
        self.added[usize::from(entry)]
            + match entry {
                0 => change.gluon_from_sum * sum + change.gluon_from_gluon * gluon,
                quark if quark <= change.nf => {
                    change.quark_from_itself * self.state(quark)
                        + change.quark_from_sum * sum
                        + change.quark_from_gluon * gluon
                }
                next if next == change.nf + 1 => {
                    change.next_from_sum * sum + change.next_from_gluon * gluon
                }
                _ => Complex64::ZERO,
            }
    }

    fn advanced(self, step: &Step) -> Self {
        let sum = self.quark_sum(step.0[0].nf);
        Self { added: std::array::from_fn(|entry| self.after(step, sum, entry as u8)), ..self }
    }
}

/// How one kernel is read off a response.
#[derive(Clone, Copy)]
enum Reading {
    Entry(u8),
    /// What a light quark gains over the other light quarks from its own input.
    Own,
}

/// One convolution: a kernel carries the input in one lane to the output in another.
#[derive(Clone, Copy)]
pub(super) struct Channel {
    pub kernel: usize,
    pub source: usize,
    pub target: usize,
}

/// The kernels that lead from one flavour number to another, and what they connect.
#[derive(Default)]
pub(super) struct Wiring {
    /// The number of quarks that are active at both ends.
    pub light: u8,
    pub channels: Vec<Channel>,
    /// The unit inputs to follow, before the first step.
    units: Vec<Response>,
    kernels: Vec<(usize, Reading)>,
}

impl Wiring {
    pub fn new(order: Order, from_nf: u8, to_nf: u8) -> Self {
        let light = from_nf.min(to_nf);
        let mut wiring = Self { light, ..Self::default() };
        for parity in [Parity::Plus, Parity::Minus] {
            // Quark 1 stands for a light source, quark 2 for any other light quark.
            let light_unit = wiring.follow(parity, 1);
            let own = (1..=light).map(|number| (parity.quark(number), parity.quark(number)));
            wiring.connect(light_unit, Reading::Own, own);

            // q - qbar first mixes between flavours at three loops.
            if parity == Parity::Minus && order < Order::Nnlo {
                continue;
            }
            let mut sources = vec![(light_unit, parity.light())];
            let mut targets = vec![(2, parity.light())];
            for heavy in light + 1..=from_nf {
                sources.push((wiring.follow(parity, heavy), parity.quark(heavy)));
            }
            targets.extend((light + 1..=to_nf).map(|heavy| (heavy, parity.quark(heavy))));
            if parity == Parity::Plus {
                sources.push((wiring.follow(parity, 0), GLUON));
                targets.push((0, GLUON));
            }
            for &(unit, source) in &sources {
                for &(entry, target) in &targets {
                    wiring.connect(unit, Reading::Entry(entry), [(source, target)]);
                }
            }
        }
        wiring
    }

    fn follow(&mut self, parity: Parity, unit: u8) -> usize {
        self.units.push(Response { parity, unit, added: [Complex64::ZERO; 7] });
        self.units.len() - 1
    }

    fn connect(
        &mut self,
        unit: usize,
        reading: Reading,
        lanes: impl IntoIterator<Item = (usize, usize)>,
    ) {
        let kernel = self.kernels.len();
        self.kernels.push((unit, reading));
        let channels = lanes.into_iter().map(|(source, target)| Channel { kernel, source, target });
        self.channels.extend(channels);
    }

    pub fn kernel_count(&self) -> usize {
        self.kernels.len()
    }

    /// Calls `store(kernel, i, k)` with each kernel's transform for the steps of `way` followed by
    /// ending number i. All endings act on the same quarks.
    pub fn transforms(
        &self,
        way: &[Step],
        endings: &[Step],
        mut store: impl FnMut(usize, usize, Complex64),
    ) {
        let responses: Vec<_> =
            self.units.iter().map(|&unit| way.iter().fold(unit, Response::advanced)).collect();
        for (kernel, &(unit, reading)) in self.kernels.iter().enumerate() {
            let response = &responses[unit];
            let sum = response.quark_sum(endings[0].0[0].nf);
            for (i, step) in endings.iter().enumerate() {
                let k = match reading {
                    Reading::Entry(entry) => response.after(step, sum, entry),
                    Reading::Own => {
                        let own = response.added[1] - response.added[2];
                        own + step.0[response.parity as usize].quark_from_itself * (1.0 + own)
                    }
                };
                store(kernel, i, k);
            }
        }
    }
}
