//! The native grids of MSTW 2008 and MRST LO*, whose nodes are not in the file.

use std::path::Path;

use super::lines::Lines;
use super::{Grid, Header, Mesh};
use crate::base::error::{Error, Result};
use crate::base::text::{number, rounded};
use crate::qcd::{Alphas, Coupling, Flavour, MZ, Order, PROTON, Scheme, Theory};

const HEADER_LINES: usize = 11;

pub(super) fn is_native(text: &[u8]) -> bool {
    let header = &text[..text.len().min(1000)];
    header.trim_ascii_start().starts_with(b"#")
        && header.windows(14).any(|word| word == b"nExtraFlavours")
}

/// The grid, and the keys that its `.info` would have.
pub(super) fn parse(text: &[u8], path: &Path) -> Result<(Grid, Header)> {
    let head: Vec<_> = text.split_inclusive(|&byte| byte == b'\n').take(HEADER_LINES).collect();
    let line = |index: usize| String::from_utf8_lossy(head.get(index).copied().unwrap_or_default());
    let field = |index: usize, name: &str, place: usize| {
        let line = line(index);
        let value = line.split_once('=').filter(|(names, _)| names.contains(name));
        let value = value.and_then(|(_, values)| number(values.split(',').nth(place)?));
        value
            .ok_or_else(|| Error::at_line(path, index + 1, format!("expected `{name} = <number>`")))
    };
    let (charm, bottom) = (field(3, "mCharm", 0)?, field(4, "mBottom", 0)?);
    let (at_one_gev, at_mz) = (field(5, "alphaS", 0)?, field(6, "alphaS(MZ)", 0)?);
    let (order, extra) = (field(7, "alphaSorder", 0)?, field(8, "nExtraFlavours", 0)?);
    let nf = field(7, "alphaSnfmax", 1)?;
    let refuse = |line, problem: &str| Err(Error::at_line(path, line, problem));
    let Some(order) = Order::ALL.into_iter().find(|known| f64::from(*known as u8) == order) else {
        return refuse(8, "the order must be 0, 1 or 2");
    };
    if ![3.0, 4.0, 5.0].contains(&nf) {
        return refuse(8, "alphaSnfmax must be 3, 4 or 5");
    }
    if extra != 0.0 && extra != 1.0 {
        return refuse(9, "nExtraFlavours must be 0 or 1");
    }
    let inside =
        |mass: f64, low: f64, high: f64| low.sqrt() + 1e-6 < mass && mass < high.sqrt() - 1e-6;
    if !inside(charm, 1.5, 2.5) || !inside(bottom, 12.0, 26.0) {
        return refuse(
            4,
            "the nodes are known only for 1.5 < mCharm^2 < 2.5 and 12 < mBottom^2 < 26",
        );
    }

    let mesh = nodes(charm, bottom);
    let layout =
        Layout { valence_quarks: if order == Order::Nnlo { 5 } else { 3 }, photon: extra == 1.0 };
    let mut lines = Lines::new(text, head.iter().map(|line| line.len()).sum(), path);
    let mut stored = Vec::new();
    lines.rows(&mut stored, (mesh.xs.len() - 1) * mesh.qs().len(), layout.columns())?;
    if lines.has_more() {
        return Err(lines.fault("there are more rows after this one than the nodes call for"));
    }
    lines.check_complete()?;
    let grid = layout.grid(mesh, &stored);

    let scheme = Scheme::variable(&[charm, bottom][..nf as usize - 3])?;
    let in_header = |error: Error| Error::at_line(path, 6, error.to_string());
    let with_order =
        |order| Coupling::new(&Theory::new(order, scheme.clone(), Alphas::new(at_one_gev, 1.0)));
    // The MRST LO* fits run alpha_s at two loops, which shows only in their two values of it.
    let links_values = |coupling: &Coupling| {
        coupling.alphas(MZ).is_ok_and(|found| (found / at_mz - 1.0).abs() < 1e-3)
    };
    let linking = Order::ALL
        .into_iter()
        .filter(|&higher| higher >= order)
        .flat_map(with_order)
        .find(links_values);
    // LHAPDF goes by the table, so the key follows it where the two nearly agree.
    let tabulated = linking.as_ref().and_then(|coupling| coupling.alphas(MZ).ok());
    let at_mz = tabulated.filter(|found| (found / at_mz - 1.0).abs() > 1e-4).unwrap_or(at_mz);
    let coupling = linking.map_or_else(|| with_order(order), Ok).map_err(in_header)?;

    let (title, authors) = (line(1), "A. D. Martin, W. J. Stirling, R. S. Thorne and G. Watt");
    let description = title.trim_matches([' ', '#', '\r', '\n']);
    let mut header = Header::for_set(description, Some(authors), None);
    header.numbering(None, 1);
    header.contents(PROTON, "replicas");
    header.ranges(&grid.mesh, &grid.codes);
    header.theory(&coupling, &grid.mesh, None).map_err(in_header)?;
    header.plain("OrderQCD", order as u8);
    header.number("AlphaS_MZ", at_mz);
    header.number("AlphaS_MassReference", 1.0);
    header.number("AlphaS_Reference", at_one_gev);
    Ok((grid, header))
}

