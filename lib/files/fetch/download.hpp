#pragma once

#include <functional>
#include <optional>
#include <string>

namespace wend {

struct DownloadOptions {
  std::string cache;  ///< A folder; empty for the user's cache folder.
  bool refresh = false;
  int retries = 4;
  double wait_s = 30;  ///< After "too many requests". Other failures wait a fifteenth, then twice
                       ///< that, and so on.
};

struct Download {
  std::string url;
  std::string extension;  ///< Of the cached file, by which readers know its format.
  /// Throws if the file is not what was asked for; such a file is not kept.
  std::function<void(const std::string& path)> check;
  std::string post{};  ///< Sent as the form field `data`.
  bool may_be_missing = false;
};

/// The path of the file in the cache, fetched if it is not there. Nothing if it may be missing and
/// is.
std::optional<std::string> download(const Download& request, const DownloadOptions& options);

}  // namespace wend
