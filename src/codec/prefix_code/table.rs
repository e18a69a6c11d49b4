//! Decoding by table look-up.

use super::CodeWord;

/// The most bits that index a subtable. Words of up to 32 bits go through several.
const SUBTABLE_BITS: u8 = 6;

/// What a code word means to the decoder: a value, a number of bits to consume, and a tag for the decoder's own use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::codec) struct TableEntry(u32);

impl TableEntry {
    /// The tag of an entry that leads to a subtable. Its value is the subtable's start, and its length the index's.
    const LINK: u8 = 0x80;

    pub const fn new(value: u16, length: u8) -> Self {
        Self((value as u32) << 16 | length as u32)
    }

    /// The entry that gives a word's symbol and consumes its bits.
    pub fn of_symbol(word: CodeWord) -> Self {
        Self::new(word.symbol, word.length)
    }

    /// A decoder's tags are below 128.
    pub const fn with_tag(self, tag: u8) -> Self {
        Self(self.0 | (tag as u32) << 8)
    }

    #[inline(always)]
    pub fn value(self) -> usize {
        (self.0 >> 16) as usize
    }

    #[inline(always)]
    pub fn length(self) -> u32 {
        self.0 & 0xff
    }

    #[inline(always)]
    pub fn tag(self) -> u8 {
        (self.0 >> 8) as u8
    }

    #[inline(always)]
    fn is_link(self) -> bool {
        self.tag() & Self::LINK != 0
    }
}

/// Finds the code word at the start of some bits. `SIZE` is a power of two, and longer words go on in subtables.
///
/// Links have 16 bits. That is enough for any 256 words, and for a complete code of up to 7,000.
pub(in crate::codec) struct DecodingTable<const SIZE: usize, const HIGH_FIRST: bool> {
    root: [TableEntry; SIZE],
    subtables: Vec<TableEntry>,
}

impl<const SIZE: usize, const HIGH_FIRST: bool> DecodingTable<SIZE, HIGH_FIRST> {
    const ROOT_BITS: u8 = SIZE.ilog2() as u8;

    /// A table in which all bits mean `entry`.
    pub fn constant(entry: TableEntry) -> Self {
        Self { root: [entry; SIZE], subtables: Vec::new() }
    }

    /// Replaces the code by `words`, which are sorted by length. Bits that start with no word will give `missing`.
    ///
    /// If one word is a prefix of another, either may be found.
    pub fn build(&mut self, words: &[CodeWord], missing: TableEntry, meaning: impl Fn(CodeWord) -> TableEntry) {
        let (short, long) = words.split_at(words.partition_point(|word| word.length <= Self::ROOT_BITS));
        self.fill_root(short, missing, &meaning);
        self.subtables.clear();
        // The longest word of a subtable comes first, so that it sets the size.
        for &word in long.iter().rev() {
            self.add_long_word(word, meaning(word), missing);
        }
    }

    fn fill_root(&mut self, mut words: &[CodeWord], missing: TableEntry, meaning: impl Fn(CodeWord) -> TableEntry) {
        if HIGH_FIRST {
            self.root.fill(missing);
            for &word in words {
                let spare = Self::ROOT_BITS - word.length;
                self.root[(word.bits as usize) << spare..][..1 << spare].fill(meaning(word));
            }
            return;
        }
        // A word's entries are spread over the table. Doubling the table for each length copies them in bulk.
        self.root[0] = missing;
        for length in 1..=Self::ROOT_BITS {
            self.root.copy_within(..1 << (length - 1), 1 << (length - 1));
            let (these, longer) = words.split_at(words.partition_point(|word| word.length == length));
            these.iter().for_each(|&word| self.root[word.bits as usize % SIZE] = meaning(word));
            words = longer;
        }
    }

    fn add_long_word(&mut self, word: CodeWord, entry: TableEntry, missing: TableEntry) {
        let ahead = if HIGH_FIRST { u64::from(word.bits) << (64 - word.length) } else { word.bits.into() };
        let (length, mut used) = (u32::from(word.length), u32::from(Self::ROOT_BITS));
        let first = Self::index(ahead, 0, used);
        let mut link = self.link_or_new(self.root[first], length - used, missing);
        self.root[first] = link;
        loop {
            let place = link.value() + Self::index(ahead, used, link.length());
            if let Some(spare) = (used + link.length()).checked_sub(length) {
                let step = if HIGH_FIRST { 1 } else { 1 << (length - used) };
                (0..1 << spare).for_each(|copy| self.subtables[place + copy * step] = entry);
                return;
            }
            used += link.length();
            link = self.link_or_new(self.subtables[place], length - used, missing);
            self.subtables[place] = link;
        }
    }

    /// Returns `entry` if it is a link, and otherwise a link to a new subtable for words of `bits_left` more bits.
    fn link_or_new(&mut self, entry: TableEntry, bits_left: u32, missing: TableEntry) -> TableEntry {
        if entry.is_link() {
            return entry;
        }
        let (start, bits) = (self.subtables.len(), SUBTABLE_BITS.min(bits_left as u8));
        self.subtables.resize(start + (1 << bits), missing);
        TableEntry::new(start as u16, bits).with_tag(TableEntry::LINK)
    }

    /// The `count` bits of `ahead` that follow its first `skipped` bits.
    #[inline(always)]
    fn index(ahead: u64, skipped: u32, count: u32) -> usize {
        let bits = if HIGH_FIRST { ahead << skipped >> (64 - count) } else { ahead >> skipped & ((1 << count) - 1) };
        bits as usize
    }

    /// The entry of the word that `ahead` starts with: at its top if `HIGH_FIRST`, and otherwise at its bottom.
    #[inline(always)]
    pub fn find(&self, ahead: u64) -> TableEntry {
        let mut used = Self::ROOT_BITS.into();
        let mut entry = self.root[Self::index(ahead, 0, used)];
        while entry.is_link() {
            let place = entry.value() + Self::index(ahead, used, entry.length());
            used += entry.length();
            entry = self.subtables[place];
        }
        entry
    }

    /// The bytes that the table holds outside itself.
    #[cfg(feature = "webp")]
    pub fn heap_bytes(&self) -> usize {
        self.subtables.capacity() * size_of::<TableEntry>()
    }
}
