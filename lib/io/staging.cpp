#include "io/staging.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <cstdlib>
#include <cstring>

#include "core/error.hpp"

namespace wend {

namespace fs = std::filesystem;

namespace {
constexpr std::string_view kFolder = ".wend-partial-XXXXXX";

void flush_to_disk(const fs::path& path) {
  const int file = open(path.c_str(), O_RDONLY | O_CLOEXEC);
  const bool fine = file >= 0 && fsync(file) == 0;
  const int reason = errno;
  if (file >= 0) close(file);
  if (!fine) throw Error("cannot write {}: {}", path.filename().string(), std::strerror(reason));
}
}  // namespace

std::string Staging::add(const std::string& output, const std::vector<std::string>& inputs,
                         bool overwrite) {
  const std::scoped_lock lock(turn_);
  std::error_code ignored;
  const fs::path target = fs::weakly_canonical(fs::absolute(output));
  for (const std::string& input : inputs)
    if (fs::equivalent(input, target, ignored))
      throw UsageError("{} is also an input; choose another name for the output", output);
  for (const Pending& other : pending_)
    if (other.target == target) throw UsageError("{} is named for two outputs", output);
  if (fs::exists(target) && !fs::is_regular_file(target))
    throw Error("{} is not a plain file; name a file for the output", output);
  if (fs::exists(target) && !overwrite)
    throw Error("{} exists; add --overwrite to replace it", output);
  std::string folder = target.parent_path() / kFolder;
  if (mkdtemp(folder.data()) == nullptr)
    throw Error("cannot write {} in {}: {}", output, target.parent_path().string(),
                std::strerror(errno));
  pending_.push_back({target, folder, overwrite});
  return folder / target.filename();
}

void Staging::commit() {
  const std::scoped_lock lock(turn_);
  for (const Pending& output : pending_) flush_to_disk(output.folder / output.target.filename());
  for (const Pending& output : pending_) {
    // Statistics, overviews and journals of the old file would be taken for the new one's.
    for (const char* stale : {".aux.xml", ".ovr", "-wal", "-shm", "-journal"})
      fs::remove(output.target.string() + stale);
    fs::rename(output.folder / output.target.filename(), output.target);
    for (const auto& companion : fs::directory_iterator(output.folder)) {
      const fs::path place = output.target.parent_path() / companion.path().filename();
      if (output.overwrite || !fs::exists(place)) fs::rename(companion, place);
    }
  }
}

void Staging::abandon() {
  turn_.lock();
  discard();
}

std::string Staging::unstaged(std::string message) {
  for (std::size_t at = 0;
       (at = message.find(kFolder.substr(0, kFolder.find('X')))) != std::string::npos;)
    message.erase(at, kFolder.size() + 1);
  return message;
}

void Staging::discard() {
  const std::scoped_lock lock(turn_);
  std::error_code ignored;
  for (const Pending& output : pending_) fs::remove_all(output.folder, ignored);
  pending_.clear();
}

}  // namespace wend
