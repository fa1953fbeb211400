//! What the compiler says about a grammar that needs `alloc`. `TRYBUILD=overwrite` writes the expected
//! text anew.

#[test]
fn what_needs_a_heap_is_an_error_that_names_the_feature() {
    trybuild::TestCases::new().compile_fail("misuse/*.rs");
}
