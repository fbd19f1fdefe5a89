#pragma once

#include <cstddef>
#include <string>

namespace wend {

// A job whose grids do not fit in memory keeps them in tiles in a scratch folder. That holds for
// every `Grid` and `LargeVector`, and changes no result. It is quick only for code that works
// through a grid in strips of rows, so each job says for itself that it may.

/// If it is empty, TMPDIR or /var/tmp serves. Throws if it is no folder.
void set_scratch_folder(const std::string& folder);

/// From now on this job's large arrays go into tiles if they do not fit. If several processes
/// share its search, each holds no more than its share of the grids that are then planned.
void allow_scratch(std::size_t processes = 1);

/// Keeps all but the smallest arrays in tiles of this size and in this much room, even if they fit.
void force_scratch(std::size_t tile_bytes, double room_bytes);

/// As `plan_more_memory`, for arrays that can go into tiles.
void plan_grid_memory(double bytes, const std::string& what, const std::string& remedy);

/// The bytes of tiles that the job can have in memory at once; infinite if it keeps none away.
double tile_room();

/// How many rows of so many bytes each thread can work on at once: `wanted`, or fewer in tiles.
int rows_that_fit(int wanted, double row_bytes);

}  // namespace wend
