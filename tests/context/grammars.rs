//! The grammars of docs/recipes.md.

lrsub::grammar! {
    pub grammar Generics;
    skip r"\s+";
    token NAME = r"\w+";
    #[contextual] token ">>";
    left ">";
    left ">>";
    pub rule file { (ty "=" expr ";")* => () }
    rule ty { NAME ("<" ty+ % "," ">")? => () }
    rule expr { NAME => (), expr ">" expr => (), expr ">>" expr => () }
}

lrsub::grammar! {
    pub grammar Slashes;
    skip r"\s+";
    token NAME = r"\w+";
    #[contextual] token REGEX = r"/[^/\n]+/";
    pub rule file -> Vec<usize> { (quotient ";")* }
    rule quotient -> usize { atoms:atom+ % "/" => atoms.len() }
    rule atom { NAME => (), REGEX => (), "(" quotient ")" => () }
}

lrsub::grammar! {
    pub grammar Go;
    skip r"\s+" | r"//.*" | r"/\*([^*]|\*+[^*/])*\*+/";
    token NAME = r"\w+";
    layout { line_end ";" after NAME ")" "}" "return"; }
    pub rule file -> usize { all:(statement ";")* => all.len() }
    rule statement { sum => (), "return" sum? => (), "if" sum "{" statement* %% ";" "}" => () }
    rule sum { term+ % "+" => () }
    rule term { NAME => (), term "(" sum* %% "," ")" => () }
}

lrsub::grammar! {
    pub grammar Js;
    skip r"\s+" | r"//.*";
    token NAME = r"\w+";
    layout {
        line_end END if needed;
        line_end END if needed before "}";
        line_end END after "return";
        line_end END before "++";
    }
    pub rule file -> usize { all:statement* => all.len() }
    rule statement {
        ";" => (),
        sum end => (),
        "return" sum? end => (),
        "for" "(" sum ";" sum ")" statement => (),
        "{" statement* "}" => (),
    }
    rule end { ";" => (), END => () }
    rule sum { step+ % "+" => () }
    rule step { "++"? term => (), term "++" => () }
    rule term { NAME => (), "(" sum ")" => (), term "(" sum? ")" => () }
}

lrsub::grammar! {
    pub grammar Soft;
    skip r"\s+";
    token NAME = r"\w+";
    #[contextual] token "from";
    #[contextual] token IMPORT = r"import(?=\s+\w)";
    pub rule file -> Vec<&'input str> { (statement ";")* }
    rule statement -> &'input str { IMPORT name:NAME "from" NAME => name, name:NAME "=" NAME => name }
}

lrsub::grammar! {
    pub grammar Blocks;
    skip r"[ \t]+" | r"#[^\n]*";
    token NAME = r"\w+";
    layout {
        line_end NEWLINE;
        indent INDENT DEDENT;
        brackets "(" ")";
        continuation "\\";
    }
    pub rule file -> usize { all:statement* => all.len() }
    rule statement { NAME "=" value NEWLINE => (), "if" value block ("else" block)? => () }
    rule block { ":" NEWLINE INDENT statement+ DEDENT => () }
    rule value { NAME => (), "(" value* %% "," ")" => () }
}

#[derive(Clone, Default, PartialEq)]
struct Waiting(Vec<Vec<u8>>);

impl Waiting {
    fn add(&mut self, opener: &[u8]) {
        self.0.push(opener[2..].to_vec());
    }

    fn is_any(&self, _: &[u8]) -> bool {
        !self.0.is_empty()
    }

    fn body(&self, _: &[u8], rest: &[u8]) -> Option<usize> {
        let mut lines = rest.split(|&byte| byte == b'\n');
        let before: usize =
            lines.by_ref().take_while(|line| *line != self.0[0]).map(|it| it.len() + 1).sum();
        (before <= rest.len()).then(|| before + self.0[0].len())
    }

    fn remove(&mut self, _: &[u8]) {
        self.0.drain(..self.0.len().min(1));
    }
}

lrsub::grammar! {
    pub grammar Shell;
    state Waiting;
    skip r" +";
    token WORD = r"\w+";
    #[then(Waiting::add)] token HERE = r"<<\w+";
    #[then(Waiting::remove)] token BODY = "\n" if Waiting::is_any with Waiting::body;
    layout { line_end NEWLINE; }
    pub rule file -> Vec<Vec<&'input str>> { command* }
    rule command -> Vec<&'input str> { WORD (WORD | HERE)* bodies:BODY* NEWLINE => bodies }
}

/// Each name that is declared, and whether it is a type. `None` begins a scope.
#[derive(Clone, Default, PartialEq)]
struct Names(Vec<Option<(Vec<u8>, bool)>>);

impl Names {
    fn is_type(&self, name: &[u8]) -> bool {
        self.0.iter().flatten().rfind(|known| known.0 == name).is_some_and(|known| known.1)
    }

    fn add_type(&mut self, name: &[u8]) {
        self.0.push(Some((name.to_vec(), true)));
    }

    fn add_variable(&mut self, name: &[u8]) {
        self.0.push(Some((name.to_vec(), false)));
    }

    fn open(&mut self, _: &[u8]) {
        self.0.push(None);
    }

    fn close(&mut self) {
        while let Some(Some(_)) = self.0.pop() {}
    }
}

lrsub::grammar! {
    pub grammar C;
    state Names;
    skip r"\s+";
    pattern WORD = r"\w+";
    token NAME = r"(?&WORD)";
    #[contextual] #[then(Names::add_type)] token NEW_TYPE = r"(?&WORD)";
    #[contextual] #[then(Names::add_variable)] token NEW_VARIABLE = r"(?&WORD)";
    token TYPE = r"(?&WORD)" if Names::is_type;
    #[then(Names::open)] token "{" "for";
    pub rule file -> String { all:statement* => all.concat() }
    rule statement -> String {
        "typedef" ty NEW_TYPE ";" => "t".into(),
        ty NEW_VARIABLE ";" => "d".into(),
        NAME "*" NAME ";" => "m".into(),
        scope,
    }
    #[then(Names::close)]
    rule scope -> String { "{" body:file "}" => body, "for" "(" ty NEW_VARIABLE ")" body:statement => body }
    rule ty { ("int" | TYPE) "*"* => () }
}
