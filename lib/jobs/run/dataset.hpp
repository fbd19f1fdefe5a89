#pragma once

#include <filesystem>
#include <wend/dataset.hpp>

namespace wend {

/// A new folder among the system's temporary files, which is removed with all that it holds.
class TemporaryFolder {
 public:
  TemporaryFolder();
  TemporaryFolder(const TemporaryFolder&) = delete;
  TemporaryFolder& operator=(const TemporaryFolder&) = delete;
  ~TemporaryFolder();

  const std::filesystem::path& path() const { return path_; }

 private:
  std::filesystem::path path_;
};

struct Dataset::Body {
  std::string path;
  Summary summary{};
  std::vector<std::string> credits{};
  std::shared_ptr<TemporaryFolder> folder{};  ///< If the file is temporary.
};

std::vector<std::string> paths_of(const std::vector<Dataset>& datasets);

}  // namespace wend
