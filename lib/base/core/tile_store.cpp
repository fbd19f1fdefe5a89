#include "core/tile_store.hpp"

#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

#include <atomic>
#include <csignal>
#include <cstring>
#include <list>
#include <map>
#include <mutex>
#include <set>
#include <vector>

#include "core/error.hpp"

namespace wend {

struct StoredTile {
  enum class Use { kAway, kRead, kWritten };
  char* first;
  std::list<StoredTile>* home;  ///< Its list while it is away.
  Use use = Use::kAway;
  bool is_stored = false;  ///< Its file holds more than zeros.
};
using TilePlace = std::list<StoredTile>::iterator;

/// Tiles move between lists, so that the signal handler allocates nothing.
struct TileStore::State {
  std::string folder;
  std::size_t tile_bytes;
  std::function<double()> room;
  std::list<StoredTile> resident{};  ///< The oldest first.
  Traffic traffic{};
  std::atomic<bool> has_spilled = false;

  void send_away(TilePlace tile) {
    mprotect(tile->first, tile_bytes, PROT_NONE);
    madvise(tile->first, tile_bytes, MADV_DONTNEED);
    if (std::exchange(tile->use, StoredTile::Use::kAway) == StoredTile::Use::kWritten)
      traffic.written_bytes += static_cast<double>(tile_bytes);
    tile->home->splice(tile->home->end(), resident, tile);
  }

  void trim(double spare_bytes) {
    const double most = (room() - spare_bytes) / static_cast<double>(tile_bytes);
    while (!resident.empty() && static_cast<double>(resident.size()) > most)
      send_away(resident.begin());
  }

  /// A tile comes in for reading, and a second fault shows that it is written.
  bool open(TilePlace tile) {
    if (tile->use != StoredTile::Use::kAway) {
      // The kernel would split a huge page that it had mapped for reading.
      if (std::exchange(tile->use, StoredTile::Use::kWritten) == StoredTile::Use::kRead)
        madvise(tile->first, tile_bytes, MADV_DONTNEED);
      tile->is_stored = true;
      return mprotect(tile->first, tile_bytes, PROT_READ | PROT_WRITE) == 0;
    }
    trim(static_cast<double>(tile_bytes));
    resident.splice(resident.end(), *tile->home, tile);
    tile->use = StoredTile::Use::kRead;
    traffic.read_bytes += tile->is_stored ? static_cast<double>(tile_bytes) : 0;
    return mprotect(tile->first, tile_bytes, PROT_READ) == 0;
  }
};

namespace {
struct StoredArray {
  char* first;
  std::size_t bytes;  ///< Of whole tiles.
  std::shared_ptr<TileStore> store;
  TileStore::State* state;
  std::list<StoredTile> away{};
  std::vector<TilePlace> tiles{};  ///< None while it is all in memory.
};

/// A fault names only an address, so this is one for the process.
struct StoredArrays {
  std::mutex turn;
  std::map<const void*, StoredArray, std::greater<>> by_address;
  struct sigaction earlier_handler {};

  StoredArray* at(const void* address) {
    const auto found = by_address.lower_bound(address);
    return found != by_address.end() && address < found->second.first + found->second.bytes
               ? &found->second
               : nullptr;
  }
};
StoredArrays& stored = *new StoredArrays;  // Outlives any static grid.

bool open_tile_at(const char* address) {
  const std::scoped_lock lock(stored.turn);
  StoredArray* array = stored.at(address);
  // An array without tiles was closed only while its move to a file was tried.
  return array != nullptr &&
         (array->tiles.empty() ||
          array->state->open(array->tiles[(address - array->first) / array->state->tile_bytes]));
}

void on_fault(int signal, siginfo_t* fault, void* context) {
  const int earlier_error = errno;
  const bool opened =
      fault->si_code == SEGV_ACCERR && open_tile_at(static_cast<char*>(fault->si_addr));
  errno = earlier_error;
  if (opened) return;
  const struct sigaction& earlier = stored.earlier_handler;
  if ((earlier.sa_flags & SA_SIGINFO) != 0) return earlier.sa_sigaction(signal, fault, context);
  sigaction(signal, &earlier, nullptr);
  std::raise(signal);
}

void catch_faults() {
  static std::once_flag once;
  std::call_once(once, [] {
    struct sigaction handler {};
    handler.sa_sigaction = on_fault;
    handler.sa_flags = SA_SIGINFO | SA_ONSTACK;
    sigaction(SIGSEGV, &handler, &stored.earlier_handler);
  });
}

/// Its blocks are taken at once, since a mapped file has no way to say that the disk is full.
class ScratchFile {
 public:
  explicit ScratchFile(const std::string& folder) : folder_(folder) {
    std::string path = folder + "/wend-tiles-XXXXXX";
    file_ = mkostemp(path.data(), O_CLOEXEC);
    check(file_ < 0 ? errno : 0);
    unlink(path.c_str());
  }
  ScratchFile(const ScratchFile&) = delete;
  ScratchFile& operator=(const ScratchFile&) = delete;
  ~ScratchFile() { close(file_); }

  void reserve(std::size_t bytes) const {
    check(posix_fallocate(file_, 0, static_cast<off_t>(bytes)));
  }

