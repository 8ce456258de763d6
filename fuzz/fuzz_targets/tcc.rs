#![no_main]

libfuzzer_sys::fuzz_target!(|source: &str| condc_fuzz::front_end(condc::Dialect::Tcc, source));
