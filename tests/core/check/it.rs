//! The cases of TIFF/IT's rules.

use ferrotiff::Value;
use ferrotiff::profile::check::Profile::{It, ItP1, ItP2};
use ferrotiff::tags::*;

use super::draft::*;
use super::{Case, cases};

fn inks(count: u16) -> Draft {
    spot(plain(count, 8, 5), count)
}

fn spot(image: Draft, count: u16) -> Draft {
    image.short(INK_SET, 2).short(NUMBER_OF_INKS, count).with(INK_NAMES, &*"ink\0".repeat(count.into()))
}

fn screened(planes: u16) -> Draft {
    encoded(planes, 1, 5, |fields| _ = fields.set(PLANAR_CONFIGURATION, 2u16))
}

fn colored(image: Draft) -> Draft {
    image.with(IMAGE_COLOR_INDICATOR, 1u8).with(IMAGE_COLOR_VALUE, [0u8, 0, 0, 255])
}

fn in_planes(compression: u16) -> Draft {
    encoded(4, 8, 5, |fields| _ = fields.set(PLANAR_CONFIGURATION, 2u16).set(COMPRESSION, compression))
}

pub fn full_level() -> Vec<Case> {
    cases! {
        "it-type", It, ct() => |_| palette();
        "it-field-types", It, ct().with(65000, 1u32) => |d| d.with(65000, 1f32);
        "it-value-aligned", It, ct() => |d| d.patch(|file| file.relocate(file.entry(X_RESOLUTION) + 8, 8, 1));
        "it-strips", It, gray() => |_| tiled();
        "it-strip-aligned", It, bp() => |d| d.patch(|file| file.relocate(file.entry(STRIP_OFFSETS) + 8, 128, 1));
        "it-resolution", It, ct().short(RESOLUTION_UNIT, 3) => |d| d.short(RESOLUTION_UNIT, 1);
        "it-tag-form", It, ct().with(TRAP_INDICATOR, 0u8) => |d| d.short(TRAP_INDICATOR, 0);
        "it-coded-values", It, hc().with(TRANSPARENCY_INDICATOR, 1u8) => |d| d.with(TRANSPARENCY_INDICATOR, 2u8);
        "it-raster-padding", It, ct().short(COMPRESSION, 32895).short(RASTER_PADDING, 2) => |d| d.short(COMPRESSION, 1);
        "it-position", It, fp() => |_| ct().with(X_POSITION, fractions(&[1]));
        "it-ink-set", It, inks(4).with(COLOR_SEQUENCE, "YMCK") => |d| d.short(INK_SET, 1);
        "it-ink-names", It, inks(5) => |d| d.without(INK_NAMES);
        "it-number-of-inks", It, inks(5) => |d| d.without(NUMBER_OF_INKS).without(INK_NAMES);
        "it-separations", It, inks(16) => |_| inks(17);
        "it-most-separations", It, inks(32) => |_| inks(33);
        "it-dot-range", It, ct().with(DOT_RANGE, [0u16, 255]) => |d| d.with(DOT_RANGE, [0u16, 256]);
        "it-cmyk-equivalent", It, inks(5).with(CMYK_EQUIVALENT, [0u8; 20]) => |d| d.with(CMYK_EQUIVALENT, [0u8; 16]);
        "it-color-value", It, colored(bp()) => |d| d.without(IMAGE_COLOR_VALUE);
        "it-mp-color-value", It, colored(mp()) => |d| d.without(IMAGE_COLOR_INDICATOR);
        "it-contone", It, plain(4, 16, 5) => |_| compressed(4, 8, 5, 5);
        "it-ct-samples", It, plain(3, 8, 8) => |_| plain(1, 8, 8);
        "it-ct-without-inks", It, rgb() => |d| d.short(INK_SET, 1);
        "it-ct-ycbcr", It, jpeg() => |_| plain(3, 8, 6);
        "it-ct-jpeg", It, compressed(4, 8, 5, 7) => |_| in_planes(7);
        "it-lw", It, lw() => |d| d.short(PHOTOMETRIC_INTERPRETATION, 1);
        "it-lw-bits", It, lw() => |d| d.short(BITS_PER_SAMPLE, 16);
        "it-lw-color-table", It, lw() => |d| d.with(COLOR_TABLE, [0u8; 30]);
        "it-lw-color-table", It, lw() => |d| d.without(COLOR_TABLE);
        "it-lw-color-numbers", It, lw() => |d| d.with(COLOR_TABLE, [0u8; 40]);
        "it-hc", It, hc() => |d| d.short(PHOTOMETRIC_INTERPRETATION, 2);
        "it-hc-bits", It, hc() => |d| d.with(BITS_PER_SAMPLE, [16u16; 4]);
        "it-mp", It, mp() => |d| d.with(IMAGE_COLOR_INDICATOR, 2u8);
        "it-binary", It, bl() => |d| d.short(BITS_PER_SAMPLE, 8);
        "it-bitmap", It, compressed(1, 1, 0, 4) => |_| compressed(1, 1, 0, 3);
        "it-sd", It, sd().with(COLOR_SEQUENCE, "ymck") => |d| d.with(COLOR_SEQUENCE, "KCMY");
        "it-sd/spot", ItP2, spot(screened(5), 5).with(COLOR_SEQUENCE, "CMYKS") => |d| d.short(NUMBER_OF_INKS, 6);
        "it-sd/one-spot", ItP2, spot(plain(1, 1, 5), 1) => |_| screened(2);
        "it-fp-files", It, page_set() => |d| d.then(component(mp()));
        "it-fp-files", It, page_set() => |d| d.beside("b.ct", ct().patch(|file| file.0.truncate(3)));
        "it-fp-alone", It, page_set() => |_| fp().beside("another", ct());
        "it-fp-file-matches", It, page_set() => |d| d.beside("b.ct", mp());
        "it-fp-file-matches", It, page_set() => |d| d.beside("b.ct", ct().short(IMAGE_LENGTH, 31));
        "it-fp-names", It, fp() => |d| d.then(component(mp()).without(IMAGE_DESCRIPTION));
        "it-fp-components", It, fp() => |_| empty_fp();
        "it-fp-component-data", It, fp() => |d| d.then(mp().with(IMAGE_DESCRIPTION, "whole"));
        "it-fp-preview", It, fp() => |d| d.short(PHOTOMETRIC_INTERPRETATION, 5);
        "it-fp-plain-preview", It, fp() => |d| d.short(COMPRESSION, 32773).data(|data| *data = [0xfd, 0].repeat(32));
    }
}

