#include "core/credits.hpp"

#include <array>
#include <fstream>
#include <mutex>
#include <set>

#include "core/text.hpp"

namespace wend {

namespace {
std::mutex credit_turn;
std::set<std::string> gathered;

constexpr std::array<std::pair<const char*, const char*>, 7> kPublishers{{
    {"copernicus", kCopernicus},
    {"geonames", kGeoNames},
    {"osm openstreetmap hotosm", kOpenStreetMap},
    {"worldpop ppp", "WorldPop, CC BY 4.0"},
    {"worldcover", "\u00a9 ESA WorldCover project, CC BY 4.0"},
    {"ghs", "GHSL, European Commission, CC BY 4.0"},
    {"srtm srtmgl hgt nasadem", "SRTM, NASA and USGS"},
}};
}  // namespace

void add_credit(const std::string& credit) {
  const std::scoped_lock lock(credit_turn);
  for (const std::string& line : split(credit, '\n'))
    if (!line.empty()) gathered.insert(line);
}

void add_credits_by_name(const std::string& path) {
  const std::vector<std::string> words = words_in(lower(path.substr(path.rfind('/') + 1)));
  for (const auto& [names, credit] : kPublishers)
    if (has_one_of(words, names)) add_credit(credit);
  std::ifstream beside(path + kCreditEnding);
  for (std::string line; std::getline(beside, line);) add_credit(line);
}

std::vector<std::string> credits() {
  const std::scoped_lock lock(credit_turn);
  return {gathered.begin(), gathered.end()};
}

}  // namespace wend
