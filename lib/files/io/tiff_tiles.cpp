#include "io/tiff_tiles.hpp"

#include <fcntl.h>
#include <isa-l/igzip_lib.h>
#include <tiffio.h>

#include <algorithm>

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
    : path_(std::move(path)), compression_(compression) {
  constexpr double kMostClassicBytes = 2e9;
  const bool big =
      (1.0 * width + kSide) * (1.0 * height + kSide) * bands * sizeof(float) > kMostClassicBytes;
  TIFF* file = TIFFOpen(path_.c_str(), big ? "w8" : "w");
  check(file != nullptr);
  file_.reset(file, TIFFClose);
  const auto set = [&](std::uint32_t tag, auto... values) {
    check(TIFFSetField(file, tag, values...) == 1);
  };
  set(TIFFTAG_IMAGEWIDTH, width);
  set(TIFFTAG_IMAGELENGTH, height);
  set(TIFFTAG_TILEWIDTH, kSide);
  set(TIFFTAG_TILELENGTH, kSide);
  set(TIFFTAG_SAMPLESPERPIXEL, bands);
  set(TIFFTAG_BITSPERSAMPLE, 32);
  set(TIFFTAG_SAMPLEFORMAT, SAMPLEFORMAT_IEEEFP);
  set(TIFFTAG_PHOTOMETRIC, PHOTOMETRIC_MINISBLACK);
  set(TIFFTAG_PLANARCONFIG, bands > 1 ? PLANARCONFIG_SEPARATE : PLANARCONFIG_CONTIG);
  if (bands > 1)
    set(TIFFTAG_EXTRASAMPLES, bands - 1,
        std::vector<std::uint16_t>(bands - 1, EXTRASAMPLE_UNSPECIFIED).data());
  // WhiteboxTools misreads a predictor, and cannot read Zstandard at all.
  if (compression == Compression::kDeflate) set(TIFFTAG_COMPRESSION, COMPRESSION_ADOBE_DEFLATE);
  if (compression == Compression::kZstd) {
    set(TIFFTAG_COMPRESSION, COMPRESSION_ZSTD);
    set(TIFFTAG_ZSTD_LEVEL, 1);
    set(TIFFTAG_PREDICTOR, PREDICTOR_HORIZONTAL);
  }
}

void TiffTiles::write(const Grid<float>& strip) {
  std::vector<Bytes> tiles(strip.width() / kSide);
  parallel_for(tiles.size(), [&](std::size_t t) {
    Bytes& tile = tiles[t];
    tile.reserve(sizeof(float) * kSide * kSide);
    for (int y = 0; y < kSide; ++y) {
      const auto* row = reinterpret_cast<const std::uint8_t*>(&strip.row(y)[t * kSide]);
      tile.insert(tile.end(), row, row + sizeof(float) * kSide);
    }
    if (compression_ == Compression::kDeflate) tile = deflated(tile);
  });
  const auto put = compression_ == Compression::kZstd ? TIFFWriteEncodedTile : TIFFWriteRawTile;
  for (Bytes& tile : tiles)
    check(put(static_cast<TIFF*>(file_.get()), next_tile_++, tile.data(), std::ssize(tile)) > 0);
  // The disk works while the next strip is made, so that the final flush has little to wait for.
  sync_file_range(TIFFFileno(static_cast<TIFF*>(file_.get())), 0, 0, SYNC_FILE_RANGE_WRITE);
}

void TiffTiles::close() {
  check(TIFFFlush(static_cast<TIFF*>(file_.get())) == 1);
  file_.reset();
}

void TiffTiles::check(bool fine) const {
  if (!fine) throw Error("cannot write {} (is the disk full?)", path_);
}

}  // namespace wend
