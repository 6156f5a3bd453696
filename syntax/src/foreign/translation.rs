//! A problem file made from a script, which knows where each of its parts came from.

use super::script::{about, offset};
use crate::{MAX_FILE_BYTES, error::Result};

#[derive(Default)]
pub(crate) struct Translation {
    text: String,
    /// The offset here and in the script of each part that was copied, and its length.
    copies: Vec<(usize, usize, usize)>,
}

impl Translation {
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The offset in the script that is nearest to this one.
    pub fn origin(&self, at: usize) -> usize {
        let before = self.copies[..self.copies.partition_point(|(own, ..)| *own <= at)].last();
        before
            .or(self.copies.first())
            .map_or(0, |(own, origin, length)| origin + at.saturating_sub(*own).min(*length))
    }

    /// Appends parts of the script, and text of our own. Only that may begin a line or a comment.
    pub(super) fn push(&mut self, script: &str, parts: &[&str]) -> Result<()> {
        for part in parts {
            let Some(origin) = offset(script, part) else {
                self.text += part;
                continue;
            };
            if part.contains('#') {
                return Err(about(script, part, "cannot be translated, since it has `#`"));
            } else if self.text.len() + part.len() > 2 * MAX_FILE_BYTES {
                return Err(about(script, part, "is too long when its names are written out"));
            }
            self.copies.push((self.text.len(), origin, part.len()));
            self.text.extend(part.chars().map(|c| if c == '\n' { ' ' } else { c }));
        }
        Ok(())
    }
}
