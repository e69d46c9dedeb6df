//! Races nikhilam's modular arithmetic against its peers, and prints Markdown tables.

mod batches;
mod crypto_mb;
mod gmp;
mod library;
mod mersenne;
mod openssl;
mod powers;
mod products;
mod public;
mod race;
mod signatures;

// The C library's own source, so that public powers are timed as a C program calls them.
#[path = "../../../capi/src/arguments.rs"]
mod arguments;
#[path = "../../../capi/src/checked.rs"]
#[expect(unused_imports, reason = "it exports a macro to files that are not here")]
mod checked;
#[path = "../../../capi/src/status.rs"]
mod status;

use anyhow::{Context, Result, bail};
use nikhilam::Backend;

const USAGE: &str = "usage: nikhilam-modular-peers LIBGMP FOLDER_OF_LIBCRYPTO [TABLE [BITS...]]";
const TABLES: [&str; 10] =
    ["powers", "pairs", "batches", "fixed-base", "signatures", "products", "public", "shapes", "grid", "lucas-lehmer"];

fn main() -> Result<()> {
    let mut arguments = std::env::args().skip(1);
    let gmp = gmp::Gmp::load(&arguments.next().context(USAGE)?)?;
    let folder = arguments.next().context(USAGE)?;
    let openssl = openssl::OpenSsl::load(&format!("{folder}/libcrypto.so"))?;
    let chosen = arguments.next();
    let bits: Vec<usize> = arguments.map(|bits| bits.parse().context(USAGE)).collect::<Result<_>>()?;
    let sizes = |default: &[usize]| if bits.is_empty() { default.to_vec() } else { bits.clone() };
    // The back ends with assembly or vectors, fastest first.
    let mut backends: Vec<_> = Backend::available().collect();
    backends.reverse();
    backends.truncate(2.min(backends.len() - 1).max(1));
    fastrand::seed(1);

    for table in chosen.as_deref().map_or(TABLES.to_vec(), |table| vec![table]) {
        match table {
            "powers" => {
                powers::secret(&gmp, &openssl, &backends, &sizes(&[256, 512, 1024, 1536, 2048, 3072, 4096, 8192]))
            }
            "pairs" => powers::paired(&openssl, backends[0], &sizes(&[1024, 1536, 2048])),
            "batches" => {
                let crypto_mb = crypto_mb::CryptoMb::load(&format!("{folder}/libcrypto_mb.so"));
                let crypto_mb = crypto_mb.inspect_err(|error| eprintln!("{error:#}")).ok();
                batches::table(&openssl, crypto_mb.as_ref(), &backends, &sizes(&[1024, 2048, 3072, 4096]))
            }
            "fixed-base" => powers::fixed_base(&backends, &sizes(&[1024, 2048, 3072, 4096])),
            "signatures" => signatures::table(&openssl, &folder, &sizes(&[2048, 3072, 4096]))?,
            "public" => public::full(&gmp, &sizes(&[256, 1024, 2048, 4096, 8192, 65536, 1048576])),
            "shapes" => public::shapes(&gmp),
            "grid" => public::grid(&gmp, &sizes(&public::MODULUS_BITS)),
            "products" => products::table(),
            "lucas-lehmer" => mersenne::table(&gmp, &backends, &sizes(&[4423, 44497])),
            _ => bail!("{USAGE}\nThe tables are {}.", TABLES.join(", ")),
        }
        println!();
    }
    Ok(())
}
