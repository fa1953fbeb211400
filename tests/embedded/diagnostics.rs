//! Errors through miette.

use lrsub::Grammar;
use miette::{Diagnostic, NarratableReportHandler, Report};

use crate::grammars::Calls;

fn narrate(text: &'static str) -> String {
    let report = Report::new(Calls::parse(text).unwrap_err()).with_source_code(text);
    let (diagnostic, mut story): (&dyn Diagnostic, _) = (report.as_ref(), String::new());
    NarratableReportHandler::new().render_report(&mut story, diagnostic).unwrap();
    story
}

#[test]
fn miette_shows_the_message_and_labels_the_token() {
    let story = narrate("f(1,\n  2 33)");
    assert!(story.contains("found `33`"), "{story}");
    assert!(story.contains("label at line 2, columns 5 to 6: this cannot come here"), "{story}");
    assert!(story.contains("lrsub::unexpected_token"), "{story}");
}

#[test]
fn the_label_for_the_end_of_the_input_is_on_its_last_byte_where_miette_can_draw_it() {
    for text in ["f(1,", "f(1,\n", "f(1,\r\n", "f(1, /* é */"] {
        let error = Calls::parse(text).unwrap_err();
        let label = error.labels().unwrap().next().unwrap();
        assert_eq!((label.offset(), label.len()), (text.len() - 1, 1));
        assert_eq!(error.span(), text.len()..text.len());
        assert!(narrate(text).contains("the input ends here"), "{}", narrate(text));
    }
}
