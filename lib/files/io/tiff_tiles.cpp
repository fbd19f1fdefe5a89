#include "io/tiff_tiles.hpp"

#include <fcntl.h>
#include <isa-l/igzip_lib.h>
#include <tiffio.h>

#include <algorithm>
#include <cstring>

#include "core/error.hpp"
#include "core/parallel.hpp"

namespace wend {

namespace {

using Bytes = std::vector<std::uint8_t>;

/// Empty if it fails.
Bytes deflated(Bytes& plain) {
  constexpr std::size_t kMostOverhead = 1024;
  Bytes packed(plain.size() + kMostOverhead);
  thread_local Bytes work(ISAL_DEF_LVL1_DEFAULT);
  thread_local const auto stream = std::make_unique<isal_zstream>();
  isal_deflate_stateless_init(stream.get());
  stream->gzip_flag = IGZIP_ZLIB;
  stream->end_of_stream = 1;
  stream->level = 1;
  stream->level_buf = work.data();
  stream->level_buf_size = work.size();
  stream->next_in = plain.data();
  stream->avail_in = plain.size();
  stream->next_out = packed.data();
  stream->avail_out = packed.size();
  packed.resize(isal_deflate_stateless(stream.get()) == COMP_OK ? stream->total_out : 0);
  return packed;
}

}  // namespace

TiffTiles::TiffTiles(std::string path, int width, int height, int bands, Compression compression)
    : path_(std::move(path)), bands_(bands), compression_(compression) {
  constexpr double kMostClassicBytes = 2e9;
  const bool big =
      (1.0 * width + kSide) * (1.0 * height + kSide) * bands * sizeof(float) > kMostClassicBytes;
  TIFF* file = TIFFOpen(path_.c_str(), big ? "w8" : "w");
  check(file != nullptr);
  file_.reset(file, TIFFClose);
  describe(width, height);
}

void TiffTiles::start_overview(int width, int height) {
  auto* file = static_cast<TIFF*>(file_.get());
  check(TIFFWriteDirectory(file) == 1 &&
        TIFFSetField(file, TIFFTAG_SUBFILETYPE, FILETYPE_REDUCEDIMAGE) == 1);
  describe(width, height);
  next_tile_ = 0;
}

void TiffTiles::describe(int width, int height) {
  const auto set = [&](std::uint32_t tag, auto... values) {
    check(TIFFSetField(static_cast<TIFF*>(file_.get()), tag, values...) == 1);
  };
  set(TIFFTAG_IMAGEWIDTH, width);
  set(TIFFTAG_IMAGELENGTH, height);
  set(TIFFTAG_TILEWIDTH, kSide);
  set(TIFFTAG_TILELENGTH, kSide);
  set(TIFFTAG_SAMPLESPERPIXEL, bands_);
  set(TIFFTAG_BITSPERSAMPLE, 32);
  set(TIFFTAG_SAMPLEFORMAT, SAMPLEFORMAT_IEEEFP);
  set(TIFFTAG_PHOTOMETRIC, PHOTOMETRIC_MINISBLACK);
  set(TIFFTAG_PLANARCONFIG, bands_ > 1 ? PLANARCONFIG_SEPARATE : PLANARCONFIG_CONTIG);
  if (bands_ > 1)
    set(TIFFTAG_EXTRASAMPLES, bands_ - 1,
        std::vector<std::uint16_t>(bands_ - 1, EXTRASAMPLE_UNSPECIFIED).data());
  // WhiteboxTools misreads a predictor, and cannot read Zstandard at all.
  if (compression_ == Compression::kDeflate) set(TIFFTAG_COMPRESSION, COMPRESSION_ADOBE_DEFLATE);
  if (compression_ == Compression::kZstd) {
    set(TIFFTAG_COMPRESSION, COMPRESSION_ZSTD);
    set(TIFFTAG_ZSTD_LEVEL, 1);
    set(TIFFTAG_PREDICTOR, PREDICTOR_HORIZONTAL);
  }
}

void TiffTiles::write(const Grid<float>& strip) {
  const int at_once = 8 * thread_count();
  for (int first = 0; first < strip.width() / kSide; first += at_once) {
    std::vector<Bytes> tiles(std::min(at_once, strip.width() / kSide - first));
    parallel_for(tiles.size(), [&](std::size_t t) {
      Bytes& tile = tiles[t];
      tile.reserve(sizeof(float) * kSide * kSide);
      for (int y = 0; y < kSide; ++y) {
        const auto* row = reinterpret_cast<const std::uint8_t*>(&strip.row(y)[(first + t) * kSide]);
        tile.insert(tile.end(), row, row + sizeof(float) * kSide);
      }
      if (compression_ == Compression::kDeflate) tile = deflated(tile);
    });
    for (Bytes& tile : tiles) put(tile);
  }
  // The disk works while the next strip is made, so that the final flush has little to wait for.
  sync_file_range(TIFFFileno(static_cast<TIFF*>(file_.get())), 0, 0, SYNC_FILE_RANGE_WRITE);
}

void TiffTiles::fill(int tiles, float value) {
  if (tiles == 0) return;
  const std::vector<float> cells(std::size_t{kSide} * kSide, value);
  Bytes tile(sizeof(float) * cells.size());
  std::memcpy(tile.data(), cells.data(), tile.size());
  if (compression_ == Compression::kDeflate) tile = deflated(tile);
  for (int i = 0; i < tiles; ++i) put(tile);
}

/// Deflated already, if at all.
void TiffTiles::put(std::vector<std::uint8_t>& tile) {
  const auto write = compression_ == Compression::kZstd ? TIFFWriteEncodedTile : TIFFWriteRawTile;
  check(write(static_cast<TIFF*>(file_.get()), next_tile_++, tile.data(), std::ssize(tile)) > 0);
}

void TiffTiles::close() {
  check(TIFFFlush(static_cast<TIFF*>(file_.get())) == 1);
  file_.reset();
}

void TiffTiles::check(bool fine) const {
  if (!fine) throw Error("cannot write {} (is the disk full?)", path_);
}

}  // namespace wend
