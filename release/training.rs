//! Writes the sites on which `release/build` trains the compiler: each fixture, grown to the size of a real site.
//!
//! The words are the manual's own. It runs in the root of the repository, and needs no crate.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

/// Each fixture, with the folder of its pages, their extension, and the URL of that folder.
const SITES: [(&str, &str, &str, &str); 6] = [
    ("docusaurus", "docs", "mdx", "/docs/next"),
    ("starlight", "src/content/docs", "mdx", ""),
    ("fumadocs", "content/docs", "mdx", "/docs"),
    ("mintlify", ".", "mdx", ""),
    ("solidbase", "src/routes", "mdx", ""),
    ("vitepress", "docs", "md", ""),
];
const PAGES: usize = 400;
/// The folder of each language, with the first letter of its script and how many follow.
const LANGUAGES: [(&str, u32, usize); 4] = [("", 0, 0), ("fr/", 0x61, 26), ("ru/", 0x430, 32), ("zh/", 0x4E00, 500)];

fn main() -> io::Result<()> {
    let out = PathBuf::from(env::args_os().nth(1).ok_or_else(|| io::Error::other("name a folder to write to"))?);
    let manual = manual()?;
    // Articles are left out, since a random word after one is often a slip, and real pages have few.
    let is_word = |word: &&str| {
        word.bytes().all(|byte| byte.is_ascii_alphabetic()) && !matches!(*word, "a" | "an" | "A" | "An" | "the")
    };
    let mut writer = Writer { words: manual.split_whitespace().filter(is_word).collect(), seed: 1, script: (0, 0) };
    for (fixture, content, extension, url) in SITES {
        let site = out.join(fixture);
        copy(&Path::new("fixtures").join(fixture), &site)?;
        let grown = site.join(content);
        fs::write(grown.join("Box.jsx"), "export default (props) => <div {...props} />;\n")?;
        for number in 0..PAGES {
            let (language, first_letter, letters) = LANGUAGES[number % LANGUAGES.len()];
            writer.script = (first_letter, letters);
            let file = grown.join(format!("{language}{}.{extension}", route(number / LANGUAGES.len())));
            let up = "../".repeat(1 + language.matches('/').count());
            let import = (extension == "mdx").then(|| format!("import Box from \"{up}Box.jsx\";\n\n"));
            fs::create_dir_all(file.parent().unwrap_or(&grown))?;
            fs::write(file, writer.page(&format!("{url}/{language}"), import))?;
        }
    }
    Ok(())
}

fn manual() -> io::Result<String> {
    let mut files = fs::read_dir("docs")?.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>()?;
    files.retain(|file| file.extension().is_some_and(|extension| extension == "md"));
    files.sort();
    files.iter().map(fs::read_to_string).collect()
}

fn copy(from: &Path, to: &Path) -> io::Result<()> {
    if !from.is_dir() {
        return fs::copy(from, to).map(drop);
    }
    fs::create_dir_all(to)?;
    for entry in fs::read_dir(from)? {
        let name = entry?.file_name();
        copy(&from.join(&name), &to.join(&name))?;
    }
    Ok(())
}

fn route(number: usize) -> String {
    format!("part-{}/topic-{number}", number / 10)
}

struct Writer<'a> {
    words: Vec<&'a str>,
    seed: u64,
    /// As in [`LANGUAGES`]. Without letters, the page is in English.
    script: (u32, usize),
}

