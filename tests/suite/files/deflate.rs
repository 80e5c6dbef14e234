//! Our Deflate blocks, inflated by `miniz_oxide`. `fuzz/run deflate` searches further.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use texgraph::Simd;
use texgraph::internal::deflate_block;

/// Joins a block of each part, made in one buffer, as the strips of a PNG are.
fn assert_inflates(parts: &[Vec<u8>]) {
    const LAST_EMPTY_BLOCK: [u8; 2] = [0x03, 0x00];
    for simd in Simd::available() {
        let (mut stream, mut buffer) = (Vec::new(), Vec::new());
        parts.iter().for_each(|part| stream.extend(deflate_block(simd, part, &mut buffer)));
        stream.extend(LAST_EMPTY_BLOCK);
        let inflated = miniz_oxide::inflate::decompress_to_vec(&stream).unwrap();
        assert!(inflated == parts.concat(), "{simd:?}");
    }
}

/// Runs, specks, noise, and bytes so unevenly common that their codes must be cut short.
fn part() -> impl Strategy<Value = Vec<u8>> {
    let uneven = any::<u32>().prop_map(|bits| bits.leading_zeros() as u8 + 1);
    let piece = prop_oneof![
        (0..40_usize).prop_map(|len| vec![0; len]),
        (0..3000_usize).prop_map(|len| vec![0; len]),
        (any::<u8>(), 0..3000_usize).prop_map(|(byte, len)| vec![byte; len]),
        prop::collection::vec(any::<u8>(), 0..10),
        prop::collection::vec(any::<u8>(), 0..600),
        prop::collection::vec(uneven, 0..2000),
    ];
    prop::collection::vec(piece, 0..24).prop_map(|pieces| pieces.concat())
}

proptest! {
    #![proptest_config(Config { cases: 150, rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..Config::default() })]

    #[test]
    fn any_bytes_come_back(parts in prop::collection::vec(part(), 1..4)) {
        assert_inflates(&parts);
    }
}

#[test]
fn a_run_of_every_length_comes_back() {
    let run = |len: usize| [vec![7; len % 9], vec![0; len], vec![9; len % 5]].concat();
    assert_inflates(&(0..540).map(run).collect::<Vec<_>>());
}

/// The codes are fitted to one piece in four, so all the other bytes here get the longest.
#[test]
fn bytes_that_the_sample_missed_still_fit() {
    let byte = |index: usize| if index % 2048 < 512 { 1 } else { (index % 254 + 2) as u8 };
    assert_inflates(&[(0..1 << 18).map(byte).collect()]);
}
