//! Notes on what thresholds do to an input.

use super::note::Note;
use crate::base::error::Result;
use crate::base::text::rough;
use crate::evolution::Evolution;
use crate::numerics::quadrature::nodes_above;
use crate::qcd::{Heavy, Scale, heavy_quark_name};

/// What thresholds do to an input that is evolved down to `min_q`.
pub(super) fn notes(evolution: &Evolution, min_q: f64) -> Result<Vec<Note>> {
    let (scheme, Scale { q, nf }) = (&evolution.theory().scheme, evolution.start());
    let (usual, mut notes) = (scheme.below(q).nf..=scheme.above(q).nf, Vec::new());
    if !usual.contains(&nf) {
        notes.push(Note::warning(format!(
            "the input has {nf} flavours, but the masses make {} active at {q} GeV; results \
                 are converted by way of the threshold, so they differ from the input even there",
            usual.end()
        )));
    }
    if nf == *usual.start() && nf < *usual.end() && evolution.theory().jumps_above(nf) {
        notes.push(Note::info(format!(
            "input.q lies on the {} threshold, where results are those above it; the matching \
                 makes them differ from the input, which is found just below {q} GeV",
            heavy_quark_name(nf + 1)
        )));
    }
    let is_dropped = |below: &u8| scheme.heavy(below + 1) != Heavy::Intrinsic;
    for below in (scheme.above(min_q).nf..nf).filter(is_dropped) {
        let threshold = Scale { q: scheme.threshold_above(below).q, nf: below + 1 };
        let momentum = heaviest_momentum(evolution, threshold)?;
        let message = format!(
            "below its threshold, whatever {} is left is dropped; its momentum fraction is {}",
            heavy_quark_name(threshold.nf),
            rough(momentum)
        );
        let note = if momentum.abs() > 1e-3 { Note::warning } else { Note::info };
        notes.push(note(message));
    }
    Ok(notes)
}

/// The momentum of the heaviest active quark and its antiquark.
fn heaviest_momentum(evolution: &Evolution, scale: Scale) -> Result<f64> {
    let (xs, weights): (Vec<_>, Vec<_>) =
        nodes_above(evolution.min_x(scale.q)?.max(1e-6)).into_iter().unzip();
    let table = evolution.table_at(&xs, &[scale])?;
    Ok((0..xs.len()).map(|i| weights[i] * xs[i] * table[(i, 0)].plus(scale.nf)).sum())
}
