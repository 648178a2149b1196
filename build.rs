//! The `lhapdf` crate links LHAPDF but sets no run-time search path. This adds one, so
//! that the binary starts without `LD_LIBRARY_PATH`, and records where LHAPDF keeps its sets.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    #[cfg(feature = "lhapdf")]
    locate_lhapdf();
}

#[cfg(feature = "lhapdf")]
fn locate_lhapdf() {
    println!("cargo::rerun-if-env-changed=PKG_CONFIG_PATH");
    let variable = |name| {
        pkg_config::get_variable("lhapdf", name).unwrap_or_else(|error| {
            panic!("LHAPDF not found; scripts/install-lhapdf prints a PKG_CONFIG_PATH: {error}")
        })
    };
    let version = pkg_config::Config::new()
        .cargo_metadata(false)
        .probe("lhapdf")
        .map_or_else(|_| "6".to_owned(), |library| library.version);
    println!("cargo::rustc-link-arg=-Wl,-rpath,{}", variable("libdir"));
    println!("cargo::rustc-env=PARTONGRID_LHAPDF_VERSION={version}");
    println!("cargo::rustc-env=PARTONGRID_LHAPDF_DATA={}/LHAPDF", variable("datarootdir"));
}
