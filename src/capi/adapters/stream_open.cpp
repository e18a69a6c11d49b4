// libtiffxx: client I/O callbacks over a C++ stream.
#include <algorithm>
#include <limits>
#include <memory>

#include "tiffio.hxx"

namespace {

// Exactly one of the two streams is set. Seeks only move `position`, because a stream may refuse to go past its end.
struct StreamFile {
    std::istream *input;
    std::ostream *output;
    std::streamoff start;
    toff_t position;

    std::streamoff length() const {
        std::streamoff end = input ? input->seekg(0, std::ios::end).tellg() : output->seekp(0, std::ios::end).tellp();
        return std::max<std::streamoff>(end - start, 0);
    }

    tmsize_t read(char *buffer, tmsize_t size) {
        if (!input) return -1;
        // Stopping at the end keeps the stream's failure bits clear.
        toff_t end = length();
        if (position >= end) return 0;
        input->seekg(start + position).read(buffer, std::min<toff_t>(size, end - position));
        position += input->gcount();
        return input->gcount();
    }

    tmsize_t write(const char *buffer, tmsize_t size) {
        if (!output || position > toff_t(std::numeric_limits<std::streamoff>::max() - start)) return -1;
        for (toff_t end = length(); end < position && *output; end++) output->put(0);
        if (!output->seekp(start + position).write(buffer, size)) return -1;
        position += size;
        return size;
    }
};

// A stream may be set to throw, and the library's caller expects a failure value.
template <typename Result, typename Action> Result guarded(thandle_t handle, Result failure, Action action) {
    try {
        return action(*static_cast<StreamFile *>(handle));
    } catch (...) {
        return failure;
    }
}

tmsize_t read_stream(thandle_t handle, void *buffer, tmsize_t size) {
    return guarded<tmsize_t>(handle, -1,
                             [=](StreamFile &file) { return file.read(static_cast<char *>(buffer), size); });
}

tmsize_t write_stream(thandle_t handle, void *buffer, tmsize_t size) {
    return guarded<tmsize_t>(handle, -1,
                             [=](StreamFile &file) { return file.write(static_cast<char *>(buffer), size); });
}

toff_t stream_size(thandle_t handle) {
    return guarded<toff_t>(handle, 0, [](StreamFile &file) { return file.length(); });
}

toff_t seek_stream(thandle_t handle, toff_t offset, int whence) {
    toff_t &position = static_cast<StreamFile *>(handle)->position;
    return position = offset + (whence == SEEK_SET ? 0 : whence == SEEK_CUR ? position : stream_size(handle));
}

int close_stream(thandle_t handle) {
    int result = guarded(handle, -1, [](StreamFile &file) { return !file.output || file.output->flush() ? 0 : -1; });
    delete static_cast<StreamFile *>(handle);
    return result;
}

TIFF *open_stream(const char *name, const char *mode, StreamFile wanted) {
    if (wanted.start < 0) {
        TIFFError(name, "ferrotiff needs a stream that is in good state and can seek");
        return nullptr;
    }
    std::unique_ptr<StreamFile> file(new StreamFile(wanted));
    TIFF *tiff = TIFFClientOpen(name, mode, file.get(), read_stream, write_stream, seek_stream, close_stream,
                                stream_size, nullptr, nullptr);
    if (tiff) file.release();
    return tiff;
}

} // namespace

TIFF *TIFFStreamOpen(const char *name, std::ostream *stream) {
    return open_stream(name, "wm", {nullptr, stream, stream ? std::streamoff(stream->tellp()) : -1, 0});
}

TIFF *TIFFStreamOpen(const char *name, std::istream *stream) {
    return open_stream(name, "rm", {stream, nullptr, stream ? std::streamoff(stream->tellg()) : -1, 0});
}
