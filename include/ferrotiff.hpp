// ferrotiff.h for C++17: objects that free themselves, spans in place of pointers and sizes, and exceptions.
//
// A span is any contiguous range: a std::span, a std::vector, a std::array or a plain array. Each object's get() gives
// its pointer for the calls that are not wrapped here, and check() turns their status into an exception.
#ifndef FERROTIFF_HPP
#define FERROTIFF_HPP

#include <cstdint>
#include <exception>
#include <functional>
#include <iterator>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

#include "ferrotiff.h"

namespace ferrotiff {

/// A failed call, with its message.
class Error : public std::runtime_error {
  public:
    Error(FTIFFStatus status, const char *message) : std::runtime_error(message), status_(status) {}
    /// One of the FTIFF_ERROR codes.
    FTIFFStatus status() const noexcept { return status_; }

  private:
    FTIFFStatus status_;
};

/// Throws unless a call of ferrotiff.h on this thread has succeeded.
inline void check(FTIFFStatus status) {
    if (status != FTIFF_OK) throw Error(status, FTIFFLastError(nullptr));
}

/// Makes one of the structs that start with struct_size, with the default in every other member.
template <class Struct> Struct defaults() {
    Struct made{};
    made.struct_size = sizeof made;
    return made;
}

/// Receives the fraction done, and returns whether to go on. What it throws comes out of the call that it watches.
using Progress = std::function<bool(double)>;

/// Runs call(callback, user), which passes both to a function of ferrotiff.h, and checks the status that it returns.
template <class Call> void watch(const Progress &progress, Call call) {
    struct State {
        const Progress &progress;
        std::exception_ptr thrown;
    } state{progress, nullptr};
    FTIFFProgress callback = [](void *user, double fraction) noexcept -> int32_t {
        auto &own = *static_cast<State *>(user);
        try {
            return own.thrown || !own.progress(fraction);
        } catch (...) {
            own.thrown = std::current_exception();
            return 1;
        }
    };
    FTIFFStatus status = call(progress ? callback : nullptr, &state);
    if (state.thrown) std::rethrow_exception(state.thrown);
    check(status);
}

namespace detail {

template <class T, void (*Free)(T *)> class Owner {
  public:
    /// Takes over an object that ferrotiff.h has made.
    explicit Owner(T *pointer) noexcept : pointer_(pointer) {}
    T *get() const noexcept { return pointer_.get(); }
    T *release() noexcept { return pointer_.release(); }

  private:
    struct Deleter {
        void operator()(T *pointer) const noexcept { Free(pointer); }
    };
    std::unique_ptr<T, Deleter> pointer_;
};

/// Calls a function whose last argument receives its result.
template <class T, class Function, class... Arguments> T result(Function function, Arguments... arguments) {
    T value{};
    check(function(arguments..., &value));
    return value;
}

/// The same for a struct that starts with struct_size.
template <class Struct, class Function, class... Arguments> Struct filled(Function function, Arguments... arguments) {
    auto value = defaults<Struct>();
    check(function(arguments..., &value));
    return value;
}

/// The same for an array. Text ends in a NUL that is not counted, so there is room for one item more.
template <class Array, class Function, class... Arguments> Array fetch(Function function, Arguments... arguments) {
    auto count = result<size_t>(function, arguments..., nullptr, size_t{0});
    Array items(count + 1, typename Array::value_type{});
    items.resize(result<size_t>(function, arguments..., items.data(), items.size()));
    return items;
}

template <class Span> size_t size_bytes(const Span &span) {
    static_assert(std::is_trivially_copyable_v<std::remove_pointer_t<decltype(std::data(span))>>,
                  "pixels are numbers, or plain structs of numbers");
    return std::size(span) * sizeof *std::data(span);
}

template <class T> const T *pointer_to(const std::optional<T> &value) { return value ? &*value : nullptr; }

template <class Sample> std::vector<Sample> room_for(size_t row_bytes, uint32_t rows) {
    if (rows && row_bytes > std::vector<char>().max_size() / rows)
        throw Error(FTIFF_ERROR_LIMIT, "the image is too large for memory: read it by regions");
    return std::vector<Sample>((row_bytes * rows + sizeof(Sample) - 1) / sizeof(Sample));
}

} // namespace detail

/// Tags with their values, and children such as Exif.
class Tags : public detail::Owner<FTIFFTags, FTIFFFreeTags> {
  public:
    using Owner::Owner;
    static Tags empty(uint32_t family = FTIFF_FAMILY_IMAGE) { return make(FTIFFNewTags, family); }
    static Tags image(uint32_t width, uint32_t height, uint32_t samples, uint32_t bits, uint32_t photometric) {
        return make(FTIFFNewImageTags, width, height, samples, bits, photometric);
    }
    Tags clone() const { return make(FTIFFCloneTags, get()); }

