#pragma once

#include <functional>
#include <stop_token>
#include <string>

#include "core/error.hpp"

namespace wend {

struct FrontEnd;

enum class RasterCompression { kDeflate, kZstd, kNone };

/// How a job may run, and whom it tells. None of this changes a job's result, and a job leaves
/// nothing behind in it, so any number may share one, in turn or at once.
///
/// A job throws `UsageError` if its request is wrong, `Error` if the work fails, and `Cancelled` if
/// it is stopped. Then it has written nothing. Messages name a parameter in backquotes and without
/// its unit: `cell_size` is the field `cell_size_m`.
struct Context {
  int threads = 0;  ///< At most; zero is one a core.
  /// The job stays within this by its own estimates: it keeps its grids in `scratch`, or refuses.
  /// Zero leaves the machine's limit.
  double max_memory_bytes = 0;
  bool overwrite = false;  ///< Whether outputs may replace files.
  RasterCompression compress = RasterCompression::kDeflate;

  /// A job calls these two from any of its threads, one call at a time.
  std::function<void(const std::string& text)> on_note{};
  std::function<void(const std::string& task, int percent)> on_progress{};
  std::stop_token stop{};

  const FrontEnd* front_end = nullptr;  ///< Only for Wend's own tools.

  /// The folder for grids that do not fit in memory. If it is empty, TMPDIR or /var/tmp serves.
  std::string scratch{};
};

}  // namespace wend
