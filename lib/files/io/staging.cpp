#include "io/staging.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <cstring>
#include <set>

#include "core/error.hpp"
#include "core/report.hpp"
#include "io/file.hpp"
#include "style/qml.hpp"

namespace wend {

namespace fs = std::filesystem;

namespace {
constexpr std::string_view kFolder = ".wend-partial-XXXXXX";

std::recursive_mutex& turn = *new std::recursive_mutex;  // Outlives any static staging.
std::set<fs::path>& folders = *new std::set<fs::path>;

void flush_to_disk(const fs::path& path) {
  const int file = open(path.c_str(), O_RDONLY | O_CLOEXEC);
  const bool fine = file >= 0 && fsync(file) == 0;
  const int reason = errno;
  if (file >= 0) close(file);
  if (!fine) throw Error("cannot write {}: {}", path.filename().string(), std::strerror(reason));
}

/// A raster and a layer of one name would share a style's file, so the first keeps it.
bool may_restyle(const fs::path& place, const fs::path& style) {
  if (!fs::exists(place)) return true;
  const auto for_raster = [](const std::string& text) {
    return text.find("<pipe>") != std::string::npos;
  };
  const std::string old = read_file(place);
  return is_own_style(old) && for_raster(old) == for_raster(read_file(style));
}

/// Statistics, masks, pyramids and journals of an old file would be taken for the new one's.
void remove_stale_companions(const fs::path& target) {
  const std::string name = target.string();
  for (const char* stale : {".aux.xml", ".aux", ".ovr", ".OVR", ".ovr.aux.xml", ".msk", ".MSK",
                            ".msk.ovr", ".msk.aux.xml", "-wal", "-shm", "-journal"})
    fs::remove(name + stale);
  if (has_extension(name, {".shp"}))
    for (const char* index : {".qix", ".sbn", ".sbx"})
      fs::remove(fs::path(target).replace_extension(index));
  // Erdas pyramids replace the extension, so only the old raster can tell whether they are its own.
  if (!has_extension(name, {".tif", ".tiff"}) || !fs::exists(target)) return;
  const auto erdas = [&](const char* extension) {
    return fs::path(target).replace_extension(extension);
  };
  if (fs::exists(erdas(".aux")) &&
      std::ranges::count(files_behind(name), erdas(".aux").string()) > 0)
    for (const char* extension : {".aux", ".rrd"}) fs::remove(erdas(extension));
}
}  // namespace

void Staging::require_no_input(const fs::path& place, std::vector<std::string> inputs) const {
  std::error_code ignored;
  if (!fs::exists(place, ignored)) return;
  if (protected_) std::ranges::copy(protected_(), std::back_inserter(inputs));
  for (const std::string& input : inputs)
    if (fs::equivalent(input, place, ignored))
      throw UsageError(
          "{} is also an input, or a file that one depends on; choose another name for the output",
          place.string());
}

std::string Staging::add(const std::string& output, const std::vector<std::string>& inputs,
                         bool overwrite) {
  const std::scoped_lock lock(turn);
  const fs::path target = fs::weakly_canonical(fs::absolute(output));
  require_no_input(output, inputs);
  for (const Pending& other : pending_)
    if (other.target == target) throw UsageError("{} is named for two outputs", output);
  if (fs::exists(target) && !fs::is_regular_file(target))
    throw Error("{} is not a plain file; name a file for the output", output);
  if (fs::exists(target) && !overwrite)
    throw Error("{} exists; add `overwrite` to replace it", output);
  std::string folder = target.parent_path() / kFolder;
  if (mkdtemp(folder.data()) == nullptr)
    throw Error("cannot write {} in {}: {}", output, target.parent_path().string(),
                std::strerror(errno));
  folders.insert(folder);
  pending_.push_back({target, folder, overwrite});
  return folder / target.filename();
}

void Staging::commit() {
  const std::scoped_lock lock(turn);
  std::vector<std::pair<fs::path, fs::path>> moves;
  for (const Pending& output : pending_) {
    flush_to_disk(output.folder / output.target.filename());
    for (const auto& file : fs::directory_iterator(output.folder)) {
      const fs::path place = output.target.parent_path() / file.path().filename();
      if (place.extension() == ".qml" && place != output.target) {
        if (may_restyle(place, file))
          moves.emplace_back(file, place);
        else
          note("{} is another's style, so it is kept, and {} has none of its own", place.string(),
               output.target.filename().string());
        continue;
      }
      if (place != output.target) require_no_input(place);
      if (fs::exists(place) && (!output.overwrite || !fs::is_regular_file(place)))
        throw Error("{} {}; add `overwrite` to replace it", place.string(),
                    place == output.target ? "was made by another process meanwhile" : "exists");
      if (std::ranges::count(moves, place, &std::pair<fs::path, fs::path>::second) > 0)
        throw UsageError("{} is named for two outputs", place.string());
      moves.emplace_back(file, place);
    }
  }
  for (const auto& [file, place] : moves) {
    remove_stale_companions(place);
    fs::rename(file, place);
  }
}

void Staging::abandon() {
  turn.lock();
  std::error_code ignored;
  for (const fs::path& folder : folders) fs::remove_all(folder, ignored);
}

std::string Staging::unstaged(std::string message) {
  for (std::size_t at = 0;
       (at = message.find(kFolder.substr(0, kFolder.find('X')))) != std::string::npos;)
    message.erase(at, kFolder.size() + 1);
  return message;
}

void Staging::discard() {
  const std::scoped_lock lock(turn);
  std::error_code ignored;
  for (const Pending& output : pending_) {
    fs::remove_all(output.folder, ignored);
    folders.erase(output.folder);
  }
  pending_.clear();
}

}  // namespace wend
