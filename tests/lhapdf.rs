//! The built-in reader, `install` and the report's bands against real LHAPDF.
//!
//! LHAPDF takes its search path from the environment, so this is a process with a single test.

#[cfg(not(feature = "lhapdf"))]
#[test]
#[ignore = "needs the lhapdf feature, as does tests/edited; without it every test of the command \
            uses the built-in reader. scripts/test turns it on"]
fn real_lhapdf() {
    panic!("built without the lhapdf feature");
}

#[cfg(feature = "lhapdf")]
#[test]
fn real_lhapdf() {
    let data = tempfile::tempdir().unwrap();
    #[expect(unsafe_code, reason = "LHAPDF takes its search path from the environment")]
    // SAFETY: this process has one test, and it has started no thread.
    unsafe {
        std::env::set_var("LHAPDF_DATA_PATH", data.path());
    }
    lhapdf::set_verbosity(0);
    with_lhapdf::an_installed_set_loads_by_name_and_number();
    with_lhapdf::the_readers_agree(data.path());
    bands::equal_lhapdfs_uncertainty(data.path());
}

#[cfg(feature = "lhapdf")]
#[path = "suite/page.rs"]
mod page;

#[cfg(feature = "lhapdf")]
mod with_lhapdf {
    use std::fs;
    use std::path::Path;

    use lhapdf::Pdf;
    use partongrid::{Config, Flavour, GenerateOptions, InstallOptions, PdfSet, generate, install};

    pub fn an_installed_set_loads_by_name_and_number() {
        let yaml = fs::read_to_string("configs/variations.yaml")
            .unwrap()
            .replace("order: nlo", "order: nnlo");
        let config = Config::from_yaml(&(yaml + "set_index: 91000000\n"), "test.yaml").unwrap();
        let scratch = tempfile::tempdir().unwrap();
        let generated = generate(&config, &scratch, &GenerateOptions::default()).unwrap();
        install(&PdfSet::open(generated.path).unwrap(), &InstallOptions::default()).unwrap();

        let by_name = Pdf::with_setname_and_member("ToyVariations", 6).unwrap();
        let by_number = Pdf::with_lhaid(91_000_006).unwrap();
        let exact = config.evolution(6).unwrap().at(0.01, 100.0).unwrap()[Flavour::Gluon];
        for pdf in [&by_name, &by_number] {
            assert!((pdf.xfx_q2(21, 0.01, 1e4) / exact - 1.0).abs() < 1e-3);
            assert!((pdf.alphas_q2(91.1876 * 91.1876) - 0.119).abs() < 1e-12);
        }
        let gluons: Vec<_> =
            by_name.set().mk_pdfs().iter().map(|pdf| pdf.xfx_q2(21, 0.01, 1e4)).collect();
        let uncertainty = by_name.set().uncertainty(&gluons, 68.0, false).unwrap();
        assert!(uncertainty.errsymm_pdf > 0.0 && uncertainty.err_par > 0.0);
    }

    pub fn the_readers_agree(data: &Path) {
        install(&PdfSet::open("grids/MSTW2008lo_published").unwrap(), &InstallOptions::default())
            .unwrap();
        write_odd_set(data);
        for (name, member, min_x, borders) in [
            ("ToyVariations", 0, 1e-9, &[1.3, 1.5, 4.75, 1e5][..]),
            ("ToyVariations", 5, 1e-9, &[1.3, 1.5, 4.75, 1e5]),
            ("MSTW2008lo_published", 0, 1e-6, &[1.0, 1.4, 4.75, 31622.0]),
            ("Odd", 0, 1e-3, &[1.0, 2.0, 5.0]),
        ] {
            let ours = PdfSet::open(name).unwrap().member(member).unwrap();
            let theirs = Pdf::with_setname_and_member(name, member as i32).unwrap();
            let mut random = fastrand::Rng::with_seed(5);
            let mut within = |low: f64, high: f64| low * (high / low).powf(random.f64());
            let mut points = Vec::new();
            for range in borders.windows(2) {
                points.extend((0..3000).map(|i| {
                    (within(if i % 2 == 0 { min_x } else { 0.1 }, 1.0), within(range[0], range[1]))
                }));
                points.extend([
                    (min_x, range[0]),
                    (0.3, range[0]),
                    (0.3, range[1]),
                    (1.0, range[1]),
                ]);
            }
            for (x, q) in points {
                let found = ours.at(x, q).unwrap();
                let expected = (-6..=6)
                    .map(|code| (Flavour::from_pdg(code).unwrap(), theirs.xfx_q2(code, x, q * q)));
                // Both round in proportion to the neighbouring knots, which near x = 1 dwarf the value.
                let near = (-6..=6).map(|code| theirs.xfx_q2(code, x.min(0.9), q * q).abs());
                let floor = 1e-3 * near.fold(0.0, f64::max);
                for (flavour, expected) in expected {
                    let error = (found[flavour] - expected).abs() / expected.abs().max(floor);
                    assert!(error < 1e-12, "{name}: {error:e} for {flavour} at x = {x}, Q = {q}");
                }
                for q in [q, 0.7 * q, 3.0 * q] {
                    assert!(
                        (ours.alphas(q).unwrap() / theirs.alphas_q2(q * q) - 1.0).abs() < 1e-12,
                        "{name} at {q}"
                    );
                }
            }
        }
    }

