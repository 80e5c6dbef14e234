#![no_main]

libfuzzer_sys::fuzz_target!(|code: &str| {
    // The same text for each pixel, and as a setting.
    let inputs = r##"{"a": White, "c": "#1234"}"##;
    let node =
        format!("Brightness(input: Expr(code: {code:?}, inputs: {inputs}), amount: {code:?})");
    let graph =
        format!(r##"Graph(params: {{"k": 2, "tint": "#123"}}, outputs: {{"out": {node}}})"##);
    texgraph_fuzz::load(graph.as_bytes());
});
