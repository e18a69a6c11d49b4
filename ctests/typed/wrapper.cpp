// Tests ferrotiff.hpp. The Makefile builds it as C++17 and as C++20.
#include <array>
#include <cstdio>
#include <cstdlib>
#include <ferrotiff.hpp>
#include <numeric>
#if __cplusplus >= 202002L
#include <span>
#endif

using namespace ferrotiff;

#define CHECK(...) ((__VA_ARGS__) ? (void)0 : (std::printf("line %d: %s\n", __LINE__, #__VA_ARGS__), std::exit(1)))

template <class Work> static FTIFFStatus failure_of(Work work) {
    try {
        work();
        return FTIFF_OK;
    } catch (const Error &error) {
        CHECK(*error.what());
        return error.status();
    }
}

static std::vector<uint16_t> ramp() {
    std::vector<uint16_t> samples(32 * 8);
    std::iota(samples.begin(), samples.end(), 1000);
    return samples;
}

static Tags gray() { return Tags::image(32, 8, 1, 16, PHOTOMETRIC_MINISBLACK); }

static std::vector<uint8_t> two_pages() {
    File out = File::in_memory();
    out.write_page(gray().set(TIFFTAG_COMPRESSION, COMPRESSION_LZW), ramp());
    Image image = out.begin_image(gray());
    image.write_rows(image.layout().height, ramp());
    out.add_page(image.finish());
    return out.close_to_memory();
}

static void pixels_come_back_in_any_span() {
    auto bytes = two_pages();
    File file = File::borrow(bytes);
    CHECK(file.page_count() == 2 && file.take_warnings().empty() && file.page(0).sub_page_count() == 0);
    for (uint32_t index : {0u, 1u}) CHECK(file.page(index).samples<uint16_t>() == ramp());
    std::array<uint16_t, 4> part{};
    file.page(0).read(part, FTIFFRegion{1, 1, 1, 2}, 4);
    CHECK(part == std::array<uint16_t, 4>{1033, 0, 1065, 0});
#if __cplusplus >= 202002L
    file.page(0).read(std::span(part).last(1), FTIFFRegion{5, 0, 1, 1});
    CHECK(part[3] == 1005);
#endif
    CHECK(file.page(0).pixels<uint16_t>(file.page(0).natural_format()) == ramp());
    auto rgba = file.page(0).pixels();
    CHECK(rgba.size() == 32 * 8 * 4 && rgba[0] == 4 && rgba[3] == 255);
}

static void tags_keep_their_values() {
    Tags tags = gray(), exif = Tags::empty(FTIFF_FAMILY_EXIF);
    const uint8_t profile[] = {1, 0, 2};
    exif.set(EXIFTAG_EXPOSURETIME, FTIFFRational{1, 250});
    tags.set(TIFFTAG_ARTIST, std::string("Anonymous")).set(TIFFTAG_XRESOLUTION, 72.5).add_child(TIFFTAG_EXIFIFD, exif);
    tags.set(TIFFTAG_PAGENUMBER, std::array<uint16_t, 2>{1, 2}).set_bytes(TIFFTAG_ICCPROFILE, profile);
    Tags copy = tags.clone();
    CHECK(!tags.remove(TIFFTAG_ARTIST).has(TIFFTAG_ARTIST) && copy.text(TIFFTAG_ARTIST) == "Anonymous");
    CHECK(copy.list().size() == tags.list().size() + 1 && copy.real(TIFFTAG_XRESOLUTION) == 72.5);
    CHECK(copy.integers(TIFFTAG_PAGENUMBER) == std::vector<int64_t>{1, 2});
    CHECK(copy.bytes(TIFFTAG_ICCPROFILE) == std::vector<uint8_t>{1, 0, 2});
    CHECK(copy.child(TIFFTAG_EXIFIFD).reals(EXIFTAG_EXPOSURETIME) == std::vector<double>{0.004});
}

static void pages_are_copied_changed_and_removed() {
    auto bytes = two_pages();
    auto changes = defaults<FTIFFCopyOptions>();
    changes.compression = COMPRESSION_PACKBITS;
    File from = File::borrow(bytes), out("copy.tif", FTIFF_CREATE);
    out.copy(from);
    out.copy(from.page(0), changes);
    out.remove_page(0);
    out.update_page(1, Tags::empty().set(TIFFTAG_ARTIST, "Anonymous"));
    out.close();
    File copy("copy.tif");
    CHECK(copy.page_count() == 2 && copy.page(1).samples<uint16_t>() == ramp());
    CHECK(copy.page(1).tags().integer(TIFFTAG_COMPRESSION) == COMPRESSION_PACKBITS);
    CHECK(copy.page(1).tags().text(TIFFTAG_ARTIST) == "Anonymous");
}

static void failures_are_exceptions() {
    auto bytes = two_pages();
    File file = File::borrow(bytes), out = File::in_memory();
    Page page = file.page(0);
    uint8_t small[10];
    CHECK(failure_of([] { File("absent.tif"); }) == FTIFF_ERROR_IO);
    CHECK(failure_of([&] { file.page(2); }) == FTIFF_ERROR_NOT_FOUND);
    CHECK(failure_of([&] { page.read(small); }) == FTIFF_ERROR_USAGE);
    CHECK(failure_of([&] { page.samples<float>(); }) == FTIFF_ERROR_USAGE);
    CHECK(failure_of([&] { out.copy(page, {}, {}, [](double) { return false; }); }) == FTIFF_ERROR_CANCELLED);
    int thrown = 0;
    try {
        out.copy(page, {}, {}, [](double) -> bool { throw 7; });
    } catch (int number) {
        thrown = number;
    }
    CHECK(thrown == 7);
    file.close();
    CHECK(failure_of([&] { page.samples(); }) == FTIFF_ERROR_USAGE);
}

int main() {
    auto tests = {pixels_come_back_in_any_span, tags_keep_their_values, pages_are_copied_changed_and_removed,
                  failures_are_exceptions};
    for (auto test : tests) test();
    std::printf("%zu tests of ferrotiff.hpp passed\n", tests.size());
}
