//! Taking a finished value, whatever the tag's calling convention and whether or not it has one.

use super::Fields;
use super::view::is_valid_code;
use crate::container::{Directory, Value};
use crate::tags::{self, Compression, Family};
use crate::{Error, Result};

impl Fields {
    /// Stores a value, or removes the tag.
    pub fn assign(&mut self, tag: u16, value: Option<Value>) -> Result<()> {
        let (label, is_image) = (tags::label(self.family, tag), self.family == Family::Image);
        if self.is_writing && self.convention(tag.into()).is_some_and(|convention| convention.is_frozen) {
            return Err(Error::usage(format!("{label} cannot be changed once pixels have been written")));
        }
        let code = value.as_ref().and_then(|value| value.integer::<u32>(0)).filter(|_| is_image);
        if let Some(code) = code.filter(|&code| !is_valid_code(tag, code)) {
            return Err(Error::usage(format!("{label}: {code} is not a valid value")));
        }
        if is_image && tag == tags::COMPRESSION {
            self.choose_compression(code.and_then(|code| code.try_into().ok()).map_or(Compression::NONE, Compression));
        }
        self.replace(tag, value);
        self.listed = None;
        Ok(())
    }

    /// Puts `children` in the place of whatever `tag` points to.
    pub fn assign_children(&mut self, tag: u16, children: Vec<Directory>) {
        self.replace(tag, None);
        children.into_iter().for_each(|child| _ = self.directory.add_child(tag, child));
        self.expects_children &= tag != tags::SUB_IFDS;
        self.listed = None;
    }
}