pub fn profiles() -> Vec<Case> {
    cases! {
        "p1-type", ItP1, bl() => |_| sd();
        "p2-type", ItP2, bl() => |d| spot(d, 1);
        "p-job-tags", ItP1, ct().with(ARTIST, "") => |d| d.with(SITE, "");
        "p-orientation", ItP2, ct().short(ORIENTATION, 1) => |d| d.short(ORIENTATION, 4);
        "p1-subfile-type", ItP1, fp() => |_| lw().with(NEW_SUBFILE_TYPE, 1u32);
        "p2-subfile-type", ItP2, lw().with(NEW_SUBFILE_TYPE, 1u32) => |_| ct().with(NEW_SUBFILE_TYPE, 1u32);
        "p1-color-tags", ItP1, ct() => |d| d.with(ICC_PROFILE, Value::undefined(&[0; 2000]));
        "p-dot-range", ItP1, ct().with(DOT_RANGE, [0u8, 255]) => |d| d.with(DOT_RANGE, [5u8, 250]);
        "p1-inks", ItP1, lw().short(NUMBER_OF_INKS, 4) => |d| d.short(NUMBER_OF_INKS, 5);
        "p-dot-range/bitmap", ItP1, bp().with(DOT_RANGE, [0u8, 1]) => |d| d.with(DOT_RANGE, [1u8, 0]);
        "p1-inks/spot", ItP1, mp() => |d| d.short(INK_SET, 2);
        "p-monochrome-inks/spot", ItP2, spot(mp(), 1) => |d| d.short(INK_SET, 1);
        "p2-inks", ItP2, ct() => |_| inks(5);
        "p2-ct-sequence", ItP2, ct() => |d| d.with(COLOR_SEQUENCE, "CMYK");
        "p1-compression", ItP1, bp() => |_| compressed(1, 1, 0, 4);
        "p2-compression", ItP2, compressed(4, 8, 5, 7) => |_| ct().short(COMPRESSION, 32895);
        "p-ct", ItP2, ct() => |_| in_planes(1);
        "p1-lw", ItP1, lw().short(BITS_PER_RUN_LENGTH, 8) => |d| d.short(BITS_PER_RUN_LENGTH, 16);
        "p2-lw", ItP2, lw().short(BITS_PER_RUN_LENGTH, 16) => |d| d.short(BITS_PER_EXTENDED_RUN_LENGTH, 32);
        "p-hc", ItP1, hc() => |d| d.with(BITS_PER_SAMPLE, [16u16; 4]);
        "p-mp", ItP1, mp() => |_| plain(1, 16, 0);
        "p-monochrome", ItP2, mp() => |d| d.short(PHOTOMETRIC_INTERPRETATION, 1);
        "p1-bl", ItP1, bl() => |d| d.short(PHOTOMETRIC_INTERPRETATION, 1);
        "p-monochrome-inks", ItP1, bp() => |d| d.short(INK_SET, 1);
        "p2-mp-profile", ItP2, mp() => |d| d.with(ICC_PROFILE, Value::undefined(&[0; 128]));
        "p2-sd", ItP2, sd() => |d| d.with(COLOR_SEQUENCE, "CMYK");
        "p-fp-components", ItP2, fp() => |d| d.then(component(ct()));
    }
}