    std::vector<uint32_t> list() const { return detail::fetch<std::vector<uint32_t>>(FTIFFListTags, get()); }
    bool has(uint32_t tag) const {
        auto info = defaults<FTIFFTagInfo>();
        FTIFFStatus status = FTIFFGetTagInfo(get(), tag, &info);
        if (status != FTIFF_ERROR_NOT_FOUND) check(status);
        return status == FTIFF_OK;
    }
    int64_t integer(uint32_t tag) const { return detail::result<int64_t>(FTIFFGetInteger, get(), tag); }
    double real(uint32_t tag) const { return detail::result<double>(FTIFFGetReal, get(), tag); }
    std::string text(uint32_t tag) const { return detail::fetch<std::string>(FTIFFGetText, get(), tag); }
    std::vector<int64_t> integers(uint32_t tag) const {
        return detail::fetch<std::vector<int64_t>>(FTIFFGetIntegers, get(), tag);
    }
    std::vector<double> reals(uint32_t tag) const {
        return detail::fetch<std::vector<double>>(FTIFFGetReals, get(), tag);
    }
    std::vector<uint8_t> bytes(uint32_t tag) const {
        return detail::fetch<std::vector<uint8_t>>(FTIFFGetBytes, get(), tag);
    }
    Tags child(uint32_t tag, size_t index = 0) const { return make(FTIFFGetChild, get(), tag, index); }

    /// Sets a tag to a number, to text, or to a span of numbers or of FTIFFRational.
    template <class Value> Tags &set(uint32_t tag, const Value &value) {
        if constexpr (std::is_convertible_v<const Value &, std::string_view>) {
            std::string_view text = value;
            check(FTIFFSetText(get(), tag, text.data(), text.size()));
        } else if constexpr (std::is_arithmetic_v<Value> || std::is_same_v<Value, FTIFFRational>) {
            set_all(tag, &value, 1);
        } else {
            set_all(tag, std::data(value), std::size(value));
        }
        return *this;
    }
    /// Sets a tag to a span of plain bytes, such as an ICC profile.
    template <class Span> Tags &set_bytes(uint32_t tag, const Span &bytes) {
        check(FTIFFSetBytes(get(), tag, FTIFF_TYPE_AUTO, std::data(bytes), detail::size_bytes(bytes)));
        return *this;
    }
    Tags &add_child(uint32_t tag, const Tags &child) { return check(FTIFFAddChild(get(), tag, child.get())), *this; }
    Tags &remove(uint32_t tag) { return check(FTIFFRemoveTag(get(), tag)), *this; }

  private:
    template <class... Call> static Tags make(Call... call) { return Tags(detail::result<FTIFFTags *>(call...)); }

