#![no_main]

use texgraph::Simd;
use texgraph::internal::deflate_block;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // As it is, and as pairs of a byte and a count, which reach long runs and lopsided codes.
    let pairs = bytes.as_chunks().0.iter().take(64);
    let repeat = |&[byte, count]: &[u8; 2]| vec![byte; usize::from(count).pow(2) / 16 + 1];
    let runs: Vec<u8> = pairs.flat_map(repeat).collect();
    let (mut stream, mut buffer) = (Vec::new(), Vec::new());
    stream.extend(deflate_block(Simd::best(), &runs, &mut buffer));
    stream.extend(deflate_block(Simd::off(), bytes, &mut buffer));
    // A last, empty block.
    stream.extend([0x03, 0x00]);
    let inflated = miniz_oxide::inflate::decompress_to_vec(&stream).expect("a valid stream");
    assert!(inflated == [&runs, bytes].concat());
});