impl Writer<'_> {
    fn below(&mut self, limit: usize) -> usize {
        self.seed = self.seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.seed >> 33) as usize % limit
    }

    fn several(&mut self, most: usize, separator: &str, mut one: impl FnMut(&mut Self) -> String) -> String {
        (0..=self.below(most)).map(|_| one(self)).collect::<Vec<_>>().join(separator)
    }

    /// A few words in a row.
    fn phrase(&mut self) -> String {
        let (first_letter, letters) = self.script;
        if letters == 0 {
            let (start, length) = (self.below(self.words.len() - 8), 2 + self.below(6));
            return self.words[start..start + length].join(" ");
        }
        let letter =
            |writer: &mut Self| char::from_u32(first_letter + writer.below(letters) as u32).into_iter().collect();
        self.several(4, " ", |writer| writer.several(8, "", letter))
    }

    fn name(&mut self) -> String {
        let index = self.below(self.words.len());
        format!("{}Kite", self.words[index].to_lowercase())
    }

    fn link(&mut self, url: &str) -> String {
        let target = route(self.below(PAGES / LANGUAGES.len()));
        let destination = match self.below(200) {
            0 => format!("{url}{target}-gone"),
            1..70 => format!("https://example.org/{}", self.name()),
            70..120 => format!("{url}{target}#usage"),
            _ => format!("{url}{target}"),
        };
        format!("[{}]({destination})", self.phrase())
    }

    fn sentence(&mut self, url: &str) -> String {
        let rest = self.several(4, " ", |writer| match writer.below(24) {
            0..3 => format!("`{}`", writer.name()),
            3 => format!("`<{} />`", writer.name()),
            4 | 5 => writer.link(url),
            6 => format!("**{}**,", writer.phrase()),
            7 => format!("{}: `{{ {}: true }}`", writer.phrase(), writer.name()),
            8 => format!("(_{}_, \"it's\" src/{}.ts)", writer.phrase(), writer.name()),
            10 | 11 => format!("the kite and a line, an edge of the {}", writer.name()),
            9 if writer.below(4) == 0 => format!("<kbd>Ctrl</kbd> &amp; {}é", writer.phrase()),
            _ => writer.phrase(),
        });
        format!("{} {rest}.", self.phrase())
    }

    fn paragraph(&mut self, url: &str) -> String {
        let separator = if self.below(3) == 0 { "\n" } else { " " };
        self.several(3, separator, |writer| writer.sentence(url))
    }

    fn sample(&mut self) -> String {
        let (name, comment) = (self.name(), self.phrase());
        let fields = self.several(8, "\n", |writer| format!("  \"{}\": [1, \"{}\"],", writer.name(), writer.name()));
        match self.below(9) {
            5 => format!(
                "```astro title=\"src/{name}.astro\" ins={{2}}\n---\nconst {{ a }} = props;\n---\n<p>{{a}}</p>\n```"
            ),
            6 => format!(
                "```ts\nconst {name} = async (a: string) => {{\n  /* {comment} */\n  await get(`/${{a}}`, ...);\n```"
            ),
            0 => format!("```sh\nnpm install {name} \\\n  --save-dev\n```"),
            1 => format!("```json title=\"{name}.json\"\n{{\n{fields}\n}}\n```"),
            2 => format!("```html\n<ul>\n  <li class=\"{name}\">{comment}</li>\n</ul>\n```"),
            3 => format!(
                "```tsx {{1}}\nexport function Kite(props: Props) {{\n  return <p id=\"{name}\">{{props.a}}</p>;\n}}\n```"
            ),
            _ => format!(
                "```js\nimport {{ {name} }} from \"kite\";\n\n// {comment}\nexport default {name}({{\n{fields}\n}});\n```"
            ),
        }
    }

    fn block(&mut self, url: &str, has_components: bool) -> String {
        let indented = |text: String| text.replace('\n', "\n   ");
        match self.below(30) {
            0..3 => format!("### {}", self.phrase()),
            15 => format!("## {} `{}()`", self.phrase(), self.name()),
            16 => format!("> {}\n\n![{}](https://example.org/a.png)", self.sentence(url), self.phrase()),
            17 if has_components => {
                let props =
                    format!("title=\"{}\"\n  items={{[{{ name: \"{}\", id: 'a' }}]}}", self.phrase(), self.name());
                format!("<Box\n  {props}\n>\n{}\n</Box>", self.paragraph(url))
            }
            18 if has_components => {
                format!("<div>\n\n{} <Box a=\"1\" /> {{/* {} */}}\n\n</div>", self.sentence(url), self.name())
            }
            3..8 => self.sample(),
            8 | 9 => self.several(5, "\n", |writer| format!("- {}", writer.sentence(url))),
            10 => self.several(3, "\n\n", |writer| {
                format!("1. {}\n\n   {}", writer.sentence(url), indented(writer.sample()))
            }),
            11 => {
                let rows =
                    self.several(5, "\n", |writer| format!("| `{}` | {} |", writer.name(), writer.sentence(url)));
                format!("| Name | Meaning |\n|---|---|\n{rows}")
            }
            12 => format!(":::tip\n{}\n:::", self.paragraph(url)),
            13 if has_components => {
                let tab = |writer: &mut Self| {
                    format!("   <Box label=\"{}\">\n   {}\n   </Box>", writer.name(), indented(writer.sample()))
                };
                format!("<Box>\n{}\n</Box>", self.several(3, "\n", tab))
            }
            14 if has_components => format!("**{}:** `{}`<br />\n<Box size={{2}} />", self.phrase(), self.name()),
            _ => self.paragraph(url),
        }
    }

    fn page(&mut self, url: &str, import: Option<String>) -> String {
        let has_components = import.is_some();
        let more = match self.below(8) {
            0 => "keywords:\n  - kite\n",
            1 => "summary: >-\n  Kites\n  fly.\n",
            _ => "",
        };
        let head = format!("---\ntitle: {}\ndescription: {}\n{more}---\n\n", self.phrase(), self.phrase());
        let (intro, body) = (self.paragraph(url), self.several(50, "\n\n", |writer| writer.block(url, has_components)));
        format!("{head}{}{intro}\n\n## Usage\n\n{body}\n", import.unwrap_or_default())
    }
}
