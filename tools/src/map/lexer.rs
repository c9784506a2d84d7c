//! The lexer of a map. What a token may hold depends on its place, so the parser asks for each kind by name.

use halfspace_engine::text::truncate;

use crate::diagnostic::Remark;

/// How much of an unexpected token an error repeats.
const SHOWN_CHARACTERS: usize = 40;

pub(super) struct Lexer<'a> {
    rest: &'a str,
    line: u32,
}

impl<'a> Lexer<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Self { rest: text, line: 1 }
    }

    pub(super) fn line(&self) -> u32 {
        self.line
    }

    /// The first byte of the next token, past space and comments.
    pub(super) fn peek(&mut self) -> Option<u8> {
        loop {
            match *self.rest.as_bytes() {
                [b' ' | b'\t', ..] => self.rest = &self.rest[1..],
                [b'\n', ..] => {
                    self.rest = &self.rest[1..];
                    self.line += 1;
                }
                [b';', ..] | [b'/', b'/', ..] => self.rest = &self.rest[first_line(self.rest).len()..],
                [first @ b'!'..=b'~', ..] => return Some(first),
                [first, ..] => match self.rest.strip_prefix(is_blank) {
                    Some(rest) => self.rest = rest,
                    None => return Some(first),
                },
                [] => return None,
            }
        }
    }

    /// The `//` comment that ends this line, if nothing else is left on it.
    pub(super) fn comment(&self) -> Option<&'a str> {
        Some(skip_blanks_in_line(self.rest))
            .filter(|rest| rest.starts_with("//"))
            .map(|rest| first_line(rest).trim_end())
    }

    /// Consumes `symbol` if it is next.
    pub(super) fn take(&mut self, symbol: u8) -> bool {
        let found = self.peek() == Some(symbol);
        self.rest = &self.rest[usize::from(found)..];
        found
    }

    pub(super) fn expect(&mut self, symbol: u8) -> Result<(), Remark> {
        if self.take(symbol) { Ok(()) } else { Err(self.unexpected(&format!("`{}`", char::from(symbol)))) }
    }

    /// The error for finding the next token in place of `wanted`.
    pub(super) fn unexpected(&mut self, wanted: &str) -> Remark {
        let line = self.line;
        if self.peek().is_none() {
            return Remark::new(line, format!("the file ends where {wanted} should come"));
        }
        let found = truncate(self.rest.split(is_blank).next().unwrap_or_default(), SHOWN_CHARACTERS);
        Remark::new(self.line, format!("expected {wanted}, but found `{found}`"))
    }

    pub(super) fn number(&mut self) -> Result<f64, Remark> {
        let line = self.line;
        self.peek();
        let is_part = |byte: &u8| byte.is_ascii_alphanumeric() || b"+-.,#".contains(byte);
        let (token, rest) = self.rest.split_at(self.rest.bytes().take_while(is_part).count());
        match token.parse::<f64>() {
            Ok(number) if number.is_finite() => {
                self.rest = rest;
                Ok(number)
            }
            _ if self.line > line => Err(Remark::new(line, "the line ends where a number should come")),
            _ => Err(self.unexpected("a finite number")),
        }
    }

    /// Skips the numbers that are left on this line.
    pub(super) fn skip_numbers(&mut self) -> Result<(), Remark> {
        let starts_number = |first: char| first.is_ascii_digit() || first == '-';
        while self.rest.trim_start_matches([' ', '\t']).starts_with(starts_number) {
            self.number()?;
        }
        Ok(())
    }

    /// A texture's name: anything in quotes, or else anything up to a space.
    pub(super) fn name(&mut self) -> Result<&'a str, Remark> {
        match self.peek() {
            None => Err(self.unexpected("a texture's name")),
            Some(b'"') => self.quoted(),
            Some(_) => {
                let name;
                (name, self.rest) = self.rest.split_at(self.rest.find(is_blank).unwrap_or(self.rest.len()));
                Ok(name)
            }
        }
    }

    /// Text in quotes, on one line and with no quote in it.
    pub(super) fn quoted(&mut self) -> Result<&'a str, Remark> {
        self.expect(b'"')?;
        let end = self.rest.find(['"', '\n']).filter(|&end| self.rest[end..].starts_with('"'));
        let text = &self.rest[..end.ok_or_else(|| self.unclosed())?];
        self.rest = &self.rest[text.len() + 1..];
        Ok(text)
    }

    /// A key's value, which may hold quotes and line ends.
    pub(super) fn value(&mut self) -> Result<String, Remark> {
        let line = self.line;
        if !self.take(b'"') {
            return Err(Remark { line, ..self.unexpected("the key's value, in quotes") });
        }
        for (at, symbol) in self.rest.match_indices(['"', '\n']) {
            let value = &self.rest[..at];
            let after = &self.rest[at + 1..];
            if symbol == "\n" && starts_entry(after) {
                break;
            }
            if symbol == "\"" && closes_value(value.ends_with('\\'), after) {
                self.line += value.matches('\n').count() as u32;
                self.rest = after;
                return Ok(value.replace("\\\"", "\""));
            }
        }
        Err(self.unclosed())
    }

    fn unclosed(&self) -> Remark {
        Remark::new(self.line, "a quote is opened and never closed")
    }
}

fn is_blank(character: char) -> bool {
    character.is_whitespace() || character == '\u{feff}'
}

fn first_line(text: &str) -> &str {
    text.split_once('\n').map_or(text, |(line, _)| line)
}

/// `text` from its first token or line end on.
fn skip_blanks_in_line(text: &str) -> &str {
    text.trim_start_matches(|character| character != '\n' && is_blank(character))
}

/// Editors disagree on escaping, so `"c:\maps\"` and `"a \"b\" c"` are told apart by what follows the quote.
fn closes_value(escaped: bool, after: &str) -> bool {
    let next = skip_blanks_in_line(after);
    let goes_on = |text: &str| text.is_empty() || text.starts_with(['"', '{', '}', ';']) || text.starts_with("//");
    if escaped {
        next.starts_with('\n') && goes_on(next.trim_start())
    } else {
        // In `"a "b""` the quote after b is the value's own.
        !after.starts_with("\"\n") && (next.starts_with('\n') || goes_on(next))
    }
}

/// Whether a line is a brace, or a key with its value, and so cannot continue a multi-line value.
fn starts_entry(text: &str) -> bool {
    let line = first_line(text).trim();
    line == "{" || line == "}" || (line.starts_with('"') && line.matches('"').count() >= 4)
}
