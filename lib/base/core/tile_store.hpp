#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <string>

namespace wend {

/// Holds a job's large arrays, and can keep them in files with only some of their tiles in memory.
///
/// An array keeps its address, so the code that uses it is the same either way. A tile is a run of
/// its bytes, which for a grid is a strip of rows. One that is away is closed to the process. The
/// first touch of it is caught, as GDAL's virtual memory does, and brings it in for the oldest.
/// A system call cannot be caught like that, so none may be given an array that a store `holds`.
///
/// The files have no names, so nothing is left of them however the process ends.
class TileStore : public std::enable_shared_from_this<TileStore> {
 public:
  /// Arrays start on one, so that the kernel can map a tile in one step.
  static constexpr std::size_t kHugePage = 2 << 20;

  struct Traffic {
    double read_bytes = 0;
    double written_bytes = 0;
  };

  /// `room` says how many bytes of tiles may be in memory now. It is called from a signal handler.
  TileStore(std::string folder, std::size_t tile_bytes, std::function<double()> room);
  TileStore(const TileStore&) = delete;
  TileStore& operator=(const TileStore&) = delete;
  ~TileStore();

  /// An array of zeros, in a file at once or else in memory until the store spills.
  void* allocate(std::size_t bytes, bool in_tiles);
  /// Moves all its arrays to files. Other threads may go on using them.
  void spill();
  /// Sends tiles away until they leave so much of their room free.
  void trim(double spare_bytes);

  bool has_spilled() const;
  Traffic traffic() const;

  /// Whether the address is in an array of any store.
  static bool holds(const void* address);
  /// Frees an array. False if it is of no store.
  static bool release(void* array);
  /// Drops the whole tiles of a range that will not be read again. False if it is not in tiles.
  static bool discard(void* first, std::size_t bytes);
  /// Calls `visit` with each store that has an array.
  static void for_each(const std::function<void(TileStore&)>& visit);

  struct State;

 private:
  std::unique_ptr<State> state_;
};

}  // namespace wend