/// The node 1e-6 GeV^2 above each threshold is taken to lie on it.
fn nodes(charm: f64, bottom: f64) -> Mesh {
    let decades = |factors: &'static [f64], powers: std::ops::Range<i32>| {
        powers.flat_map(move |power| factors.iter().map(move |factor| factor * 10f64.powi(power)))
    };
    let xs = decades(&[1.0, 2.0, 4.0, 6.0, 8.0], -6..-2)
        .chain([0.01, 0.014, 0.02, 0.03, 0.04, 0.06, 0.08])
        .chain((4..=40).map(|i| 0.025 * f64::from(i)));
    let high = [26.0, 40.0, 64.0, 100.0, 160.0, 240.0, 400.0, 640.0].into_iter();
    let high = high.chain(decades(&[1.0, 1.8, 3.2, 5.6], 3..9)).chain([1e9]);
    let middle = [2.5, 3.2, 4.0, 5.0, 6.4, 8.0, 10.0, 12.0].map(f64::sqrt);
    Mesh {
        xs: xs.map(|x| rounded(x, 6)).collect(),
        subgrids: vec![
            [1.0, 1.25, 1.5].map(f64::sqrt).into_iter().chain([charm]).collect(),
            [charm].into_iter().chain(middle).chain([bottom]).collect(),
            [bottom].into_iter().chain(high.map(f64::sqrt)).collect(),
        ],
    }
}

/// The columns are g, five quarks, q - qbar for some of them, and perhaps the photon.
struct Layout {
    valence_quarks: usize,
    photon: bool,
}

impl Layout {
    fn columns(&self) -> usize {
        6 + self.valence_quarks + usize::from(self.photon)
    }

    fn grid(&self, mesh: Mesh, stored: &[f64]) -> Grid {
        let mut codes: Vec<_> = Flavour::active(5).iter().map(|flavour| flavour.pdg()).collect();
        codes.extend(self.photon.then_some(22));
        let value = |row: &[f64], code: i32| match (code, code.unsigned_abs() as usize) {
            (21, _) => row[0],
            (22, _) => row[row.len() - 1],
            (..0, quark) if quark <= self.valence_quarks => row[quark] - row[5 + quark],
            (_, quark) => row[quark],
        };
        // The rows at x = 1 are not stored and are zero.
        let rows: Vec<_> = stored.chunks(self.columns()).collect();
        let qs = mesh.qs().len();
        Grid::from_fn(mesh, codes.clone(), |i, j, column| {
            rows.get(i * qs + j).map_or(0.0, |row| value(row, codes[column]))
        })
    }
}
