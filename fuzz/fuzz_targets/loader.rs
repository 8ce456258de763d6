//! Forged files: the checksum is made right, so that the decoder and the verifier are reached.

#![no_main]

libfuzzer_sys::fuzz_target!(|body: &[u8]| {
    let forged = [body, &crc32fast::hash(body).to_le_bytes()].concat();
    if let Ok(program) = condc::load_with(&forged, condc_fuzz::limits()) {
        condc_fuzz::show(&program);
        condc_fuzz::exercise(&program);
    }
    if let Ok(rules) = condc::RuleSet::from_bytes_with(&forged, condc_fuzz::limits()) {
        let row = vec![condc::Value::from(1); rules.variables().len()];
        assert!(condc::Matcher::new(&rules).skip_errors(true).all(&row).is_ok());
        assert!(!rules.to_string().is_empty());
    }
});