    template <class Number> void set_all(uint32_t tag, const Number *numbers, size_t count) {
        auto store = [&](auto function, const auto &wide) {
            check(function(get(), tag, FTIFF_TYPE_AUTO, wide.data(), count));
        };
        const Number *end = numbers + count;
        if constexpr (std::is_floating_point_v<Number>) store(FTIFFSetReals, std::vector<double>(numbers, end));
        else if constexpr (std::is_unsigned_v<Number>) store(FTIFFSetUnsigneds, std::vector<uint64_t>(numbers, end));
        else if constexpr (std::is_integral_v<Number>) store(FTIFFSetIntegers, std::vector<int64_t>(numbers, end));
        else store(FTIFFSetRationals, std::vector<FTIFFRational>(numbers, end));
    }
};

/// An image of an open file. No region means all of it, and a stride of 0 means rows without gaps.
class Page : public detail::Owner<FTIFFPage, FTIFFFreePage> {
  public:
    using Owner::Owner;
    FTIFFLayout layout() const { return detail::filled<FTIFFLayout>(FTIFFGetPageLayout, get()); }
    Tags tags() const { return Tags(detail::result<FTIFFTags *>(FTIFFGetPageTags, get())); }
    uint32_t sub_page_count() const { return detail::result<uint32_t>(FTIFFCountSubPages, get()); }
    Page sub_page(uint32_t index) const { return Page(detail::result<FTIFFPage *>(FTIFFGetSubPage, get(), index)); }

    /// Reads the page's own samples into a span.
    template <class Span>
    void read(Span &&out, std::optional<FTIFFRegion> region = {}, size_t stride = 0,
              const Progress &progress = {}) const {
        watch(progress, [&](FTIFFProgress callback, void *user) {
            return FTIFFReadRegion(get(), detail::pointer_to(region), std::data(out), detail::size_bytes(out), stride,
                                   callback, user);
        });
    }
    /// Reads all the samples, as bytes or in a type of their own size.
    template <class Sample = uint8_t> std::vector<Sample> samples() const {
        FTIFFLayout shape = layout();
        if (sizeof(Sample) > 1 && 8 * sizeof(Sample) != shape.bits)
            throw Error(FTIFF_ERROR_USAGE, "the type has another size than the page's samples");
        auto all = detail::room_for<Sample>(shape.row_bytes, shape.height);
        read(all);
        return all;
    }

    FTIFFFormat natural_format() const { return detail::filled<FTIFFFormat>(FTIFFGetNaturalFormat, get()); }
    FTIFFPictureSize decoded_size(const FTIFFFormat &format) const {
        return detail::filled<FTIFFPictureSize>(FTIFFGetDecodedSize, get(), &format);
    }
    /// Converts the pixels to a format, and puts them into a span.
    template <class Span>
    void decode(const FTIFFFormat &format, Span &&out, std::optional<FTIFFRegion> region = {}, size_t stride = 0,
                const Progress &progress = {}) const {
        watch(progress, [&](FTIFFProgress callback, void *user) {
            return FTIFFDecodeRegion(get(), &format, detail::pointer_to(region), std::data(out),
                                     detail::size_bytes(out), stride, callback, user);
        });
    }
    /// Converts all the pixels. The default format is RGBA of 8 bits.
    template <class Sample = uint8_t>
    std::vector<Sample> pixels(const FTIFFFormat &format = defaults<FTIFFFormat>()) const {
        FTIFFPictureSize size = decoded_size(format);
        auto all = detail::room_for<Sample>(size.row_bytes, size.height);
        decode(format, all);
        return all;
    }
};

/// An image that is being written in bands. File::add_page takes the tags from finish().
class Image : public detail::Owner<FTIFFImage, FTIFFFreeImage> {
  public:
    using Owner::Owner;
    FTIFFLayout layout() const { return detail::filled<FTIFFLayout>(FTIFFGetImageLayout, get()); }
    template <class Span> void write_rows(uint32_t rows, const Span &pixels, size_t stride = 0) {
        check(FTIFFWriteRows(get(), rows, std::data(pixels), detail::size_bytes(pixels), stride, nullptr, nullptr));
    }
    Tags finish() { return Tags(detail::result<FTIFFTags *>(FTIFFFinishImage, get())); }
};

/// Something odd that did not stop a call.
struct Warning {
    std::string name, message;
    /// Whether a copy that gave this warning lacks something of its original.
    bool is_loss() const { return FTIFFIsLoss(name.c_str()); }
};

/// An open file. A destructor cannot report an error, so it only discards: call close() on a file that you write.
class File : public detail::Owner<TIFF, FTIFFDiscard> {
    using Codec = std::optional<FTIFFCodecOptions>;
    using Changes = std::optional<FTIFFCopyOptions>;

