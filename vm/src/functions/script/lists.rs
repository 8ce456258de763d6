//! Making lists of words. The instruction `append` joins two lists, and `next` walks one.

use crate::error::Limits;
use crate::functions::{Arguments, MANY, Outcome};
use crate::value::{OwnedValue, Value, list};

functions! {
    /// The list whose items are the values.
    pure OF "lists.of" (0, MANY) = of;
    /// The values that are not empty, with a space between them.
    pure SPACED "lists.spaced" (0, MANY) = spaced;
    /// Of `separators, quotes, kept, cut, kept, …`, the list of the words in those texts, joined.
    /// Only a separator in a `cut` text ends a word, and a `kept` one that is set makes a word even
    /// if it is empty. In a `cut` text a pair of quotes, which stay, protects what is between
    /// them: a pair of the first kind anywhere, and the others at the start of a word.
    pure CUT "lists.cut" (2, MANY) = cut;
    /// The items of the list, each with a line break after it.
    pure AS_LINES "lists.as_lines" (1) = |_, given, out| {
        out.write().extend(list::items(&given.text(0)).flat_map(|item| [item, b"\n"]).flatten());
        Ok(())
    };
}

fn of(limits: &Limits, given: Arguments, out: &mut OwnedValue) -> Outcome {
    let items = out.write();
    given.values().try_for_each(|value| {
        list::push(items, &value.text());
        limits.check_value(items.len())
    })
}

fn spaced(limits: &Limits, given: Arguments, out: &mut OwnedValue) -> Outcome {
    let joined = out.write();
    given.values().map(Value::text).filter(|word| !word.is_empty()).try_for_each(|word| {
        joined.extend((!joined.is_empty()).then_some(b' '));
        joined.extend_from_slice(&word);
        limits.check_value(joined.len())
    })
}

fn cut(limits: &Limits, given: Arguments, out: &mut OwnedValue) -> Outcome {
    let (separators, quotes) = (given.text(0), given.text(1));
    let mut words = Words { list: out.write(), start: None };
    for (index, value) in given.values().skip(2).enumerate() {
        let text = value.text();
        limits.check_value(words.list.len() + text.len())?;
        match value {
            Value::Unset => {}
            _ if index % 2 == 0 => words.extend(&text),
            _ => words.cut(&text, &separators, &quotes),
        }
    }
    words.end();
    Ok(())
}

/// A list whose last item is still growing.
struct Words<'a> {
    list: &'a mut Vec<u8>,
    start: Option<usize>,
}

impl Words<'_> {
    fn extend(&mut self, text: &[u8]) {
        self.start.get_or_insert(self.list.len());
        self.list.extend_from_slice(text);
    }

    fn end(&mut self) {
        if let Some(start) = self.start.take() {
            list::seal(self.list, start);
        }
    }

    fn cut(&mut self, mut text: &[u8], separators: &[u8], quotes: &[u8]) {
        while let [first, rest @ ..] = text {
            let quotes = if self.start.is_some() { &quotes[..quotes.len().min(1)] } else { quotes };
            let closer = quotes.contains(first).then(|| memchr::memchr(*first, rest)).flatten();
            let (taken, left) = text.split_at(closer.map_or(1, |at| at + 2));
            if separators.contains(first) {
                self.end()
            } else {
                self.extend(taken)
            }
            text = left;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn words(quotes: &str, texts: &[Option<&str>]) -> Vec<String> {
        let rules = [Some(" ,"), Some(quotes)];
        let given: Vec<Value> = rules.iter().chain(texts).map(|&it| it.into()).collect();
        let list = CUT.compute(&given, &Limits::default()).unwrap().unwrap();
        list::items(&list.value().text()).map(|it| String::from_utf8_lossy(it).into()).collect()
    }

    #[test]
    fn the_ends_of_a_cut_text_join_their_neighbours() {
        assert_eq!(words("", &[Some("a b"), Some("1 ,2 3"), Some("z")]), ["a b1", "2", "3z"]);
        assert_eq!(words("", &[Some(""), Some(" x ")]), ["", "x"]);
        assert!(words("", &[None, Some(" , "), None, None]).is_empty());
    }

    #[test]
    fn only_the_given_quotes_protect() {
        let text = [None, Some(r#"k="a b" 'c d' it's e' "f g"#)];
        assert_eq!(words("\"'", &text), [r#"k="a b""#, "'c d'", "it's", "e'", "\"f", "g"]);
        assert_eq!(words("", &text).len(), 8);
    }
}
