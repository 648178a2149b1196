//! The quarks as each term of the coefficient functions gives them, on the points of a span.

use multiversion::multiversion;

use crate::evolution::basis::Component;
use crate::evolution::kernel_cache::{SpanKernels, v_of};
use crate::evolution::sampled::{InputMoments, SampledInput};
use crate::evolution::span::AtPoints;
use crate::evolution::terms::Term;
use crate::numerics::lanes::{fused, wide};
use crate::numerics::laplace::{CHUNK, Precision};
use crate::qcd::{Flavour, Partons, QuarkSums, group_of};

/// At one x and on the points of one span, by term.
pub(super) type OnSpan = Vec<QuarkSums<AtPoints>>;

/// An input, ready to be convolved at up to [`CHUNK`] x.
#[derive(Default)]
pub(super) struct Workspace {
    moments: InputMoments,
    inputs: Vec<Partons>,
}

impl Workspace {
    pub fn move_to(&mut self, sampled: &SampledInput, xs: &[f64]) {
        self.inputs.resize(xs.len(), Partons::default());
        sampled.input.fill(xs, &mut self.inputs);
        let vs: Vec<_> = xs.iter().copied().map(v_of).collect();
        self.moments.compute(sampled, &vs, Precision::Full);
    }

    /// By x, for a span on which `nf` flavours are active.
    pub fn solve(&mut self, kernels: &SpanKernels, terms: &[Term], nf: u8) -> Vec<OnSpan> {
        self.moments.sum_classes(&kernels.mixing.basis);
        convolve(self, kernels, terms, nf)
    }
}

#[multiversion(targets("x86_64+avx512f+fma", "x86_64+avx2+fma"))]
fn convolve(input: &Workspace, kernels: &SpanKernels, terms: &[Term], nf: u8) -> Vec<OnSpan> {
    const FUSED: bool = fused!();
    const WIDE: bool = wide!();
    let (octave, mixing, none) = (kernels.octaves(), &*kernels.mixing, Partons::default());
    let mut by_x = vec![Vec::new(); input.inputs.len()];
    for (first, term) in (0..).step_by(mixing.kernels).zip(terms) {
        let mut changes = [[AtPoints::ZERO; CHUNK]; Component::COUNT];
        for channel in &mixing.channels {
            if let Some(source) = input.moments.of(channel.source) {
                let sums = &mut changes[channel.target.index()];
                source.convolve::<FUSED, WIDE, _>(sums, |level| {
                    octave(first + channel.kernel, level)
                });
            }
        }
        for (i, (on_span, partons)) in by_x.iter_mut().zip(&input.inputs).enumerate() {
            let kept = if term.has_identity() { partons } else { &none };
            let by_flavour = mixing.basis.assemble(kept, |target| &changes[target.index()][i]);
            on_span.push(sum_quarks(nf, |flavour| &by_flavour[flavour as usize]));
        }
    }
    by_x
}

/// The sums over the `nf` active quarks.
#[inline(always)]
pub(super) fn sum_quarks<'a>(nf: u8, of: impl Fn(Flavour) -> &'a AtPoints) -> QuarkSums<AtPoints> {
    let mut sums = [[AtPoints::ZERO; 3]; 2];
    for number in 1..=nf {
        let (quark, antiquark) = Flavour::pair(number);
        for (by_group, sign) in sums.iter_mut().zip([1.0, -1.0]) {
            let mut combined = *of(quark);
            combined.add_scaled::<false>(sign, of(antiquark));
            by_group[group_of(number, nf)].add_scaled::<false>(1.0, &combined);
        }
    }
    sums
}
