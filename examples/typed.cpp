// Finds the mean gray of a file's first page. Four threads share the page, and each decodes its own bands.
//
//     c++ -std=c++17 -pthread typed.cpp $(pkg-config --cflags --libs ferrotiff) && ./a.out in.tif
#include <ferrotiff.h>

#include <algorithm>
#include <future>
#include <iostream>
#include <memory>
#include <numeric>
#include <stdexcept>
#include <vector>

namespace {

using File = std::unique_ptr<TIFF, decltype(&FTIFFClose)>;
using Page = std::unique_ptr<FTIFFPage, decltype(&FTIFFFreePage)>;

void check(FTIFFStatus status) {
    if (status != FTIFF_OK) throw std::runtime_error(FTIFFLastError(nullptr));
}

template <typename Struct> Struct sized() {
    Struct value{};
    value.struct_size = sizeof value;
    return value;
}

uint64_t sum_of_rows(const FTIFFPage *page, FTIFFFormat format, uint32_t width, uint32_t top, uint32_t bottom) {
    uint64_t sum = 0;
    std::vector<uint8_t> band;
    for (FTIFFRegion region{0, top, width, 0}; region.y < bottom; region.y += region.height) {
        region.height = std::min(bottom - region.y, 64u);
        band.resize(size_t{width} * region.height);
        check(FTIFFDecodeRegion(page, &format, &region, band.data(), band.size(), 0, nullptr, nullptr));
        sum = std::accumulate(band.begin(), band.end(), sum);
    }
    return sum;
}

double mean_gray(const char *path) {
    TIFF *opened;
    check(FTIFFOpen(path, FTIFF_READ, nullptr, &opened));
    File file(opened, FTIFFClose);
    FTIFFPage *first;
    check(FTIFFGetPage(file.get(), 0, &first));
    Page page(first, FTIFFFreePage);

    auto format = sized<FTIFFFormat>();
    format.channels = FTIFF_CHANNELS_GRAY;
    auto size = sized<FTIFFPictureSize>();
    check(FTIFFGetDecodedSize(page.get(), &format, &size));

    std::vector<std::future<uint64_t>> parts;
    auto edge = [&](uint64_t quarter) { return static_cast<uint32_t>(size.height * quarter / 4); };
    for (int part = 0; part < 4; part++)
        parts.push_back(
            std::async(std::launch::async, sum_of_rows, first, format, size.width, edge(part), edge(part + 1)));
    double sum = 0;
    for (auto &part : parts) sum += static_cast<double>(part.get());
    return sum / size.width / size.height;
}

} // namespace

int main(int count, char **arguments) try {
    if (count != 2) throw std::invalid_argument("usage: typed FILE");
    double mean = mean_gray(arguments[1]);
    std::cout << "mean gray: " << mean << '\n';
} catch (const std::exception &error) {
    std::cerr << error.what() << '\n';
    return 1;
}