  public:
    using Owner::Owner;
    /// The path is UTF-8 on Windows.
    explicit File(const std::string &path, uint32_t mode = FTIFF_READ, std::optional<FTIFFOpenOptions> options = {})
        : Owner(detail::result<TIFF *>(FTIFFOpen, path.c_str(), mode, detail::pointer_to(options))) {}
    /// Reads a span of bytes, which must outlive the file.
    template <class Span> static File borrow(const Span &bytes, std::optional<FTIFFOpenOptions> options = {}) {
        return File(detail::result<TIFF *>(FTIFFOpenMemory, std::data(bytes), detail::size_bytes(bytes), FTIFF_READ,
                                           detail::pointer_to(options)));
    }
    /// Starts a file in memory, which close_to_memory() gives.
    static File in_memory(std::optional<FTIFFOpenOptions> options = {}) {
        return File(
            detail::result<TIFF *>(FTIFFOpenMemory, nullptr, size_t{0}, FTIFF_CREATE, detail::pointer_to(options)));
    }
    void close() { check(FTIFFClose(release())); }
    std::vector<uint8_t> close_to_memory() {
        void *data = nullptr;
        auto size = detail::result<size_t>(FTIFFCloseToMemory, release(), &data);
        detail::Owner<void, FTIFFFree> owner(data);
        return std::vector<uint8_t>(static_cast<uint8_t *>(data), static_cast<uint8_t *>(data) + size);
    }

    uint32_t page_count() const { return detail::result<uint32_t>(FTIFFCountPages, get()); }
    Page page(uint32_t index) const { return Page(detail::result<FTIFFPage *>(FTIFFGetPage, get(), index)); }
    std::vector<Warning> take_warnings() {
        std::vector<Warning> all;
        const char *name = nullptr;
        while (const char *message = FTIFFNextWarning(get(), &name)) all.push_back({name, message});
        return all;
    }

    template <class Span>
    void write_page(const Tags &tags, const Span &pixels, Codec codec = {}, size_t stride = 0,
                    const Progress &progress = {}) {
        watch(progress, [&](FTIFFProgress callback, void *user) {
            return FTIFFWritePage(get(), tags.get(), detail::pointer_to(codec), std::data(pixels),
                                  detail::size_bytes(pixels), stride, callback, user);
        });
    }
    Image begin_image(const Tags &tags, Codec codec = {}) {
        return Image(detail::result<FTIFFImage *>(FTIFFBeginImage, get(), tags.get(), detail::pointer_to(codec)));
    }
    void add_page(const Tags &tags) { check(FTIFFAddPage(get(), tags.get())); }
    void update_page(uint32_t index, const Tags &changes, const std::vector<uint32_t> &removed = {}) {
        check(FTIFFUpdatePage(get(), index, changes.get(), removed.data(), removed.size()));
    }
    void remove_page(uint32_t index) { check(FTIFFRemovePage(get(), index)); }
    void copy(const Page &page, Changes changes = {}, Codec codec = {}, const Progress &progress = {}) {
        copy_with(FTIFFCopyPage, page.get(), changes, codec, progress);
    }
    void copy(const File &from, Changes changes = {}, Codec codec = {}, const Progress &progress = {}) {
        copy_with(FTIFFCopyFile, from.get(), changes, codec, progress);
    }

  private:
    template <class Function, class From>
    void copy_with(Function function, From from, const Changes &changes, const Codec &codec, const Progress &progress) {
        watch(progress, [&](FTIFFProgress callback, void *user) {
            return function(get(), from, detail::pointer_to(changes), detail::pointer_to(codec), callback, user);
        });
    }
};

} // namespace ferrotiff

#endif
