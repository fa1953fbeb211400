//! Cuts hunks of whole lines from real files, and compares each with the tree of its file.

use std::ops::Range;

use fastrand::Rng;
use lrsub::Grammar;
use lrsub::tree::{Event, Hunk, Role, Tree};

/// How many hunks had each property.
#[derive(Debug, Default)]
pub struct Counts {
    pub hunks: usize,
    pub refused: usize,
    pub marked: usize,
    /// Those whose tokens are not the ones that the file has there.
    pub misread: usize,
    pub refused_as_fragments: usize,
    /// The file's nodes that lie within a hunk, and those of them that the hunk's tree has.
    pub nodes: usize,
    pub nodes_found: usize,
}

#[derive(Debug, Default)]
pub struct Figures {
    /// Hunks that begin and end between tokens.
    pub between: Counts,
    /// Those that begin or end inside a token or a comment.
    pub cut: Counts,
    /// Those that begin inside one and never show its end.
    pub inside: Counts,
    /// Hunks between tokens in which a token was doubled, so that `check_fragment` refuses them.
    pub broken: Counts,
}

/// Takes four hunks of 1 to 40 lines from each valid file.
pub fn measure<G: Grammar>(files: impl Iterator<Item = Vec<u8>>) -> Figures {
    let (mut figures, rng) = (Figures::default(), &mut Rng::with_seed(1));
    for text in files {
        if text.len() > 200_000 || G::recognize(&text).is_err() {
            continue;
        }
        let breaks = (1..=text.len()).filter(|&end| text[end - 1] == b'\n');
        let (lines, file): (Vec<_>, _) =
            ([0].into_iter().chain(breaks).collect(), G::tree(&text).unwrap());
        let outline = Outline::of(&file);
        for _ in 0..4.min(lines.len() - 1) {
            let first = rng.usize(..lines.len() - 1);
            let last = (first + rng.usize(1..=40)).min(lines.len() - 1);
            count::<G>(&file, &outline, lines[first]..lines[last], &mut figures, rng);
        }
    }
    println!("{figures:?}");
    figures
}

fn count<G: Grammar>(
    file: &Tree,
    outline: &Outline,
    span: Range<usize>,
    figures: &mut Figures,
    rng: &mut Rng,
) {
    let cutting = |offset| {
        let leaf = file.elements_at(offset).last()?.leaf()?;
        (leaf.span().start < offset && !leaf.text().trim().is_empty()).then(|| leaf.span())
    };
    let (head, tail) = (cutting(span.start), cutting(span.end));
    let counts = match (&head, &tail) {
        (Some(head), _) if head.end > span.end => &mut figures.inside,
        (None, None) => &mut figures.between,
        _ => &mut figures.cut,
    };
    let text = &file.bytes()[span.clone()];
    let hunk = check::<G>(text, counts);
    let (Outline { tokens, nodes }, found) = (outline.within(span), Outline::of(hunk.tree()));
    counts.misread += usize::from(found.tokens != tokens);
    counts.nodes += nodes.len();
    counts.nodes_found +=
        nodes.iter().filter(|&node| found.nodes.binary_search(node).is_ok()).count();
    if let (None, None, Some(token)) = (head, tail, rng.choice(tokens)) {
        let broken = [&text[..token.end], b" ", &text[token.start..]].concat();
        if G::check_fragment(&broken).is_err() {
            check::<G>(&broken, &mut figures.broken);
        }
    }
}

fn check<G: Grammar>(text: &[u8], counts: &mut Counts) -> Hunk {
    let hunk = G::hunk(text).unwrap();
    let leaves = || hunk.tree().root().leaves();
    assert!(leaves().flat_map(|leaf| &text[leaf.span()]).eq(text));
    counts.hunks += 1;
    counts.refused += usize::from(!hunk.errors().is_empty());
    counts.marked +=
        usize::from(leaves().any(|it| !matches!(it.role(), Role::Token | Role::Skipped)));
    counts.refused_as_fragments += usize::from(G::check_fragment(text).is_err());
    hunk
}

/// The tokens and the nodes of a tree that have some text.
struct Outline {
    tokens: Vec<Range<usize>>,
    /// The start, the end and the rule of each, sorted.
    nodes: Vec<(usize, usize, &'static str)>,
}

impl Outline {
    fn of(tree: &Tree) -> Self {
        let (mut tokens, mut nodes) = (Vec::new(), Vec::new());
        for event in tree.root().events().skip(1) {
            match event {
                Event::Enter(node) => nodes.push((node.span().start, node.span().end, node.name())),
                Event::Leaf(leaf) => tokens.extend(leaf.token().map(|_| leaf.span())),
                Event::Leave(_) => {}
            }
        }
        nodes.sort_unstable();
        Self { tokens, nodes }.within(0..tree.bytes().len())
    }

    /// The whole nodes and the parts of tokens that lie in `span`, counted from its start.
    fn within(&self, span: Range<usize>) -> Self {
        let place = |offset: usize| offset.clamp(span.start, span.end) - span.start;
        let tokens = self.tokens.iter().map(|it| place(it.start)..place(it.end));
        let nodes =
            self.nodes.iter().filter(|it| span.start <= it.0 && it.0 < it.1 && it.1 <= span.end);
        Self {
            tokens: tokens.filter(|it| !it.is_empty()).collect(),
            nodes: nodes.map(|&(start, end, name)| (place(start), place(end), name)).collect(),
        }
    }
}

impl Figures {
    pub fn assert_good(&self) {
        for counts in [&self.between, &self.cut] {
            assert!(counts.hunks >= 100);
            assert_eq!((counts.refused, counts.marked), (0, 0));
            assert!(counts.misread * 5 <= counts.hunks);
            assert!(counts.nodes_found * 10 >= counts.nodes * 9);
        }
        assert!(self.broken.refused * 10 >= self.broken.hunks * 9);
        assert_eq!(self.broken.marked, self.broken.refused);
    }
}