    /// Subgrids of two and three knots, where LHAPDF has special cases, and clipped values.
    fn write_odd_set(data: &Path) {
        let subgrid = |qs: &str| {
            let rows = (0..5 * qs.split(' ').count())
                .map(|row| format!("{} {}\n", (row as f64).sin(), 2.0 + (row as f64).cos()));
            format!("0.001 0.02 0.1 0.7 1\n{qs}\n2 21\n{}---\n", rows.collect::<String>())
        };
        let info = "NumMembers: 1\nDataVersion: 1\nFlavors: [2, 21]\nForcePositive: 2\nAlphaS_Type: ipol\n\
                    AlphaS_Qs: [1, 1.5, 2, 2, 3, 5]\nAlphaS_Vals: [0.5, 0.4, 0.3, 0.31, 0.25, 0.2]\n";
        fs::create_dir(data.join("Odd")).unwrap();
        fs::write(data.join("Odd/Odd.info"), info).unwrap();
        fs::write(
            data.join("Odd/Odd_0000.dat"),
            format!("Format: lhagrid1\n---\n{}{}", subgrid("1 2"), subgrid("2 3 5")),
        )
        .unwrap();
    }
}

#[cfg(feature = "lhapdf")]
mod bands {
    use std::fs;
    use std::path::Path;

    use lhapdf::{CL_1_SIGMA, Pdf};
    use partongrid::{Config, GenerateOptions, ValidateOptions, generate, validate};

    use crate::page::{curve, integral};

    /// Section, figure and label of a curve; its value in a member; the relative tolerance.
    type Curve = ([&'static str; 3], fn(&Pdf, f64) -> f64, f64);

    /// The page lists six digits, and the integrals are taken by different rules.
    const CURVES: [Curve; 5] = [
        (["Whole range", "Q = 100 GeV", "g"], |pdf, x| pdf.xfx_q2(21, x, 1e4), 1e-5),
        (["Large x", "Q = 100 GeV", "u − ubar"], valence, 1e-5),
        (["Dependence on Q", "Strong coupling", "alpha_s"], |pdf, q| pdf.alphas_q2(q * q), 1e-5),
        (["Dependence on Q", "Momentum fractions", "g"], gluon_momentum, 3e-4),
        (["Luminosities", "Luminosities", "gg"], gluon_luminosity, 1e-3),
    ];

    fn valence(pdf: &Pdf, x: f64) -> f64 {
        pdf.xfx_q2(2, x, 1e4) - pdf.xfx_q2(-2, x, 1e4)
    }

    fn gluon_momentum(pdf: &Pdf, q: f64) -> f64 {
        integral(1e-6, 1000, |x| x * pdf.xfx_q2(21, x, q * q))
    }

    fn gluon_luminosity(pdf: &Pdf, mass: f64) -> f64 {
        let (q2, s) = (mass * mass, 13_600f64.powi(2));
        let gluon = |x: f64| pdf.xfx_q2(21, x, q2) / x;
        integral(q2 / s, 1000, |x| gluon(x) * gluon(q2 / s / x)) / s
    }

    pub fn equal_lhapdfs_uncertainty(data: &Path) {
        // One more pair, whose members both lie on the same side of the central one.
        let yaml = fs::read_to_string("configs/variations.yaml").unwrap().replace(
            "    - {sea: 0.20}",
            "    - {gluon_power: 6}\n    - {gluon_power: 5.2}\n    - {sea: 0.20}",
        );
        let mesh = "mesh: {x: {min: 1.0e-6}, q: {max: 3000}, tolerance: 0.01}\n";
        for (number, keys) in [
            "replicas\nErrorConfLevel: 90",
            "replicas+as",
            "hessian",
            "Hessian+as\nErrorConfLevel: 90",
            "symmhessian\nErrorConfLevel: 68",
            "symmhessian+mc+as\nErrorConfLevel: 95",
            "hessian+$a+#b*as\nErrorConfLevel: 90",
            "replicas+$a*#b+#c",
        ]
        .into_iter()
        .enumerate()
        {
            // LHAPDF caches a set's keys by its name.
            let name = format!("Bands{number}");
            let config =
                Config::from_yaml(&(yaml.replace("ToyVariations", &name) + mesh), "t.yaml");
            let set = generate(&config.unwrap(), data, &GenerateOptions::default()).unwrap().path;
            let info = set.join(format!("{name}.info"));
            let text = fs::read_to_string(&info).unwrap();
            let kept: Vec<_> = text.lines().filter(|line| !line.starts_with("Error")).collect();
            fs::write(info, format!("{}\nErrorType: {keys}\n", kept.join("\n"))).unwrap();
            hold_page(&name, &validate(set, &ValidateOptions::default()).unwrap().to_html());
        }
    }

    fn hold_page(name: &str, page: &str) {
        let set = lhapdf::PdfSet::new(name).unwrap();
        let members = set.mk_pdfs();
        for (place, value, tolerance) in CURVES {
            let rows = curve(page, place);
            for row in rows[1..rows.len() - 1].iter().step_by(4) {
                let values: Vec<_> = members.iter().map(|pdf| value(pdf, row[0])).collect();
                let band = set.uncertainty(&values, CL_1_SIGMA, false).unwrap();
                let expected =
                    [values[0], band.central - band.errminus, band.central + band.errplus];
                let allowed = tolerance * (values[0].abs() + band.errsymm);
                assert!(
                    (0..3).all(|i| (row[i + 1] - expected[i]).abs() <= allowed),
                    "{name}, {place:?}: {row:?} against {expected:?}"
                );
            }
        }
    }
}
