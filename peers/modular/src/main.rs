//! Races nikhilam's modular arithmetic against its peers, and prints Markdown tables.

mod gmp;
mod library;
mod mersenne;
mod openssl;
mod powers;
mod products;
mod race;

use anyhow::{Context, Result, bail};
use nikhilam::Backend;

const USAGE: &str = "usage: nikhilam-modular-peers LIBGMP [powers|pairs|public|products|lucas-lehmer [BITS...]]";

fn main() -> Result<()> {
    let mut arguments = std::env::args().skip(1);
    let gmp = gmp::Gmp::load(&arguments.next().context(USAGE)?)?;
    let openssl = openssl::OpenSsl::load("libcrypto.so.3")?;
    let chosen = arguments.next();
    let bits: Vec<usize> = arguments.map(|bits| bits.parse().context(USAGE)).collect::<Result<_>>()?;
    let sizes = |default: &[usize]| if bits.is_empty() { default.to_vec() } else { bits.clone() };
    // The back ends with assembly or vectors, fastest first.
    let mut backends: Vec<_> = Backend::available().collect();
    backends.reverse();
    backends.truncate(2.min(backends.len() - 1).max(1));
    fastrand::seed(1);

    let all = ["powers", "pairs", "public", "products", "lucas-lehmer"];
    for table in chosen.as_deref().map_or(all.to_vec(), |table| vec![table]) {
        match table {
            "powers" => {
                powers::secret(&gmp, &openssl, &backends, &sizes(&[256, 512, 1024, 1536, 2048, 3072, 4096, 8192]))
            }
            "pairs" => powers::paired(&openssl, backends[0], &sizes(&[1024, 1536, 2048])),
            "public" => powers::public(&gmp, &backends, &sizes(&[256, 2048, 8192, 65536, 1048576])),
            "products" => products::table(),
            "lucas-lehmer" => mersenne::table(&gmp, &backends, &sizes(&[4423, 44497])),
            _ => bail!(USAGE),
        }
        println!();
    }
    Ok(())
}
