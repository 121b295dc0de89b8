//! `INVARIANT` chooses what to fuzz. An input's first byte chooses the framework or the syntax.

#![no_main]

use std::sync::LazyLock;

use docslint::invariants;

static INVARIANT: LazyLock<fn(u8, &str)> = LazyLock::new(|| {
    invariants::quieten_panics();
    match std::env::var("INVARIANT").as_deref() {
        Ok("lowering") => invariants::lowering,
        Ok("spans") => invariants::spans,
        Ok("fix-loop") => invariants::fix_loop,
        Ok("named-page") => invariants::named_page,
        Ok("redirects") => invariants::redirects,
        Ok("build-steps") => invariants::build_steps,
        Ok("samples") => invariants::samples,
        Ok("built-html") => invariants::built_html,
        Ok("diagrams") => invariants::diagrams,
        Ok("templates") => invariants::templates,
        Ok("schemas") => invariants::schemas,
        Ok("lockfiles") => invariants::lockfiles,
        Ok("exports") => invariants::exports,
        _ => panic!("set INVARIANT to a name that docs/development.md lists"),
    }
});

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    if let Some((variant, text)) = input.split_first() {
        INVARIANT(*variant, &String::from_utf8_lossy(text));
    }
});
