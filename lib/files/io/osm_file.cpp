#include "io/osm_file.hpp"

#include <filesystem>
#include <map>
#include <mutex>
#include <osmium/io/bzip2_compression.hpp>
#include <osmium/io/gzip_compression.hpp>
#include <osmium/io/pbf_input.hpp>
#include <osmium/io/xml_input.hpp>

#include "core/error.hpp"
#include "core/job.hpp"
#include "core/memory.hpp"
#include "core/report.hpp"
#include "core/text.hpp"
#include "io/file.hpp"
#include "io/osm_dialects.hpp"

namespace wend {

namespace {
namespace entity_bits = osmium::osm_entity_bits;
using VisitObject = std::function<void(const osmium::OSMObject&)>;

/// Calls `work` with a reader of a file, and says why if that fails.
template <class Work>
void with_osm_reader(const std::string& path, const OsmText& text, entity_bits::type types,
                     Work work) try {
  // The leading ./ keeps libosmium from taking the name for an address.
  osmium::io::Reader reader(
      text.rewritten.empty()
          ? osmium::io::File(path.starts_with('/') ? path : "./" + path, text.format)
          : osmium::io::File(text.rewritten.data(), text.rewritten.size(), "osm"),
      types);
  work(reader);
  reader.close();
} catch (const Cancelled&) {
  throw;
} catch (const Error&) {
  throw;
} catch (const std::bad_alloc&) {
  throw;
} catch (const std::exception& error) {
  // A thread that cannot start, and the parsers, have their own words for it.
  const auto* system = dynamic_cast<const std::system_error*>(&error);
  if (has_one_of(words_in(error.what()), "memory") ||
      (system != nullptr && system->code() == std::errc::resource_unavailable_try_again))
    throw std::bad_alloc();
  throw Error("cannot read {} as OSM data (is it truncated?): {}", path, error.what());
}

class OsmFile {
 public:
  explicit OsmFile(const std::string& path) : path_(path), text_(plain_osm(path)) {
    constexpr double kMostKeptBytes = 256e6;
    const double room = std::min(kMostKeptBytes, available_memory() / 16);
    double bytes = 0;
    std::array<osmium::object_id_type, 3> last{};
    bool may_repeat = false;
    with_osm_reader(path_, text_, entity_bits::nwr, [&](osmium::io::Reader& reader) {
      while (osmium::memory::Buffer buffer = reader.read()) {
        heed_cancellation();
        for (const osmium::OSMObject& object : buffer.select<osmium::OSMObject>())
          may_repeat |= std::exchange(last.at(osmium::item_type_to_nwr_index(object.type())),
                                      object.id()) >= object.id();
        bytes += static_cast<double>(buffer.capacity());
        is_kept_ = bytes <= room;
        is_kept_ ? kept_.push_back(std::move(buffer)) : kept_.clear();
      }
    });
    if (is_kept_) text_ = {};
    if (may_repeat) find_outdated();
  }

  void for_each(osmium::item_type type, const VisitObject& visit) const {
    const std::vector<bool>& outdated = outdated_.at(osmium::item_type_to_nwr_index(type));
    std::size_t place = 0;
    for_each_version(type, [&](const osmium::OSMObject& object) {
      if ((outdated.empty() || !outdated[place++]) && object.visible()) visit(object);
    });
  }

 private:
  void for_each_version(osmium::item_type type, const VisitObject& visit) const {
    const auto scan = [&](const osmium::memory::Buffer& buffer) {
      heed_cancellation();
      for (const osmium::OSMObject& object : buffer.select<osmium::OSMObject>())
        if (object.type() == type) visit(object);
    };
    if (is_kept_) {
      std::ranges::for_each(kept_, scan);
      return;
    }
    with_osm_reader(path_, text_, entity_bits::from_item_type(type),
                    [&](osmium::io::Reader& reader) {
                      while (const osmium::memory::Buffer buffer = reader.read()) scan(buffer);
                    });
  }

  /// Overpass may give an object again without its tags, so of equal versions that with tags wins.
  void find_outdated() {
    struct Version {
      osmium::object_id_type id;
      osmium::object_version_type number;
      bool has_tags;
      std::size_t place;
      auto operator<=>(const Version&) const = default;
    };
    std::size_t older = 0;
    for (unsigned index = 0; index < outdated_.size(); ++index) {
      std::vector<Version> all;
      for_each_version(osmium::nwr_index_to_item_type(index), [&](const osmium::OSMObject& object) {
        all.push_back({object.id(), object.version(), !object.tags().empty(), all.size()});
      });
      std::ranges::sort(all);
      outdated_.at(index).resize(all.size());
      for (std::size_t i = 1; i < all.size(); ++i)
        if (all[i].id == all[i - 1].id && all[i].id != 0) {
          outdated_.at(index)[all[i - 1].place] = true;
          older += all[i - 1].number != 0 && all[i - 1].number < all[i].number ? 1 : 0;
        }
    }
    if (older > 0)
      note("{} has {} older versions of its objects, and only the newest are read", path_, older);
  }

  std::string path_;
  OsmText text_;
  bool is_kept_ = true;
  std::vector<osmium::memory::Buffer> kept_;
  /// For nodes, ways and relations, by their places in the file; empty if none repeats.
  std::array<std::vector<bool>, 3> outdated_;
};

struct OpenOsmFiles {
  std::mutex turn;
  /// By the path and the time of its last change, since a job may outlive a file.
  std::map<std::pair<std::string, std::filesystem::file_time_type>, OsmFile> all;
};
}  // namespace

void for_each_osm_object(const std::string& path, osmium::item_type type,
                         const VisitObject& visit) {
  require_file(path);
  auto& [turn, all] = job_local<OpenOsmFiles>();
  std::unique_lock lock(turn);
  const OsmFile& file =
      all.try_emplace({path, std::filesystem::last_write_time(path)}, path).first->second;
  lock.unlock();
  file.for_each(type, visit);
}

Box declared_bounds(const std::string& path) {
  require_file(path);
  osmium::Box box;
  with_osm_reader(path, plain_osm(path), entity_bits::nothing,
                  [&](osmium::io::Reader& reader) { box = reader.header().joined_boxes(); });
  if (!box.valid() || box.size() <= 0) return {};
  return {{box.bottom_left().lon(), box.bottom_left().lat()},
          {box.top_right().lon(), box.top_right().lat()}};
}

}  // namespace wend
