//! Eight powers with eight moduli. Ours and crypto_mb's include their set-up; OpenSSL's contexts are made beforehand.

use crate::crypto_mb::CryptoMb;
use crate::openssl::OpenSsl;
use crate::powers::{numbers, slices};
use crate::race::{Work, head, race, row};
use nikhilam::Backend;
use nikhilam::modular::{Batch, Montgomery};

pub fn table(openssl: &OpenSsl, crypto_mb: Option<&CryptoMb>, backends: &[Backend], sizes: &[usize]) {
    head(&["Bits", "Back end", "Time for each", "× OpenSSL", "× single powers", "× crypto_mb"]);
    for (&bits, &backend) in sizes.iter().flat_map(|bits| backends.iter().map(move |backend| (bits, backend))) {
        let numbers = &[(); 8].map(|()| numbers(bits));
        let [bases, exponents, moduli] = [0, 1, 2].map(|i| numbers.each_ref().map(|numbers| &numbers[i][..]));
        let theirs = numbers.each_ref().map(|numbers| openssl.prepare(slices(numbers)));
        let [mut ours, mut intels] = [(); 2].map(|()| moduli.map(|m| vec![0; m.len()]));
        let (context, mut single) = (Montgomery::for_backend(moduli[0], backend).unwrap(), ours[0].clone());
        let crypto_mb = crypto_mb.filter(|_| backend.name() == "avx512" && bits % 1024 == 0 && bits <= 4096);
        let mut contenders: Vec<Work> = vec![
            Box::new(|| Batch::for_backend(&moduli, backend).unwrap().pow(&mut ours, &bases, &exponents).unwrap()),
            Box::new(|| theirs[0].run()),
            Box::new(|| context.pow(&mut single, bases[0], exponents[0]).unwrap()),
        ];
        if let Some(crypto_mb) = crypto_mb {
            let (mut buffer, outs) = (crypto_mb.buffer(bits), &mut intels);
            contenders.push(Box::new(move || crypto_mb.pow(outs, numbers, bits, &mut buffer)));
        }
        let times = race(&mut contenders);
        drop(contenders);
        theirs.iter().for_each(|power| power.run());
        assert!(ours == theirs.map(|power| power.result()) && (crypto_mb.is_none() || ours == intels));
        let intel = times.get(3).map_or(f64::NAN, |time| time / 8.0);
        row(&format!("{bits} | {backend}"), times[0] / 8.0, &[times[1], times[2], intel]);
    }
}