  void copy(const StoredArray& array) const {
    mprotect(array.first, array.bytes, PROT_READ);
    int reason = 0;
    for (std::size_t done = 0; done < array.bytes && reason == 0;) {
      const ssize_t more = write(file_, array.first + done, array.bytes - done);
      if (more < 0 && errno != EINTR) reason = errno;
      done += std::max<ssize_t>(more, 0);
    }
    if (reason != 0) mprotect(array.first, array.bytes, PROT_READ | PROT_WRITE);
    check(reason);
  }

  void map_over(const StoredArray& array) const {
    if (mmap(array.first, array.bytes, PROT_NONE, MAP_SHARED | MAP_FIXED, file_, 0) == MAP_FAILED)
      check(errno);
  }

 private:
  void check(int reason) const {
    if (reason != 0)
      throw Error(
          "cannot keep the grids in {}: {}; free some space there, or name another folder with "
          "`scratch`",
          folder_, std::strerror(reason));
  }

  const std::string& folder_;
  int file_;
};

void move_to_file(StoredArray& array, bool has_values) {
  TileStore::State& state = *array.state;
  catch_faults();
  const ScratchFile file(state.folder);
  file.reserve(array.bytes);
  if (has_values) file.copy(array);
  file.map_over(array);
  if (state.tile_bytes >= TileStore::kHugePage) madvise(array.first, array.bytes, MADV_HUGEPAGE);
  for (std::size_t at = 0; at < array.bytes; at += state.tile_bytes)
    array.tiles.push_back(array.away.insert(
        array.away.end(), {array.first + at, &array.away, StoredTile::Use::kAway, has_values}));
  state.traffic.written_bytes += has_values ? static_cast<double>(array.bytes) : 0;
}

char* map_aligned(std::size_t bytes, int access) {
  std::size_t room = bytes + TileStore::kHugePage;
  void* const all = mmap(nullptr, room, access, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (all == MAP_FAILED) throw std::bad_alloc();
  void* aligned = all;
  char* const first = static_cast<char*>(std::align(TileStore::kHugePage, bytes, aligned, room));
  munmap(all, first - static_cast<char*>(all));
  munmap(first + bytes, room - bytes);
  return first;
}
}  // namespace

TileStore::TileStore(std::string folder, std::size_t tile_bytes, std::function<double()> room)
    : state_(new State{std::move(folder), tile_bytes, std::move(room)}) {}

TileStore::~TileStore() = default;

void* TileStore::allocate(std::size_t bytes, bool in_tiles) {
  bytes += state_->tile_bytes - 1 - (bytes - 1) % state_->tile_bytes;
  char* const first = map_aligned(bytes, in_tiles ? PROT_NONE : PROT_READ | PROT_WRITE);
  try {
    const std::scoped_lock lock(stored.turn);
    StoredArray& array =
        stored.by_address
            .emplace(first, StoredArray{first, bytes, shared_from_this(), state_.get()})
            .first->second;
    if (in_tiles) move_to_file(array, false);
  } catch (...) {
    release(first);
    throw;
  }
  return first;
}

void TileStore::spill() {
  const std::scoped_lock lock(stored.turn);
  state_->has_spilled = true;
  for (auto& [first, array] : stored.by_address)
    if (array.store.get() == this && array.tiles.empty()) move_to_file(array, true);
}

void TileStore::trim(double spare_bytes) {
  const std::scoped_lock lock(stored.turn);
  state_->trim(spare_bytes);
}

bool TileStore::has_spilled() const { return state_->has_spilled; }

TileStore::Traffic TileStore::traffic() const {
  const std::scoped_lock lock(stored.turn);
  return state_->traffic;
}

bool TileStore::holds(const void* address) {
  const std::scoped_lock lock(stored.turn);
  return stored.at(address) != nullptr;
}

bool TileStore::release(void* array) {
  if (reinterpret_cast<std::uintptr_t>(array) % TileStore::kHugePage != 0) return false;
  std::unique_lock lock(stored.turn);
  const auto entry = stored.by_address.extract(array);
  if (entry.empty()) return false;
  const StoredArray& own = entry.mapped();
  for (const auto& tile : own.tiles)
    if (tile->use != StoredTile::Use::kAway) own.state->send_away(tile);
  lock.unlock();
  munmap(array, own.bytes);
  return true;
}

bool TileStore::discard(void* first, std::size_t bytes) {
  const std::scoped_lock lock(stored.turn);
  const StoredArray* array = stored.at(first);
  if (array == nullptr || array->tiles.empty()) return false;
  const std::size_t size = array->state->tile_bytes;
  const std::size_t start = static_cast<char*>(first) - array->first;
  for (std::size_t i = (start + size - 1) / size; i < (start + bytes) / size; ++i) {
    const auto& tile = array->tiles[i];
    if (!std::exchange(tile->is_stored, false)) continue;
    mprotect(tile->first, size, PROT_READ | PROT_WRITE);
    madvise(tile->first, size, MADV_REMOVE);
    mprotect(tile->first, size, PROT_NONE);
    if (tile->use != StoredTile::Use::kAway) array->state->send_away(tile);
  }
  return true;
}

void TileStore::for_each(const std::function<void(TileStore&)>& visit) {
  std::set<std::shared_ptr<TileStore>> stores;
  std::unique_lock lock(stored.turn);
  for (const auto& [first, array] : stored.by_address) stores.insert(array.store);
  lock.unlock();
  for (const std::shared_ptr<TileStore>& store : stores) visit(*store);
}

}  // namespace wend
